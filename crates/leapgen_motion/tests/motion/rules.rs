use leapgen_core::{DVec2, Platform, PlatformKind, Status, ThingId};
use leapgen_motion::{Event, Platformer, Run, Scene};

use crate::course::*;

const FIRST: ThingId = ThingId::Item { chunk: 0, index: 0 };

fn events(picture: &str, tape: &str) -> Vec<Event> {
    let mut events = play(&Platformer::default(), &course(picture), tape).events;
    events.retain(|event| !matches!(event, Event::Jumped | Event::Landed(_)));
    events
}

#[test]
fn a_coin_is_collected_once_and_the_goal_ends_the_run() {
    assert_eq!(
        events("S-o--F- XXXXXXX", "25R 25L 200R"),
        [Event::Collected(FIRST), Event::Finished]
    );
}

#[test]
fn a_box_opens_from_below_only() {
    assert_eq!(events("? - S X", "40a"), [Event::Collected(FIRST)]);
    assert_eq!(events("S? XX", "40R"), []);
    assert_eq!(events("S ?", "1a 60"), []);
}

#[test]
fn pits_spikes_and_water_kill() {
    for picture in ["S------- XX------", "S-^----- XXXXXXXX", "S------- XX~~~~~~ XXXXXXXX"] {
        assert_eq!(events(picture, "90R"), [Event::Died], "{picture}");
    }
}

#[test]
fn an_enemy_kills_from_the_side_and_is_stomped_from_above() {
    assert_eq!(events("S--E-- XXXXXX", "40R"), [Event::Died]);
    assert_eq!(events("S - - E X", "90"), [Event::Stomped(FIRST)]);
}

#[test]
fn a_shield_takes_one_enemy() {
    let chunk = course("S--E--E- XXXXXXXX");
    let mut run = Run::new(chunk.start);
    run.shields = 1;
    let played = play_in(&Platformer::default(), Scene::new(&[&chunk]), run, "60R");
    assert_eq!(played.events, [Event::Shielded(FIRST), Event::Died]);
}

#[test]
fn a_crumbling_platform_holds_one_landing() {
    let mut chunk = course("S - -");
    chunk.platforms.push(Platform::new(PlatformKind::Crumbling, DVec2::new(0.5, 1.0), 2.0));
    let played = play(&Platformer::default(), &chunk, "90");
    assert_eq!(played.states.iter().filter(|state| state.grounded).count(), 1);
    assert_eq!(played.end.status, Status::Dead);
}

#[test]
fn walls_hold_the_character_in() {
    let mut chunk = course("--- -S- XXX");
    (chunk.walls.left, chunk.walls.right, chunk.walls.top) = (true, true, true);
    let played = play(&Platformer::default(), &chunk, "60La 1 60Ra");
    assert!(played.states.iter().all(|state| chunk.area().contains(state.position)));
}
