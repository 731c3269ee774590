//! A new skin for a path, and a new stretch for a level.

use leapgen_core::{Chunk, ItemKind, Settings};
use leapgen_motion::Platformer;
use leapgen_pathfirst::{PathFirst, Redo, Skin};

use crate::cases::*;
use crate::checks::{landings, shifted_misses};
use crate::steering::{follows, path};

#[test]
fn a_new_skin_keeps_the_path() {
    for seed in 0..4 {
        let first = chunk(&PathFirst::default(), seed);
        for other in
            [config(|it| it.skin_seed = 1), config(|it| it.skin = Skin::named("cave").unwrap())]
        {
            let other = chunk(&other, seed);
            assert!(other.tape == first.tape && path(&other) == path(&first));
            assert!(other.tiles != first.tiles && other.items != first.items);
        }
    }
}

/// Whether two levels are alike outside the platforms from one landing to another.
pub fn alike_outside(old: &Chunk, new: &Chunk, from: usize, to: usize) -> bool {
    // The platforms at both ends change shape, and with them the gaps beside them.
    let xs = landings(old)[from - 1..to + 3].iter().map(|it| it.position.x);
    let (left, right) =
        xs.fold((f64::MAX, f64::MIN), |(left, right), x| (left.min(x), right.max(x)));
    let kept = |x: f64| x < left - 1.0 || x > right + 1.0;
    let coins = |chunk: &Chunk| {
        let coins =
            chunk.items.iter().filter(|it| it.kind == ItemKind::Coin && kept(it.position.x));
        coins.map(|it| it.position).collect::<Vec<_>>()
    };
    old.tiles.iter().all(|(cell, tile)| !kept(cell.x.into()) || new.tiles.get(cell) == tile)
        && coins(old) == coins(new)
}

#[test]
fn a_redone_stretch_is_new_and_the_rest_is_kept() {
    for seed in 0..8 {
        let old = chunk(&PathFirst::default(), seed);
        let redone = |roll| {
            recipe(config(|it| it.redo = vec![Redo::new(3, 7, roll)]), Platformer::default())
                .level(seed, 1)
                .unwrap()
        };
        let (level, other) = (redone(0), redone(1));
        let (new, before) = (&level.chunks[0], landings(&old)[3].tick as usize);
        assert!(
            new.tape[..before] == old.tape[..before] && alike_outside(&old, new, 3, 7),
            "seed {seed}"
        );
        assert!(new.tiles != old.tiles && new.tiles != other.chunks[0].tiles, "seed {seed}");
        assert_eq!(shifted_misses(&level, 3).1, 0);
    }
}

#[test]
fn redoing_twice_keeps_waypoints_and_branches() {
    let redo = vec![Redo::new(1, 5, 0), Redo::new(4, 9, 0)];
    for name in ["mountain", "branches", "tower"] {
        let config =
            preset::<PathFirst>(&format!("pathfirst/{name}")).with(|it| it.redo = redo.clone());
        let chunk = chunk(&config, 1);
        assert!(follows(&config, path(&chunk)) && chunk.branches.len() == config.branches as usize);
    }
}

#[test]
fn a_landing_that_is_not_there_is_named() {
    let last = landings(&chunk(&PathFirst::default(), 0)).len() as u32 - 1;
    let redo = |to| {
        recipe(config(|it| it.redo = vec![Redo::new(last - 3, to, 0)]), Platformer::default())
            .level(0, 1)
    };
    assert!(redo(last).is_ok());
    let expected = format!("redo[0].to: there is no landing {}: the last is {last}", last + 1);
    assert!(redo(last + 1).unwrap_err().to_string().starts_with(&expected));
}
