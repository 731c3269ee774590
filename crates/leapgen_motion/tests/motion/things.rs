//! Things of a kit, under the rules and in the proof.

use leapgen_core::things::{Kit, Offset, Role, Thing, ThingKind};
use leapgen_core::{Chunk, DVec2, Error, Settings, Status, ThingId, settings};
use leapgen_motion::{Controller, Event, Generator, Job, Level, Platformer, Recipe, ReplayFault};

use crate::course::{course, flat, play};

pub const BEAT: u32 = 240;
const FIRST: ThingId = ThingId::Thing { chunk: 0, index: 0 };

pub fn stock(name: &str) -> ThingKind {
    Kit::stock().kinds[name].clone()
}

pub fn at(kind: &ThingKind, x: f64, y: f64) -> Thing {
    let mut thing = kind.thing("", 60, BEAT);
    thing.position = DVec2::new(x, y);
    thing
}

/// Empty space, and the stock character `drop` tiles over a thing.
fn over(kind: &ThingKind, drop: f64) -> Chunk {
    let mut chunk = course(&format!("{} ", "-".repeat(24)).repeat(24));
    chunk.things.push(at(kind, 10.0, 8.0));
    let area = chunk.things[0].area(0);
    chunk.start = Platformer::default().body().standing(area.center().with_y(area.max.y + drop));
    chunk.start.grounded = false;
    chunk
}

#[test]
fn a_platform_carries_its_rider_round_without_a_slip() {
    let block = stock("orbiter").with(|it| it.role = Role::Solid);
    for kind in [stock("lift"), stock("ferry"), stock("orbiter"), block] {
        let chunk = over(&kind, 0.0);
        let played = play(&Platformer::default(), &chunk, "1000");
        let seat = |tick: usize| {
            played.states[tick].position - chunk.things[0].center(played.states[tick].tick as f64)
        };
        for tick in 5..1000 {
            assert_eq!(played.states[tick].platform, Some(FIRST), "{kind:?} at {tick}");
            assert!(seat(tick).distance(seat(5)) < 1e-3, "{kind:?} at {tick}");
        }
    }
}

#[test]
fn a_rising_platform_catches_a_falling_body_at_any_moment() {
    for phase in 0..BEAT {
        let mut chunk = over(&stock("lift").with(|it| it.period = 1.0), 6.0);
        chunk.things[0].motion.phase = phase;
        assert_eq!(
            play(&Platformer::default(), &chunk, "120").end.platform,
            Some(FIRST),
            "{phase}"
        );
    }
}

#[test]
fn a_crumbler_holds_for_its_delay_and_a_blinker_while_it_is_on() {
    for (name, ticks) in [("crumbler", 36), ("blinker", 143)] {
        let played = play(&Platformer::default(), &over(&stock(name), 0.0), "300");
        assert_eq!(played.states.iter().filter(|it| it.grounded).count(), ticks, "{name}");
        assert_eq!(played.end.status, Status::Dead);
        assert_eq!(played.events.contains(&Event::Crumbled(FIRST)), name == "crumbler");
    }
}

#[test]
fn only_an_enemy_can_be_stomped_and_one_that_returns_again() {
    let fate = |name| play(&Platformer::default(), &over(&stock(name), 0.3), "20").events[0];
    assert_eq!(fate("flyer"), Event::Stomped(FIRST));
    assert_eq!([fate("spiky"), fate("crusher")], [Event::Died; 2]);
    let mut chunk = over(&stock("flyer").with(|it| it.returns = Some(0.3)), 1.0);
    chunk.things[0].launch = 16.0;
    let played = play(&Platformer::default(), &chunk, "600");
    assert!(played.events.len() > 8 && played.end.status == Status::Playing);
}

