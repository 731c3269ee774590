//! From a level's settings to its entities, inside the frame budget.

mod body;
mod budget;
mod clock;
mod crowds;
mod edits;
#[cfg(any(feature = "rapier", feature = "avian"))]
mod engines;
mod feed;
mod messages;
mod plan;
mod rebuild;
mod space;
mod spawn;
mod state;
mod things;
mod trash;
mod window;
mod work;
mod worker;

use bevy::diagnostic::{Diagnostic, RegisterDiagnostic};
use bevy::prelude::*;

#[cfg(any(feature = "rapier", feature = "avian"))]
pub(crate) use body::{Body, Outline};
pub(crate) use body::{Footing, Solidity};
pub(crate) use budget::Costs;
pub use budget::{Budget, BudgetMode};
pub(crate) use clock::{Trail, move_parts};
pub(crate) use edits::Edit;
#[cfg(any(feature = "rapier", feature = "avian"))]
pub(crate) use engines::{Held, Off, lacks_ground};
pub(crate) use feed::Feed;
pub use messages::{ChunkReady, ChunkRemoved, GenerationFailed, LevelStarted, OriginMoved};
pub use state::LevelState;
pub(crate) use worker::Work;

use crate::{LeapgenSystems, Stage, thing};

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Budget>()
        .init_resource::<Costs>()
        .init_resource::<trash::Trash>()
        .add_message::<ChunkReady>()
        .add_message::<ChunkRemoved>()
        .add_message::<GenerationFailed>()
        .add_message::<LevelStarted>()
        .add_message::<OriginMoved>()
        .register_diagnostic(Diagnostic::new(Budget::QUEUE_LENGTH))
        .register_diagnostic(Diagnostic::new(Budget::TIME_SPENT).with_suffix("ms"))
        .add_observer(trash::clear_removed_level)
        .add_observer(things::note_despawned)
        .add_observer(thing::despawn_anchor)
        .add_systems(
            PreUpdate,
            (rebuild::start, rebuild::take_in, space::follow_level).chain().in_set(Stage::Generate),
        )
        .add_systems(
            PreUpdate,
            (
                window::track_focuses,
                space::move_origin,
                window::choose,
                edits::show_edits,
                work::spend,
                window::judge_readiness,
            )
                .chain()
                .in_set(Stage::Spawn),
        )
        .add_systems(
            RunFixedMainLoop,
            (move_parts, thing::follow_clock).in_set(LeapgenSystems::Interpolate),
        );
}
