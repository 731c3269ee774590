//! The dust and the noise of things that fire, slam, crumble and spring.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy_leapgen::data::things::{Movement, Presence, Role};
use bevy_leapgen::motion::Event;
use bevy_leapgen::{CharacterEvent, LevelState, ThingState};

use super::{Things, seen};
use crate::audio::Sound;
use crate::draw::{Particles, View};

/// A thing that comes to a stop from this many tiles a second makes a thud.
const SLAM: f64 = 8.0;

/// The tick at which a spring last threw someone.
#[derive(Component)]
pub(crate) struct Sprung(pub(super) u64);

pub(crate) fn cue(
    (level, things, view): (Single<&LevelState>, Things, Res<View>),
    (mut events, mut sounds): (MessageReader<CharacterEvent>, MessageWriter<Sound>),
    (mut particles, run): (ResMut<Particles>, Res<crate::game::Run>),
    mut before: Local<EntityHashMap<ThingState>>,
    mut commands: Commands,
) {
    for message in events.read() {
        if let Event::Bounced(id) = message.event
            && let Some(spring) = level.entity(id)
        {
            commands.entity(spring).try_insert(Sprung(level.tick()));
        }
    }
    let things = seen(&things, &level, &view);
    let old = std::mem::replace(
        &mut *before,
        things.iter().map(|(entity, it, _)| (*entity, it.state)).collect(),
    );
    for (entity, it, _) in things.iter().filter(|(_, it, _)| view.area().contains(it.at)) {
        let Some(old) = old.get(entity) else { continue };
        // A respawn sets the clock.
        let passed = (it.state.tick - old.tick) * it.tick_length;
        if passed <= 0.0 || passed > 0.3 {
            continue;
        }
        let (was_there, is_there) = (old.presence.is_there(), it.state.presence.is_there());
        let motion = &it.thing.motion;
        let speed =
            |tick: f64| (motion.offset(tick + 1.0) - motion.offset(tick)).length() / it.tick_length;
        let sound = match motion.movement {
            Movement::Shot if is_there && !was_there => {
                let aim = it.heading().normalize_or_zero();
                particles.dust(it.home + aim * it.size.x, 5, 35.0);
                Sound::Thud
            }
            Movement::Shot if was_there && !is_there && it.state.used.is_none() => {
                particles.dust(it.home + old.offset * it.unit, 4, 25.0);
                continue;
            }
            Movement::Shuttle
                if it.thing.role == Role::Hazard
                    && speed(old.tick) > SLAM
                    && speed(it.state.tick) < SLAM =>
            {
                particles.dust(it.at - Vec2::Y * it.size.y / 2.0, 8, 80.0);
                Sound::Thud
            }
            _ if old.presence == Presence::Going && !is_there && it.state.used.is_some() => {
                for side in [-0.3, 0.3] {
                    particles.debris(it.at + Vec2::X * it.size.x * side, 6, it.colour());
                }
                Sound::Brick
            }
            _ => continue,
        };
        sounds.write_batch((!run.attract).then_some(sound));
    }
}