#[test]
fn a_spring_and_a_carrier_take_a_character_up_with_no_button_held() {
    let mut spring = over(&stock("spring"), 0.1);
    spring.things[0].launch = 24.0;
    let played = play(&Platformer::default(), &spring, "60");
    assert!(played.events.contains(&Event::Bounced(FIRST)));
    assert!((played.rise(&spring) - 5.9).abs() < 0.1, "{}", played.rise(&spring));

    let mut rocket = over(&stock("rocket"), 0.1);
    rocket.things.push(at(&stock("fire_bar"), 10.0, 16.0));
    let played = play(&Platformer::default(), &rocket, "130");
    assert!((24.0..27.0).contains(&played.rise(&rocket)), "{}", played.rise(&rocket));
}

#[test]
fn a_moving_block_shoves_and_kills_only_what_it_squeezes() {
    let path = vec![Offset::default().with(|it| it.x = -4.0)];
    let block = stock("ferry").with(|it| (it.role, it.width, it.path) = (Role::Solid, 1.0, path));
    for (picture, status) in
        [("----S----- XXXXXXXXXX", Status::Playing), ("--X-S----- XXXXXXXXXX", Status::Dead)]
    {
        let mut chunk = course(picture);
        chunk.things.push(at(&block, 7.5, 1.5));
        let played = play(&Platformer::default(), &chunk, "240");
        assert_eq!(played.end.status, status);
        assert!(played.end.position.x < 3.5);
        assert_eq!(played.events.contains(&Event::Crushed), status == Status::Dead);
    }
}

settings! {
    /// Stands in for the generator of a level that is drawn here.
    struct Drawn {}
}

impl Generator for Drawn {
    const NAME: &'static str = "drawn";

    async fn chunk(&self, _: &Job) -> Result<Chunk, Error> {
        Ok(flat(4))
    }
}

/// A run to the goal under a saw that comes down to the floor, after a stop before it.
fn sawmill(wait: u32, change: impl FnOnce(&mut Chunk)) -> Result<Level, ReplayFault> {
    let mut chunk = course(&format!(
        "{}S------------------F {}",
        "-------------------- ".repeat(7),
        "X".repeat(20)
    ));
    chunk.things.push(at(&stock("saw"), 10.0, 1.7));
    (chunk.beat, chunk.tape) = (BEAT, format!("40R {wait} 120R").parse().unwrap());
    change(&mut chunk);
    let recipe = Recipe::new(Drawn::default(), Platformer::default()).unwrap();
    Level::prove(recipe, 0, vec![chunk]).map_err(|error| error.fault)
}

#[test]
fn whoever_comes_to_a_rest_at_any_time_can_wait_and_go_on() {
    let level = sawmill(40, |_| {}).unwrap();
    let rests = &level.chunks[0].proof.as_ref().unwrap().rests;
    assert_eq!(rests.iter().map(|it| it.tick).collect::<Vec<_>>(), [0, 80]);
    assert_eq!(level.chunks[0].respawns(), rests);
    for late in 0..2 * BEAT {
        assert_eq!(level.replay_from_rest(&rests[1], late).unwrap().status, Status::Finished);
    }
    let mut under_the_saw = rests[1];
    under_the_saw.position.x = 10.0;
    assert_eq!(level.replay_from_rest(&under_the_saw, 1).unwrap_err().fault, ReplayFault::Died);
}

#[test]
fn a_proof_refuses_a_saw_that_is_in_the_way_off_the_beat_or_outside_its_chunk() {
    let fault = |change: fn(&mut Thing)| sawmill(40, |it| change(&mut it.things[0])).unwrap_err();
    assert_eq!(fault(|saw| saw.motion.phase = 120), ReplayFault::Died);
    assert_eq!(fault(|saw| saw.motion.period = 230), ReplayFault::OffBeat);
    assert_eq!(fault(|saw| saw.position.y = 6.0), ReplayFault::Stray);
}

#[test]
fn slack_counts_the_moment_of_setting_off() {
    let last = (40..BEAT).take_while(|&wait| sawmill(wait, |_| {}).is_ok()).last().unwrap();
    let slack = |wait| (sawmill(wait, |_| {}).unwrap().measure_slack(0.2) * 60.0).round();
    assert_eq!([last, last - 4, 40].map(slack), [0.0, 4.0, 12.0]);
}
