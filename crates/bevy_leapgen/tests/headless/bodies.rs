//! The game's own bodies and queries in a level.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_leapgen::bevy_rapier2d::prelude::*;
use bevy_leapgen::data::ThingId;
use bevy_leapgen::prelude::*;
use bevy_leapgen::{LevelHooks, LevelStarted, OriginMoved};

use crate::arena::*;
use crate::game::*;
use crate::road::Road;

#[test]
fn in_leapgen_s_own_rapier_a_tile_is_a_metre_at_any_frame_rate_and_tile_size() {
    for (fps, tile) in RATES.into_iter().flat_map(|fps| [1.0, 16.0, 32.0].map(|tile| (fps, tile))) {
        let level = Level::new(Road::default()).with_tile_size(tile);
        let mut game =
            Game::start(app(fps, Budget::count(500), |_| {}), level, Character::default());
        game.until_ready();
        let at = Transform::from_xyz(8.0 * tile, 4.5 * tile, 0.0);
        let load = (RigidBody::Dynamic, Collider::cuboid(tile / 2.0, tile / 2.0), at);
        let (load, mut frames) = (game.app.world_mut().spawn(load).id(), 0);
        while game.app.world().get::<Transform>(load).unwrap().translation.y > 1.55 * tile {
            game.frames(1);
            frames += 1;
        }
        assert_near(frames as f32 / fps as f32, (2.0 * 3.0 / 9.81_f32).sqrt(), 0.04);
    }
}

#[test]
fn gravity_that_the_game_has_set_stays() {
    let set = |mut configuration: Single<&mut RapierConfiguration>| configuration.gravity.y = -5.0;
    let mut arena = Arena::new(Mode::Leapgen, 60.0, 1.0, |app| _ = app.add_systems(Startup, set));
    let world = arena.app.world_mut();
    assert_eq!(world.query::<&RapierConfiguration>().single(world).unwrap().gravity.y, -5.0);
}

#[test]
fn a_platform_carries_a_stack_of_crates_there_and_back_and_across_a_move_of_the_origin() {
    everywhere(|arena| {
        let ferry = arena.level_state().entity(ThingId::Platform { chunk: 1, index: 0 }).unwrap();
        arena.settings().paused = true;
        arena.seconds(0.1);
        let (x, level) = (arena.place_of(ferry).x, InLevel(arena.level));
        let loads = [4.5, 5.5].map(|y| arena.crate_at(x, y, level));
        arena.seconds(0.2);
        arena.settings().paused = false;
        arena.settings().streaming.origin_step = 2.0;
        arena.run(1);
        arena.watch(3.2, |arena| {
            if arena.at().x > 6.0 {
                arena.run(0);
            }
            for (load, height) in loads.into_iter().zip([0.69, 1.69]) {
                let over = arena.place_of(load) - arena.place_of(ferry);
                assert!(over.distance(Vec2::new(0.0, height)) < 0.15, "{over}");
            }
        });
    });
}

fn lay_planks(arena: &mut Arena, columns: std::ops::Range<i32>, row: i32) {
    for x in columns {
        let cell = arena.cell(x, row);
        arena.set_tile(cell, Tile::OneWay);
    }
    arena.frames(1);
}

fn assert_planks_are_one_way(arena: &mut Arena) {
    lay_planks(arena, 2..10, 2);
    let up = |speed: f32| Velocity::linear(Vec2::Y * speed * TILE);
    let slow = arena.crate_at(3.0, 1.5, up(7.5));
    let fast = arena.crate_at(5.0, 1.5, (up(35.0), GravityScale(12.0), Ccd::enabled()));
    let short = arena.crate_at(7.0, 1.5, up(5.0));
    let dropped = arena.crate_at(9.0, 7.0, up(-20.0));
    arena.seconds(2.0);
    for (load, height) in [(slow, 3.5), (fast, 3.5), (short, 1.5), (dropped, 3.5)] {
        assert_near(arena.place_of(load).y, height, 0.03);
    }
}

#[test]
fn planks_are_one_way_for_the_game_s_bodies() {
    everywhere(assert_planks_are_one_way);
}

