use std::sync::Arc;
use std::sync::atomic::Ordering;

use bevy::diagnostic::DiagnosticsStore;
use bevy::prelude::*;
use bevy_leapgen::bevy_rapier2d::prelude::Collider;
use bevy_leapgen::data::{Chunk, DVec2, ErrorKind, Input, Status, ThingId};
use bevy_leapgen::motion::Recipe;
use bevy_leapgen::prelude::*;
use bevy_leapgen::{
    BudgetMode, ChunkReady, ChunkRemoved, GenerationFailed, LevelChunk, OriginMoved, Streaming,
};

use crate::game::*;
use crate::road::{BREATHS, Road};

fn teleport(game: &mut Game, x: f64) {
    let to = game.level_state().to_world(DVec2::new(x, 2.0));
    game.hero().get_mut::<Transform>().unwrap().translation = to.extend(1.0);
}

#[test]
fn every_budget_gives_the_level_that_a_recipe_gives_and_zero_still_makes_progress() {
    let sliced = Budget::milliseconds(0.25).with(|it| it.worker_threads = false);
    let at_once = Budget::default().with(|it| it.mode = BudgetMode::AllAtOnce);
    for level in endless_levels() {
        let expected = Recipe::new(level.generator.clone(), level.character.clone())
            .unwrap()
            .level(9, 3)
            .unwrap();
        for budget in [
            Budget::milliseconds(0.0),
            Budget::milliseconds(4.0),
            Budget::count(0),
            sliced.clone(),
            at_once.clone(),
        ] {
            let mut game =
                Game::start(app(60.0, budget, |_| {}), level.clone().with_seed(9), Autopilot);
            game.fly(|game| game.level_state().chunks().count() >= 3 && game.state().tick > 10);
            let streamed: Vec<Arc<Chunk>> = game.level_state().chunks().take(3).cloned().collect();
            assert_eq!(streamed, expected.chunks);
        }
    }
}

#[test]
fn a_count_is_shared_by_all_levels_and_is_never_exceeded() {
    let level = Level::new(Road::default().with(|it| it.rows = 6));
    let mut game = Game::start(app(60.0, Budget::count(7), |_| {}), level.clone(), Autopilot);
    game.app.world_mut().spawn(level);
    let mut before = 0;
    for _ in 0..150 {
        game.frames(1);
        let now = game.count::<LevelPart>() + game.count::<LevelChunk>();
        assert!(now.abs_diff(before) <= 7);
        before = now;
    }
    assert!(before > 250);
    let store = game.app.world().resource::<DiagnosticsStore>();
    assert!(store.get(&Budget::QUEUE_LENGTH).unwrap().values().any(|&length| length > 0.0));
    assert!(store.get(&Budget::TIME_SPENT).unwrap().values().any(|&time| time > 0.0));
}

#[test]
fn the_nearest_ground_comes_first_and_scenery_last() {
    #[derive(Resource, Default)]
    struct Order(Vec<(bool, u32)>);
    let note = |added: On<Add, LevelPart>,
                parts: Query<(&LevelPart, Has<Collider>)>,
                mut order: ResMut<Order>| {
        let (part, collider) = parts.get(added.entity).unwrap();
        order.0.push((!collider, part.chunk.index));
    };
    let app =
        app(60.0, Budget::count(3), |app| _ = app.init_resource::<Order>().add_observer(note));
    let streaming = Streaming::default().with(|it| it.tile_entities = true);
    let mut game = Game::start(
        app,
        Level::new(Road::default()).with_streaming(streaming),
        Character::default(),
    );
    game.frames(100);
    let order = &game.app.world().resource::<Order>().0;
    assert!(
        order.is_sorted() && order.contains(&(false, 1)) && order.contains(&(true, 1)),
        "{order:?}"
    );
}

