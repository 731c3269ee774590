//! Plays the real program in a window, under Xvfb.
#![cfg(target_os = "linux")]

mod desktop;

use desktop::Desktop;

#[test]
fn each_game_is_played_paused_lost_retried_and_left_with_real_keys() {
    let mut desktop = Desktop::open("--seed 7 --fps 10");
    desktop.expect("screen=Title focus=0");
    desktop.assert_not_blank();
    for (card, game) in ["Pathfirst", "Jumper", "Hopper", "Terrain"].into_iter().enumerate() {
        if card == 0 {
            desktop.key("Return", "screen=Setup");
        } else {
            desktop.key("Right", &format!("screen=Title focus={card}"));
        }
        desktop.key(
            "Return",
            &format!("screen=Playing game={game} phase=Playing autopilot=false seed=7"),
        );
        desktop.key("o", "autopilot=true");
        desktop.until("a score", |status| status.number("score") >= 60.0);
        desktop.assert_not_blank();

        desktop.key("Escape", "screen=Paused");
        desktop.frames(2);
        let paused = desktop.status.clone();
        desktop.assert_not_blank();
        assert_eq!(
            ["x", "y"].map(|axis| desktop.status.number(axis)),
            ["x", "y"].map(|axis| paused.number(axis))
        );
        desktop.key("Return", "screen=Playing");

        if card == 0 {
            desktop.expect("phase=Cheering");
            desktop.expect("phase=Playing stage=1");
        }
        desktop.key("o", "autopilot=false assisted=true");
        lose(&mut desktop);
        desktop.assert_not_blank();

        desktop.key("Return", "screen=Playing phase=Playing stage=0 score=0 seed=7 assisted=false");
        desktop.key("Escape", "screen=Paused");
        desktop.key("Up", "focus=7");
        desktop.key("Return", &format!("screen=Title focus={card}"));
    }
    let saved = std::fs::read_to_string(desktop.folder.path().join("demo.ron")).unwrap();
    let assisted = saved.split_once("best_assisted").unwrap().1;
    assert!(
        ["Pathfirst", "Jumper", "Hopper", "Terrain"].iter().all(|game| assisted.contains(game)),
        "{saved}"
    );

    desktop.key("Down", "focus=5");
    desktop.xdotool("key Return");
    assert!(desktop.exits_cleanly());
}

/// Heads right, jumping only at walls, until the game is over.
fn lose(desktop: &mut Desktop) {
    desktop.xdotool("keydown Right");
    for _ in 0..300 {
        let before = desktop.status.number("x");
        desktop.frames(4);
        if desktop.status.is("screen=Over") {
            return desktop.xdotool("keyup Right");
        }
        let stuck = |desktop: &Desktop| {
            desktop.status.is("phase=Playing") && desktop.status.number("x") == before
        };
        if desktop.status.is("game=Hopper") || !stuck(desktop) {
            continue;
        }
        desktop.xdotool("keydown space");
        desktop.frames(6);
        desktop.xdotool("keyup space");
        // A high wall, or a platform beside one, would hold it for ever: go on, and fall elsewhere.
        desktop.frames(6);
        if stuck(desktop) {
            desktop.key("o", "autopilot=true");
            desktop.frames(if desktop.status.is("phase=Playing") { 30 } else { 0 });
            desktop.key("o", "autopilot=false");
        }
    }
    panic!("the game was never lost: {:?}", desktop.status);
}

#[test]
fn keys_move_the_hero_and_a_tap_shorter_than_a_frame_still_jumps() {
    let mut desktop = Desktop::open("--game pathfirst --seed 7 --fps 30");
    for jumps in 1..=5 {
        desktop.expect("grounded=true");
        desktop.xdotool("keydown space keyup space");
        desktop.expect(&format!("jumps={jumps}"));
    }
    let start = desktop.status.number("x");
    desktop.xdotool("keydown Right");
    desktop.until("a step to the right", |status| status.number("x") > start + 0.5);
}

#[test]
fn the_mouse_rebinds_a_key_and_the_window_takes_any_shape() {
    let mut desktop = Desktop::open("--game terrain --seed 7 --fps 30");
    let click = |desktop: &mut Desktop, (x, y): (u32, u32), wanted| {
        desktop.xdotool(&format!("mousemove --window WINDOW {x} {y} click 1"));
        desktop.expect(wanted);
        // A panel drops into place.

        desktop.frames(8);
    };
    click(&mut desktop, (626, 13), "screen=Paused");
    click(&mut desktop, (370, 218), "screen=Options");
    click(&mut desktop, (320, 222), "screen=Keys");
    click(&mut desktop, (250, 165), "focus=4");
    desktop.xdotool("key j");
    desktop.frames(8);
    for screen in ["Options", "Paused", "Playing"] {
        desktop.key("Escape", &format!("screen={screen}"));
    }
    desktop.xdotool("key space");
    desktop.frames(12);
    assert!(desktop.status.is("jumps=0"), "the old key no longer jumps");
    desktop.key("j", "jumps=1");

    for (width, height, zoom) in [(1280, 720, 3), (1920, 1080, 4), (720, 1280, 2)] {
        desktop.xdotool(&format!("windowmove WINDOW 0 0 windowsize WINDOW {width} {height}"));
        desktop.expect(&format!("zoom={zoom}"));
        assert_eq!(desktop.assert_not_blank(), (width, height));
    }
}

#[test]
fn with_no_display_it_says_so_in_one_line() {
    let folder = tempfile::tempdir().unwrap();
    let output = desktop::demo(&folder).output().unwrap();
    let error = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), error.lines().count()), (Some(1), 1), "{error}");
    assert!(error.contains("no display"), "{error}");
}
