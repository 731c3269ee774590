//! Which art a level's palette gets.

use bevy::prelude::*;
use bevy_leapgen::data::{Palette, Rgb};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Theme {
    Meadow,
    Cave,
    Sky,
    Desert,
    Snow,
    /// Drawn in greys, to be tinted.
    Neutral,
}

impl Theme {
    pub const ALL: [Self; 6] =
        [Self::Meadow, Self::Cave, Self::Sky, Self::Desert, Self::Snow, Self::Neutral];
}

/// A theme, and the tint that it is drawn in.
pub(crate) type Tinted = (Theme, Color);

/// The art for each part of a palette.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) struct Look {
    pub sky: Tinted,
    pub ground: Tinted,
    pub surface: Tinted,
    pub accent: Tinted,
}

impl Look {
    /// A part keeps its theme's own art until a designer changes its colour.
    pub fn of(palette: &Palette) -> Self {
        let theme = ["meadow", "cave", "sky", "desert", "snow"]
            .iter()
            .position(|name| *name == palette.name);
        let stock = Palette::named(&palette.name);
        let part = |colour: Rgb, stock: Rgb| match theme {
            Some(theme) if colour == stock => (Theme::ALL[theme], Color::WHITE),
            _ => (Theme::Neutral, Color::srgb_u8(colour.0, colour.1, colour.2)),
        };
        Self {
            sky: part(palette.sky, stock.sky),
            ground: part(palette.ground, stock.ground),
            surface: part(palette.surface, stock.surface),
            accent: part(palette.accent, stock.accent),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edited_colour_or_an_unknown_name_tints_the_neutral_art() {
        let mut palette = Palette::named("snow");
        palette.surface = Rgb(255, 0, 0);
        let look = Look::of(&palette);
        assert_eq!(
            (look.ground.0, look.surface),
            (Theme::Snow, (Theme::Neutral, Color::srgb(1.0, 0.0, 0.0)))
        );
        assert_eq!(Look::of(&Palette::named("lava")).ground.0, Theme::Neutral);
    }
}
