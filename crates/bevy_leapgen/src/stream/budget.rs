//! How much streaming may do in a frame, and what it has learned that things cost.

use std::time::{Duration, Instant};

use bevy::diagnostic::DiagnosticPath;
use bevy::prelude::*;
use leapgen_core::{choices, settings};

choices! {
    /// What a [`Budget`] is measured in.
    pub enum BudgetMode {
        /// Milliseconds a frame.
        Time,
        /// Steps a frame, with no worker threads, so that every run is the same frame by frame.
        Count,
        /// No limit: each chunk is spawned in one frame. It shows the spike that a budget avoids.
        AllAtOnce,
    }
}

settings! {
    /// How much work all levels together may add to a frame. At least one step is always taken.
    #[derive(Resource)]
    pub struct Budget {
        /// What the budget is measured in.
        mode: BudgetMode = BudgetMode::Time;
        /// The time for spawning, the game's observers, despawning, and rapier's share of each.
        milliseconds: f32 = 1.0, 0.0..=100.0, "ms";
        /// The steps in Count mode. A step is one entity, or about 0.1 ms of generating.
        count: u32 = 200, 0..=100_000, "steps";
        /// Whether chunks are generated on worker threads, where there are any, or in slices under the budget.
        worker_threads: bool = true;
    }
}

impl Budget {
    /// The diagnostic for the number of entities that wait to be spawned or despawned.
    pub const QUEUE_LENGTH: DiagnosticPath = DiagnosticPath::const_new("leapgen/queue_length");
    /// The diagnostic for the milliseconds charged to the budget in a frame.
    pub const TIME_SPENT: DiagnosticPath = DiagnosticPath::const_new("leapgen/time_spent");

    /// A budget of this many milliseconds a frame.
    pub fn milliseconds(milliseconds: f32) -> Self {
        Self { milliseconds, ..default() }
    }

    /// A budget of this many steps a frame.
    pub fn count(count: u32) -> Self {
        Self { mode: BudgetMode::Count, count, ..default() }
    }
}

/// What is paid for an entity after the call that spawns or despawns it.
#[derive(Resource)]
pub(crate) struct Costs {
    /// Whether rapier is there to take colliders in, and is being timed.
    pub(crate) timed: bool,
    /// Whether colliders were spawned in this frame that rapier must know of at once.
    pub(crate) fresh: bool,
    /// The time that went into handing those to rapier ahead of its next run.
    pub(crate) early: Duration,
    /// Colliders that came or went since rapier last ran.
    unsynced: u32,
    /// The seconds that were charged for those.
    owed: f64,
    /// The seconds that rapier takes when no collider came or went.
    quiet: f64,
    /// Fading sums of rapier's seconds above that, and of the colliders that caused them.
    extra: (f64, f64),
}

impl Default for Costs {
    fn default() -> Self {
        // A cautious first guess, which weighs as much as 50 colliders.
        let (extra, early) = ((50.0 * 6e-6, 50.0), Duration::ZERO);
        Self { timed: false, fresh: false, early, unsynced: 0, owed: 0.0, quiet: 0.0, extra }
    }
}

impl Costs {
    /// The seconds that rapier takes for one collider that comes or goes.
    fn collider(&self) -> f64 {
        self.extra.0 / self.extra.1
    }

    /// Forgives what is owed as far as the game's time stands still. In the fixed schedule rapier
    /// then does not run, and the debt would hold up all streaming.
    pub(super) fn keep_pace(&mut self, speed: f64) {
        self.owed *= speed.min(1.0);
    }

