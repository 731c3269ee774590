//! The ways to set a kind of thing abreast across the track, and which lanes each leaves clear when.

use std::collections::BTreeMap;

use leapgen_core::things::{Role, Thing};
use leapgen_core::{Area, DVec2, Vec2, Warning};
use leapgen_motion::{Kinds, Usable, breathe};

use crate::Hopper;
use crate::flight::{SIZE, footprint};
use crate::floor::Lanes;

/// The longest that a floor may be along the track, in tiles, since it takes the place of one row.
const DEEPEST: f64 = 1.5;
/// Neighbours are in step, or take turns in twos or threes.
const TURNS: [u32; 3] = [1, 2, 3];
/// The room that is left round the hopper as it passes something deadly, in tiles.
const CLEARANCE: f32 = 0.05;

/// Things of one kind, side by side in one row.
pub(crate) struct Rank {
    /// x counts from the track's left side, and y from the middle of the row.
    pub things: Vec<Thing>,
    /// How far before and after the middle of the row the hopper can be hit. `None` for floors.
    pub danger: Option<f64>,
    /// For each tick of the period, the lanes that have a floor, or nothing deadly.
    clear: Vec<Lanes>,
}

/// The ranks of each kind that the track can hold.
#[derive(Default)]
pub(crate) struct Ranks {
    pub by_name: BTreeMap<String, Vec<Rank>>,
    pub left_out: Vec<Warning>,
}

impl Ranks {
    pub async fn study(hopper: &Hopper, kinds: &Kinds) -> Self {
        let mut all = Self::default();
        for usable in kinds.iter() {
            let name = &usable.thing.name;
            if let Some(cause) = misfit(usable, hopper.width) {
                let setting = format!("things.weights[{name}]");
                all.left_out.push(Warning::new(setting, format!("left out: {cause}")));
                continue;
            }
            let mut ranks = Vec::new();
            if usable.thing.role != Role::Pickup {
                for things in line_ups(&usable.thing, hopper.width as i32) {
                    ranks.push(Rank::watch(hopper, things).await);
                }
            }
            all.by_name.insert(name.clone(), ranks);
        }
        all
    }
}

fn misfit(Usable { kind, thing, .. }: &Usable, width: u32) -> Option<String> {
    let range = thing.sweep().size();
    if kind.ground.is_some() || matches!(thing.role, Role::Spring | Role::Carrier) {
        Some("a track that is seen from above has no use for it".into())
    } else if lanes_for(range.x) > width as i32 + 2 {
        Some(format!("it ranges over {:.1} lanes, and the track's width is {width}", range.x))
    } else if !thing.role.is_deadly() && range.y > DEEPEST {
        Some(format!("it ranges over {:.1} rows, and the most is {DEEPEST}", range.y))
    } else {
        None
    }
}

fn lanes_for(length: f64) -> i32 {
    (length - 1e-3).ceil() as i32
}

/// Each way to fill the track's width with a thing, at even distances.
fn line_ups(thing: &Thing, width: i32) -> Vec<Vec<Thing>> {
    let (own, span) = (lanes_for(thing.size.x.into()), lanes_for(thing.sweep().size().x));
    let mut line_ups = Vec::new();
    for pitch in [own, own + 1, own + 2, span, span + 1] {
        let count = (width - span).max(0) / pitch + 1;
        let left = (width - span - (count - 1) * pitch).div_euclid(2);
        // Those whose ways overlap must keep in step, or they would pass through each other.
        for turns in TURNS.into_iter().filter(|&turns| turns == 1 || pitch >= span) {
            for mirrored in [false, !thing.motion.path.is_empty()] {
                let place = |at: i32| {
                    let mut thing = thing.clone();
                    thing.motion.mirrored = mirrored;
                    thing.motion.phase = thing.motion.period * (at as u32 % turns) / turns;
                    let middle = f64::from(left + at * pitch) + f64::from(span) / 2.0;
                    thing.position = DVec2::X * middle - thing.sweep().center();
                    thing
                };
                let things: Vec<Thing> = (0..count).map(place).collect();
                if !line_ups.contains(&things) {
                    line_ups.push(things);
                }
            }
        }
    }
    line_ups
}

impl Rank {
    async fn watch(hopper: &Hopper, things: Vec<Thing>) -> Self {
        let (first, all) = (&things[0], Lanes::all(hopper.width as i32));
        let body = SIZE + 2.0 * CLEARANCE;
        let danger =
            first.role.is_deadly().then(|| (first.sweep().size().y + f64::from(body)) / 2.0);
        let in_lane = |x: i32| {
            let middle = DVec2::X * (f64::from(x) + 0.5);
            match danger {
                Some(rows) => Area::around(middle, Vec2::new(body, 2.0 * rows as f32)),
                None => footprint(&hopper.movement, middle),
            }
        };
        let mut clear = Vec::new();
        for tick in 0..u64::from(first.motion.period.max(1)) {
            let mut touched = Lanes(0);
            for thing in &things {
                let area = thing.area(tick);
                let near = area.min.x as i32 - 1..=area.max.x as i32 + 1;
                near.filter(|&x| thing.hits(tick, in_lane(x))).for_each(|x| touched.set(x, true));
            }
            clear.push(Lanes(all.0 & if danger.is_some() { !touched.0 } else { touched.0 }));
            if tick % 32 == 0 {
                breathe().await;
            }
        }
        Self { things, danger, clear }
    }

    /// For each tick of the period, the lanes that are clear from `margin` ticks before to as many after.
    pub fn open(&self, margin: usize) -> Vec<Lanes> {
        let (mut open, period) = (self.clear.clone(), self.clear.len());
        let (mut covered, window) = (1, (2 * margin + 1).min(period));
        while covered < window {
            let step = covered.min(window - covered);
            open = (0..period).map(|at| Lanes(open[at].0 & open[(at + step) % period].0)).collect();
            covered += step;
        }
        open.rotate_right(margin % period);
        open
    }

    /// Whether some lane is clear at all times, so that a player may ignore the clock.
    pub fn can_be_ignored(&self) -> bool {
        self.clear.iter().fold(u64::MAX, |always, lanes| always & lanes.0) != 0
    }
}
