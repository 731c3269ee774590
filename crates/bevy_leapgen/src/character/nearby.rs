//! What a character remembers of the game's colliders, from one tick to the next.

#[cfg(not(feature = "rapier"))]
use std::marker::PhantomData;

use bevy::prelude::*;
use leapgen_core::DVec2;
use leapgen_motion::{Controller, Obstacle};

use super::Character;
use crate::LevelState;
#[cfg(feature = "rapier")]
pub(super) use crate::physics::Obstacles;

/// A collider that goes more tiles than this in one tick was put there, and takes nothing along.
pub(crate) const LEAP: f64 = 4.0;

/// A collider that shoved a character is taken to go on if it seems still for no more seconds than
/// this: it may be moved less often than the character ticks.
const PATIENCE: f32 = 0.05;

/// The game's colliders around a character.
#[derive(Default)]
pub(crate) struct Nearby {
    pub(crate) entities: Vec<Entity>,
    pub(crate) obstacles: Vec<Obstacle>,
}

/// The collider that moved a character on its last tick.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "rapier"), expect(dead_code, reason = "only rapier has colliders"))]
pub(crate) struct Ride {
    pub(crate) mover: Entity,
    pub(crate) seen_at: DVec2,
    /// How much of its travel the character followed, along each axis.
    pub(crate) share: DVec2,
    /// The seconds since it last did.
    idle: f32,
}

/// Without rapier there are none.
#[cfg(not(feature = "rapier"))]
#[derive(bevy::ecs::system::SystemParam)]
pub(super) struct Obstacles<'w, 's>(PhantomData<(&'w (), &'s ())>);

#[cfg(not(feature = "rapier"))]
impl Obstacles<'_, '_> {
    fn near(&self, _: Entity, _: DVec2, _: f32, _: &LevelState) -> Nearby {
        Nearby::default()
    }
}

impl Character {
    /// The colliders that it could reach from `at`, with a move of `travel` tiles.
    pub(super) fn look_around(
        &self,
        (entity, obstacles): (Entity, &Obstacles),
        (at, travel): (DVec2, f32),
        controller: &dyn Controller,
        level: &LevelState,
    ) -> Nearby {
        let reach = controller.body().size.max_element() + travel;
        let mut nearby = obstacles.near(entity, at, reach, level);
        for (entity, obstacle) in nearby.entities.iter().zip(&mut nearby.obstacles) {
            let seen = self.seen.iter().find(|seen| seen.0 == *entity).map(|seen| seen.1);
            let seen = seen.filter(|(place, _)| place.distance(obstacle.position) < LEAP);
            obstacle.before = seen.unwrap_or(obstacle.before);
            obstacle.push_speed = if obstacle.loose { self.push_speed } else { 0.0 };
        }
        nearby
    }

    /// Remembers where the colliders are, and that one of them has `moved` the character.
    pub(super) fn remember(
        &mut self,
        nearby: &Nearby,
        mover: Option<usize>,
        moved: DVec2,
        seconds: f32,
    ) {
        let poses = nearby.obstacles.iter().map(|it| (it.position, it.angle));
        self.seen = nearby.entities.iter().copied().zip(poses).collect();
        let last =
            self.ride.map(|ride| Ride { idle: ride.idle + seconds, ..ride }).filter(|ride| {
                let is_still =
                    |seen: &(_, (_, _))| (seen.0, seen.1.0) == (ride.mover, ride.seen_at);
                ride.idle <= PATIENCE && self.seen.iter().any(is_still)
            });
        let ride = mover.map(|index| {
            let obstacle = &nearby.obstacles[index];
            let travel = obstacle.position - obstacle.before.0;
            let share =
                (moved / travel).map(|it| if it.is_finite() { it.clamp(0.0, 1.0) } else { 1.0 });
            Ride { mover: nearby.entities[index], seen_at: obstacle.position, share, idle: 0.0 }
        });
        self.ride = ride.or(last);
    }
}