    /// Learns from one run of rapier.
    #[cfg_attr(not(feature = "rapier"), expect(dead_code, reason = "only rapier is timed"))]
    pub(crate) fn learn(&mut self, took: Duration) {
        let took = took + std::mem::take(&mut self.early);
        let (took, count) = (took.as_secs_f64(), f64::from(std::mem::take(&mut self.unsynced)));
        self.owed = 0.0;
        if count == 0.0 {
            // Slow to rise, since a busy machine only ever adds time.
            self.quiet += (took - self.quiet) * if took < self.quiet { 0.5 } else { 0.05 };
            return;
        }
        // One stalled frame must not count for more than a slow one.
        let extra = (took - self.quiet).clamp(0.0, 3.0 * self.collider().max(1e-6) * count);
        self.extra = (self.extra.0 * 0.8 + extra, self.extra.1 * 0.8 + count);
    }
}

/// One frame's spending.
pub(crate) struct Purse {
    started: Instant,
    seconds: f64,
    steps_left: u32,
    per_collider: f64,
    colliders: u32,
    /// The seconds that rapier will take. Those of earlier frames will land in the same run.
    owed: f64,
    /// What had been spent when the last step began, to guess how long the next will take.
    last_step: Option<f64>,
}

impl Purse {
    /// The most that a collider is charged, as a multiple of the time to spawn or despawn it.
    ///
    /// Part of rapier's time does not depend on how many colliders came or went: any removal
    /// refits its whole tree. Without a limit, a tight budget would blame that on ever fewer
    /// colliders, and pay it in ever more frames.
    const DEAREST: f64 = 6.0;

    /// The share of the time that is spent here. The rest is left for what Bevy does with new
    /// entities later in the frame, such as propagating their transforms.
    const SHARE: f64 = 0.8;

    pub(crate) fn new(budget: &Budget, costs: &Costs) -> Self {
        let (seconds, steps_left) = match budget.mode {
            BudgetMode::Time => {
                (Self::SHARE * f64::from(budget.milliseconds.max(0.0)) / 1e3, u32::MAX)
            }
            BudgetMode::Count => (f64::INFINITY, budget.count),
            BudgetMode::AllAtOnce => (f64::INFINITY, u32::MAX),
        };
        let per_collider = if costs.timed { costs.collider() } else { 0.0 };
        let (started, owed) = (Instant::now(), costs.owed);
        Self { started, seconds, steps_left, per_collider, colliders: 0, owed, last_step: None }
    }

    fn spent(&self) -> f64 {
        self.started.elapsed().as_secs_f64() + self.owed
    }

    /// Whether one more step fits. The first always does.
    pub(crate) fn take_step(&mut self) -> bool {
        let spent = self.spent();
        let fits = |last: f64| self.steps_left > 0 && spent + (spent - last) <= self.seconds;
        if !self.last_step.is_none_or(fits) {
            self.steps_left = 0;
            return false;
        }
        (self.last_step, self.steps_left) = (Some(spent), self.steps_left.saturating_sub(1));
        true
    }

    /// Charges for the collider that the last step spawned or despawned.
    pub(crate) fn charge_collider(&mut self) {
        let own = self.spent() - self.last_step.unwrap_or_default();
        self.owed += self.per_collider.min(Self::DEAREST * own);
        self.colliders += 1;
    }

    /// Hands what is owed on to rapier's next run, and gives the seconds that this frame was charged.
    pub(crate) fn close(self, costs: &mut Costs) -> f64 {
        let charged = self.spent() - costs.owed;
        (costs.unsynced, costs.owed) = (costs.unsynced.saturating_add(self.colliders), self.owed);
        charged
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cost_of_a_collider_is_learned_and_one_stall_hardly_moves_it() {
        let mut costs = Costs::default();
        let mut run = |count: u32, micros: u64| {
            costs.unsynced = count;
            costs.learn(Duration::from_micros(micros));
            costs.collider() * 1e6
        };
        (0..200).for_each(|_| _ = run(0, 100));
        let learned = (0..30).map(|_| run(100, 300)).last().unwrap();
        assert!((learned - 2.0).abs() < 0.05, "{learned}");
        assert!(run(100, 50_000) < 3.0);
    }
}
