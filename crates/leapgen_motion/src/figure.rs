//! One view of items, platforms and things, so that each rule stands once.

use leapgen_core::things::{Role, Thing};
use leapgen_core::{Area, Chunk, DVec2, Item, ItemKind, Platform, PlatformKind, ThingId, Vec2};

/// Anything of a level that is not a tile.
#[derive(Clone, Copy)]
pub(crate) enum Figure<'a> {
    Item(&'a Item),
    Platform(&'a Platform),
    Thing(&'a Thing),
}

impl<'a> Figure<'a> {
    pub(crate) fn all_in(chunk: &'a Chunk) -> impl Iterator<Item = Self> {
        let (items, platforms) = (chunk.items.iter(), chunk.platforms.iter());
        let things = chunk.things.iter().map(Self::Thing);
        items.map(Self::Item).chain(platforms.map(Self::Platform)).chain(things)
    }

    /// `None` for what has a rule of its own, such as the goal, or none at all.
    #[inline]
    pub(crate) fn role(self) -> Option<Role> {
        match self {
            Self::Item(item) => match item.kind {
                ItemKind::Coin | ItemKind::Treasure | ItemKind::Checkpoint => Some(Role::Pickup),
                ItemKind::Enemy => Some(Role::Enemy),
                _ => None,
            },
            Self::Platform(_) => Some(Role::Platform),
            Self::Thing(thing) => Some(thing.role),
        }
    }

    /// False for what a body passes through with no effect, such as scenery.
    #[inline]
    pub(crate) fn can_be_met(self) -> bool {
        self.role().is_some() || matches!(self, Self::Item(Item { kind: ItemKind::Goal, .. }))
    }

    #[inline]
    pub(crate) fn thing(self) -> Option<&'a Thing> {
        if let Self::Thing(thing) = self { Some(thing) } else { None }
    }

    /// How far it is from its place at a tick.
    #[inline]
    pub(crate) fn offset(self, tick: f64) -> DVec2 {
        match self {
            Self::Item(Item { patrol, .. }) | Self::Platform(Platform { patrol, .. }) => {
                patrol.offset(tick)
            }
            Self::Thing(thing) => thing.motion.offset(tick),
        }
    }

    #[inline]
    pub(crate) fn area(self, tick: u64) -> Area {
        match self {
            Self::Item(item) => item.area(tick),
            Self::Platform(platform) => platform.area(tick),
            Self::Thing(thing) => thing.area(tick),
        }
    }

    /// The height of its centre at a tick.
    pub(crate) fn height(self, tick: u64) -> f64 {
        match self {
            Self::Item(item) => item.position.y,
            _ => self.area(tick).center().y,
        }
    }

    /// All that it ever covers.
    pub(crate) fn sweep(self) -> Area {
        match self {
            Self::Item(Item { patrol, .. }) | Self::Platform(Platform { patrol, .. }) => {
                patrol.sweep(self.area(0).moved(-patrol.offset(0.0)))
            }
            Self::Thing(thing) => thing.sweep(),
        }
    }

    /// The ticks after which it repeats, or 0 if the clock is nothing to it.
    pub(crate) fn period(self) -> u32 {
        match self {
            Self::Item(Item { patrol, .. }) | Self::Platform(Platform { patrol, .. }) => {
                patrol.period
            }
            Self::Thing(thing) => thing.motion.period * u32::from(thing.is_timed()),
        }
    }

    /// Whether it can be touched at a tick, if it was last used at `used`.
    #[inline]
    pub(crate) fn is_there(self, tick: u64, used: Option<u64>) -> bool {
        self.thing().map_or(used.is_none(), |thing| thing.presence(tick, used).is_there())
    }

    pub(crate) fn crumbles(self) -> bool {
        match self {
            Self::Item(_) => false,
            Self::Platform(platform) => platform.kind == PlatformKind::Crumbling,
            Self::Thing(thing) => thing.crumbles.is_some(),
        }
    }
}

/// Whether a thing can ever reach the columns of `area`. It is rough, and far cheaper than its sweep.
#[inline]
pub(crate) fn is_within_reach(thing: &Thing, area: Area) -> bool {
    let farthest =
        thing.motion.path.iter().fold(thing.motion.radius.abs(), |far, it| far.max(it.x.abs()));
    let reach = f64::from(farthest + thing.size.x);
    area.min.x - reach < thing.position.x && thing.position.x < area.max.x + reach
}

/// Whether an item can ever reach `area`. It is rough, and far cheaper than working out its patrol.
#[inline]
pub(crate) fn may_reach(item: &Item, area: Area) -> bool {
    let reach = (item.size.abs() + Vec2::X * item.patrol.distance.abs()).as_dvec2();
    area.overlaps(&Area { min: item.position - reach, max: item.position + reach })
}

/// The things of a chunk, with their names in the level.
#[inline]
pub(crate) fn things_of(chunk: &Chunk) -> impl Iterator<Item = (ThingId, &Thing)> {
    (0..).map(|index| ThingId::Thing { chunk: chunk.index, index }).zip(&chunk.things)
}
