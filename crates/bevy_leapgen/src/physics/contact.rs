//! rapier's own components on a character: its controller's settings, and its body.

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;
use bevy_rapier2d::prelude::*;
use leapgen_core::Settings;
use leapgen_motion::Contact;

use crate::character::Guest;
use crate::{Character, Ghost, InLevel, Level, LevelState};

pub(super) fn finish(app: &mut App, schedule: InternedScheduleLabel) {
    let interpolated = |mode: Option<Res<TimestepMode>>| {
        matches!(mode.as_deref(), Some(TimestepMode::Interpolated { .. }))
    };
    let before = note_places.after(PhysicsSet::StepSimulation).before(PhysicsSet::Writeback);
    let after = keep_places.after(PhysicsSet::Writeback).before(super::obstacles::draw_riders);
    app.init_resource::<Places>().add_systems(schedule, (before, after).run_if(interpolated));
}

/// Builds each level with the settings of its player's `KinematicCharacterController`, if it has one.
pub(super) fn adopt(
    mut levels: Query<(Entity, &Level, &mut LevelState)>,
    players: Query<
        (&InLevel, Option<&KinematicCharacterController>),
        (With<Character>, Without<Ghost>, Without<Guest>),
    >,
) {
    for (entity, level, mut state) in &mut levels {
        let mut own = players.iter().filter(|(player_in, _)| player_in.0 == entity).peekable();
        // Between one player and the next, the level stays as it is.
        if own.peek().is_none() {
            continue;
        }
        state.contact = own.find_map(|(_, rapier)| rapier).and_then(|rapier| {
            let size = level.character.controller().ok()?.body().size;
            let tiles = |length: CharacterLength, of: f32| match length {
                CharacterLength::Relative(share) => share * of,
                CharacterLength::Absolute(units) => units / level.tile_size,
            };
            Some(Contact::default().with(|contact| {
                contact.offset = tiles(rapier.offset, size.y);
                contact.snap = rapier.snap_to_ground.map_or(0.0, |snap| tiles(snap, size.y));
                contact.max_slope = rapier.max_slope_climb_angle.to_degrees().clamp(0.0, 89.0);
                if let Some(step) = rapier.autostep {
                    contact.autostep = tiles(step.max_height, size.y);
                    contact.autostep_width = tiles(step.min_width, size.x);
                }
            }))
        });
    }
}

/// Where characters with a body were before rapier wrote to them. When it interpolates, it writes
/// their old place back on frames that have no step, which would pass for a move by the game.
#[derive(Resource, Default)]
struct Places(Vec<(Entity, Vec3)>);

fn note_places(
    mut places: ResMut<Places>,
    characters: Query<(Entity, &Transform), (With<Character>, With<RigidBody>, Without<Guest>)>,
) {
    places.0 = characters.iter().map(|(entity, at)| (entity, at.translation)).collect();
}

fn keep_places(mut places: ResMut<Places>, mut transforms: Query<&mut Transform>) {
    for (entity, translation) in places.0.drain(..) {
        if let Ok(mut transform) = transforms.get_mut(entity) {
            transform.translation = translation;
        }
    }
}
