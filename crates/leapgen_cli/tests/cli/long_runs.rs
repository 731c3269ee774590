//! Long runs of many characters: all go on, few chunks give way, and none takes long.

use std::sync::Arc;
use std::time::Duration;

use cpu_time::ThreadTime;
use leapgen_core::rand::RngExt;
use leapgen_core::{
    Chunk, Concession, Curve, Error, IVec2, Settings, Tile, Warnings, seeded, settings,
};
use leapgen_motion::{AnyCharacter, AnyGenerator, Frontier, Generator, Job, Platformer, Recipe};
use leapgen_pathfirst::PathFirst;

use crate::presets::{generators, named_presets, set};

/// The presets of a generator that run without end.
fn endless_presets(generator: &AnyGenerator) -> Vec<(String, AnyGenerator)> {
    let mut presets = named_presets(generator.name(), generator);
    presets.retain(|(_, it)| it.get::<PathFirst>().is_none_or(|it| it.endless));
    presets
}

/// What some runs came to.
#[derive(Default)]
struct Runs {
    finished: u32,
    refused: u32,
    warnings: Warnings,
    plain: usize,
    /// The most time for a chunk after the first: of those as asked, and of those that gave way.
    slowest: [Duration; 2],
    /// The most time for such a chunk, as a share of the time to play it.
    busiest: f64,
    /// The longest that a slice of a millisecond went on.
    longest_slice: Duration,
}

impl Runs {
    /// Adds a run, which must be refused at its first chunk or else replay to its end.
    fn add(&mut self, recipe: &Result<Recipe, Error>, seed: u64, chunks: u32) {
        let Ok(mut level) = recipe.clone().and_then(|it| it.level(seed, 1)) else {
            return self.refused += 1;
        };
        let recipe = level.recipe.clone();
        let case =
            format!("{} with {:?}, seed {seed}", recipe.generator().name(), recipe.character());
        let mut frontier = Frontier::new(seed);
        frontier.push(level.chunks[0].clone());
        while frontier.index() < chunks {
            let chunk = self.timed(&recipe, &frontier).unwrap_or_else(|it| panic!("{case}: {it}"));
            self.plain += usize::from(chunk.gave_way == Some(Concession::Plain));
            let chunk = Arc::new(chunk);
            frontier.push(chunk.clone());
            level.chunks.push(chunk);
        }
        level.replay().unwrap_or_else(|error| panic!("{case}: {error}"));
        self.finished += 1;
        self.warnings.merge(&level.warnings());
    }

    fn timed(&mut self, recipe: &Recipe, frontier: &Frontier) -> Result<Chunk, Error> {
        let (mut work, clock) = (recipe.next_chunk(frontier), ThreadTime::now());
        let chunk = loop {
            let slice = ThreadTime::now();
            let result = work.advance(Duration::from_millis(1));
            self.longest_slice = self.longest_slice.max(slice.elapsed());
            if let Some(result) = result {
                break result?;
            }
        };
        let (time, slowest) =
            (clock.elapsed(), &mut self.slowest[usize::from(chunk.gave_way.is_some())]);
        *slowest = time.max(*slowest);
        let play = chunk.tape.len() as f64 / f64::from(recipe.controller().tick_rate());
        self.busiest = self.busiest.max(time.as_secs_f64() / play);
        Ok(chunk)
    }

    fn gave_way(&self) -> f64 {
        self.warnings.gave_way() as f64 / self.warnings.chunks().max(1) as f64
    }

    fn print(&self, label: &str) {
        let Self { finished, refused, warnings, plain, slowest, busiest, longest_slice } = self;
        let ([asked, conceded], gave_way, chunks) =
            (slowest.map(|it| it.as_millis()), warnings.gave_way(), warnings.chunks());
        println!(
            "{label}: {finished} finished, {refused} refused; {gave_way} of {chunks} chunks gave way \
             ({:.2}%), {plain} to plain; slowest {asked} ms as asked, {conceded} ms giving way, \
             {:.1}% of the time to play it; longest slice {longest_slice:.1?}",
            100.0 * self.gave_way(),
            100.0 * busiest,
        );
    }
}

/// The size of a sweep, unless the variable gives another.
pub fn size(variable: &str, usual: u32) -> u32 {
    std::env::var(variable).map_or(usual, |it| it.parse().unwrap())
}

