//! The character that levels are built for in a guest's place, and the rehearsal of each chunk.

use std::sync::Arc;

use leapgen_core::things::{Ground, Role, ThingKind};
use leapgen_core::{Chunk, Error, Input, State};

use crate::{Act, Body, Controller, Job, Pending, Recipe, Surroundings};

/// Has the guest play the last of some chunks. One that it does not finish is [`Error::unlucky`].
/// It is also told how many drafts of that chunk have failed.
pub type Rehearse = Arc<dyn Fn(Recipe, Vec<Arc<Chunk>>, u32) -> Pending<()> + Send + Sync>;

/// What a guest was seen not to do, though any controller does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lacks {
    /// Nothing throws it up.
    pub bounce: bool,
    /// It does not walk up steep slopes.
    pub slope: bool,
    /// Nor up gentle ones.
    pub gentle_slope: bool,
    /// It does not slide on ice.
    pub slide: bool,
}

impl Lacks {
    /// The controller, without these.
    pub fn taken_from(self, controller: Arc<dyn Controller>) -> Arc<dyn Controller> {
        Arc::new(StandIn(controller, self))
    }
}

struct StandIn(Arc<dyn Controller>, Lacks);

impl Controller for StandIn {
    fn body(&self) -> Body {
        self.0.body()
    }

    fn step(&self, state: State, input: Input, world: &mut Surroundings<'_>) -> State {
        if self.1.slide {
            world.grip = 1.0;
        }
        self.0.step(state, input, world)
    }

    fn tick_rate(&self) -> u32 {
        self.0.tick_rate()
    }

    fn buttons(&self) -> &[&'static str] {
        self.0.buttons()
    }

    fn rebound(&self, state: State) -> State {
        if self.1.bounce { state } else { self.0.rebound(state) }
    }

    fn acted_on(&self, act: Act, before: &State, state: State) -> State {
        self.0.acted_on(act, before, state)
    }

    fn refuses(&self, kind: &ThingKind) -> Option<&'static str> {
        let Lacks { bounce, slope, gentle_slope, slide } = self.1;
        let throws = matches!(kind.role, Role::Carrier | Role::Spring)
            || kind.role == Role::Enemy && kind.bounce > 0.0;
        match kind.ground {
            Some(Ground::Slope) if slope => Some("the player does not walk up it"),
            Some(Ground::GentleSlope) if gentle_slope => Some("the player does not walk up it"),
            Some(Ground::Ice) if slide => Some("the player does not slide on it"),
            None if bounce && throws => Some("the player does not rise when it is thrown"),
            _ => None,
        }
    }
}

/// Marks a proven chunk as rehearsed, if the recipe asks for that and the guest finishes it.
pub(crate) async fn rehearse(job: &Job, chunk: &mut Arc<Chunk>) -> Result<(), Error> {
    let Some(rehearse) = job.recipe.rehearsal().filter(|_| chunk.proof.is_some()) else {
        return Ok(());
    };
    let chunks = job.frontier.behind.iter().chain([&*chunk]).cloned().collect();
    rehearse(job.recipe.clone(), chunks, job.attempt()).await?;
    Arc::make_mut(chunk).rehearsed = true;
    Ok(())
}
