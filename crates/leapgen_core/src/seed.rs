//! Random numbers that are the same on every platform and in every release.

use rand::SeedableRng;

/// The random number generator behind every level: PCG XSL 128/64 (O'Neill, 2014).
pub type LevelRng = rand_pcg::Pcg64Mcg;

/// A generator for one `purpose` of one `seed`.
///
/// Purposes are independent: drawing more coins never moves a platform.
pub fn seeded(seed: u64, purpose: &str) -> LevelRng {
    let stream = purpose.bytes().fold(seed, |hash, byte| mix_seed(hash, byte.into()));
    LevelRng::seed_from_u64(stream)
}

/// Derives a new seed from a seed and a number, such as a chunk's index.
pub fn mix_seed(seed: u64, salt: u64) -> u64 {
    scramble(scramble(seed).wrapping_add(salt))
}

/// One round of SplitMix64 (Steele, Lea and Flood, 2014).
fn scramble(value: u64) -> u64 {
    let mut bits = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::Rng;

    #[test]
    fn scrambling_matches_the_published_first_output() {
        assert_eq!(scramble(0), 0xe220_a839_7b1d_cdaf);
    }

    #[test]
    fn seeds_and_purposes_give_separate_streams() {
        let first = |seed, purpose| seeded(seed, purpose).next_u64();
        assert_eq!(first(1, "path"), first(1, "path"));
        assert_ne!(first(1, "path"), first(2, "path"));
        assert_ne!(first(1, "path"), first(1, "skin"));
        assert_ne!(mix_seed(1, 2), mix_seed(2, 1));
    }
}
