//! The standard normal's density, tail and inverse tail, and two classic shortcuts to them.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, TAU};

/// The error function by formula 7.1.26 of Abramowitz and Stegun, within 1.5e-7.
///
/// That error is absolute, so beyond a few sigma it is larger than the whole tail.
/// [`TruncatedNormal`](super::TruncatedNormal) does not depend on it.
pub fn abramowitz_stegun_erf(x: f64) -> f64 {
    const TERMS: [f64; 6] =
        [0.0, 0.254829592, -0.284496736, 1.421413741, -1.453152027, 1.061405429];
    let t = 1.0 / (1.0 + 0.3275911 * x.abs());
    (1.0 - polynomial(&TERMS, t) * libm::exp(-x * x)).copysign(x)
}

/// The inverse error function by Winitzki's formula, within 0.2%, for `y` from -1 to 1.
///
/// That is enough to throw draws out of a narrow interval.
/// [`TruncatedNormal`](super::TruncatedNormal) does not depend on it.
pub fn winitzki_inverse_erf(y: f64) -> f64 {
    const A: f64 = 0.147;
    let log = libm::log((1.0 - y) * (1.0 + y));
    let centre = FRAC_2_PI / A + log / 2.0;
    ((centre * centre - log / A).sqrt() - centre).sqrt().copysign(y)
}

pub(super) fn standard_density(z: f64) -> f64 {
    libm::exp(-z * z / 2.0) / TAU.sqrt()
}

/// The chance of a standard normal above `z`, with full relative precision however small.
pub(super) fn tail(z: f64) -> f64 {
    libm::erfc(z * FRAC_1_SQRT_2) / 2.0
}

/// The `z` whose [`tail`] is `chance`, for chances from 1e-222 to 1/2, within 1e-11.
///
/// It has the form of Abramowitz and Stegun's 26.2.23, at degree 8 over 8, fitted by least squares
/// for `r` up to 32. One formula for the whole range makes every draw cost the same.
pub(super) fn inverse_tail(chance: f64) -> f64 {
    const ABOVE: [f64; 9] = [
        3.600117173990494,
        29.483851412407382,
        45.994679022750944,
        23.275761656233897,
        5.167561164625033,
        0.4583428427965577,
        0.0135021112745142,
        9.461011619109691e-5,
        2.42277500217044e-8,
    ];
    const BELOW: [f64; 9] = [
        1.0,
        12.923367022468556,
        32.32246576790542,
        27.17121073571873,
        9.842689165315392,
        1.6417942117353452,
        0.1112275296141076,
        0.002526948939408119,
        1.3134547697980586e-5,
    ];
    let r = (-2.0 * libm::log(chance.max(1e-222))).sqrt();
    r - polynomial(&ABOVE, r) / polynomial(&BELOW, r)
}

fn polynomial<const N: usize>(terms: &[f64; N], x: f64) -> f64 {
    terms.iter().rev().fold(0.0, |sum, term| sum * x + term)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inverse_tail_undoes_the_tail_out_to_31_sigma() {
        for z in (0..31_500).map(|step| f64::from(step) / 1000.0) {
            assert!((inverse_tail(tail(z)) - z).abs() < 1e-11, "at {z}");
        }
    }

    #[test]
    fn the_shortcuts_keep_their_stated_errors() {
        for x in (-400..=400).map(|step| f64::from(step) / 100.0) {
            assert!((abramowitz_stegun_erf(x) - libm::erf(x)).abs() < 1.5e-7, "at {x}");
            assert!((winitzki_inverse_erf(libm::erf(x)) - x).abs() <= 0.002 * x.abs(), "at {x}");
        }
    }
}
