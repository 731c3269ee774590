//! The long runs behind the figures in docs/own-player.md.

use std::ops::Range;
use std::sync::Mutex;

use bevy_leapgen::Assurance;
use bevy_leapgen::motion::AnyGenerator;
use bevy_leapgen::prelude::*;

use super::cast::{self, Game, RATE, Role};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Built {
    Rehearsed,
    Fitted,
    /// For the stock character, at the game's fixed rate.
    Stock,
}

/// Plays one level in an app of its own.
fn play(role: &Role, built: Built, mut level: Level, columns: f64) -> Result<(), String> {
    let mut role = role.clone();
    role.player.rehearse = built == Built::Rehearsed;
    if built == Built::Stock {
        level.character = Platformer::default().with(|it| it.tick_rate = RATE as u32).into();
    }
    let mut game = Game::new(&role, level, role.fps);
    game.fly(columns)?;
    let is_rehearsed = game.level_state().assurance() == Some(Assurance::Rehearsed);
    assert_eq!(is_rehearsed, built == Built::Rehearsed);
    Ok(())
}

/// Prints how many of these levels each player finishes, and gives how many were not.
fn count(
    roles: Vec<Role>,
    built: Built,
    generator: impl Into<AnyGenerator>,
    (seeds, columns): (Range<u64>, f64),
) -> usize {
    let (roles, generator, failures) =
        (Mutex::new(roles.into_iter()), generator.into(), Mutex::new(0));
    let next = || roles.lock().unwrap().next();
    let work = || {
        while let Some(role) = next() {
            let name = format!("{}, {}, {built:?}, {} fps", role.name, generator.name(), role.fps);
            let fails = |&seed: &u64| {
                let played =
                    play(&role, built, Level::new(generator.clone()).with_seed(seed), columns);
                played.inspect_err(|how| println!("  {name}, seed {seed}: {how}")).is_err()
            };
            let (failed, levels) = (seeds.clone().filter(fails).count(), seeds.clone().count());
            println!("{name}: {} of {levels}", levels - failed);
            *failures.lock().unwrap() += failed;
        }
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));
    failures.into_inner().unwrap()
}

#[test]
#[ignore = "a long sweep"]
fn sweep_own_players_finish_rehearsed_pathfirst() {
    assert_eq!(count(cast::all(), Built::Rehearsed, PathFirst::default(), (0..200, f64::MAX)), 0);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_own_players_finish_rehearsed_terrain() {
    assert_eq!(count(cast::all(), Built::Rehearsed, Terrain::default(), (0..1, 2000.0)), 0);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_own_players_finish_rehearsed_adventures() {
    assert_eq!(
        count(cast::usual().into(), Built::Rehearsed, PathFirst::adventure(), (0..5, f64::MAX)),
        0
    );
}

#[test]
#[ignore = "a long sweep"]
fn sweep_own_players_do_worse_in_the_stock_levels_than_in_fitted_ones() {
    let [fitted, stock] = [Built::Fitted, Built::Stock].map(|built| {
        count(cast::all(), built, PathFirst::default(), (0..20, f64::MAX))
            + count(cast::all(), built, Terrain::default(), (0..5, 400.0))
    });
    assert!(fitted < stock);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_own_players_mostly_finish_at_other_frame_rates() {
    let at = |fps| cast::usual().map(|role| Role { fps, ..role });
    let roles = [30.0, 60.0, 144.0].into_iter().flat_map(at).collect();
    assert!(count(roles, Built::Rehearsed, PathFirst::default(), (0..10, f64::MAX)) < 18);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_own_players_mostly_finish_more_terrain() {
    assert!(count(cast::all(), Built::Rehearsed, Terrain::default(), (100..103, 2000.0)) < 5);
}
