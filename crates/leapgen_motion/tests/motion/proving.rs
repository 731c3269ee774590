use std::time::Duration;

use leapgen_core::{
    Area, Branch, Chunk, DVec2, Error, ErrorKind, IVec2, Input, Settings, Tile, choices, settings,
};
use leapgen_motion::{Frontier, Generator, Job, Level, Platformer, Recipe, ReplayFault, Scene};
use rand::RngExt;

use crate::course::*;

choices! {
    enum Flaw {
        /// Sound.
        None,
        /// The first two drafts lose their floor.
        EarlyPits,
        /// Every draft is walled off.
        Wall,
        /// An enemy leans into the chunk before.
        Intruder,
        /// A branch leaps at the border, where the next chunk hangs an enemy.
        BranchIntruder,
        /// It panics.
        Panic,
    }
}

settings! {
    struct Road {
        /// What is wrong with it.
        flaw: Flaw = Flaw::None;
    }
}

impl Generator for Road {
    const NAME: &'static str = "road";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        let mut chunk = job.blank(IVec2::new(job.rng("width").random_range(20..30), 8), IVec2::X);
        let (origin, area) = (chunk.tiles.origin(), chunk.area());
        chunk.tiles.fill(origin, IVec2::new(30, 1), Tile::Solid);
        if job.previous().is_none() {
            chunk.start = job.controller().body().standing(area.min + 1.0);
        }
        chunk.exit = Area { min: area.min.with_x(area.max.x - 0.3), ..area };
        let mut run = job.run(&chunk);
        while !chunk.exit.contains(run.state.position) {
            let chunks: Vec<&Chunk> = job.behind().chain([&chunk]).collect();
            run.step(job.controller(), Scene::new(&chunks), Input::RIGHT);
            chunk.tape.push(Input::RIGHT);
        }
        match self.flaw {
            Flaw::EarlyPits if job.attempt() < 2 => {
                chunk.tiles.fill(origin + IVec2::X * 5, IVec2::splat(9), Tile::Empty)
            }
            Flaw::Wall => chunk.tiles.fill(origin + IVec2::X * 9, IVec2::splat(2), Tile::Solid),
            Flaw::Intruder if job.index() > 0 => {
                chunk.items.push(leapgen_core::Item::new(
                    leapgen_core::ItemKind::Enemy,
                    area.min + DVec2::new(-1.2, 1.3),
                ));
            }
            Flaw::BranchIntruder if job.index() == 0 => {
                let fork = chunk.tape.len() as u32 - 3;
                chunk.branches.push(Branch::new(fork, "2Ra 60a".parse().unwrap(), area.grown(1.0)));
            }
            Flaw::BranchIntruder => {
                let above = area.min + DVec2::new(-0.3, 4.0);
                chunk.items.push(leapgen_core::Item::new(leapgen_core::ItemKind::Enemy, above));
            }
            Flaw::Panic => panic!("no road"),
            _ => {}
        }
        Ok(chunk)
    }
}

fn road(flaw: Flaw) -> Recipe {
    Recipe::new(Road { flaw }, Platformer::default()).unwrap()
}

#[test]
fn chunks_join_up_and_a_replay_ends_where_the_proofs_do() {
    let level = road(Flaw::None).level(3, 9).unwrap();
    assert_eq!(level.replay().unwrap(), level.chunks[8].proof.as_ref().unwrap().end);
    assert_ne!(level.chunks, road(Flaw::None).level(4, 9).unwrap().chunks);
}

#[test]
fn a_draft_that_fails_its_proof_is_never_handed_out() {
    assert!(road(Flaw::EarlyPits).level(0, 3).unwrap().replay().is_ok());
    for (flaw, words) in [
        (Flaw::Wall, "ended short"),
        (Flaw::Intruder, "in the tape's way"),
        (Flaw::BranchIntruder, "on branch 0, the next chunk"),
    ] {
        let cause = match road(flaw).level(0, 3) {
            Err(error) if flaw == Flaw::Wall && error.kind == ErrorKind::Impossible => error.cause,
            level => {
                let level = level.unwrap();
                assert!(level.replay().is_ok() && level.chunks[1].items.is_empty());
                level.chunks[1].warnings[0].cause.clone()
            }
        };
        assert!(cause.contains(words), "{cause}");
    }
}

#[test]
fn a_panic_becomes_an_error() {
    let error = road(Flaw::Panic).level(0, 1).unwrap_err();
    assert!(error.kind == ErrorKind::Panicked && error.cause.contains("no road"));
}

#[test]
fn work_in_slices_gives_the_same_chunk() {
    let recipe = road(Flaw::None);
    let mut pending = recipe.next_chunk(&Frontier::new(5));
    let (slices, chunk) = (1..).find_map(|n| Some((n, pending.advance(Duration::ZERO)?))).unwrap();
    assert!(slices > 3);
    assert_eq!(chunk.unwrap(), *recipe.level(5, 1).unwrap().chunks[0]);
}

#[test]
fn a_bad_character_is_named() {
    for height in [0.0, f32::NAN] {
        let error =
            Recipe::new(Road::default(), Platformer::default().with(|it| it.jump_height = height));
        assert_eq!(error.unwrap_err().setting, "character.jump_height");
    }
}

#[test]
fn replay_rejects_each_kind_of_broken_level() {
    let fault = |picture: &str, change: fn(&mut Chunk)| {
        let mut chunk = course(picture);
        chunk.tape = "90R".parse().unwrap();
        change(&mut chunk);
        Level::prove(road(Flaw::None), 0, vec![chunk])
            .err()
            .map(|error| (error.fault, error.branch))
    };
    let sound = "S-------F XXXXXXXXX";
    assert_eq!(fault(sound, |_| {}), None);
    assert_eq!(fault("S-------F XXX-----X", |_| {}), Some((ReplayFault::Died, None)));
    assert_eq!(fault("S---X---F XXXXXXXXX", |_| {}), Some((ReplayFault::Short, None)));
    assert_eq!(fault(sound, |it| it.tape.clear()), Some((ReplayFault::NoTape, None)));
    assert_eq!(
        fault(sound, |it| it.tiles.set(IVec2::Y, Tile::Solid)),
        Some((ReplayFault::Buried, None))
    );
    let stray =
        |it: &mut Chunk| it.branches.push(Branch::new(5, "90L".parse().unwrap(), it.area()));
    assert_eq!(fault(sound, stray), Some((ReplayFault::Died, Some(0))));
}