#[test]
fn a_game_s_own_hooks_can_call_the_level_s() {
    #[derive(SystemParam)]
    struct Own<'w, 's>(LevelHooks<'w, 's>);
    impl BevyPhysicsHooks for Own<'_, '_> {
        fn filter_contact_pair(&self, pair: PairFilterContextView) -> Option<SolverFlags> {
            self.0.filter_contact_pair(pair)
        }
        fn filter_intersection_pair(&self, pair: PairFilterContextView) -> bool {
            self.0.filter_intersection_pair(pair)
        }
        fn modify_solver_contacts(&self, pair: ContactModificationContextView) {
            self.0.modify_solver_contacts(pair);
        }
    }
    let plugin = RapierPhysicsPlugin::<Own>::pixels_per_meter(TILE);
    assert_planks_are_one_way(&mut Arena::new(Mode::Leapgen, 60.0, 1.0, |app| {
        _ = app.add_plugins(plugin)
    }));
}

#[test]
fn hooks_that_do_not_call_the_level_s_never_see_its_colliders() {
    #[derive(SystemParam)]
    struct Own;
    impl BevyPhysicsHooks for Own {
        fn modify_solver_contacts(&self, _: ContactModificationContextView) {
            panic!("the game asked for no hooks on these");
        }
    }
    let plugin = RapierPhysicsPlugin::<Own>::pixels_per_meter(TILE);
    let mut arena = Arena::new(Mode::Leapgen, 60.0, 1.0, |app| _ = app.add_plugins(plugin));
    lay_planks(&mut arena, 2..10, 2);
    let load = arena.crate_at(5.0, 4.0, ());
    arena.seconds(1.0);
    assert_near(arena.place_of(load).y, 3.5, 0.03);
}

#[test]
fn bodies_slide_over_the_seams_between_chunks_blocks_and_planks() {
    everywhere(|arena| {
        arena.put(-20.0, STANDING);
        lay_planks(arena, 2..4, 0);
        let cell = arena.cell(6, 0);
        arena.set_tile(cell, Tile::Box);
        let slippery = Friction { coefficient: 0.0, combine_rule: CoefficientCombineRule::Min };
        let more = (slippery, LockedAxes::ROTATION_LOCKED, GravityScale(6.0), Velocity::zero());
        let loads = [arena.crate_at(-3.0, 1.5, more), arena.crate_at(-5.0, 1.5, more)];
        arena.app.world_mut().entity_mut(loads[1]).insert(Collider::ball(16.0));
        arena.seconds(0.3);
        let velocity = Velocity::linear(arena.ahead(8.0, 0.0) * TILE);
        loads
            .into_iter()
            .for_each(|load| _ = arena.app.world_mut().entity_mut(load).insert(velocity));
        arena.watch(1.7, |arena| {
            for load in loads {
                let now = arena.app.world().get::<Velocity>(load).unwrap().linear;
                assert_near(now.x, velocity.linear.x, 0.01 * TILE);
                assert_near(arena.place_of(load).y, 1.5, 0.03);
            }
        });
    });
}

#[test]
fn a_body_in_the_level_waits_while_its_chunk_is_gone() {
    for mode in Mode::ALL {
        let mut arena = Arena::new(mode, 60.0, 1.0, |_| {});
        let level = InLevel(arena.level);
        let (left, ahead) = (arena.crate_at(3.0, 1.5, level), arena.crate_at(303.0, 3.0, level));
        let (loose, own) =
            (arena.crate_at(6.0, 1.5, ()), arena.crate_at(8.0, 4.0, (level, RigidBodyDisabled)));
        arena.seconds(1.0);
        assert_eq!(arena.place_of(ahead).y, 3.0);
        for x in [300.0, 0.0] {
            arena.put(x, STANDING);
            arena.seconds(3.0);
            assert_near(arena.place_of(left).y, 1.5, 0.03);
            assert_near(arena.place_of(ahead).y, 1.5, 0.03);
        }
        assert!(arena.place_of(loose).y < 0.0 && arena.place_of(own).y == 4.0);
        assert!(!arena.app.world().entity(left).contains::<RigidBodyDisabled>());
    }
}

#[test]
fn the_level_s_sensors_report_to_a_kinematic_player_with_or_without_a_body() {
    #[derive(Resource, Default)]
    struct Met(Vec<[Entity; 2]>);
    fn note(mut met: ResMut<Met>, mut events: MessageReader<CollisionEvent>) {
        for event in events.read() {
            if let CollisionEvent::Started(first, second, _) = *event {
                met.0.push([first, second]);
            }
        }
    }
    for (mode, has_body) in Mode::ALL.into_iter().flat_map(|mode| [(mode, true), (mode, false)]) {
        let mut arena = Arena::new(mode, 144.0, 1.0, |app| {
            _ = app.init_resource::<Met>().add_systems(Update, note)
        });
        let coin = arena.level_state().entity(ThingId::Item { chunk: 1, index: 0 }).unwrap();
        // Events that a game turns on for a sensor are not about the ground that it lies in.
        let (grown, events) = (Collider::ball(20.0), ActiveEvents::COLLISION_EVENTS);
        arena.app.world_mut().entity_mut(coin).insert((grown, events));
        let player = arena.spawn(3.0, 1.6, (Collider::ball(12.0), events));
        if has_body {
            arena.app.world_mut().entity_mut(player).insert(RigidBody::KinematicPositionBased);
        }
        arena.drift(player, 5.0, 0.0);
        arena.seconds(1.0);
        let met = &arena.app.world().resource::<Met>().0;
        assert!(met.len() == 1 && met[0].contains(&coin) && met[0].contains(&player), "{met:?}");
    }
}

