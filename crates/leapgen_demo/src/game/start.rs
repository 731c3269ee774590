//! Starting a game, and starting it again.

use bevy::prelude::*;
use bevy_leapgen::pathfirst::PathFirst;
use bevy_leapgen::{Character, InLevel, Level, Player};
use bevy_leapgen_egui::Panels;

use super::recipes::Stock;
use super::{Game, Hero, Phase, Run};
use crate::Args;
use crate::files::Files;
use crate::scene::Pose;
use crate::screens::{Notice, Screen};
use crate::storage::Saved;

#[derive(Message, Clone, Copy)]
pub(crate) enum Start {
    /// This game on autopilot, behind the title screen.
    Attract(Game),
    Play(Game),
    /// The same seed and settings again.
    Retry,
    NewSeed,
}

/// Short enough to read out and type in.
fn random_seed() -> u64 {
    use rand::TryRng;
    let clock = || std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64);
    rand::rngs::SysRng.try_next_u64().unwrap_or_else(|_| clock()) % 1_000_000
}

pub(super) fn first(args: Res<Args>, mut starts: MessageWriter<Start>) {
    starts.write(args.game.map_or(Start::Attract(default()), Start::Play));
}

pub(super) fn start(
    mut starts: MessageReader<Start>,
    mut levels: Query<(Entity, &mut Level)>,
    (args, saved, files): (Res<Args>, Res<Saved>, Res<Files>),
    (mut run, mut panels, mut notice): (ResMut<Run>, ResMut<Panels>, ResMut<Notice>),
    mut screen: ResMut<NextState<Screen>>,
    mut commands: Commands,
) {
    let Some(&start) = starts.read().last() else { return };
    let attract = matches!(start, Start::Attract(_));
    match start {
        Start::Retry | Start::NewSeed => {
            if matches!(start, Start::NewSeed) {
                run.seed = random_seed();
            }
            (run.stage, run.advancing) = (0, false);
            levels.iter_mut().for_each(|(_, mut level)| load_stage(&mut run, &mut level));
        }
        Start::Attract(game) | Start::Play(game) => {
            levels.iter().for_each(|(level, _)| commands.entity(level).despawn());
            let stock = Stock::new(game, &saved, &files);
            if let Some(problem) = &stock.presets.problem {
                *notice = Notice::new(problem);
            }
            let seed = args.seed.unwrap_or_else(random_seed);
            let level = Level::new(stock.generator.clone()).with_character(stock.character.clone());
            let level = commands.spawn(level.with_seed(seed).with_tile_size(game.tile_size())).id();
            let mut character = Character::default();
            character.respawn_after = None;
            commands.spawn((Hero, Player, character, Pose::default(), InLevel(level)));
            let autopilot = attract || args.autopilot;
            *run = Run {
                game,
                seed,
                attract,
                autopilot,
                hearts: game.hearts(),
                stock: Some(stock),
                ..default()
            };
            panels.open &= !attract;
        }
    }
    if !attract {
        (*screen).set_if_neq(Screen::Playing);
    }
}

/// Asks for the level of the run's stage. Settings that the player has tuned are kept.
pub(super) fn load_stage(run: &mut Run, level: &mut Level) {
    if let Some(stock) = &mut run.stock {
        stock.move_on(run.stage, level);
    }
    let seed = run.seed.wrapping_add(run.stage.into());
    if std::mem::replace(&mut level.seed, seed) != seed {
        // Stretches that were redone in the panel belong to one seed.
        level.tune(|path: &mut PathFirst| path.redo.clear());
    }
    level.restart();
    run.enter(Phase::Loading);
}
