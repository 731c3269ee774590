//! A small scene of each game, for the title screen.

use crate::picture::Picture;
use crate::theme::Theme;
use crate::tiles::{BOTTOM, CAP_RISE, LEFT, RIGHT, TOP};
use crate::{backdrop, hero, items, tiles};

const WIDTH: i32 = 88;
const HEIGHT: i32 = 64;

pub(crate) fn frames([meadow, _, sky, desert, ..]: &[Theme; 6]) -> Vec<Picture> {
    let (hero, coin, scenery) = (hero::frames(), items::icons("coin"), items::scenery());

    let mut pathfirst = landscape(meadow, 30, &["......", "......", "....XX", "XX..XX"]);
    pathfirst.stand(&items::flags()[0].crop(0, 0, 48, 24), 68, 33);
    pathfirst.stand(&scenery[6], 8, 52);
    pathfirst.stand(&hero[7], 26, 38);
    pathfirst.stand(&coin[0], 48, 27);

    let mut jumper = landscape(sky, 250, &[]);
    for (index, slice) in items::platforms(std::slice::from_ref(sky)).iter().enumerate() {
        let (x, y) = [(4, 18), (60, 52), (20, 50), (58, 28)][index / 3];
        jumper.stamp(slice, x + index as i32 % 3 * 8, y);
    }
    jumper.stand(&hero[7], 40, 40);
    jumper.stand(&items::icons("gem")[0], 70, 28);

    let mut hopper = backdrop::sea()[0].crop(0, 0, WIDTH, HEIGHT);
    for (index, (x, y)) in [(56, -10), (8, -6), (56, 14), (32, 38), (8, 42)].into_iter().enumerate()
    {
        hopper.stamp(&tiles::islands(meadow)[index % 3], x, y);
    }
    hopper.stand(&items::icons("boost")[0], 68, 33);
    hopper.stand(&coin[0], 20, 14);
    hopper.stand(&items::auras()[1], 43, 64);
    hopper.stand(&hero[14], 44, 40);

    let mut terrain = landscape(desert, 300, &["......", "......", "......", "XXXXXX"]);
    terrain.stand(&scenery[3], 78, 52);
    terrain.stand(&hero[3], 20, 53);
    terrain.stand(&items::enemy()[0].mirrored(), 54, 53);
    [(40, 31), (54, 26)].into_iter().for_each(|(x, y)| terrain.stand(&coin[0], x, y));

    vec![pathfirst, jumper, hopper, terrain]
}

fn landscape(theme: &Theme, scroll: i32, rows: &[&str]) -> Picture {
    let layers = backdrop::layers(theme);
    let mut scene = Picture::from_fn(WIDTH, HEIGHT, |x, y| layers[0].get(x, y * 2));
    for (layer, top) in layers[2..].iter().zip([6, 52, 72]) {
        scene.stamp(layer, -scroll, -top);
    }
    let frames = tiles::frames(theme);
    let air = |x: i32, y: i32| {
        rows.get(y as usize).and_then(|row| row.as_bytes().get(x as usize)) == Some(&b'.')
    };
    for (x, y) in (0..rows.len() as i32 * 6).map(|i| (i % 6, i / 6)).filter(|&(x, y)| !air(x, y)) {
        let sides = [(TOP, 0, -1), (RIGHT, 1, 0), (BOTTOM, 0, 1), (LEFT, -1, 0)];
        let open: usize =
            sides.iter().filter(|(_, dx, dy)| air(x + dx, y + dy)).map(|side| side.0).sum();
        scene.stamp(&frames[open + x as usize % 3 * 16], x * 16 - 4, y * 16 + 4);
        if open & TOP != 0 {
            let ends = usize::from(open & LEFT != 0) + 2 * usize::from(open & RIGHT != 0);
            scene.stamp(&frames[48 + ends + x as usize % 3 * 4], x * 16 - 4, y * 16 + 4 - CAP_RISE);
        }
    }
    scene
}
