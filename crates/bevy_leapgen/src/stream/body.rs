//! What each part is to a physics engine.

use bevy::prelude::*;
use leapgen_core::things::{Role, Shape, Thing};
use leapgen_core::{Tile, View};

/// Whether parts can have colliders.
pub(super) const HAS_PHYSICS: bool = cfg!(any(feature = "rapier", feature = "avian"));

/// How a physics engine is to treat a part.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Solidity {
    None,
    Sensor,
    OneWay,
    Solid,
}

/// What a collider fills of its part's rectangle.
#[derive(Clone, Copy)]
#[cfg_attr(
    not(any(feature = "rapier", feature = "avian")),
    expect(dead_code, reason = "only physics has colliders")
)]
pub(crate) enum Outline {
    Box,
    Round,
    /// Up to these shares of its height, at its left and right edges.
    Slope([f64; 2]),
}

/// A part's collider.
#[derive(Clone, Copy)]
#[cfg_attr(
    not(any(feature = "rapier", feature = "avian")),
    expect(dead_code, reason = "only physics has colliders")
)]
pub(crate) struct Body {
    pub(crate) solidity: Solidity,
    pub(crate) outline: Outline,
    pub(crate) grip: f32,
    pub(crate) enabled: bool,
}

impl From<Solidity> for Body {
    fn from(solidity: Solidity) -> Self {
        Self { solidity, outline: Outline::Box, grip: 1.0, enabled: true }
    }
}

impl Body {
    pub(super) fn of_tile(tile: Tile, view: View) -> Self {
        let solidity = match tile {
            _ if tile.is_hazard() || view != View::Side => Solidity::Sensor,
            Tile::Ladder => Solidity::Sensor,
            Tile::OneWay => Solidity::OneWay,
            _ => Solidity::Solid,
        };
        let outline = tile.slope().map_or(Outline::Box, Outline::Slope);
        Self { solidity, outline, grip: tile.grip(), enabled: true }
    }

    pub(super) fn of_thing(thing: &Thing, view: View, enabled: bool) -> Self {
        let solidity = match thing.role {
            role if !role.is_floor() || view != View::Side => Solidity::Sensor,
            Role::Solid | Role::Door => Solidity::Solid,
            _ => Solidity::OneWay,
        };
        let outline = if thing.shape == Shape::Round { Outline::Round } else { Outline::Box };
        Self { solidity, outline, grip: thing.grip, enabled }
    }
}

/// On each of a level's colliders.
#[derive(Component, Clone, Copy)]
pub(crate) struct Footing(pub(crate) Solidity);
