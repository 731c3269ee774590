//! Waypoints and branches.

use leapgen_core::{Chunk, DVec2, ErrorKind, ItemKind, Status};
use leapgen_motion::{Controller, Platformer, Run, Scene};
use leapgen_pathfirst::{PathFirst, Waypoint};

use crate::cases::*;
use crate::checks::items;

/// Whether the path comes within two tiles of the start, each waypoint in turn, and the goal.
pub fn follows(config: &PathFirst, path: impl IntoIterator<Item = DVec2>) -> bool {
    let mut wanted = config.start.iter().chain(&config.waypoints).chain(&config.goal).peekable();
    for at in path {
        while wanted
            .next_if(|it| at.distance(DVec2::new(it.x.into(), it.y.into())) <= 2.0)
            .is_some()
        {}
    }
    wanted.peek().is_none()
}

pub fn path(chunk: &Chunk) -> Vec<DVec2> {
    chunk.proof.as_ref().unwrap().path.clone()
}

#[test]
fn a_path_goes_up_a_tower_down_a_shaft_to_the_left_and_along_a_sketch() {
    let hook = points([(30.0, 5.0), (60.0, 28.0), (90.0, 6.0), (130.0, 12.0), (105.0, 25.0)]);
    let presets =
        ["tower", "shaft", "leftward", "mountain"].map(|name| preset(&format!("pathfirst/{name}")));
    for config in presets.into_iter().chain([config(|it| (it.height, it.waypoints) = (36, hook))]) {
        assert!((0..3).all(|seed| follows(&config, path(&chunk(&config, seed)))), "{config:?}");
        assert!(!follows(&config, path(&chunk(&PathFirst::default(), 0))));
    }
}

#[test]
fn an_endless_path_passes_the_waypoints_of_each_chunk() {
    let waypoints = points([(40.0, 15.0), (64.5, 9.0), (100.0, 4.0), (127.5, 12.0), (170.0, 16.0)]);
    let config = config(|it| (it.endless, it.width, it.waypoints) = (true, 64, waypoints));
    for seed in 0..4 {
        let level = recipe(config.clone(), Platformer::default()).level(seed, 3).unwrap();
        assert!(follows(&config, level.chunks.iter().flat_map(|chunk| path(chunk))));
    }
}

#[test]
fn waypoints_in_the_corners_are_met() {
    for corner in [(1.0, 19.0), (59.0, 19.0), (59.0, 1.0), (1.0, 1.0), (30.0, 0.0), (30.0, 20.0)] {
        let config = config(|it| (it.width, it.waypoints) = (60, points([corner])));
        assert!(follows(&config, path(&chunk(&config, 1))), "{corner:?}");
    }
}

#[test]
fn the_error_names_the_waypoint_that_cannot_be_met() {
    let config = config(|it| {
        it.start = Some(Waypoint::new(3.0, 4.0));
        it.waypoints = points([(30.0, 4.0), (60.0, 16.0)]);
    });
    let error = recipe(config, character(|it| it.jump_height = 0.6)).level(0, 1).unwrap_err();
    assert_eq!((error.kind, error.setting.as_str()), (ErrorKind::Impossible, "waypoints[1]"));
}

#[test]
fn each_branch_leaves_the_route_collects_a_treasure_and_comes_back() {
    let (stock, tower) = (Platformer::default(), preset::<PathFirst>("pathfirst/tower"));
    let tower = config(|it| (*it, it.branches) = (tower, 2));
    for (config, seed) in
        (0..5).map(|seed| (preset("pathfirst/branches"), seed)).chain([(tower, 0)])
    {
        let chunk = chunk(&config, seed);
        assert_eq!((chunk.branches.len(), items(&chunk, ItemKind::Treasure).count()), (2, 2));
        let (chunks, main) = ([&chunk], path(&chunk));
        let scene = Scene::new(&chunks);
        let treasures = |run: &Run| {
            run.used
                .keys()
                .filter(|&&id| scene.item(id).unwrap().kind == ItemKind::Treasure)
                .count()
        };
        assert_eq!(
            treasures(&Run::resume(chunk.proof.as_ref().unwrap().end, chunks)),
            0,
            "seed {seed}"
        );
        for branch in &chunk.branches {
            let mut run = Run::new(chunk.start);
            let tape = chunk.tape[..branch.fork as usize].iter().chain(branch.tape.iter());
            tape.for_each(|&input| run.step(&stock, scene, input));
            assert!(run.state.status == Status::Playing && treasures(&run) >= 1, "seed {seed}");
            assert!(main[branch.fork as usize..].iter().any(|&at| branch.exit.contains(at)));
            let away =
                |at: &DVec2| main.iter().all(|&on| stock.body().area(on).distance(*at) > 2.0);
            assert!(branch.path.iter().any(away));
        }
    }
}