#[test]
fn a_faster_focus_has_more_ground_ahead() {
    let ahead = |speed: f32| {
        let hero = Platformer::default().with(|it| it.run_speed = speed);
        let mut game = Game::new(Level::new(Road::default()).with_character(hero), Autopilot);
        game.frames(120);
        let mut roots = game.app.world_mut().query::<&LevelChunk>();
        roots.iter(game.app.world()).map(|it| it.chunk.area().max.x).fold(0.0, f64::max)
            - game.state().position.x
    };
    assert!(ahead(40.0) > ahead(3.0) + 30.0);
}

#[test]
fn after_a_teleport_the_character_waits_for_the_ground() {
    let mut game = Game::new(Level::new(Road::default()), Character::default());
    teleport(&mut game, 700.0);
    game.frames(10);
    assert!(!game.level_state().is_ready());
    assert!(game.state().position.distance(DVec2::new(700.0, 2.0)) < 1e-3);
    game.until_ready();
    game.frames(30);
    assert!(game.state().grounded && game.mishaps().deaths == 0);
}

#[test]
fn a_chunk_comes_back_less_what_was_collected_or_despawned_and_is_forgotten_far_behind() {
    let streaming = Streaming::default().with(|it| it.memory = 300.0);
    let mut game =
        Game::new(Level::new(Road::default()).with_streaming(streaming), Character::default());
    let first = game.level_state().chunks().next().unwrap().clone();
    let [low, high, tree] = [0, 1, 2].map(|index| ThingId::Item { chunk: 0, index });
    let felled = game.level_state().entity(tree).unwrap();
    game.app.world_mut().despawn(felled);
    game.hold(Input::RIGHT);
    game.frames(60);
    game.hold(Input::NONE);

    teleport(&mut game, 250.0);
    game.until(|game| game.messages::<ChunkRemoved>().iter().any(|it| it.index == 0));
    teleport(&mut game, 10.0);
    game.until(|game| game.messages::<ChunkReady>().iter().any(|it| it.chunk == first));
    assert_eq!(
        [low, high, tree].map(|id| game.level_state().entity(id).is_some()),
        [false, true, false]
    );

    teleport(&mut game, 500.0);
    game.until(|game| game.level_state().chunks().next().unwrap().index == 9);
    assert!(!game.level_state().is_used(low));
}

#[test]
fn the_origin_moves_and_neither_the_autopilot_nor_the_camera_notices() {
    let streaming = Streaming::default().with(|it| it.origin_step = 30.0);
    let mut game = Game::new(Level::new(Road::default()).with_streaming(streaming), Autopilot);
    let camera = game.app.world_mut().spawn(FollowCamera::new(game.hero)).id();
    game.frames(150);
    let on_screen = |game: &Game| {
        game.translation()
            - game.app.world().get::<Transform>(camera).unwrap().translation.truncate()
    };
    let (settled, mut moves) = (on_screen(&game), 0);
    for _ in 0..700 {
        let before = game.translation();
        game.frames(1);
        let offset: Vec2 = game.messages::<OriginMoved>().iter().map(|it| it.offset).sum();
        moves += u32::from(offset != Vec2::ZERO);
        assert!(
            (game.translation() - before - offset).distance(Vec2::X * 32.0 * 8.5 / 60.0) < 0.05
        );
        assert!(
            on_screen(&game).distance(settled) < 0.1 && game.translation().x.abs() < 31.0 * 32.0
        );
        let mut parts = game.app.world_mut().query::<(&LevelPart, &GlobalTransform)>();
        for (part, at) in parts.iter(game.app.world()) {
            assert!(
                at.translation()
                    .truncate()
                    .distance(game.level_state().to_world(part.area.center()))
                    < 0.01
            );
        }
    }
    assert!(moves >= 3 && *game.mishaps() == Mishaps::default());
}

#[test]
fn despawning_a_level_cleans_up_under_the_budget() {
    let mut game = Game::new(Level::new(Road::default().with(|it| it.rows = 100)), Autopilot);
    game.frames(10);
    let parts = game.count::<LevelPart>();
    assert!(parts > 2000 && game.colliders() > 2000);
    game.app.world_mut().despawn(game.level);
    game.frames(1);
    assert_eq!(game.count::<LevelPart>(), parts - 500);
    game.frames(10);
    assert_eq!(
        [
            game.count::<LevelPart>(),
            game.count::<LevelChunk>(),
            game.count::<Character>(),
            game.colliders()
        ],
        [0; 4]
    );
}

