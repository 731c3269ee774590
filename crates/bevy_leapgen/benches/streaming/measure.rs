//! Timing frames.

use std::fmt;
use std::time::Duration;

use bevy::diagnostic::DiagnosticsStore;
use bevy::prelude::*;
use bevy::tasks::futures_lite::future::block_on;
use bevy::tasks::{ComputeTaskPool, TaskPoolBuilder};
use bevy_leapgen::prelude::*;
use cpu_time::ThreadTime;

use crate::game::{Game, Mishaps, app, run_systems_in_turn};

/// Keeps a frame on two threads, whose CPU time is then its whole cost: the main one, and one
/// for Bevy's parallel queries. Generation keeps its own worker thread.
pub fn limit_threads() {
    ComputeTaskPool::get_or_init(|| TaskPoolBuilder::new().num_threads(1).build());
}

fn compute_thread_time() -> Duration {
    block_on(ComputeTaskPool::get().spawn(async { ThreadTime::now().as_duration() }))
}

/// A 60 fps app with real rapier, whose observer gives every part a sprite.
pub fn bench_app(budget: Budget) -> App {
    let mut app = app(60.0, budget, |app| {
        app.add_observer(
            |added: On<Add, LevelPart>, parts: Query<&LevelPart>, mut commands: Commands| {
                if let Ok(part) = parts.get(added.entity) {
                    commands
                        .entity(added.entity)
                        .insert(Sprite::from_color(Color::WHITE, part.size()));
                }
            },
        );
    });
    run_systems_in_turn(&mut app);
    // Bevy builds its schedules in the first frames.
    (0..10).for_each(|_| app.update());
    app
}

/// The milliseconds of CPU time that one frame takes.
pub fn time_frame(app: &mut App) -> f64 {
    let (beside, started) = (compute_thread_time(), ThreadTime::now());
    app.update();
    (started.elapsed() + compute_thread_time() - beside).as_secs_f64() * 1e3
}

/// The times of the frames from a level's spawning until its clock reaches `ticks`.
pub fn play(level: Level, budget: Budget, ticks: u64) -> Vec<f64> {
    let mut game = Game::start(bench_app(budget), level, Autopilot);
    let mut times = Vec::new();
    while game.level_state().tick() < ticks {
        times.push(time_frame(&mut game.app));
        assert_eq!((game.mishaps(), game.level_state().error()), (&Mishaps::default(), None));
        // These frames outrun real time. Without a rest, empty ones that wait for the worker
        // would pile up and flatter the percentiles.
        let diagnostics = game.app.world().resource::<DiagnosticsStore>();
        let queue = diagnostics.get_measurement(&Budget::QUEUE_LENGTH).map(|it| it.value);
        if !game.level_state().is_ready() && queue == Some(0.0) {
            std::thread::sleep(Duration::from_millis(16));
        }
    }
    times
}

/// The times of the frames of the same app with no level.
pub fn idle(frames: usize) -> Vec<f64> {
    let mut app = bench_app(Budget::default());
    (0..frames).map(|_| time_frame(&mut app)).collect()
}

/// Frame times, in milliseconds.
#[derive(Clone, Copy)]
pub struct Summary {
    pub p50: f64,
    pub p99: f64,
    pub p999: f64,
    pub worst: f64,
    pub total: f64,
    pub frames: usize,
}

impl Summary {
    pub const HEADER: &str =
        "| | p50 | p99 | p99.9 | worst | frames |\n| --- | --- | --- | --- | --- | --- |";

    pub fn of(mut times: Vec<f64>) -> Self {
        times.sort_by(f64::total_cmp);
        let at = |share: f64| times[((times.len() - 1) as f64 * share).ceil() as usize];
        Self {
            p50: at(0.5),
            p99: at(0.99),
            p999: at(0.999),
            worst: at(1.0),
            total: times.iter().sum(),
            frames: times.len(),
        }
    }

    /// The median of each figure over three runs.
    pub fn of_runs(mut run: impl FnMut() -> Vec<f64>) -> Self {
        let runs = [(); 3].map(|()| Self::of(run()));
        let median = |figure: fn(&Self) -> f64| {
            let mut figures = runs.each_ref().map(figure);
            figures.sort_by(f64::total_cmp);
            figures[1]
        };
        Self {
            p50: median(|it| it.p50),
            p99: median(|it| it.p99),
            p999: median(|it| it.p999),
            worst: median(|it| it.worst),
            total: median(|it| it.total),
            frames: median(|it| it.frames as f64) as usize,
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:.2} | {:.2} | {:.2} | {:.2} | {} |",
            self.p50, self.p99, self.p999, self.worst, self.frames
        )
    }
}
