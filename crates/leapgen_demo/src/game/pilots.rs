//! Who steers: the player's keys, the autopilot, and the ghost that shows the way.

use bevy::prelude::*;
use bevy_leapgen::data::Status;
use bevy_leapgen::leafwing_input_manager::prelude::{GamepadControlDirection as Stick, InputMap};
use bevy_leapgen::{Action, Autopilot, Character, Ghost, InLevel};

use super::{Hero, Phase, Run};
use crate::controls::{Control, Keys, Presses};
use crate::scene::Pose;
use crate::screens::Screen;
use crate::storage::Saved;

/// A ghost that is this many art pixels from the hero starts again from there.
const GHOST_LEASH: f32 = 280.0;

fn input_map(keys: &Keys) -> InputMap<Action> {
    let mut map = InputMap::default();
    for (control, action, stick) in [
        (Control::Left, Action::Left, Some(Stick::LEFT_LEFT)),
        (Control::Right, Action::Right, Some(Stick::LEFT_RIGHT)),
        (Control::Up, Action::Up, Some(Stick::LEFT_UP)),
        (Control::Down, Action::Down, Some(Stick::LEFT_DOWN)),
        (Control::Jump, Action::JUMP, None),
        (Control::Dash, Action::DASH, None),
    ] {
        map.insert_one_to_many(action, keys.of(control).iter().copied())
            .insert(action, control.button());
        map.insert_one_to_many(action, stick.map(|stick| stick.threshold(0.4)));
    }
    map
}

/// The press that left a menu is not a jump, so jump is bound only once it has been let go.
pub(super) fn bind_keys(
    mut map: Single<&mut InputMap<Action>, With<Hero>>,
    (saved, screen, presses): (Res<Saved>, Res<State<Screen>>, Presses),
    mut let_go: Local<bool>,
) {
    *let_go = *screen == Screen::Playing && (*let_go || !presses.held(Control::Jump));
    let mut wanted = input_map(&saved.keys);
    if !*let_go {
        wanted.clear_action(&Action::JUMP);
    }
    map.set_if_neq(wanted);
}

pub(super) fn autopilot(
    hero: Single<(Entity, Has<Autopilot>), With<Hero>>,
    run: Res<Run>,
    mut commands: Commands,
) {
    match (hero.1, run.autopilot) {
        (false, true) => _ = commands.entity(hero.0).insert(Autopilot),
        (true, false) => _ = commands.entity(hero.0).remove::<Autopilot>(),
        _ => {}
    }
}

pub(super) fn ghost(
    hero: Single<(&Transform, &InLevel), With<Hero>>,
    ghosts: Query<(Entity, &Character, &Transform), With<Ghost>>,
    run: Res<Run>,
    mut commands: Commands,
) {
    let wanted = run.ghost && run.phase == Phase::Playing;
    if wanted && ghosts.is_empty() {
        commands.spawn((Ghost, Pose::default(), *hero.1));
    }
    for (ghost, character, place) in &ghosts {
        let far = place.translation.distance(hero.0.translation) > GHOST_LEASH;
        if !wanted || character.state().is_some_and(|state| far || state.status != Status::Playing)
        {
            commands.entity(ghost).despawn();
        }
    }
}