#[test]
fn a_part_that_the_game_gives_a_body_falls_with_its_collider() {
    let mut arena = Arena::new(Mode::Variable, 60.0, 1.0, |_| {});
    let cell = arena.cell(4, 5);
    arena.set_tile(cell, Tile::Box);
    arena.frames(1);
    let block = arena.found_at(arena.world(4.5, 5.5))[0];
    arena.app.world_mut().entity_mut(block).insert(RigidBody::Dynamic);
    arena.seconds(2.0);
    assert_near(arena.place_of(block).y, 1.5, 0.03);
}

#[test]
fn queries_find_each_part_where_it_is_drawn_on_every_frame() {
    fn check(
        context: ReadRapierContext,
        level: Single<&LevelState>,
        parts: Query<Entity, (With<Collider>, Or<(With<LevelPart>, With<InLevel>)>)>,
        (transforms, mut places): (bevy::transform::helper::TransformHelper, Local<Vec<Vec2>>),
        colliders: Query<(&Collider, Has<RapierColliderHandle>, Has<LevelPart>)>,
    ) {
        let context = context.single().unwrap();
        for place in places.drain(..) {
            assert!(
                found_at(&context, place).into_iter().all(|it| parts.contains(it))
                    || !level.is_ready()
            );
        }
        for part in parts.iter().filter(|_| level.is_ready()) {
            let (collider, known, is_part) = colliders.get(part).unwrap();
            let half = collider.as_cuboid().unwrap().half_extents();
            let center =
                transforms.compute_global_transform(part).unwrap().translation().truncate();
            for corner in [half - 0.25, 0.25 - half].into_iter().filter(|_| known || is_part) {
                assert!(found_at(&context, center + corner).contains(&part), "{center}");
            }
            places.push(center);
        }
    }
    for (mode, fps) in Mode::ALL.into_iter().flat_map(|mode| RATES.map(|fps| (mode, fps))) {
        let mut arena = Arena::new(mode, fps, 1.0, |app| {
            _ = app.add_systems(Update, check).add_systems(Last, check)
        });
        let level = InLevel(arena.level);
        arena.spawn(10.0, 6.0, (Collider::cuboid(16.0, 16.0), level));
        let door = arena.slab(20.0, 6.0, Vec2::ONE);
        arena.app.world_mut().entity_mut(door).insert(level);
        arena.seconds(0.1);
        arena.settings().streaming.origin_step = 7.0;
        arena.run(1);
        let mut moves = 0;
        for x in 0..12 {
            let cell = arena.cell(-x - 2, 0);
            arena.set_tile(cell, Tile::Empty);
            arena.watch(0.25, |arena| moves += arena.messages::<OriginMoved>().len());
        }
        arena.settings().seed += 1;
        arena.seconds(0.3);
        assert!(moves >= 3 && arena.level_state().is_ready());
    }
}

#[test]
fn a_rebuild_is_no_slower_while_time_is_paused() {
    let frames = |paused: bool| {
        let app = app(60.0, Budget::milliseconds(2.0), |app| Mode::Fixed.add_to(app));
        let level = Level::new(Road::default().with(|it| (it.width, it.rows) = (60, 50)));
        let mut game = Game::start(app, level, Character::default());
        game.until_ready();
        if paused {
            game.app.world_mut().resource_mut::<Time<Virtual>>().pause();
        }
        game.messages::<LevelStarted>();
        game.settings().seed += 1;
        game.until(|game| !game.messages::<LevelStarted>().is_empty());
        (1..).find(|_| {
            game.frames(1);
            game.level_state().is_ready()
        })
    };
    // With a debt that is never paid, each of its 3,000 and more colliders takes a frame.
    assert!(frames(true) < Some(1500) && frames(false) < Some(1500));
}
