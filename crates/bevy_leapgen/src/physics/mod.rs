//! Living with the game's rapier world.

mod align;
mod contact;
pub(crate) mod guests;
mod hooks;
mod obstacles;
mod own_world;
mod shapes;
mod timing;
mod waiting;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_rapier2d::prelude::*;

pub use hooks::LevelHooks;
pub(crate) use obstacles::{Obstacles, push};

use crate::stream::{Body, Footing, Off, Solidity};
use crate::{LeapgenSystems, LevelState, Stage};

pub(crate) fn finish(app: &mut App) {
    #[cfg(feature = "avian")]
    if app.world().contains_resource::<crate::avian::InUse>() {
        return;
    }
    own_world::finish(app);
    app.add_systems(PreUpdate, (contact::adopt, join_context).chain().in_set(Stage::Configure))
        .add_systems(
            PreUpdate,
            guests::note_snags.in_set(LeapgenSystems::Stream).before(Stage::Follow),
        )
        .add_systems(PreUpdate, waiting::hold_bodies.in_set(Stage::Settle))
        .configure_sets(FixedUpdate, LeapgenSystems::Move.before(PhysicsSet::SyncBackend))
        .configure_sets(
            PostUpdate,
            (Stage::Guests, LeapgenSystems::Camera).after(PhysicsSet::Writeback),
        )
        .add_systems(
            PostUpdate,
            obstacles::draw_riders.after(PhysicsSet::Writeback).before(LeapgenSystems::Camera),
        );
    align::finish(app);

    let schedules = app.world().resource::<Schedules>().iter();
    let mut stepping =
        schedules.filter(|(_, it)| it.graph().system_sets.contains(PhysicsSet::StepSimulation));
    let label = stepping.next().map(|(_, schedule)| schedule.label());
    drop(stepping);
    if let Some(label) = label {
        timing::finish(app, label);
        hooks::finish(app, label);
        contact::finish(app, label);
    }
}

/// How a level's colliders take part in rapier.
#[derive(Clone, Copy, Default)]
pub(crate) struct Membership {
    context: Option<Entity>,
    /// Whether rapier calls [`LevelHooks`]. A game's own hooks are not shown our colliders otherwise.
    hooked: bool,
    warned: bool,
}

impl Membership {
    /// Spawns a part with a collider of this size, and the level's scale.
    pub(crate) fn spawn(
        self,
        world: &mut World,
        part: impl Bundle,
        Body { solidity, outline, grip, enabled }: Body,
        (size, scale): (Vec2, Vec2),
    ) -> Entity {
        let collider = (shapes::collider(outline, size, scale), Footing(solidity));
        let hooks = match solidity {
            _ if !self.hooked => ActiveHooks::empty(),
            Solidity::Sensor => ActiveHooks::FILTER_INTERSECTION_PAIR,
            Solidity::OneWay => {
                ActiveHooks::FILTER_CONTACT_PAIRS | ActiveHooks::MODIFY_SOLVER_CONTACTS
            }
            _ => ActiveHooks::MODIFY_SOLVER_CONTACTS,
        };
        // A player with a collider and no body counts as static. So does the level, which only
        // the hooks can tell from it.
        let mut senses = ActiveCollisionTypes::default() | ActiveCollisionTypes::KINEMATIC_STATIC;
        senses.set(ActiveCollisionTypes::STATIC_STATIC, self.hooked);
        let entity = match (solidity, self.context.map(RapierContextEntityLink)) {
            (Solidity::Sensor, Some(link)) => {
                world.spawn((part, collider, hooks, link, Sensor, senses))
            }
            (Solidity::Sensor, None) => world.spawn((part, collider, hooks, Sensor, senses)),
            (_, Some(link)) => world.spawn((part, collider, hooks, link)),
            (_, None) => world.spawn((part, collider, hooks)),
        }
        .id();
        // The game's observers have run, and may have despawned it or given it a friction.
        if let Ok(mut part) = world.get_entity_mut(entity) {
            if grip != 1.0 {
                part.insert_if_new(shapes::friction(grip));
            }
            if !enabled {
                part.insert((Off, ColliderDisabled));
            }
        }
        entity
    }
}

/// Puts each level in the context that its entity is linked to, or else in the default one.
fn join_context(
    mut commands: Commands,
    hooked: Option<Res<hooks::InUse>>,
    contexts: Query<(Entity, Has<DefaultRapierContext>), With<RapierConfiguration>>,
    mut levels: Query<(Entity, &mut LevelState, Option<&RapierContextEntityLink>)>,
) {
    for (level, mut state, link) in &mut levels {
        let default = || contexts.iter().find(|context| context.1).map(|context| context.0);
        let context = link.map_or_else(default, |link| contexts.contains(link.0).then_some(link.0));
        let (old, missing) = (state.physics, context.is_none() && state.feed.is_some());
        if missing && !old.warned {
            warn!(
                "level {level}: rapier has no context for its colliders; give the level a \
                 RapierContextEntityLink to an entity that is one"
            );
        }
        if let Some(context) = context.filter(|&it| Some(it) != old.context) {
            // rapier hands a new link down to all that hangs from an entity.
            for root in state.feed.iter().flat_map(|feed| feed.roots()) {
                commands.entity(root).try_insert(RapierContextEntityLink(context));
            }
        }
        state.physics = Membership { context, hooked: hooked.is_some(), warned: missing };
    }
}

/// rapier's own copies of the colliders and bodies.
#[derive(SystemParam)]
struct Contexts<'w, 's>(
    Query<
        'w,
        's,
        (
            &'static mut RapierContextSimulation,
            &'static mut RapierContextColliders,
            &'static mut RapierRigidBodySet,
        ),
    >,
);
