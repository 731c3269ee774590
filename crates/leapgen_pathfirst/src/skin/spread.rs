//! Which hops get enemies, boxes and coins.
//!
//! The slots are lengths of the route, not its hops, so that a redone stretch with more or fewer
//! hops changes no draw outside it.

use leapgen_core::placement::Slots;
use leapgen_core::{Curve, IVec2, LevelRng};
use rand::RngExt;

use super::Dresser;
use crate::hop::Hop;

/// The length of a slot, in tiles: about one hop of the stock character.
const SLOT: f64 = 6.0;
/// How many slots are drawn from together.
const SECTION: i32 = 8;
/// What a draw leaves of the weights of the slots beside it.
const DAMPING: f32 = 0.25;

impl Dresser<'_> {
    /// Whether a hop is among the `share` of all that get what `purpose` names.
    pub(super) fn is_chosen(&self, hop: &Hop, purpose: &str, share: &Curve) -> bool {
        let here = share.at(hop.distance);
        // None and all are exact, also where a ramp starts or ends inside a section.
        if here <= 0.0 || here >= 1.0 {
            return here >= 1.0;
        }
        let slot = (hop.distance / SLOT).floor() as i32;
        let section = slot.div_euclid(SECTION);
        let drawn = draw(section, share, &mut self.rng(IVec2::new(section, 0), purpose));
        drawn.contains(&(slot.rem_euclid(SECTION) as usize))
    }
}

/// The chosen slots of a section: on average, as many as their shares add up to.
fn draw(section: i32, share: &Curve, rng: &mut LevelRng) -> Vec<usize> {
    let middle = |slot| (f64::from(section * SECTION + slot) + 0.5) * SLOT;
    let weights = (0..SECTION).map(|slot| share.at(middle(slot)).max(0.0));
    let count = (weights.clone().sum::<f32>() + rng.random::<f32>()) as usize;
    let slots = Slots::line(weights).and_then(|slots| slots.damp_neighbours(1, DAMPING));
    slots.map(|mut slots| slots.draw_up_to(count, rng)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_keep_their_share_and_are_seldom_neighbours() {
        let mut rng = leapgen_core::seeded(1, "spread");
        let (mut drawn, mut pairs) = (0, 0);
        for section in 0..1000 {
            let slots = draw(section, &0.35.into(), &mut rng);
            drawn += slots.len();
            pairs += slots.iter().filter(|&slot| slots.contains(&(slot + 1))).count();
        }
        assert!(drawn.abs_diff(2800) < 60, "{drawn}");
        // Independent rolls would give 7 × 0.35² pairs a section, or 858.
        assert!(pairs < 430, "{pairs}");
    }
}
