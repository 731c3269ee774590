//! `check` and `learn`, which read levels that a designer drew.

use std::fs;

use tempfile::tempdir;

use crate::process::{Ran, run_in};

const LEVEL: &str = "
    ------------------------------
    ------------------------------
    ------------------------------
    ------------------------------
    --------------o---------------
    -------X-----===--------------
    ---E---X----------------E-----
    XXXXXXXXXXX-------XXXXXXXXXXXX";

pub fn check(level: &str, options: &str) -> Ran {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("level.txt"), level).unwrap();
    run_in(folder.path(), &format!("check level.txt {options}"))
}

/// The level with `columns` put in before a column of each row.
fn with_columns(level: &str, at: usize, columns: &str) -> String {
    level.split_whitespace().map(|row| [&row[..at], columns, &row[at..], "\n"].concat()).collect()
}

#[track_caller]
pub fn assert_no(ran: Ran, why: &str) {
    assert!(ran.status == 1 && ran.errors.contains(why), "{}{}", ran.out, ran.errors);
}

#[test]
fn check_finds_a_route_and_says_that_it_ignores_enemies() {
    let ran = check(LEVEL, "--tape");
    assert!(ran.errors.contains("2 enemies are ignored"));
    let out = ran.ok();
    assert!(
        out.starts_with("route found from row 7, column 1 of 30") && out.contains("Ra"),
        "{out}"
    );
}

#[test]
fn check_says_how_far_it_got_and_what_ran_out() {
    let weak = "--set character.jump_height=1.5";
    assert_no(check(LEVEL, weak), "as far as row 7, column 7 of 30");
    assert_no(check(LEVEL, weak), "ran out of options");
    assert_no(check(LEVEL, "--budget 50"), "ran out of budget");
    assert_no(check(&with_columns(LEVEL, 2, &"-".repeat(30)), ""), "ran out of options");
    let walled = with_columns(LEVEL, 20, "X");
    assert_no(check(&walled, "--set character.jump_height=12"), "column 20 of 31");
    assert_no(check("---\n---", ""), "no place to stand");
}

#[test]
fn check_says_no_to_a_wide_pit_without_trying_every_move() {
    let level = with_columns(LEVEL, 28, &"-".repeat(30));
    let long =
        String::from_iter(level.lines().map(|row| [&row[..1].repeat(100), row, "\n"].concat()));
    for moves in ["", "--set character.double_jump=true --set character.wall_jump=true"] {
        let ran = check(&long, moves);
        let ticks = ran.errors.split_once("after ").and_then(|it| it.1.split(' ').next());
        assert!(ticks.unwrap().parse::<u64>().unwrap() < 600_000, "{}", ran.errors);
        assert_no(ran, "ran out of options");
    }
}

#[test]
fn check_goes_between_marks_or_columns() {
    assert!(check("F-----S\nXXX--XX", "").ok().contains("column 7 of 7"));
    let walled = with_columns(LEVEL, 20, "X");
    assert!(check(&walled, "--from 22").ok().contains("column 22 of 31"));
    check(&walled, "--to 19").ok();
    assert_eq!(check(LEVEL, "--to 31").status, 2);
}

#[test]
fn a_learned_config_makes_proven_levels() {
    let folder = tempdir().unwrap();
    let run = |line| run_in(folder.path(), line);
    fs::write(folder.path().join("level.txt"), LEVEL).unwrap();
    fs::write(folder.path().join("stub.txt"), "XX").unwrap();
    run("learn level.txt --order 3 -o learned.ron").ok();
    assert_eq!(run("verify terrain --config learned.ron --levels 3 --json").json()["finished"], 3);
    assert!(run("generate terrain --config learned.ron").ok().contains("==="));
    let refused = run("learn level.txt stub.txt");
    assert!(refused.status == 2 && refused.errors.contains("stub.txt: it needs more than 2"));
}

#[test]
fn terrain_warns_of_pieces_that_the_character_never_gets() {
    let run = |options| crate::process::run(&format!("generate terrain --chunks 1 {options}"));
    assert_eq!(run("").errors, "");
    let errors = run("--set character.jump_height=2.5").errors;
    assert!(errors.contains("warning: `cliff-up` is never laid"), "{errors}");
}

#[test]
#[ignore = "needs the corpus folder in LEAPGEN_VGLC"]
fn check_solves_the_vglc_levels_but_not_with_a_wall_or_a_wide_pit() {
    let folder = std::env::var("LEAPGEN_VGLC").unwrap();
    let options = format!(
        "--legend {folder}/smb.json --set character.width=0.8 --set character.height=0.9 \
         --set character.jump_height=4.5 --set character.run_speed=10"
    );
    for name in ["1-1", "1-2", "2-1", "3-1", "4-1"] {
        let level = fs::read_to_string(format!("{folder}/mario-{name}.txt")).unwrap();
        check(&level, &options).ok();
        for added in ["X", &"-".repeat(30)] {
            assert_no(check(&with_columns(&level, 60, added), &options), "ran out of options");
        }
    }
}

/// Exports long adventures as maps, and has `check` find its own way through each.
fn check_exports(seeds: std::ops::Range<u64>, character: &str) {
    let presets = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/presets");
    let folder = tempdir().unwrap();
    let run = |line: String| {
        run_in(folder.path(), &format!("{line} --character {presets}/character/{character}.ron"))
    };
    for seed in seeds {
        for level in [
            format!("pathfirst --config {presets}/pathfirst/adventure.ron --set width=320"),
            format!("pathfirst --config {presets}/pathfirst/gauntlet.ron --set width=320"),
            format!("terrain --config {presets}/terrain/adventure.ron --chunks 6"),
        ] {
            run(format!("generate {level} --seed {seed} -o a.tmj")).ok();
            let ran = run("check a.tmj".into());
            assert_eq!(ran.status, 0, "{level}, seed {seed}, {character}: {}", ran.errors);
        }
    }
}

#[test]
fn check_solves_our_own_long_adventures() {
    check_exports(3..4, "default");
}

#[test]
#[ignore = "a long sweep"]
fn sweep_check_on_exports() {
    ["default", "floaty", "fast", "acrobat", "heavy"]
        .iter()
        .for_each(|it| check_exports(0..10, it));
}

#[test]
fn check_waits_for_a_lift_across_a_gap() {
    let level = |run_up: usize| {
        let rows = ["            F", "          ####"].into_iter().chain(["          ####"; 6]);
        let rows: String = rows.map(|row| format!("{}  {row}\n", " ".repeat(run_up))).collect();
        format!("l = lift\n{rows}S\n{}       l    ####", "#".repeat(run_up))
    };
    // It comes to the gap at other moments of the lift's trip.
    for run_up in [2, 10, 18] {
        check(&level(run_up), "--budget 300000").ok();
    }
}
