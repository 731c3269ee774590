//! Keeping the cost of one more entity small, however many a chunk already has.

use bevy::prelude::*;
use bevy_camera::visibility::Visibility;

/// The parts that share a parent. When one child is added, moved or removed, Bevy goes through
/// all of its siblings, so a chunk's parts are dealt out among several.
pub(super) const GROUP: usize = 128;

/// The parts of one chunk that share a table.
const TABLE: usize = 1024;

/// The parent of up to [`GROUP`] parts.
pub(super) fn group(root: Entity, placed: GlobalTransform) -> impl Bundle {
    (Transform::IDENTITY, placed, Visibility::default(), ChildOf(root))
}

/// Means nothing, but puts an entity in another table.
#[derive(Component)]
struct Table<const N: usize>;

/// Deals the parts of a very large chunk out among eight tables. A table grows by copying itself,
/// all in one frame, which for one table of 16,000 parts takes several milliseconds.
pub(super) fn spread(mut part: EntityWorldMut, spawned_before: usize) {
    match spawned_before / TABLE % 8 {
        0 => &mut part,
        1 => part.insert(Table::<1>),
        2 => part.insert(Table::<2>),
        3 => part.insert(Table::<3>),
        4 => part.insert(Table::<4>),
        5 => part.insert(Table::<5>),
        6 => part.insert(Table::<6>),
        _ => part.insert(Table::<7>),
    };
}
