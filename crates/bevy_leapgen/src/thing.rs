//! The things of a kit as entities, and what art needs to follow them.

use bevy::prelude::*;
use bevy_camera::visibility::Visibility;
use leapgen_core::things::{Movement, Presence, Thing};
use leapgen_core::{DVec2, ThingId};

use crate::{LevelPart, LevelState};

/// How often a thing goes on and off in the course of its warning.
const FLICKERS: f32 = 4.0;

/// The most ticks that are looked at to tell how soon a thing changes.
const LOOKS: u32 = 48;

/// A platform, enemy, hazard or pickup of a kit. It comes with a `Name` and a [`ThingState`].
///
/// The entity stays while the thing is gone, and is hidden unless it is [`AlwaysShown`]. A bar's
/// x axis points from its pivot to its tip. Despawn it, and it is gone for the characters too.
#[derive(Component, Clone, Debug)]
#[non_exhaustive]
pub struct LevelThing {
    /// Its name in the level.
    pub id: ThingId,
    /// What it is, with its kind's name and properties.
    pub thing: Thing,
    /// An entity that stays at the thing's place, just behind it, and is never hidden: the parent
    /// for a rail, a pivot or a barrel. It is despawned with the thing.
    pub anchor: Entity,
}

/// How a [`LevelThing`] is in this frame. It is set in [`Interpolate`](crate::LeapgenSystems::Interpolate).
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ThingState {
    /// Whether it is there.
    pub presence: Presence,
    /// 0, or rising to 1 while it is about to come, to go, or to set off from its place.
    pub warning: f32,
    /// The level's clock as it is drawn, between two ticks.
    pub tick: f64,
    /// From its anchor to its centre, or to a bar's tip, in tiles.
    pub offset: Vec2,
    /// The tick at which it was stomped or collected, or began to crumble, until it is back.
    pub used: Option<u64>,
}

/// On a [`LevelThing`] whose art shows its [`ThingState`] by itself. Any other is hidden while it
/// is gone, and flickers before it comes or, if it is a floor, goes.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct AlwaysShown;

impl ThingState {
    pub(crate) fn of(thing: &Thing, tick: f64, used: Option<u64>) -> Self {
        let (now, motion) = (tick as u64, &thing.motion);
        let (presence, offset) = (thing.presence(now, used), motion.offset(tick));
        let used = used.filter(|&at| thing.back_at(at).is_none_or(|back| now < back));
        let waits = match motion.movement {
            Movement::Shuttle => motion.pause > 0.0 && offset == DVec2::ZERO,
            Movement::Hop => motion.pause > 0.0 && motion.offset(now as f64) == offset,
            _ => false,
        };
        let warning = match presence {
            Presence::Going | Presence::Coming => {
                let crumbles = used.and(thing.crumbles).filter(|_| presence == Presence::Going);
                let changed = |at| thing.presence(at, used).is_there() != presence.is_there();
                nearness(tick, crumbles.unwrap_or(thing.warning), changed).max(f32::EPSILON)
            }
            Presence::There if waits => {
                nearness(tick, thing.warning, |at| motion.offset(at as f64) != offset)
            }
            _ => 0.0,
        };
        Self { presence, warning, tick, offset: offset.as_vec2(), used }
    }

    fn visibility(&self, thing: &Thing) -> Visibility {
        let flicker = (self.warning * FLICKERS).fract();
        let shown = match self.presence {
            Presence::Going => !thing.role.is_floor() || flicker < 0.7,
            Presence::Coming => flicker < 0.3,
            presence => presence.is_there(),
        };
        if shown { Visibility::Inherited } else { Visibility::Hidden }
    }
}

/// From 0 when the first tick that has `changed` is `span` ticks off or more, to 1 when it is now.
fn nearness(tick: f64, span: u32, changed: impl Fn(u64) -> bool) -> f32 {
    let ahead = (1..=span).step_by(span.div_ceil(LOOKS).max(1) as usize);
    let first = ahead.map(|ticks| tick as u64 + u64::from(ticks)).find(|&at| changed(at));
    first.map_or(0.0, |at| 1.0 - (at as f64 - tick) as f32 / span as f32)
}

pub(crate) fn follow_clock(
    time: Res<Time<Fixed>>,
    levels: Query<&LevelState>,
    mut things: Query<(
        &LevelPart,
        &LevelThing,
        &mut ThingState,
        &mut Visibility,
        Has<AlwaysShown>,
    )>,
) {
    for (part, LevelThing { id, thing, .. }, mut state, mut visibility, always) in &mut things {
        let Ok(level) = levels.get(part.level) else { continue };
        let new = ThingState::of(thing, level.clock.drawn(&time), level.used.get(id).copied());
        // A game that hides a thing which is simply there has its way.
        let was_there = state.presence == Presence::There;
        if !(always || was_there && new.presence == Presence::There) {
            visibility.set_if_neq(new.visibility(thing));
        }
        state.set_if_neq(new);
    }
}

pub(crate) fn despawn_anchor(
    despawned: On<Despawn, LevelThing>,
    things: Query<&LevelThing>,
    mut commands: Commands,
) {
    if let Ok(thing) = things.get(despawned.entity) {
        commands.entity(thing.anchor).try_despawn();
    }
}
