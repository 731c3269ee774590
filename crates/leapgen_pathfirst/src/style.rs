//! The settings that hold at one place, once curves, regions and difficulty are applied.

use leapgen_core::{Curve, DVec2};

use crate::{PathFirst, Region, Skin};

/// What full difficulty leaves of the slack, and of the time on a platform.
const HARDEST: f32 = 1.0 / 3.0;

/// The path's settings at one place.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub least_time: f32,
    pub most_time: f32,
    pub jump_chance: f32,
    pub jump_length: f32,
    pub height_variance: f32,
    pub backtrack: f32,
    pub rhythm: f32,
    pub hurdles: f32,
    pub special_moves: f32,
    pub slack: f32,
    pub difficulty: f32,
    pub thing_chance: f32,
    pub extra_hazards: f32,
}

impl PathFirst {
    /// The style at `place`, which is `distance` tiles along the route.
    pub(crate) fn style(&self, place: DVec2, distance: f64) -> Style {
        let value = |curve: &Curve, local: fn(&Region) -> Option<f32>| {
            self.regions_at(place).find_map(local).unwrap_or_else(|| curve.at(distance))
        };
        let difficulty = value(&self.difficulty, |it| it.difficulty);
        let ease = 1.0 - (1.0 - HARDEST) * difficulty;
        let mut least = value(&self.min_platform_time, |it| it.min_platform_time);
        let mut most = value(&self.max_platform_time, |it| it.max_platform_time);
        // A region that sets one bound past the level's other bound has its way.
        match self.regions_at(place).any(|it| it.max_platform_time.is_some()) {
            true => least = least.min(most),
            false => most = most.max(least),
        }
        let jump_length = value(&self.jump_length, |it| it.jump_length);
        Style {
            least_time: least * ease,
            most_time: most * ease,
            jump_chance: value(&self.jump_chance, |it| it.jump_chance),
            jump_length: jump_length + (1.0 - jump_length) * difficulty,
            height_variance: value(&self.height_variance, |it| it.height_variance),
            backtrack: value(&self.backtrack, |it| it.backtrack),
            rhythm: value(&self.rhythm, |it| it.rhythm),
            hurdles: value(&self.hurdles, |it| it.hurdles),
            special_moves: value(&self.special_moves, |it| it.special_moves),
            slack: value(&self.slack, |it| it.slack) * ease,
            difficulty,
            thing_chance: value(&self.thing_chance, |it| it.thing_chance),
            extra_hazards: value(&self.extra_hazards, |it| it.extra_hazards),
        }
    }

    /// Each kind of thing with its weight at `place`.
    pub(crate) fn weights_at(&self, place: DVec2, distance: f64) -> Vec<(&str, f32)> {
        match self.regions_at(place).map(|region| &region.weights).find(|it| !it.is_empty()) {
            Some(own) => own.iter().map(|(name, &weight)| (name.as_str(), weight)).collect(),
            None => self.things.weights_at(distance).collect(),
        }
    }

    /// The kinds that regions give a weight.
    pub(crate) fn regional_kinds(&self) -> Vec<&str> {
        let weights = self.regions.iter().flat_map(|region| &region.weights);
        weights.filter(|(_, weight)| **weight > 0.0).map(|(name, _)| name.as_str()).collect()
    }

    pub(crate) fn skin_at(&self, place: DVec2) -> &Skin {
        self.regions_at(place).find_map(|region| region.skin.as_ref()).unwrap_or(&self.skin)
    }

    /// The most slack that is asked for anywhere, in seconds.
    pub(crate) fn most_slack(&self) -> f32 {
        self.regions.iter().filter_map(|region| region.slack).fold(self.slack.max(), f32::max)
    }

    fn regions_at(&self, place: DVec2) -> impl Iterator<Item = &Region> {
        self.regions.iter().rev().filter(move |region| region.area().contains(place))
    }
}
