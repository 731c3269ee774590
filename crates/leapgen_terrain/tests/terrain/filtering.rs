//! The filter keeps to the designer's rules and to what the character can do.

use leapgen_core::{IVec2, ItemKind, Settings};
use leapgen_motion::{Platformer, Recipe};

use crate::alphabets::{FLAT, GAP, alphabet, level, longest_run, names, report};

#[test]
fn gaps_grow_with_what_the_character_can_jump() {
    let mut terrain = alphabet(&[FLAT, GAP]);
    terrain.transitions[1][1] = 20.0;
    let plain = Platformer::default();
    let widest = |character| longest_run(&level(&terrain, &character, 1, 8), "gap");
    let weak = widest(plain.clone().with(|it| it.run_speed = 4.0));
    let strong = widest(plain.clone().with(|it| it.double_jump = true));
    assert_eq!((weak, widest(plain)), (3, 6));
    assert!(strong >= 9, "{strong}");
}

#[test]
fn slack_and_low_difficulty_narrow_the_gaps() {
    let mut terrain = alphabet(&[FLAT, GAP]);
    terrain.transitions[1][1] = 20.0;
    let widest = |terrain| longest_run(&level(&terrain, &Platformer::default(), 1, 8), "gap");
    assert_eq!(widest(terrain.clone().with(|it| it.difficulty = 0.0.into())), 3);
    assert!(widest(terrain.with(|it| it.slack = 0.2.into())) <= 4);
}

#[test]
fn forbidden_pairs_longest_runs_and_height_limits_hold_across_chunks() {
    let mut terrain = alphabet(&[FLAT, ("up", "XXX XXX", 1, 2), ("down", "XXX", 2, 1)]);
    terrain.forbidden = vec![vec!["up".into(), "down".into()]];
    terrain.pieces[0].longest_run = 2;
    (terrain.lowest, terrain.highest, terrain.chunk_width) = (3, 6, 8);
    let level = level(&terrain, &Platformer::default(), 2, 120);
    assert!(!names(&level).windows(2).any(|pair| pair == ["up", "down"]));
    assert!(names(&level).windows(2).any(|pair| pair == ["down", "up"]));
    assert_eq!(longest_run(&level, "flat"), 2);
    let heights = level.chunks.iter().flat_map(|chunk| {
        let solid = |x| (0..).take_while(|&y| chunk.tiles.get(IVec2::new(x, y)).is_solid()).count();
        chunk.pieces.iter().map(move |piece| solid(piece.x))
    });
    assert_eq!((heights.clone().min(), heights.max()), (Some(3), Some(6)));
    let forbidden = report(&terrain).forbidden;
    assert_eq!(forbidden.iter().map(|it| (it.from, it.to)).collect::<Vec<_>>(), [(1, 2)]);
    assert!(forbidden[0].reason.contains("`forbidden`"));
}

#[test]
fn it_never_takes_a_turn_that_ends_in_a_corner_some_pieces_later() {
    let (lure, brink) = (("lure", "XX", 1, 1), ("brink", "XX", 1, 1));
    let mut terrain = alphabet(&[FLAT, lure, brink, ("abyss", "------------", 0, 0)]);
    let only = |to: usize| (0..4).map(|it| f32::from(it == to)).collect();
    terrain.transitions = vec![vec![1.0, 1000.0, 0.0, 0.0], only(2), only(3), only(0)];
    assert!(names(&level(&terrain, &Platformer::default(), 1, 5)).iter().all(|it| *it == "flat"));
    assert_eq!(
        report(&terrain).warnings[0],
        "`lure` is never laid: every way on from it leads to a dead end"
    );
    let flier = Platformer::default().with(|it| it.gravity = 6.0);
    assert!(names(&level(&terrain, &flier, 1, 5)).contains(&"abyss"));
}

#[test]
fn a_piece_is_laid_only_for_a_character_that_has_the_move_for_it() {
    let tower = format!("{} XXXXXXXX", "---XX--- ".repeat(5));
    let terrain = alphabet(&[FLAT, ("tower", &tower, 1, 1)]);
    let has_tower = |character| names(&level(&terrain, &character, 1, 3)).contains(&"tower");
    assert!(!has_tower(Platformer::default()));
    assert!(has_tower(Platformer::default().with(|it| it.double_jump = true)));
}

#[test]
fn the_raw_chain_lays_what_cannot_be_jumped_and_has_no_proof() {
    let terrain = alphabet(&[FLAT, ("abyss", "------------", 0, 0)]).with(|it| it.filter = false);
    let level = Recipe::new(terrain, Platformer::default()).unwrap().level(1, 4).unwrap();
    assert!(names(&level).contains(&"abyss") && !level.is_proven() && level.replay().is_err());
}

#[test]
fn an_alphabet_whose_every_piece_ends_in_a_gap_goes_on() {
    let level = level(&alphabet(&[("pier", "XXXXX---", 1, 1)]), &Platformer::default(), 1, 5);
    assert!(names(&level).iter().all(|it| *it == "pier"));
}

#[test]
fn where_only_the_solver_sees_a_dead_end_plain_ground_takes_the_run_on() {
    // Each column can be entered, but the roof is too low to jump the spike under it.
    let (roof, spike) = (("roof", "XXXX ---- XXXX", 1, 1), ("spike", "X - ^ X", 2, 2));
    let mut terrain =
        alphabet(&[("long", &"X".repeat(40), 1, 1), roof, spike, ("out", roof.1, 1, 1)]);
    terrain.pieces[1].picture.splice(0..0, vec!["XXXX".to_owned(); 8]);
    terrain.transitions =
        (1..=4).map(|to| (0..4).map(|it| f32::from(it == to % 4)).collect()).collect();
    let level = level(&terrain, &Platformer::default(), 1, 3);
    assert_eq!(names(&level), ["long", "(plain)", "long"]);
}

#[test]
fn arcs_of_coins_ramp_with_distance() {
    let terrain =
        alphabet(&[FLAT, GAP]).with(|it| it.arc_coins = [(100.0, 0.0), (110.0, 1.0)].into());
    let level = level(&terrain, &Platformer::default(), 1, 8);
    let items = level.chunks.iter().flat_map(|chunk| &chunk.items);
    let first =
        items.filter(|it| it.kind == ItemKind::Coin).map(|it| it.position.x).reduce(f64::min);
    assert!(first.is_some_and(|x| x > 75.0), "{first:?}");
}
