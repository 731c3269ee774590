//! The rules that wrap the character.

use leapgen_core::{
    Chunk, DVec2, IVec2, Input, Platform, PlatformKind, Settings, State, Status, ThingId, Vec2,
    settings,
};
use leapgen_jumper::Jumper;
use leapgen_motion::{Body, Controller, Platformer, Recipe, Run, Scene, Surroundings};

use crate::{CHUNKS, climb};

/// Every state of 240 ticks that start on a platform, with nothing under it for 100 tiles.
fn play(
    jumper: &Jumper,
    character: Platformer,
    (kind, width): (PlatformKind, f32),
    input: impl Fn(u64) -> Input,
) -> Vec<State> {
    let recipe = Recipe::new(jumper.clone(), character).unwrap();
    let mut chunk = Chunk::new(IVec2::new(0, -100), IVec2::new(14, 200));
    chunk.platforms.push(Platform::new(kind, DVec2::new(7.0, 0.0), width));
    let mut run = Run::new(recipe.controller().body().standing(DVec2::new(7.0, 0.0)));
    run.state.platform = Some(ThingId::Platform { chunk: 0, index: 0 });
    let mut states = vec![run.state];
    for tick in 0..240 {
        run.step(recipe.controller(), Scene::new(&[&chunk]), input(tick));
        states.push(run.state);
    }
    states
}

fn rise(states: &[State]) -> f64 {
    states.iter().map(|it| it.position.y).fold(f64::MIN, f64::max) - states[0].position.y
}

const PLAIN: (PlatformKind, f32) = (PlatformKind::Solid, 2.0);

#[test]
fn it_bounces_to_full_height_whatever_the_jump_button_does() {
    for period in [1, 2, 7, 999] {
        let mashing = |tick| Input::NONE.with(Input::JUMP, tick % period == 0);
        let states = play(&Jumper::default(), Platformer::default(), PLAIN, mashing);
        assert!((rise(&states) - 3.4).abs() < 0.05);
        assert_eq!(states.iter().filter(|it| it.grounded).count(), 6);
    }
}

#[test]
fn a_double_jump_is_the_players_to_use() {
    let acrobat = Platformer::default().with(|it| it.double_jump = true);
    let height = |at| {
        let press = |tick| Input::NONE.with(Input::JUMP, tick == at);
        rise(&play(&Jumper::default(), acrobat.clone(), PLAIN, press))
    };
    assert!(height(999) < 3.5 && height(22) > 6.0);
}

#[test]
fn a_spring_throws_higher_and_the_drop_back_onto_it_never_kills() {
    let jumper = Jumper::default().with(|it| (it.spring_height, it.fall_limit) = (4.0, 2.0));
    let states = play(&jumper, Platformer::default(), (PlatformKind::Spring, 2.0), |_| Input::NONE);
    assert!((rise(&states) / 3.4 - 4.0).abs() < 0.4);
    assert!(states[1..].iter().any(|it| it.grounded) && states[240].status == Status::Playing);
}

#[test]
fn a_fall_ends_at_the_limit_below_the_best_height() {
    let jumper = Jumper::default();
    let states = play(&jumper, Platformer::default(), PLAIN, |_| Input::RIGHT);
    let death = states.iter().position(|it| it.status == Status::Dead).unwrap();
    let line = states[0].position.y + rise(&states) - 11.0;
    assert!(states[death].position.y < line && line <= states[death - 1].position.y);
    assert_eq!(jumper.fall_line(&states[death]), line);
    assert!(states.is_sorted_by_key(|it| jumper.fall_line(it)));
}

#[test]
fn with_wrap_it_leaves_at_one_side_and_enters_at_the_other() {
    let jumper = Jumper::default().with(|it| it.wrap = true);
    for input in [Input::LEFT, Input::RIGHT] {
        let states = play(&jumper, Platformer::default(), (PlatformKind::Solid, 14.0), |_| input);
        let wraps =
            states.windows(2).filter(|it| (it[1].position.x - it[0].position.x).abs() > 13.0);
        assert_eq!(wraps.count(), 2);
        assert!(states.iter().all(|it| (0.0..14.0).contains(&it.position.x)));
    }
}

settings! {
    /// Crouches before it jumps, and steers with no inertia.
    struct Frog {
        /// The length of the crouch.
        crouch: u32 = 5, 1..=99, "ticks";
    }
}

impl Controller for Frog {
    fn body(&self) -> Body {
        Body::new(1.0, 0.6)
    }

    fn step(&self, mut state: State, input: Input, world: &mut Surroundings<'_>) -> State {
        let crouching = state.grounded && input.holds(Input::JUMP);
        state.memory[0] = if crouching { state.memory[0] + 1.0 } else { 0.0 };
        let rise = match state.grounded {
            true if state.memory[0] >= self.crouch as f32 => 14.0,
            true => 0.0,
            false => state.velocity.y - 30.0 * world.dt(),
        };
        state.velocity = Vec2::new(if crouching { 0.0 } else { 6.0 * f32::from(input.x) }, rise);
        let delta = state.velocity * world.dt();
        world.move_by(&mut state, delta);
        state
    }
}

#[test]
fn a_character_that_crouches_first_climbs_and_gets_no_crumbling_platforms() {
    let level = climb(Jumper::default(), Frog::default(), 1, CHUNKS);
    let has = |kind| level.chunks.iter().flat_map(|it| &it.platforms).any(|it| it.kind == kind);
    assert!(
        has(PlatformKind::Spring) && has(PlatformKind::Moving) && !has(PlatformKind::Crumbling)
    );
}