#[test]
fn a_panicking_generator_is_reported_and_what_there_is_can_still_be_played() {
    for budget in [Budget::default(), Budget::count(100)] {
        let mut game = Game::start(
            app(60.0, budget, |_| {}),
            Level::new(Road::default().with(|it| it.panics_at = 2)),
            Character::default(),
        );
        let mut failures = Vec::new();
        game.until(|game| {
            failures = game.messages::<GenerationFailed>();
            !failures.is_empty()
        });
        assert!(
            failures[0].error.kind == ErrorKind::Panicked
                && failures[0].error.cause.contains("out of tarmac")
        );
        game.until_ready();
        game.hold(Input::RIGHT);
        game.until(|game| game.state().status == Status::Dead);
        assert!(game.state().position.x > 40.0);
        game.until(|game| game.state().grounded);
    }
}

#[test]
fn work_that_a_new_setting_made_stale_is_cancelled() {
    for threads in [true, false] {
        let app = app(60.0, Budget::default().with(|it| it.worker_threads = threads), |_| {});
        let mut game = Game::start(
            app,
            Level::new(Road::default().with(|it| it.never_finishes = true)),
            Autopilot,
        );
        let breaths = || BREATHS.load(Ordering::Relaxed);
        let before = breaths();
        game.until(|_| breaths() > before + 10);
        game.settings().tune::<Road>(|it| it.never_finishes = false);
        game.fly(|game| game.state().tick > 600);
        let after = breaths();
        game.fly(|game| game.state().tick > 1200);
        assert_eq!(breaths(), after);
    }
}

#[test]
fn old_chunks_do_not_pile_up_under_a_budget_that_spawning_alone_uses_up() {
    let streaming = Streaming::default().with(|it| (it.tile_entities, it.radius) = (true, 8.0));
    let hero = Platformer::default().with(|it| it.run_speed = 40.0);
    let level = Level::new(Road::default().with(|it| it.width = 10));
    let level = level.with_character(hero).with_streaming(streaming);
    let mut game = Game::start(app(60.0, Budget::count(1), |_| {}), level, Autopilot);
    game.fly(|game| game.state().position.x > 600.0);
    assert!(game.count::<LevelChunk>() < 32);
}

#[test]
fn a_death_far_past_a_forgotten_checkpoint_respawns_on_ground_that_is_there() {
    let streaming = Streaming::default().with(|it| it.memory = 0.0);
    let raw = Terrain::default().with(|it| it.filter = false);
    for level in [Level::new(Road::default()), Level::new(raw)] {
        let mut game = Game::new(level.with_streaming(streaming.clone()), Character::default());
        game.hero().get_mut::<Transform>().unwrap().translation =
            Vec3::new(800.0, -5.0, 0.0) * 32.0;
        game.until(|game| game.mishaps().deaths == 1);
        game.frames(300);
        assert!(
            game.mishaps().deaths == 1 && game.state().grounded && game.state().position.x > 500.0
        );
    }
}

#[test]
fn a_focus_with_a_parent_moves_with_the_origin_once() {
    let mut game = Game::new(Level::new(Road::default()), Character::default());
    let rig = game.app.world_mut().spawn(Transform::from_scale(Vec3::splat(2.0))).id();
    game.hero()
        .remove::<Character>()
        .insert((ChildOf(rig), Transform::from_xyz(1000.0 * 16.0, 32.0, 0.0)));
    game.until_ready();
    game.hero().get_mut::<Transform>().unwrap().translation.x = 1100.0 * 16.0;
    game.frames(30);
    assert!(game.level_state().is_ready() && game.translation().length() < 1.0);
    assert!(game.level_state().to_level(Vec2::ZERO).distance(DVec2::new(1100.0, 2.0)) < 0.01);
}
