//! What the player can choose to play.

use serde::{Deserialize, Serialize};

use crate::controls::Control;

/// A game, named for its generator.
#[derive(
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Debug,
    Default,
    Serialize,
    Deserialize,
    clap::ValueEnum,
)]
pub(crate) enum Game {
    #[default]
    Pathfirst,
    Jumper,
    Hopper,
    Terrain,
}

impl Game {
    pub const ALL: [Self; 4] = [Self::Pathfirst, Self::Jumper, Self::Hopper, Self::Terrain];

    pub fn title(self) -> &'static str {
        ["Flag Run", "Sky Climb", "Isle Hop", "Wild Trail"][self as usize]
    }

    pub fn goal(self) -> &'static str {
        [
            "Reach the flag, level after level",
            "Bounce as high as you can",
            "Steer from isle to isle, and stay dry",
            "Run as far as three hearts take you",
        ][self as usize]
    }

    /// The controls that move the hero, and what they do.
    pub fn moves(self) -> &'static [(&'static [Control], &'static str)] {
        use Control::*;
        match self {
            Self::Pathfirst | Self::Terrain => {
                &[(&[Left, Right], "Run"), (&[Jump], "Jump"), (&[Up, Down], "Climb")]
            }
            Self::Jumper => &[(&[Left, Right], "Steer")],
            Self::Hopper => &[(&[Left, Right], "Lane"), (&[Up, Down], "Speed")],
        }
    }

    pub fn hearts(self) -> u32 {
        [5, 1, 1, 3][self as usize]
    }

    pub(super) fn points_per_tile(self) -> u32 {
        [0, 5, 5, 2][self as usize]
    }

    /// The art pixels in a tile.
    pub fn tile_size(self) -> f32 {
        if self == Self::Hopper { 24.0 } else { 16.0 }
    }
}

/// What the hero can do in the path-first game.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub(crate) enum MoveSet {
    #[default]
    Classic,
    DoubleJump,
    WallJump,
    Dash,
    All,
}

impl MoveSet {
    pub const NAMED: [(Self, &str); 5] = [
        (Self::Classic, "Classic"),
        (Self::DoubleJump, "Double jump"),
        (Self::WallJump, "Wall jump"),
        (Self::Dash, "Dash"),
        (Self::All, "All three"),
    ];

    pub fn help(self) -> &'static str {
        [
            "Hold jump to go higher",
            "Jump again in the air",
            "Slide down walls and kick off them",
            "Dash once between landings",
            "Double jump, wall jump and dash",
        ][self as usize]
    }
}

/// How the path-first game's levels are dressed.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub(crate) enum Skin {
    /// Another one on each level.
    #[default]
    Tour,
    Meadow,
    Cave,
    Sky,
}

impl Skin {
    pub const NAMED: [(Self, &str); 4] = [
        (Self::Tour, "All in turn"),
        (Self::Meadow, "Meadow"),
        (Self::Cave, "Cave"),
        (Self::Sky, "Sky"),
    ];

    pub(super) fn name_at(self, stage: u32) -> &'static str {
        let names = ["meadow", "cave", "sky"];
        names[if self == Self::Tour { stage as usize % names.len() } else { self as usize - 1 }]
    }
}
