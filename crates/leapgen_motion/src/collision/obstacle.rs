//! Colliders that are not part of the level.
//!
//! They are asked one by one, in their own units, so no shape is ever copied or scaled and a large
//! one answers from its own tree. rapier's character controller is not used on them: in 2D it
//! judges a slope by a signed angle, and so treats left and right differently.

use leapgen_core::{DVec2, Vec2};
use rapier2d::parry::query::{
    ContactManifold, DefaultQueryDispatcher, PersistentQueryDispatcher, QueryDispatcher,
    ShapeCastOptions,
};
use rapier2d::prelude::{Cuboid, Pose, SharedShape};

use crate::Body;

/// A surface that faces a move less than this is only grazed, and does not stop it.
const GRAZE: f32 = 0.002;

/// The gap is kept in full from a surface that faces a move at least this much.
const GLANCE: f32 = 0.05;

/// A collider that is not part of the level, such as a game's own crate or door.
#[derive(Clone)]
#[non_exhaustive]
pub struct Obstacle {
    /// Its shape.
    pub shape: SharedShape,
    /// Its place, in level coordinates.
    pub position: DVec2,
    /// Its rotation, in radians.
    pub angle: f32,
    /// How many of the shape's units make a tile.
    pub unit: f32,
    /// Its place and rotation a tick ago, for [`Run::make_way`](crate::Run::make_way).
    pub before: (DVec2, f32),
    /// Whether it gives way, as a dynamic body does. It then neither shoves nor crushes.
    pub loose: bool,
    /// The fastest that it is pushed, in tiles a second. Above 0, walking into it gives
    /// [`Event::Pushed`](crate::Event::Pushed).
    pub push_speed: f32,
}

/// Where a body meets an obstacle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meeting {
    /// In tiles. Negative when the body is already too near.
    pub(crate) distance: f64,
    /// Out of the obstacle.
    pub(crate) normal: Vec2,
}

impl Body {
    /// The gap that is kept from obstacles. Any narrower, and rounding would close it.
    pub(crate) fn skin(&self) -> f64 {
        self.gap().max(1.0 / 256.0)
    }
}

impl Obstacle {
    /// A still obstacle whose shape is in tiles.
    pub fn new(shape: SharedShape, position: DVec2, angle: f32) -> Self {
        let before = (position, angle);
        Self { shape, position, angle, unit: 1.0, before, loose: false, push_speed: 0.0 }
    }

    /// The obstacle as it was a tick ago.
    pub(crate) fn earlier(&self) -> Self {
        Self { position: self.before.0, angle: self.before.1, ..self.clone() }
    }

    /// How far it has taken a point that is fixed to it since the tick before.
    pub(crate) fn travel(&self, point: DVec2) -> DVec2 {
        let (was, turn) = (self.before.0, f64::from(self.angle - self.before.1));
        let turned = DVec2::new(libm::cos(turn), libm::sin(turn)).rotate(point - was);
        self.position - was + (turned - (point - was))
    }

    /// How far the body can go from `from` along `direction` and keep its skin, if that is less
    /// than about `length`.
    pub(crate) fn cast(
        &self,
        body: &Body,
        from: DVec2,
        direction: Vec2,
        length: f64,
    ) -> Option<Meeting> {
        let beyond = (body.skin() / f64::from(GLANCE)).min(1.0);
        let options = ShapeCastOptions {
            max_time_of_impact: (length + beyond) as f32 * self.unit,
            target_distance: 0.0,
            stop_at_penetration: false,
            compute_impact_geometry_on_penetration: true,
        };
        let (pose, cuboid) = self.seen_from(body, from);
        let hit = DefaultQueryDispatcher
            .cast_shapes(&pose, -direction, &cuboid, &*self.shape, options)
            .ok()??;
        let reach = f64::from(hit.time_of_impact / self.unit);
        // On a large shape a cast stops a little short, and its normal can be degrees out. The
        // way out of an overlap is exact, though now and then parry finds none at one depth.
        let overlap = |depth: f64| {
            let met = self.touch(body, from + direction.as_dvec2() * (reach + depth))?;
            (-met.normal.dot(direction) > GRAZE).then_some((depth, met))
        };
        let contact = [1.0, 1.7, 0.6].into_iter().find_map(|share| overlap(share * body.skin()));
        let normal = contact.map_or(-hit.normal1, |(_, met)| met.normal);
        let facing = -normal.dot(direction);
        let along = |gap: f64| gap / f64::from(facing.max(GLANCE));
        let missed = contact.map_or(0.0, |(depth, met)| depth + along(met.distance));
        let distance = reach + missed.clamp(0.0, 2.0 * body.skin()) - along(body.skin());
        (facing > GRAZE).then_some(Meeting { distance, normal })
    }

    /// Where it is nearest to the body at `at`, or deepest in it, if that is within the skin.
    pub(crate) fn touch(&self, body: &Body, at: DVec2) -> Option<Meeting> {
        let (pose, cuboid) = self.seen_from(body, at);
        let (near, shape) = (body.skin() as f32 * self.unit, &*self.shape);
        let meeting =
            |gap: f32, into: Vec2| Meeting { distance: (gap / self.unit).into(), normal: -into };
        if let Ok(contact) = DefaultQueryDispatcher.contact(&pose, &cuboid, shape, near) {
            return contact.map(|contact| meeting(contact.dist, contact.normal1));
        }
        // Height fields and voxels have only manifolds, which a clockwise triangle would get wrong.
        let mut found: Vec<ContactManifold<(), ()>> = Vec::new();
        DefaultQueryDispatcher
            .contact_manifolds(&pose, &cuboid, shape, near, &mut found, &mut None)
            .ok()?;
        let met = found
            .iter()
            .filter_map(|it| Some(meeting(it.find_deepest_contact()?.dist, it.local_n1)));
        met.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    fn seen_from(&self, body: &Body, center: DVec2) -> (Pose, Cuboid) {
        let offset = ((self.position - center) * f64::from(self.unit)).as_vec2();
        (Pose::new(offset, self.angle), Cuboid::new(body.size / 2.0 * self.unit))
    }
}