#[test]
#[ignore = "300,000 chunks"]
fn sweep_every_character_runs_every_endless_preset() {
    for generator in generators() {
        for (name, character) in named_presets("character", &AnyCharacter::default()) {
            let mut runs = Runs::default();
            for (_, preset) in endless_presets(&generator) {
                let recipe = Recipe::new(preset, character.clone());
                (0..size("SEEDS", 5))
                    .for_each(|seed| runs.add(&recipe, seed.into(), size("CHUNKS", 300)));
            }
            runs.print(&format!("{} {name}", generator.name()));
            assert!(runs.refused == 0 && (name != "default" || runs.gave_way() < 0.01));
        }
    }
}

/// A character such as a game might have.
fn plausible(case: u32) -> Platformer {
    let rng = &mut seeded(case.into(), "character");
    Platformer::default().with(|it| {
        (it.width, it.height) = (rng.random_range(0.4..2.0), rng.random_range(0.5..2.5));
        (it.run_speed, it.air_control) =
            (rng.random_range(3.0..16.0), rng.random_range(-0.1..1.0_f32).max(0.0));
        (it.acceleration, it.deceleration) =
            (rng.random_range(10.0..150.0), rng.random_range(8.0..150.0));
        (it.gravity, it.fall_gravity_scale) =
            (rng.random_range(12.0..100.0), rng.random_range(1.0..2.5));
        (it.jump_height, it.max_fall_speed) =
            (rng.random_range(1.5..6.0), rng.random_range(10.0..50.0));
        it.coyote_time = rng.random_range(0.0..0.15);
        [it.double_jump, it.wall_jump, it.dash] = [(); 3].map(|()| rng.random_bool(0.25));
        it.tick_rate = [30, 60, 60, 120][rng.random_range(0..4)];
    })
}

/// Each character gets one preset of each generator, in turn, and a seed of its own.
fn run_random_characters(count: u32, chunks: u32) {
    for generator in generators() {
        let mut runs = Runs::default();
        for (case, (_, preset)) in (0..count).zip(endless_presets(&generator).into_iter().cycle()) {
            runs.add(&Recipe::new(preset, plausible(case)), case.into(), chunks);
        }
        runs.print(generator.name());
        assert!(runs.refused * 4 <= count);
    }
}

#[test]
fn random_characters_run_on_or_are_refused_at_the_start() {
    run_random_characters(4, 6);
}

#[test]
#[ignore = "240,000 chunks"]
fn sweep_random_characters_run_on_or_are_refused_at_the_start() {
    run_random_characters(size("CHARACTERS", 200), size("CHUNKS", 300));
}

#[test]
#[ignore = "settings that fail slowly"]
fn sweep_giving_way_keeps_ahead_of_the_player() {
    let cases: [(usize, &str, &[(&str, &str)]); 5] = [
        (0, "endless", &[("branches", "3")]),
        (0, "endless", &[("branches", "16")]),
        (
            0,
            "endless",
            &[
                ("max_platform_time", "10"),
                ("min_platform_time", "[(99,0.2),(100,10)]"),
                ("difficulty", "0"),
            ],
        ),
        (1, "expert", &[("character.air_control", "0")]),
        (3, "expert", &[("character.air_control", "0"), ("enemies", "20"), ("slack", "0.15")]),
    ];
    for (which, preset, changes) in cases {
        let mut presets = endless_presets(&generators()[which]).into_iter();
        let mut settings = (presets.find(|it| it.0 == preset).unwrap().1, AnyCharacter::default());
        changes.iter().for_each(|(key, value)| set(&mut settings, key, value));
        let (label, mut runs) = (format!("{} {changes:?}", settings.0.name()), Runs::default());
        runs.add(&Recipe::new(settings.0, settings.1), 0, size("CHUNKS", 100));
        runs.print(&label);
        assert_eq!(runs.finished, 1);
    }
    let mut runs = Runs::default();
    runs.add(&Recipe::new(Pits::default(), Platformer::default()), 0, size("CHUNKS", 100));
    runs.print("a generator of one's own");
    assert!(runs.finished == 1 && runs.plain > 0);
}

settings! {
    /// A generator that knows nothing of giving way, and whose pits soon grow too wide.
    struct Pits {
        /// The width of a pit.
        gap: Curve = [(0.0, 2.0), (300.0, 12.0)].into(), 0.0..=12.0, "tiles";
    }
}

impl Generator for Pits {
    const NAME: &'static str = "pits";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        let mut chunk = job.blank(IVec2::new(32, 16), IVec2::X);
        let origin = chunk.tiles.origin();
        let pit = IVec2::new(self.gap.at(origin.x.into()) as i32, 4);
        chunk.tiles.fill(origin, IVec2::new(32, 4), Tile::Solid);
        chunk.tiles.fill(origin + IVec2::X * 16, pit, Tile::Empty);
        job.solve(&mut chunk).await?;
        Ok(chunk)
    }
}
