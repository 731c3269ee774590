//! Kits, and which of their kinds a generator uses.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use ron::extensions::Extensions;
use serde::Deserialize;

use super::ThingKind;
use crate::settings::choice_index;
use crate::{Curve, Error, settings};

/// The most kinds in a kit.
const MOST_KINDS: usize = 256;

/// A beat is a multiple of this many ticks, so that a half, a third and a quarter of it are whole.
const BEAT_GRAIN: u32 = 12;

settings! {
    /// Kinds of thing.
    #[derive(Deserialize)]
    pub struct Kit named by named {
        /// Each kind, by its name.
        kinds: BTreeMap<String, ThingKind> = BTreeMap::new();
    }

    /// Which things a generator places.
    pub struct Things {
        /// How likely each kind is, by its name in `kit` or in the stock kit. With none, there are no things.
        weights: BTreeMap<String, Curve> = BTreeMap::new(), 0.0..=1000.0, "";
        /// Your own kinds. One that has a stock kind's name takes its place whole. Give "stock" instead to see and tune the stock kinds, or the path of a kit file.
        kit: Kit = Kit::default();
        /// The time after which all things repeat: the longest that a player has to wait.
        beat: f32 = 4.0, 1.0..=30.0, "s";
    }
}

fn named(name: &str) -> Result<Kit, Error> {
    choice_index(&name.into(), &["stock"]).map(|_| Kit::stock().clone())
}

impl Kit {
    /// The stock kinds. Every generator knows them by their names.
    pub fn stock() -> &'static Self {
        static STOCK: LazyLock<Kit> = LazyLock::new(|| {
            let ron = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
            ron.from_str(include_str!("stock.ron")).expect("a test reads the stock kit")
        });
        &STOCK
    }

    /// Checks each kind's fields against each other. The error names the kind and the field.
    pub fn check(&self) -> Result<(), Error> {
        if self.kinds.len() > MOST_KINDS {
            let cause = format!("{} are over {MOST_KINDS}", self.kinds.len());
            return Err(Error::invalid("kinds", cause));
        }
        self.kinds.iter().try_for_each(|(name, kind)| {
            let unnamed = || Error::invalid("", "a kind needs a name");
            let checked = if name.trim().is_empty() { Err(unnamed()) } else { kind.check() };
            checked.map_err(|error| error.within(format!("kinds[{name}]")))
        })
    }
}

impl Things {
    /// These kinds, each with one weight all the way.
    pub fn weighted<'a>(weights: impl IntoIterator<Item = (&'a str, f32)>) -> Self {
        let weights = weights.into_iter().map(|(name, weight)| (name.into(), weight.into()));
        Self { weights: weights.collect(), ..Self::default() }
    }

    /// The names that have a weight above 0 anywhere.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.weights.iter().filter(|(_, curve)| curve.max() > 0.0).map(|(name, _)| name.as_str())
    }

    /// Each name with its weight at `distance` tiles from the start.
    pub fn weights_at(&self, distance: f64) -> impl Iterator<Item = (&str, f32)> {
        self.weights.iter().map(move |(name, curve)| (name.as_str(), curve.at(distance)))
    }

    /// The kind with this name: the kit's, or else the stock one. The error suggests a name that is near.
    pub fn kind(&self, name: &str) -> Result<&ThingKind, Error> {
        let kits = [&self.kit.kinds, &Kit::stock().kinds];
        let names = kits.iter().flat_map(|kinds| kinds.keys()).map(String::as_str);
        let found = kits.iter().find_map(|kinds| kinds.get(name));
        found.ok_or_else(|| Error::unknown("kind", name, names))
    }

    /// The beat in ticks.
    pub fn beat_ticks(&self, tick_rate: u32) -> u32 {
        ((self.beat * tick_rate as f32 / BEAT_GRAIN as f32).round() as u32).max(1) * BEAT_GRAIN
    }

    /// Checks the kit, and that each weight names a kind.
    pub fn check(&self) -> Result<(), Error> {
        self.kit.check().map_err(|error| error.within("kit"))?;
        self.weights.keys().try_for_each(|name| {
            self.kind(name).map(drop).map_err(|error| error.within(format!("weights[{name}]")))
        })
    }
}
