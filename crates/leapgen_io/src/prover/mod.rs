//! Finding and proving a route through a level that a designer drew.

mod attempt;
mod ends;
mod fit;
mod frame;
#[cfg(feature = "pictures")]
mod picture;
mod reached;

use std::sync::Mutex;

use leapgen_core::{Chunk, Error, ItemKind, View, choices, settings};
use leapgen_motion::{AnyCharacter, Generator, Job, Level, Recipe, Run};

use crate::TextLevel;
pub use attempt::Attempt;
use frame::Frame;
use reached::Reached;

choices! {
    /// Where a route through a drawn level must end.
    pub enum Aim {
        /// At the goal, or without one where the level's shape and start point to.
        Auto,
        /// In the last open column.
        Right,
        /// In the first open column.
        Left,
        /// On the highest floor.
        Up,
        /// On the lowest floor.
        Down,
    }
}

settings! {
    /// How a level that a designer drew is proven. It stands in for a generator.
    pub struct DrawnLevel {
        /// Where the route must end.
        aim: Aim = Aim::Auto;
        /// Starts at the first place to stand from this column on, and not at the start mark.
        from: Option<u32> = None, 1..=u32::MAX, "";
        /// Ends in this column, whatever the aim.
        to: Option<u32> = None, 1..=u32::MAX, "";
        /// Every jump on the route may come this much early or late.
        slack: f32 = 0.0, 0.0..=1.0, "s";
        /// The search gives up after simulating this long.
        budget: u32 = 20_000_000, 0..=u32::MAX, "ticks";
    }
}

impl Generator for DrawnLevel {
    const NAME: &'static str = "drawn";

    async fn chunk(&self, _: &Job) -> Result<Chunk, Error> {
        Err(Error::invalid("", "a drawn level needs its map or text file to find a route"))
    }
}

impl DrawnLevel {
    /// Searches `drawing` for a route for this character, and proves it.
    ///
    /// It is an error if there is nothing to search, as with no place to start. A search that fails
    /// is an [`Attempt`] too.
    ///
    /// ```
    /// use leapgen_io::{DrawnLevel, Legend, read_text_level};
    /// use leapgen_motion::{Platformer, finish};
    ///
    /// let drawing = read_text_level("gap.txt", b"S     F\n##  ###", &Legend::default())?;
    /// let attempt = finish(DrawnLevel::default().attempt(&drawing, Platformer::default()))?;
    /// assert!(attempt.proven()?.tape().any(|input| input.holds(0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub async fn attempt(
        &self,
        drawing: &TextLevel,
        character: impl Into<AnyCharacter>,
    ) -> Result<Attempt, Error> {
        let recipe = Recipe::new(self.clone(), character)?;
        let (controller, mut warnings) = (recipe.controller(), attempt::left_out(drawing));
        if drawing.chunk.view != View::Side {
            return Err(Error::invalid("", "the level is seen from above, and not from the side"));
        }
        let frame = Frame::around(&drawing.chunk)?;
        warnings.extend(frame.warning());
        let mut chunk = fit::fitted(drawing, controller, &mut warnings).await?;
        if self.aim != Aim::Auto || self.to.is_some() {
            chunk.items.retain(|item| item.kind != ItemKind::Goal);
        }
        let ground = ends::Ground { chunk: &chunk, frame: &frame, body: controller.body() };
        let (start, end) = ground.ends(self, drawing, &mut warnings).await?;
        let mut chunk = frame.hold(chunk)?;
        chunk.last = chunk.items.iter().any(|item| item.kind == ItemKind::Goal);
        (chunk.start, chunk.exit) = (start, end.exit);

        let reached = Mutex::new(Reached::new(&frame));
        let (course, mark) = (frame.course(&chunk, controller.body()), Reached::marker(&reached));
        let chunks = [&course];
        let solver = frame.solver(controller, &chunks).watched_by(&mark);
        let solver = solver.budget(self.budget.into()).slack(self.slack).strict(true);
        let character = recipe.character();
        let solver = solver.knowing(character.get().filter(|_| character.contact().is_none()));
        let route = solver.landing(end.landing).route(Run::new(start), end.exit).await;
        let (level, no_route) = match route {
            Ok(tape) => {
                chunk.tape = tape;
                let level = Level::prove(recipe.clone(), 0, vec![chunk]);
                (
                    level.map_err(|it| Error::impossible("", format!("the proof failed: {it}")))?,
                    None,
                )
            }
            Err(no_route) => (Level::unproven(recipe.clone(), 0, vec![chunk]), Some(no_route)),
        };
        warnings.extend(frame.overflight(&level));
        let reached = reached.lock().map(|it| it.clone()).unwrap_or_default();
        let caveats = attempt::caveats(drawing);
        Ok(Attempt { level, warnings, no_route, aim: end.name, caveats, frame, reached })
    }
}
