//! A generator of flat road, with one thing over each chunk and a tape that stops twice.

use bevy_leapgen::data::things::{Role, Thing, Things};
use bevy_leapgen::data::{Area, Chunk, DVec2, Error, IVec2, Input, ThingId, Tile, View, settings};
use bevy_leapgen::motion::{Controller, Generator, Job, Scene};

pub const WIDTH: i32 = 40;
/// Where the thing is in its chunk, clear of the tape.
pub const PLACE: DVec2 = DVec2::new(20.0, 8.0);
/// The first chunk's thing, and the pickup that its tape runs through.
pub const THING: ThingId = ThingId::Thing { chunk: 0, index: 0 };
pub const HEART: ThingId = ThingId::Thing { chunk: 0, index: 1 };
/// A brick that the tape breaks between its first two rests, and one that it leaves.
pub const BRICKS: [IVec2; 2] = [IVec2::new(1, 3), IVec2::new(25, 3)];

settings! {
    pub struct Fair {
        /// The first kind that has a weight is the one.
        things: Things = Things::default();
    }
}

impl Fair {
    pub fn with_a(kind: &str) -> Self {
        Self { things: Things::weighted([(kind, 1.0)]) }
    }
}

impl Generator for Fair {
    const NAME: &'static str = "fair";

    fn check(&self, _: &dyn Controller) -> Result<(), Error> {
        self.things.check().map_err(|error| error.within("things"))
    }

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        let kinds = job.kinds(&self.things, &[], View::Side).await?;
        let mut chunk = job.blank(IVec2::new(WIDTH, 16), IVec2::X);
        let (origin, area) = (chunk.tiles.origin(), chunk.area());
        chunk.tiles.fill(origin, IVec2::new(WIDTH, 1), Tile::Solid);
        BRICKS.into_iter().for_each(|cell| chunk.tiles.set(origin + cell, Tile::Brick));
        let mut heart = Thing::default();
        (heart.name, heart.role) = ("heart".into(), Role::Pickup);
        let things = kinds.iter().take(1).map(|it| (it.thing.clone(), PLACE));
        for (mut thing, place) in things.chain([(heart, DVec2::new(14.0, 1.5))]) {
            thing.position = area.min + place;
            chunk.things.push(thing);
        }
        chunk.beat = kinds.beat();
        if job.previous().is_none() {
            chunk.start = job.controller().body().standing(area.min + DVec2::new(1.5, 1.0));
            chunk.tape.extend([Input::NONE; 20]);
            chunk.tape.extend([Input::NONE.with(Input::JUMP, true); 30]);
        }
        chunk.exit = Area { min: area.min.with_x(area.max.x - 2.0), ..area };
        let (mut run, mut played) = (job.run(&chunk), 0);
        for (until, wait) in [(8.0, 40), (30.0, 40), (38.5, 0)] {
            loop {
                let chunks: Vec<&Chunk> = job.behind().chain([&chunk]).collect();
                for &input in &chunk.tape[played..] {
                    run.step(job.controller(), Scene::new(&chunks), input);
                }
                played = chunk.tape.len();
                if run.state.position.x > area.min.x + until {
                    break;
                }
                chunk.tape.push(Input::RIGHT);
            }
            chunk.tape.extend(vec![Input::NONE; wait]);
        }
        Ok(chunk)
    }
}
