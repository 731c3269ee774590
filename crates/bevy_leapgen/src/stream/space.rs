//! Between level coordinates and the world.

use bevy::math::Affine3A;
use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;
use bevy_camera::visibility::Visibility;
use leapgen_core::{Chunk, DVec2};

use super::{LevelState, OriginMoved};
use crate::{Character, InLevel, Level, LevelChunk, LevelMembers};

/// Where a level is in the world. Characters are simulated in level coordinates, so nothing
/// here can void a proof.
#[derive(Clone, Copy)]
pub(crate) struct Space {
    placement: Affine3A,
    /// The point of the level that is at the level entity.
    origin: DVec2,
    pub(crate) tile_size: f32,
    pub(super) visibility: Visibility,
}

impl Default for Space {
    fn default() -> Self {
        Self {
            placement: Affine3A::IDENTITY,
            origin: DVec2::ZERO,
            tile_size: 1.0,
            visibility: default(),
        }
    }
}

impl Space {
    pub(crate) fn to_world(self, point: DVec2) -> Vec3 {
        self.placement
            .transform_point3(((point - self.origin).as_vec2() * self.tile_size).extend(0.0))
    }

    pub(crate) fn to_level(self, point: Vec2) -> DVec2 {
        self.origin + self.step_to_level(point - self.placement.translation.truncate())
    }

    /// The tiles in a step through the world.
    pub(crate) fn step_to_level(self, step: Vec2) -> DVec2 {
        (Mat2::from_mat3a(self.placement.matrix3).inverse() * step / self.tile_size).as_dvec2()
    }

    /// The step through the world of this many tiles.
    pub(crate) fn step_to_world(self, step: DVec2) -> Vec2 {
        Mat2::from_mat3a(self.placement.matrix3) * step.as_vec2() * self.tile_size
    }

    /// The world length of a tile.
    pub(crate) fn unit(self) -> f32 {
        self.tile_size * self.scale()
    }

    /// How much larger than its tile size says the level's transform makes it.
    pub(crate) fn scale(self) -> f32 {
        self.placement.matrix3.y_axis.length()
    }

    /// How far the level is turned, in radians.
    #[cfg(feature = "rapier")]
    pub(crate) fn angle(self) -> f32 {
        self.placement.matrix3.x_axis.truncate().to_angle()
    }

    pub(crate) fn chunk_transform(self, chunk: &Chunk) -> Transform {
        Transform::from_matrix(self.placement.into())
            .with_translation(self.to_world(chunk.area().min))
    }
}

type Roots<'w, 's> = Query<
    'w,
    's,
    (&'static LevelChunk, &'static mut Transform, &'static mut Visibility),
    Without<Level>,
>;

fn place_chunks(state: &mut LevelState, roots: &mut Roots) {
    state.moved = true;
    for root in state.feed.iter().flat_map(|feed| feed.roots()) {
        if let Ok((root, mut transform, mut visibility)) = roots.get_mut(root) {
            transform.set_if_neq(state.space.chunk_transform(&root.chunk));
            visibility.set_if_neq(state.space.visibility);
        }
    }
}

/// Chunks are not the level's children, since those would all be despawned with it in one frame.
/// So they follow its transform and visibility here.
pub(super) fn follow_level(
    mut levels: Query<(Entity, &mut LevelState, &Visibility), With<Level>>,
    mut transforms: ParamSet<(TransformHelper, Roots)>,
) {
    for (entity, mut state, &visibility) in &mut levels {
        // The level's own GlobalTransform is stale on its first frame.
        let Ok(placement) = transforms.p0().compute_global_transform(entity) else { continue };
        if (placement.affine(), visibility) != (state.space.placement, state.space.visibility) {
            (state.space.placement, state.space.visibility) = (placement.affine(), visibility);
            place_chunks(&mut state, &mut transforms.p1());
        }
    }
}

pub(super) fn move_origin(
    mut levels: Query<(Entity, &mut LevelState, &LevelMembers)>,
    mut transforms: ParamSet<(Query<(&mut Transform, Option<&mut Character>)>, Roots)>,
    parents: Query<&ChildOf>,
    ancestors: Query<(&GlobalTransform, Has<InLevel>)>,
    mut moved: MessageWriter<OriginMoved>,
) {
    for (entity, mut state, members) in &mut levels {
        let step = f64::from(state.streaming.origin_step);
        let Some(&(focus, _)) = state.focuses.first() else { continue };
        if step <= 0.0 || (focus - state.space.origin).abs().max_element() <= step {
            continue;
        }
        let origin = focus.round();
        let offset = state.space.placement.transform_vector3(
            ((state.space.origin - origin).as_vec2() * state.space.tile_size).extend(0.0),
        );
        state.space.origin = origin;
        place_chunks(&mut state, &mut transforms.p1());
        for member in members.iter() {
            let above = || parents.iter_ancestors(member).filter_map(|it| ancestors.get(it).ok());
            // What hangs from another member moves with that one.
            if !above().any(|(_, in_level)| in_level)
                && let Ok((mut transform, character)) = transforms.p0().get_mut(member)
            {
                let parent = above().next().map_or(Affine3A::IDENTITY, |it| it.0.affine());
                transform.translation += parent.inverse().transform_vector3(offset);
                if let Some(mut character) = character {
                    character.drawn_at =
                        character.drawn_at.map(|_| transform.translation.truncate());
                }
            }
        }
        moved.write(OriginMoved { level: entity, offset: offset.truncate() });
    }
}
