//! The stock character's forgiveness of near misses, and its drop through a plank.

use leapgen_core::{Chunk, Settings};
use leapgen_motion::Platformer;

use crate::course::*;

fn nimble() -> Platformer {
    Platformer::default()
        .with(|it| (it.corner_slide, it.ledge_lift, it.drop_through) = (0.3, 0.25, true))
}

#[test]
fn a_jump_slides_past_a_corner_that_it_grazes_but_not_one_that_it_hits() {
    for (picture, side) in [("--X --- --- -S- XXX", 1.0), ("X-- --- --- -S- XXX", -1.0)] {
        let rise = |hero: &Platformer, overlap: f64| {
            let mut chunk = course(picture);
            chunk.start.position.x += side * (0.15 + overlap);
            play(hero, &chunk, "60a").rise(&chunk)
        };
        assert!(rise(&Platformer::default(), 1.0 / 32.0) < 2.1);
        assert!(rise(&nimble(), 1.0 / 32.0) > 3.39 && rise(&nimble(), 0.29) > 3.39);
        assert!(rise(&nimble(), 0.32) < 2.1);
    }
}

#[test]
fn a_jump_that_just_misses_a_ledge_or_a_plank_is_lifted_on_to_it() {
    let wall = course(&format!("{} XXX-S-XXX XXXXXXXXX", "XXX---XXX ".repeat(2)));
    let plank = course("=== --- -S- XXX");
    for (chunk, tape) in [(&wall, "30Ra 20"), (&wall, "30La 20"), (&plank, "60a")] {
        let gets_up = |hero: Platformer, height: f32| {
            play(&hero.with(|it| it.jump_height = height), chunk, tape).end.position.y > 4.0
        };
        assert!(gets_up(nimble(), 2.8), "{tape}");
        assert!(!gets_up(nimble(), 2.7) && !gets_up(Platformer::default(), 2.8), "{tape}");
    }
}

fn drops(hero: &Platformer, chunk: &Chunk) -> bool {
    play(hero, chunk, "2D 5Da 20D").end.position.y < chunk.start.position.y
}

#[test]
fn down_and_jump_drop_through_one_plank_and_through_nothing_else() {
    let planks = course("-S- === === --- XXX");
    let end = play(&nimble(), &planks, "60Da").end;
    assert!(end.grounded && end.position.y == planks.start.position.y - 1.0);
    assert!(
        !drops(&Platformer::default(), &planks) && !drops(&nimble(), &course("-S- XXX --- XXX"))
    );
    assert!(play(&nimble(), &planks, "5a").end.position.y > planks.start.position.y);

    let mut astride = course("-S- X== --- XXX");
    astride.start.position.x -= 0.25;
    assert!(!drops(&nimble(), &astride));
}

#[test]
fn a_drop_is_refused_where_there_would_be_no_way_out() {
    let well = |rows: &str| course(&format!("---S--- XX===XX {rows} XXXXXXX"));
    let shaft = |rows: usize| "XX---XX ".repeat(rows);
    let ways_out = [
        shaft(2),
        format!("{} XX--^XX", shaft(6)),
        format!("{} XX==-XX {}", shaft(2), shaft(2)),
        format!("{} XX--XXX XX--XXX", shaft(2)),
        format!("{} XX-----", shaft(6)),
    ];
    for rows in ways_out {
        assert!(drops(&nimble(), &well(&rows)), "{rows}");
    }
    // Too deep; with a cellar off to the side; with a ledge that a falling player can miss.
    let traps = [
        shaft(3),
        format!("XX----X {}", "XXXXX-X ".repeat(5)),
        format!("XX---XX XXX--XX {}", shaft(5)),
    ];
    for rows in traps {
        assert!(!drops(&nimble(), &well(&rows)), "{rows}");
    }
    assert!(drops(&nimble().with(|it| it.jump_height = 4.4), &well(&shaft(3))));
}

#[test]
fn a_drop_is_refused_where_a_slope_or_a_ladder_only_seems_to_be_a_way_out() {
    let cellar = |roof: char| {
        let rows = "X------X ".repeat(4);
        course(&format!("--S----- X===XX{roof}X {rows} XXXXXXXX"))
    };
    assert!(drops(&nimble(), &cellar('-')));
    let no_climber = nimble().with(|it| it.climb_speed = 0.0);
    assert!(!drops(&nimble(), &cellar('/')) && !drops(&no_climber, &cellar('H')));
}
