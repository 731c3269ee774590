//! Showing the blocks of one move to rapier's character controller.

use std::cell::RefCell;

use leapgen_core::{DVec2, Vec2};
use rapier2d::control::{CharacterAutostep, CharacterLength, KinematicCharacterController};
use rapier2d::parry::partitioning::{Bvh, BvhBuildStrategy};
use rapier2d::parry::query::DefaultQueryDispatcher;
use rapier2d::prelude::{
    ColliderBuilder, ColliderHandle, ColliderSet, Cuboid, Pose, QueryFilter, QueryPipeline,
    RigidBodySet, SharedShape,
};

use crate::Body;
use crate::collision::answers::{Answers, Question};
use crate::collision::mover::{Block, Move};

/// A surface stops a move when it faces it at least this much: a little under 45°.
const HEAD_ON: f32 = 0.7;

thread_local! {
    static STAGE: RefCell<Stage> = RefCell::default();
    static ANSWERS: RefCell<Answers> = RefCell::default();
}

/// A block as rapier sees it, from the body's centre.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub offset: Vec2,
    pub half: Vec2,
    /// 1 for a wedge that rises to the right, -1 for one that falls, or 0.
    pub slant: i8,
}

impl Seen {
    #[inline]
    fn new(block: &Block, center: DVec2) -> Self {
        Self {
            offset: (block.area.center() - center).as_vec2(),
            half: block.area.size().as_vec2() / 2.0,
            slant: i8::from(block.gradient > 0.0) - i8::from(block.gradient < 0.0),
        }
    }
}

#[derive(Default)]
pub(super) struct Hits {
    pub last: Option<usize>,
    pub head_on: bool,
}

/// How far rapier takes the body, and what it hits.
#[inline(never)]
pub(super) fn move_shape(step: Move, body: &Body, blocks: &[Block]) -> (Vec2, Hits) {
    STAGE.with_borrow_mut(|stage| stage.move_shape(step, body, blocks))
}

/// The block that rapier hits in a move that is not a stepping one.
#[inline(always)]
pub(super) fn block_hit(step: Move, body: &Body, blocks: &[Block]) -> Option<usize> {
    let ask = || move_shape(step, body, blocks).1.last;
    match Question::new(step, body, blocks.iter().map(|it| Seen::new(it, step.from))) {
        Some(question) => ANSWERS.with_borrow_mut(|answers| answers.get(&question, ask)),
        None => ask(),
    }
}

/// Colliders that are reshaped for each move, which is far cheaper than making new ones.
#[derive(Default)]
struct Stage {
    colliders: ColliderSet,
    bodies: RigidBodySet,
    handles: Vec<ColliderHandle>,
    /// The trees over one block, over two, and over more. The first two are only a root, which
    /// needs no building.
    trees: [Bvh; 3],
}

impl Stage {
    fn move_shape(&mut self, step: Move, body: &Body, blocks: &[Block]) -> (Vec2, Hits) {
        // rapier steps up only what is on its right, so it is shown a ledge on the left in a mirror.
        let mirrored = step.stepping && step.distance < 0.0 && body.contact.autostep_left;
        let mirror = Vec2::new(if mirrored { -1.0 } else { 1.0 }, 1.0);
        self.arrange(step.from, mirror, blocks);
        let tree = self.plant(blocks.len());
        let queries = QueryPipeline {
            dispatcher: &DefaultQueryDispatcher,
            bvh: &self.trees[tree],
            bodies: &self.bodies,
            colliders: &self.colliders,
            filter: QueryFilter::default(),
        };
        let controller = KinematicCharacterController {
            offset: CharacterLength::Absolute(body.contact.offset),
            // A move along one axis has nothing left to slide.
            slide: step.stepping,
            autostep: step.stepping.then_some(CharacterAutostep {
                max_height: CharacterLength::Absolute(body.contact.autostep),
                min_width: CharacterLength::Absolute(body.contact.autostep_width),
                include_dynamic_bodies: true,
            }),
            // Snapping is a move of its own, so that it can see one-way floors.
            snap_to_ground: None,
            ..KinematicCharacterController::default()
        };
        let mut wanted = Vec2::ZERO;
        wanted[step.axis] = step.distance as f32 * mirror.x;
        let mut hits = Hits::default();
        let shape = Cuboid::new(body.size / 2.0);
        // The time step only matters to kinematic bodies, and there are none here.
        let moved = controller.move_shape(0.0, &queries, &shape, &Pose::IDENTITY, wanted, |hit| {
            hits.last = Some(hit.handle.into_raw_parts().0 as usize);
            hits.head_on |= -hit.hit.normal1[step.axis] * wanted[step.axis].signum() > HEAD_ON;
        });
        (moved.translation * mirror, hits)
    }

