//! Colours: the inks that drawings name by letter, and how to mix them.

/// Red, green, blue and alpha.
pub(crate) type Ink = [u8; 4];

pub(crate) const CLEAR: Ink = [0; 4];
pub(crate) const OUTLINE: Ink = rgb(0x2b1d3a);

pub(crate) const fn rgb(hex: u32) -> Ink {
    [(hex >> 16) as u8, (hex >> 8) as u8, hex as u8, 255]
}

/// The ink of a letter. A capital is the shade of its small letter.
pub(crate) fn ink(letter: char) -> Ink {
    rgb(match letter {
        '.' => return CLEAR,
        'k' => return OUTLINE,
        'w' => 0xfffaf0,
        'c' => 0xecd5c5,
        'C' => 0xc9a9a6,
        'p' => 0xff9db0,
        'r' => 0xe8434f,
        'R' => 0xa02848,
        'o' => 0xf98a3c,
        'O' => 0xc4552e,
        'l' => 0xfff3a8,
        'y' => 0xffd447,
        'Y' => 0xe09a28,
        'h' => 0xb4e666,
        'g' => 0x6cc551,
        'G' => 0x36914e,
        'd' => 0x23604f,
        'i' => 0xa8ecff,
        'b' => 0x4db4f0,
        'B' => 0x2f6fc4,
        'u' => 0xd9a8ff,
        'v' => 0xa65be0,
        'V' => 0x6a3fa8,
        't' => 0xe3ad72,
        'n' => 0xb9794a,
        'N' => 0x7d4a3a,
        'e' => 0xdde4f0,
        's' => 0xa5b0c8,
        'S' => 0x69708f,
        'z' => 0x454566,
        other => panic!("a drawing uses the letter {other:?}, which is no ink"),
    })
}

/// `from` at 0, `to` at 1.
pub(crate) fn mix(from: Ink, to: Ink, share: f32) -> Ink {
    std::array::from_fn(|i| {
        (f32::from(from[i]) * (1.0 - share) + f32::from(to[i]) * share).round() as u8
    })
}

/// A fixed number below `limit` for each pair, to scatter details the same way on every run.
pub(crate) fn scatter(a: i32, b: i32, limit: i32) -> i32 {
    let mut bits =
        (a as u32).wrapping_mul(0x9e37_79b1) ^ (b as u32).wrapping_add(7).wrapping_mul(0x85eb_ca6b);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x2c1b_3c6d);
    ((bits ^ (bits >> 13)) % limit as u32) as i32
}
