//! What the words on a tile mean, in a legend or an editor.

use leapgen_core::Tile;

use crate::symbols::{CHANCE, GENERATE, START};

/// The symbol of our own legend that these tags stand for, if any of them is known.
///
/// The first rule that fits wins: a cannon is solid before it is a hazard.
pub(crate) fn meaning(tags: &[String]) -> Option<char> {
    let has = |names: &[&str]| tags.iter().any(|tag| names.contains(&&*tag.trim().to_lowercase()));
    let deadly = has(&["hazard", "damaging"]);
    Some(match () {
        () if has(&["enemy"]) && !has(&["solid"]) => 'E',
        () if has(&["platform", "solidtop", "one-way"])
            || has(&["solid"]) && has(&["passable"]) =>
        {
            Tile::OneWay.symbol()
        }
        () if has(&["solid"]) && has(&["question block"]) => Tile::Box.symbol(),
        () if has(&["solid"]) => Tile::Solid.symbol(),
        () if deadly && has(&["water", "lava", "liquid"]) => Tile::Water.symbol(),
        () if deadly => Tile::Spikes.symbol(),
        () if has(&["coin", "collectable", "collectible"]) => 'o',
        () if has(&["start", "spawn"]) => START,
        () if has(&["goal"]) => 'F',
        () if has(&["chance"]) => CHANCE,
        () if has(&["generate"]) => GENERATE,
        () if has(&["passable", "empty"]) => Tile::Empty.symbol(),
        () => return None,
    })
}