    /// Puts the blocks into the first slots, as seen from `center`.
    fn arrange(&mut self, center: DVec2, mirror: Vec2, blocks: &[Block]) {
        while self.handles.len() < blocks.len() {
            self.handles.push(self.colliders.insert(ColliderBuilder::cuboid(1.0, 1.0)));
        }
        for (block, &handle) in blocks.iter().zip(&self.handles) {
            let collider = &mut self.colliders[handle];
            let Seen { offset, half, slant } = Seen::new(block, center);
            if slant != 0 {
                let peak = half.with_x(half.x.copysign(slant.into()) * mirror.x);
                collider.set_shape(SharedShape::triangle(-half, half.with_y(-half.y), peak));
            } else if let Some(cuboid) = collider.shape_mut().as_cuboid_mut() {
                cuboid.half_extents = half;
            } else {
                collider.set_shape(SharedShape::cuboid(half.x, half.y));
            }
            collider.set_position(Pose::from_translation(offset * mirror));
        }
    }

    /// Fits a tree to the first `count` slots, and says which.
    fn plant(&mut self, count: usize) -> usize {
        let boxes = self.handles[..count].iter().map(|&slot| self.colliders[slot].compute_aabb());
        let index = count.clamp(1, 3) - 1;
        let tree = &mut self.trees[index];
        if count > 2 || tree.is_empty() {
            *tree = Bvh::from_iter(BvhBuildStrategy::Binned, boxes.enumerate());
        } else {
            (0..).zip(boxes).for_each(|(leaf, aabb)| tree.insert(aabb, leaf));
        }
        index
    }
}

#[cfg(test)]
mod tests {
    use leapgen_core::rand::RngExt;
    use leapgen_core::{Area, LevelRng, seeded};

    use super::*;

    /// Each number has few values, so that questions repeat, and differ from others in only one.
    fn question(rng: &mut LevelRng) -> (Move, Body, Vec<Block>) {
        let count = rng.random_range(1..=3);
        let mut either = |a: f64, b: f64| if rng.random_bool(0.8) { a } else { b };
        let mut body = Body::new(either(0.7, 1.5) as f32, either(0.9, 1.2) as f32);
        body.contact.offset = either(0.009, 0.2) as f32;
        let (axis, distance) = (either(1.0, 0.0) as usize, either(-0.2, -0.01) * either(1.0, -1.0));
        let from = DVec2::new(either(0.0, 0.125), 0.0);
        let block = |_| {
            let center = DVec2::new(either(0.9, -0.7), either(-1.0, -1.2));
            let area =
                Area::around(center, DVec2::new(either(1.0, 2.0), either(1.0, 0.5)).as_vec2());
            Block { area, platform: None, gradient: either(0.0, 1.0) * either(1.0, -1.0) }
        };
        (Move { from, axis, distance, stepping: false }, body, (0..count).map(block).collect())
    }

    #[test]
    fn kept_answers_and_trees_give_what_a_new_stage_gives() {
        let (mut rng, mut hits) = (seeded(0, "questions"), 0);
        for _ in 0..10_000 {
            let (step, body, blocks) = question(&mut rng);
            let (translation, fresh) = Stage::default().move_shape(step, &body, &blocks);
            assert_eq!(block_hit(step, &body, &blocks), fresh.last);
            assert_eq!(move_shape(step, &body, &blocks).0, translation);
            hits += usize::from(fresh.last.is_some());
        }
        assert!((1000..9000).contains(&hits), "{hits}");
    }
}
