//! What the words on a tile mean, in a legend or an editor.

use leapgen_core::Tile;

use crate::symbols::{CANNON, CHANCE, GENERATE, HARMFUL_BLOCK, START};

const HARM: &str = "hazard hazardous damaging damage deadly death kill killer killzone lethal \
    harm harmful hurt danger dangerous spike spiked spiky thorn trap fire flame saw laser";
/// Liquids that kill even if they are called passable.
const BURNING: &str = "lava magma acid poison";
const ENEMY: &str = "enemy enemies monster mob foe";
const SHOOTER: &str = "cannon turret";
const PLANK: &str = "platform solidtop oneway plank semisolid jumpthrough jumpthru bridge";
const SOLID: &str = "solid collision collider collide collidable impassable unpassable";
/// Solid, unless another tag says that it is not.
const GROUND: &str = "ground wall floor ceiling block rock stone dirt earth terrain pipe";
const AIR: &str = "passable empty air sky nothing none blank space";
/// A tag that holds one of these says only that the tile is not in the way.
const SCENERY: &str = "background bg decoration decor deco scenery fake";
const DENIAL: &str = "no non not";

/// The symbol of our own legend that these tags stand for, if any of them is known.
///
/// The first rule that fits wins, and harm comes before all that can be stood on.
pub(crate) fn meaning(tags: &[String]) -> Option<char> {
    let words: Vec<String> = tags.iter().flat_map(|tag| words_of(tag)).collect();
    let has = |names: &str| words.iter().any(|word| is_among(word, names));
    let (passable, is_wet) = (has(AIR), has(BURNING) || has("water liquid"));
    let solid = has(SOLID) || has(GROUND) && !passable;
    let harms = has(HARM) || has(BURNING) || is_wet && !passable;
    let (left, right) = (has("left"), has("right"));
    let (up, down) = (has("up rising ascending"), has("down falling descending"));
    let is_slope = has("slope ramp gentle") && (up || down || left || right);
    let tile = match () {
        // Its harm is in what it shoots.
        () if has(SHOOTER) && solid && harms => return Some(CANNON),
        () if has(ENEMY) && !has(SOLID) => return Some('E'),
        () if (harms || has(ENEMY)) && (has(SOLID) || has(PLANK)) => return Some(HARMFUL_BLOCK),
        // "Floor spikes" are on a floor, but a "lava block" is one.
        () if harms && !passable && has("block wall") => return Some(HARMFUL_BLOCK),
        () if harms && is_wet => Tile::Water,
        () if harms => Tile::Spikes,
        () if has("ladder climbable vine") && (passable || !has(SOLID) || has("ladder")) => {
            Tile::Ladder
        }
        () if has(PLANK) || has(SOLID) && has("passable") => Tile::OneWay,
        () if is_slope && down == left => Tile::SlopeUp,
        () if is_slope => Tile::SlopeDown,
        () if has("belt conveyor") && left => Tile::BeltLeft,
        () if has("belt conveyor") && right => Tile::BeltRight,
        () if has("ice icy slippery") && !passable => Tile::Ice,
        () if has("questionblock box") && !passable => Tile::Box,
        // Much that is solid and breakable takes a weapon, and a brick wall is a wall.
        () if has("brick") && !passable && !has("wall ground floor") => Tile::Brick,
        () if has("breakable") && !passable && !solid => Tile::Brick,
        () if solid => Tile::Solid,
        () if has("checkpoint") => return Some('C'),
        () if has("treasure chest") => return Some('*'),
        () if has("coin collectable collectible pickup gem") => return Some('o'),
        () if has("goal exit finish end flag") => return Some('F'),
        () if has("start spawn entry entrance player hero") => return Some(START),
        () if has("chance") => return Some(CHANCE),
        () if has("generate") => return Some(GENERATE),
        () if passable => Tile::Empty,
        () => return None,
    };
    Some(tile.symbol())
}

/// The meaning of a name that can only be a tile's or an item's, and not that of a kit's kind.
pub(crate) fn tile_named(name: &str) -> Option<char> {
    const PLAIN: &str = "air empty solid ground wall floor block platform plank one way oneway box \
        spike hazard lava water ladder ice brick slope belt left right up down coin treasure \
        checkpoint goal exit start entry player enemy generate";
    let words = words_of(name);
    // Each word but the last also makes a pair with the next.
    let is_plain = words.iter().take(words.len().div_ceil(2)).all(|word| is_among(word, PLAIN));
    meaning(&[name.into()]).filter(|_| is_plain && name.chars().count() > 2)
}

/// Whether a word is one of `names`, or the plural of one.
fn is_among(word: &str, names: &str) -> bool {
    let ending = |name| word.strip_prefix(name);
    names.split(' ').any(|name| matches!(ending(name), Some("" | "s" | "es")))
}

/// The words of a tag in lower case, and each two of them joined: `OneWay` gives `oneway` too.
fn words_of(tag: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for letter in tag.chars() {
        if after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        spaced.extend(if letter.is_alphabetic() { letter } else { ' ' }.to_lowercase());
    }
    let mut words: Vec<&str> = spaced.split_whitespace().collect();
    let has = |names| words.iter().any(|word| is_among(word, names));
    if has(SCENERY) || has(DENIAL) && (has(SOLID) || has(GROUND)) {
        return vec!["air".into()];
    } else if has(DENIAL) {
        return Vec::from_iter(has("passable").then(|| "solid".into()));
    }
    let pairs: Vec<String> = words.windows(2).map(|pair| pair.concat()).collect();
    // An "empty question block" is not empty.
    if words.iter().any(|word| !is_among(word, AIR) && !is_among(word, "tile cell")) {
        words.retain(|word| *word == "passable" || !is_among(word, AIR));
    }
    words.into_iter().map(String::from).chain(pairs).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_means(symbol: impl Into<Option<char>> + Copy, lists: &str) {
        for list in lists.split('|') {
            let tags: Vec<String> = list.split(',').map(String::from).collect();
            assert_eq!(meaning(&tags), symbol.into(), "{list}");
        }
    }

    #[test]
    fn everyday_words_are_known_in_any_case_plural_or_joined() {
        assert_means('X', "ground|WALLS|castle_wall|BrickWall|not passable|Solid,breakable");
        assert_means('=', "one_way|OneWay|one-way|ONEWAY|Platforms|solid,passable|solid top");
        assert_means('^', "Spikes|spike|floor spikes|rusty_spikes_2|passable,damaging");
        assert_means('~', "lava|Water|passable,lava|hazard,water");
        assert_means('S', "entry|player|PlayerStart|Spawn");
        assert_means('F', "exit|Goal|level_end|player exit");
        assert_means('E', "Enemies|enemy spawn|enemy,damaging,hazard");
        assert_means('H', "ladder|Ladder,solid|passable,climbable");
        assert_means('/', "slope right|ramp_up|slope down left|solid,SlopeUp");
        assert_means('\\', "slope left|slope up left|ramp down right");
        assert_means('?', "solid,question block,empty question block");
        assert_means(
            '-',
            "air|empty space|background wall|non-solid|passable,ground|passable,water",
        );
        assert_means(None, "door|slope|no damage|startle|");
    }

    #[test]
    fn the_name_of_each_tile_means_that_tile() {
        for tile in Tile::ALL {
            assert_means(tile.symbol(), &format!("{tile:?}"));
        }
    }

    #[test]
    fn harm_wins_over_all_that_can_be_stood_on() {
        assert_means(HARMFUL_BLOCK, "solid,hazard|platform,spikes|lava block|Ice,solid,deadly");
        assert_means(CANNON, "Cannon top,cannon,solid,hazard");
    }
}
