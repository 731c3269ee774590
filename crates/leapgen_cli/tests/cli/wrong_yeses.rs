//! `check` says yes only to a route through the level as it was meant.

use std::fs;

use tempfile::tempdir;

use crate::drawn_levels::{assert_no, check};
use crate::process::run_in;

const LEAPER: &str = "--set character.jump_height=14";

/// A tower with a plank in every third row, but for those in `missing`, counted from the top.
fn tower(missing: &[usize]) -> String {
    let row = |at: usize| match at % 6 {
        _ if at == 39 => "XXXXXXXXXX\n",
        _ if at == 0 || missing.contains(&at) => "----------\n",
        0 => "-----===--\n",
        3 => "-===------\n",
        _ => "----------\n",
    };
    (0..40).map(row).collect()
}

#[test]
fn what_harms_is_neither_walked_on_nor_through_whatever_its_word() {
    let folder = tempdir().unwrap();
    let check = |tags: &str, bed: usize, options: &str| {
        let legend =
            format!(r##"{{"tiles": {{"#": ["ground"], "!": [{tags}], "P": ["player"]}}}}"##);
        let level = format!(".P\n###{}###\n{}", "!".repeat(bed), "#".repeat(bed + 6));
        fs::write(folder.path().join("legend.json"), legend).unwrap();
        fs::write(folder.path().join("level.txt"), level).unwrap();
        run_in(folder.path(), &format!("check level.txt --legend legend.json {options}"))
    };
    for tags in [r#""Spikes""#, r#""lava""#, r#""solid", "hazard""#, r#""one_way", "deadly""#] {
        assert_no(check(tags, 24, ""), "ran out of options");
        check(tags, 2, "").ok();
    }
    assert!(check(r#""cannon", "solid", "hazard""#, 24, "").ok().contains("hazards are ignored"));
    assert!(check(r#""zap""#, 24, "").errors.contains("warning: level.txt: '!' is read as air"));
}

#[test]
fn a_tower_is_climbed_to_its_top() {
    assert!(check(&tower(&[]), "").ok().contains("to the top floor, in row 4"));
    let broken = tower(&[18, 21]);
    assert_no(check(&broken, ""), "as far as row 24, column");
    assert_no(check(&broken, ""), "aimed for the top floor, in row 4");
    assert_no(check(&tower(&[3, 6, 9, 12, 15]), ""), "aimed for the top row");
    assert!(check(&broken, "--aim right").ok().contains("to the right edge"));
    assert!(check(&broken, "--aim Down").ok().contains("to the bottom floor, in row 40"));
    assert_no(check("S---\nXXXX", "--aim up"), "but starts there");
}

#[test]
fn a_level_runs_away_from_its_start() {
    assert!(check("       S\n###  ###", "").ok().contains("to the left edge"));
    assert_no(check(&format!("{0}    S\n#{0}####", " ".repeat(20)), ""), "the left edge");
    assert!(check(&tower(&[]).replacen("---", "--S", 1), "").ok().contains("the bottom floor"));
}

#[test]
fn no_route_leaves_the_picture_to_pass_a_wall() {
    // The wall stands on a bridge, so its column is not all solid.
    let bridge = "----X----\n".repeat(6) + "-S--X--F-\nXXXXXXXXX\n---------";
    assert_no(check(&bridge, LEAPER), "a wall with no top");
    check(&format!("---------\n{bridge}"), LEAPER).ok();
    let roofed = "  #######\n    #\n S  #\n#########";
    assert_no(check(roofed, LEAPER), "the right edge");
    let boxed = "##########\n##  #   ##\n##  #   ##\n##########";
    assert_no(check(boxed, ""), "from row 3, column 3");
    let under = "--X--\n".repeat(6) + "S-X-F\n=-X-=";
    assert_no(check(&under, &format!("{LEAPER} --set character.double_jump=true")), "no route");
    assert!(check("  #\nS # F\n#####", "").errors.contains("goes over the top row, in column 3"));
}

#[test]
fn a_goal_is_not_touched_through_the_ground_over_it() {
    assert_no(check("S\n#####\n# F #\n#####", ""), "the goal at row 3, column 3");
}

#[test]
fn a_level_with_no_start_does_not_start_past_its_obstacle() {
    let level = format!("{}XXXX", "^".repeat(20));
    assert_no(check(&level, ""), "far into the level, at row 0, column 21");
}

#[test]
fn a_yes_says_what_it_does_not_cover() {
    let answer = check("S  E  :  F\n#####++###", "").ok();
    let caveats = "if 1 enemy is ignored, and 2 chance cells are taken as there, and 1 cell to";
    assert!(answer.contains(caveats), "{answer}");
    let tunnel = "##############\n#S     E    F#\n##############";
    check(tunnel, "--set character.height=0.8").ok();
    assert_no(check(&format!("E = spiky\n{tunnel}"), "--set character.height=0.8"), "no route");
}

#[test]
fn things_are_played_at_any_tick_rate_and_the_proven_level_replays() {
    let level = "
                                  F
                                 ###
                                 ###
                                 ###
                                 ###
         S                    ZZ ###
        ####    t           ########";
    let folder = tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line);
    let write = |kinds| fs::write(folder.path().join("a.txt"), format!("{kinds}{level}")).unwrap();
    write("t = ferry\nZ = spring");
    for rate in [30, 60, 100] {
        let answer = run(&format!("check a.txt -o a.json --set character.tick_rate={rate}")).ok();
        let replayed = run("replay a.json").ok();
        assert!(answer.contains(replayed.trim().trim_start_matches("finished in")), "{answer}");
        let json = fs::read_to_string(folder.path().join("a.json")).unwrap();
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        assert_eq!(json["chunks"][0]["beat"], 4 * rate);
    }
    for kinds in ["t = platform\nZ = spring", "t = ferry"] {
        write(kinds);
        assert_no(run("check a.txt"), "no route");
    }
}

#[test]
fn a_picture_shows_what_was_reached_only_when_there_is_no_route() {
    let folder = tempdir().unwrap();
    // How much bluer than red the middle of a cell is.
    let sky_in = |missing: &[usize], rows: [u32; 2]| {
        fs::write(folder.path().join("a.txt"), tower(missing)).unwrap();
        run_in(folder.path(), "check a.txt -o a.png");
        let picture = image::open(folder.path().join("a.png")).unwrap().to_rgb8();
        rows.map(|row| picture.get_pixel(9 * 16 + 8, row * 16 + 8)).map(|it| it[2] > it[0])
    };
    assert_eq!(sky_in(&[18, 21], [10, 38]), [true, false]);
    assert_eq!(sky_in(&[], [10, 38]), [true, true]);
    assert_eq!(run_in(folder.path(), "check a.txt -o a.jpg").status, 2);
}

#[test]
fn a_tall_example_gives_towers_like_it() {
    let folder = tempdir().unwrap();
    let run = |line| run_in(folder.path(), line);
    fs::write(folder.path().join("tall.txt"), tower(&[])).unwrap();
    assert!(run("learn tall.txt -o tower.ron").errors.contains("generate pathfirst"));
    assert_eq!(run("verify pathfirst --config tower.ron --levels 3 --json").json()["finished"], 3);
    let rows = run("generate pathfirst --config tower.ron").ok();
    let row_of = |symbol| rows.lines().position(|row| row.contains(symbol)).unwrap();
    assert!(row_of('S') > row_of('F') + 20, "{rows}");
}
