//! Slack, traps, and moves that matter.

use leapgen_core::{IVec2, Tile};
use leapgen_motion::{AnyCharacter, Platformer};
use leapgen_pathfirst::PathFirst;

use crate::cases::*;
use crate::checks::{landings, shifted_misses, solve, traps};
use crate::glider::Glider;

#[test]
fn every_press_of_every_move_set_forgives_the_default_slack() {
    let stock = move_sets().map(|(_, character)| AnyCharacter::from(character));
    for character in
        stock.into_iter().chain([Platformer::default().into(), Glider::default().into()])
    {
        for endless in [false, true] {
            let level =
                recipe(config(|it| (it.endless, it.width) = (endless, 90)), character.clone())
                    .level(1, 2)
                    .unwrap();
            let (presses, misses) = shifted_misses(&level, 3);
            assert!(presses >= 5 && misses == 0, "{character:?}: {misses} of {presses}");
        }
    }
}

#[test]
fn with_no_slack_some_jumps_are_tight_and_none_is_measured() {
    let recipe = recipe(config(|it| it.slack = 0.0.into()), Platformer::default());
    let levels: Vec<_> = (0..4).map(|seed| recipe.level(seed, 1).unwrap()).collect();
    assert!(levels.iter().any(|level| shifted_misses(level, 3).1 > 0));
    assert_eq!(levels[0].tightest_jump(), None);
}

#[test]
fn the_tightest_jump_is_exact() {
    for (seed, slack) in [(0, 0.02), (1, 0.05), (2, 0.1)] {
        let level = recipe(config(|it| it.slack = slack.into()), Platformer::default())
            .level(seed, 1)
            .unwrap();
        let tightest = level.tightest_jump().unwrap();
        let ticks = (tightest * 60.0).round() as usize;
        assert!(tightest >= slack && shifted_misses(&level, ticks).1 == 0);
        assert!(shifted_misses(&level, ticks + 1).1 > 0, "seed {seed}");
    }
}

#[test]
fn a_curve_tightens_the_slack() {
    let config =
        config(|it| (it.endless, it.slack) = (true, [(160.0, 0.15), (200.0, 0.02)].into()));
    let level = recipe(config, Platformer::default()).level(1, 3).unwrap();
    assert!(
        level.chunks[0].tightest_jump >= Some(0.15) && level.chunks[2].tightest_jump < Some(0.1)
    );
}

#[test]
fn the_plain_character_cannot_finish_levels_made_for_other_moves() {
    let config = config(|it| (it.width, it.special_moves) = (60, 1.0.into()));
    let stock = move_sets().map(|(_, character)| AnyCharacter::from(character));
    for character in stock {
        let level = recipe(config.clone(), character.clone()).level(0, 1).unwrap();
        assert!(solve(&Platformer::default(), &level.chunks[0]).is_err(), "{character:?}");
    }
    assert_eq!(solve(&Platformer::default(), &chunk(&config, 0)), Ok(()));
}

#[test]
fn a_controller_of_ones_own_gets_levels_that_use_its_buttons() {
    let recipe = recipe(PathFirst::default(), Glider::default());
    for seed in 0..5 {
        let level = recipe.level(seed, 1).unwrap();
        assert!(level.replay().is_ok() && level.tape().any(|input| input.holds(1)), "seed {seed}");
    }
}

#[test]
fn levels_have_no_trap_by_a_survey_that_finds_a_sealed_pit() {
    let (config, stock) =
        (config(|it| (it.width, it.skin.bridges) = (80, 1.0)), Platformer::default());
    let mut chunk = (0..12)
        .map(|seed| chunk(&config, seed))
        .find(|it| landings(it)[1].position.y > 9.0)
        .unwrap();
    assert_eq!(traps(&stock, &chunk), 0);
    let top = landings(&chunk)[1].position.as_ivec2();
    chunk.tiles.fill(IVec2::new(top.x - 1, 0), IVec2::new(5, top.y), Tile::Solid);
    chunk.tiles.fill(IVec2::new(top.x, 1), IVec2::new(3, 20), Tile::Empty);
    assert_eq!(traps(&stock, &chunk), 1);
}
