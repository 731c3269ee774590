//! The colours of a stretch of level.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Area;
use crate::settings::{Kind, Setting, Value, choice_index, expected};
use crate::{Error, settings};

/// An sRGB colour, written `"#rrggbb"` in files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl Rgb {
    /// The colour `0xrrggbb`.
    pub const fn hex(bits: u32) -> Self {
        let [_, red, green, blue] = bits.to_be_bytes();
        Self(red, green, blue)
    }
}

impl Serialize for Rgb {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_value().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Rgb {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_value(&String::deserialize(deserializer)?.into()).map_err(de::Error::custom)
    }
}

impl Setting for Rgb {
    fn kind() -> Kind {
        Kind::Color
    }

    fn to_value(&self) -> Value {
        format!("#{:02x}{:02x}{:02x}", self.0, self.1, self.2).into()
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        value
            .as_str()
            .and_then(|text| text.trim().strip_prefix('#'))
            .filter(|digits| digits.len() == 6 && !digits.starts_with('+'))
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .map(Self::hex)
            .ok_or_else(|| expected("a colour such as \"#5fb84e\"", value))
    }
}

settings! {
    /// How a stretch of level looks. A game picks its art by the name, or uses the colours.
    pub struct Palette named by stock {
        /// The name by which a game picks its art.
        name: String = "meadow".into();
        /// The background.
        sky: Rgb = Rgb::hex(0x9fdcf5);
        /// The inside of the ground.
        ground: Rgb = Rgb::hex(0x8a5a3c);
        /// The top of the ground.
        surface: Rgb = Rgb::hex(0x5fb84e);
        /// Planks and scenery.
        accent: Rgb = Rgb::hex(0xd9a35c);
    }
}

fn stock(name: &str) -> Result<Palette, Error> {
    const NAMES: [&str; 5] = ["meadow", "cave", "sky", "desert", "snow"];
    Ok(Palette::named(NAMES[choice_index(&name.into(), &NAMES)?]))
}

impl Palette {
    /// The stock palette `meadow`, `cave`, `sky`, `desert` or `snow`.
    /// Any other name gets the meadow's colours.
    pub fn named(name: &str) -> Self {
        let colors = match name {
            "cave" => [0x1f1b33, 0x4a4066, 0x7d73a8, 0x5fe0d0],
            "sky" => [0x74b6f2, 0xc9d8f5, 0xffffff, 0xf5c56b],
            "desert" => [0xfbd9a0, 0xc27c46, 0xf0c274, 0x8f5a3a],
            "snow" => [0xbcd3ea, 0x66779c, 0xf4faff, 0x8fcbe6],
            _ => return Self { name: name.into(), ..Self::default() },
        };
        let [sky, ground, surface, accent] = colors.map(Rgb::hex);
        Self { name: name.into(), sky, ground, surface, accent }
    }
}

/// A part of a chunk that has one palette.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Zone {
    /// Where it is.
    pub area: Area,
    /// How it looks.
    #[serde(with = "super::packed::palette")]
    pub palette: Palette,
}

impl Zone {
    /// A zone with the given fields.
    pub fn new(area: Area, palette: Palette) -> Self {
        Self { area, palette }
    }
}
