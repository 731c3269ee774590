//! The four games: their levels, their rules and their scores.

mod catalogue;
mod pilots;
mod recipes;
mod rules;
mod start;

use bevy::prelude::*;
use bevy_leapgen::{HopperPlugin, JumperPlugin, PathFirstPlugin, TerrainPlugin};

pub(crate) use self::catalogue::{Game, MoveSet, Skin};
pub(crate) use self::start::Start;
use crate::Step;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((PathFirstPlugin, JumperPlugin, HopperPlugin, TerrainPlugin));
    app.init_resource::<Run>().add_message::<Start>();
    app.add_systems(Startup, start::first);
    app.add_systems(
        Last,
        rules::record_on_exit
            .after(bevy::window::ExitSystems)
            .before(crate::storage::store_changes),
    );
    let rules = (rules::begin, rules::score, rules::pull_coins, rules::advance, start::start);
    let pilots = (pilots::bind_keys, pilots::autopilot, pilots::ghost);
    app.add_systems(Update, (rules.chain(), pilots).chain().in_set(Step::Rules));
}

/// The character that the player, or the autopilot, plays.
#[derive(Component)]
pub(crate) struct Hero;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub(crate) enum Phase {
    /// The level is on its way.
    #[default]
    Loading,
    Playing,
    Dying,
    /// The flag is reached.
    Cheering,
    Over,
}

/// One go at a game.
#[derive(Resource, Default)]
pub(crate) struct Run {
    pub game: Game,
    pub seed: u64,
    /// Whether it only plays behind the title screen.
    pub attract: bool,
    pub phase: Phase,
    /// Seconds in this phase, and since the run began.
    pub phase_age: f32,
    pub age: f32,
    /// The flags reached so far.
    pub stage: u32,
    pub hearts: u32,
    pub coins: u32,
    pub jumps: u32,
    /// The farthest way from the start, in tiles.
    pub distance: u32,
    points: u32,
    /// The seconds of magnet that are left, and the coins on their way to the hero.
    pub magnet: f32,
    pub pulled: Vec<Vec2>,
    pub autopilot: bool,
    pub ghost: bool,
    /// Whether the autopilot or changed settings had a part in the score.
    pub assisted: bool,
    /// The best scores when it began: unassisted, then assisted.
    to_beat: [u32; 2],
    /// Whether the level that is loading follows on from a flag.
    advancing: bool,
    /// Where in the level the distance counts from.
    origin: bevy::math::DVec2,
    stock: Option<recipes::Stock>,
}

impl Run {
    pub fn score(&self) -> u32 {
        self.points.saturating_add(self.distance.saturating_mul(self.game.points_per_tile()))
    }

    /// The best score of its kind before this run.
    pub fn to_beat(&self) -> u32 {
        self.to_beat[usize::from(self.assisted)]
    }

    fn enter(&mut self, phase: Phase) {
        (self.phase, self.phase_age) = (phase, 0.0);
    }
}
