//! Applying a level's rules to where a guest has gone.

use bevy::prelude::*;
use leapgen_core::{DVec2, Input};
use leapgen_motion::Event;
use leapgen_motion::guest::Shadow;

use super::Guest;
use crate::character::nearby::{LEAP, Nearby};
use crate::{Character, CharacterEvent, InLevel, LevelState};

/// The most ticks that are caught up on. More have passed only if the clock was set.
const BACKLOG: u64 = 128;
/// A guest that waits has set off once it is this far from its place, in tiles.
const SET_OFF: f64 = 0.15;
/// How often a guest that a spring has failed to throw is thrown again, and how many tiles higher.
const TRIES: u32 = 3;
const BOOST: f64 = 0.3;

/// It runs before a frame's new chunks come, as the guest moved among the old ones.
pub(super) fn follow(
    mut commands: Commands,
    mut levels: Query<&mut LevelState>,
    mut guests: Query<(Entity, &InLevel, &mut Character, &mut Guest, &Transform)>,
    mut messages: MessageWriter<CharacterEvent>,
) {
    for (entity, &InLevel(level), character, guest, transform) in &mut guests {
        let (character, guest) = (character.into_inner(), guest.into_inner());
        let Some((state, (physique, likeness))) =
            levels.get_mut(level).ok().zip(guest.known.clone())
        else {
            continue;
        };
        let (state, from) = (state.into_inner(), guest.at);
        let seen = state.to_level(transform.translation.truncate()) + physique.offset;
        let (seen, lost) =
            if guest.held.is_none() && seen.is_finite() { (seen, guest.lost) } else { (from, 0.0) };
        let to = seen + DVec2::X * lost;
        guest.lost = lost;
        character.waiting &= to.distance(from) < SET_OFF;
        let now = state.clock.tick;
        let ticks = now.saturating_sub(std::mem::replace(&mut guest.tick, now)).min(BACKLOG);
        // A snapshot may have moved the shadow since.
        let is_moved = character.state().is_none_or(|it| it.position != guest.left.0);
        if ticks == 0 || is_moved {
            continue;
        }
        guest.lost = 0.0;
        // A controller that holds itself to the ground may have swallowed the throw.
        let seconds = ticks as f64 / f64::from(likeness.model.tick_rate());
        if let Some((velocity, tries @ 1..)) = guest.sprung.take()
            && to.y - from.y < 0.5 * f64::from(velocity.y) * seconds
            && guest.held.is_none()
        {
            guest.bounce(velocity, BOOST);
            (guest.at, guest.sprung) = (seen, Some((velocity, tries - 1)));
            continue;
        }
        let leaps = to.distance(from) > LEAP * ticks as f64;
        if leaps && let Some(run) = &mut character.run {
            (run.state.position, run.state.grounded, run.state.platform) = (to, false, None);
            character.unsettled = true;
        }
        for done in 0..ticks {
            let along =
                |done: u64| if leaps { to } else { from.lerp(to, done as f64 / ticks as f64) };
            let was = character.state().map_or(to, |it| it.position);
            let shadow =
                Shadow { likeness: likeness.clone(), was, path: [along(done), along(done + 1)] };
            let tick = (now - ticks + done, Input::NONE, None);
            let events = character.play(state, false, &shadow, &Nearby::default(), tick);
            let after = character.state().copied().unwrap_or_default();
            if after.carried > 0 {
                guest.throw = Some(after.velocity.with_y(after.carried_at));
            }
            for event in events {
                let message = character.react(&mut commands, (entity, level), state, event);
                if matches!(event, Event::Stomped(_) | Event::Bounced(_)) && !physique.lacks.bounce
                {
                    // What a thing throws must go as high as the proof did.
                    let is_launched = message.thing.as_ref().is_some_and(|it| it.launch > 0.0);
                    let up = after.velocity.y * if is_launched { physique.throw } else { 1.0 };
                    guest.bounce(after.velocity.with_y(up), after.position.y - to.y);
                    let is_spring = matches!(event, Event::Bounced(_));
                    guest.sprung = guest.throw.filter(|_| is_spring).map(|it| (it, TRIES));
                }
                messages.write(message);
            }
            // The rest of this frame's fall is not made.
            if guest.shove != DVec2::ZERO {
                break;
            }
        }
        let reached = character.state().map_or(0.0, |it| it.position.x - seen.x);
        guest.shove.x += reached.clamp(lost.min(0.0), lost.max(0.0));
        guest.at = seen;
        guest.left = character.state().map_or(guest.left, |it| (it.position, it.velocity));
    }
}
