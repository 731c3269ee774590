//! A game's player gets what the stock character gets, with its keys pressed as a person would.

use bevy::prelude::*;
use bevy_leapgen::data::{DVec2, Input, Status};
use bevy_leapgen::motion::{Act, Event};
use bevy_leapgen::prelude::*;
use bevy_leapgen::{OwnPlayer, Placement, Snapshot};

use super::cast::{self, Game, Role};
use super::stages::{built, drawing, thing};

const JUMP: Input = Input::NONE.with(Input::JUMP, true);

/// Each example's player, at three frame rates.
fn roles() -> impl Iterator<Item = Role> {
    let at = |fps: f64| {
        cast::usual().map(|it| Role { name: format!("{} at {fps} fps", it.name), fps, ..it })
    };
    [30.0, 64.0, 144.0].into_iter().flat_map(at)
}

impl Game {
    /// Holds an input until something is so, and gives the greatest height on the way.
    #[track_caller]
    fn until(&mut self, input: Input, what: &str, done: impl Fn(&Self) -> bool) -> f64 {
        let mut highest = f64::MIN;
        for _ in 0..2000 {
            if done(self) {
                return highest;
            }
            self.frames(input, 1);
            highest = highest.max(self.place().y);
        }
        panic!("{}: never {what}; it is at {}", self.name, self.place());
    }

    fn stands_on(&self, top: f64) -> bool {
        self.state().grounded && (0.3..0.75).contains(&(self.place().y - top))
    }
}

#[test]
fn it_starts_collects_dies_comes_back_at_the_checkpoint_and_finishes() {
    for role in roles() {
        let mut level = Level::new(DrawnLevel::default());
        let rows = ["--S--o----^----C----------^------F-", "X", "X"];
        level.play_drawn("stage.txt", drawing(&rows));
        let mut game = Game::new(&role, level, role.fps);
        game.start().unwrap();
        assert!((game.place().x - 2.5).abs() < 0.1 && game.stands_on(2.0), "{}", role.name);

        let hurdle = |game: &mut Game, x: f64| {
            game.until(Input::RIGHT, "got near", |it| it.place().x > x - 2.0);
            game.until(Input::RIGHT.with(Input::JUMP, true), "got over", |it| {
                it.place().x > x + 1.5
            });
        };
        hurdle(&mut game, 10.0);
        game.until(Input::RIGHT, "came down", |it| it.state().grounded);
        // It may have come down past the flag.
        game.until(Input::LEFT, "went back", |it| it.place().x < 15.0);
        game.until(Input::RIGHT, "died", |it| it.saw(|event| event == Event::Died));
        let kinds: Vec<_> =
            game.events.iter().filter_map(|it| Some(it.item.as_ref()?.kind)).collect();
        assert_eq!(kinds, [ItemKind::Coin, ItemKind::Checkpoint], "{}", role.name);
        let grave = game.place();
        game.frames(Input::RIGHT, 20);
        assert!(
            (25.5..26.5).contains(&grave.x) && game.place().distance(grave) < 0.01,
            "{}",
            role.name
        );

        game.until(Input::NONE, "came back", |it| it.placements.contains(&Placement::Respawn));
        game.frames(Input::NONE, 20);
        assert!((11.0..20.0).contains(&game.place().x) && game.stands_on(2.0), "{}", role.name);
        hurdle(&mut game, 26.0);
        game.until(Input::RIGHT, "finished", |it| it.saw(|event| event == Event::Finished));
        assert!(
            game.saw(|it| it == Event::Jumped) && game.saw(|it| matches!(it, Event::Landed(_)))
        );
    }
}

#[test]
fn it_jumps_up_through_a_plank_and_stands_on_it() {
    for role in roles() {
        let mut game = built(&role, &["=======-", "-", "---S-", "X"], |_| {});
        game.until(JUMP, "got on to the plank", |it| it.stands_on(4.0));
        game.frames(Input::NONE, 40);
        assert!(game.stands_on(4.0), "{}", role.name);
        game.until(Input::RIGHT, "walked off", |it| it.stands_on(1.0));
    }
}

#[test]
fn it_rides_lifts_ferries_and_belts() {
    for role in roles() {
        for kind in ["lift", "ferry"] {
            let rider = thing(kind, 10.5, 3.0);
            let floor = rider.clone();
            let mut game =
                built(&role, &["----------S-", "-", "-", "X"], |it| it.things.push(rider));
            let (mut farthest, start): (f64, _) = (0.0, game.place());
            for _ in 0..64 {
                game.frames(Input::NONE, 8);
                let slip =
                    game.place() - start - floor.motion.offset(game.level_state().tick() as f64);
                assert!(slip.length() < 0.35, "{} slipped {slip} on a {kind}", role.name);
                farthest = farthest.max(game.place().distance(start));
            }
            assert!(farthest > 4.5);
        }
        let mut game = built(&role, &["----------S-", ">"], |_| {});
        let start = game.place();
        game.frames(Input::NONE, 64);
        let speed = (game.place() - start).x / f64::from(Tile::BeltRight.belt());
        assert!((0.9..1.1).contains(&speed), "{}: {speed}", role.name);
    }
}

#[test]
fn it_stomps_enemies_bounces_off_springs_and_breaks_bricks() {
    for role in roles() {
        let drop = |game: &mut Game| game.character().act(Act::Teleport(DVec2::new(10.5, 5.0)));
        let mut enemy = thing("walker", 10.5, 1.625);
        enemy.motion = default();
        let mut game = built(&role, &["-S-", "X"], |it| it.things.push(enemy));
        drop(&mut game);
        game.until(Input::NONE, "stomped", |it| it.saw(|event| matches!(event, Event::Stomped(_))));
        let top = game.until(Input::NONE, "landed", |it| it.stands_on(1.0));
        assert!(top > 2.8 && game.state().status == Status::Playing, "{}: {top}", role.name);

        let mut spring = thing("spring", 10.5, 1.5);
        let Platformer { gravity, .. } = game.level_state().fit().unwrap().character;
        spring.launch = (2.0 * gravity * 7.0).sqrt();
        let mut game = built(&role, &["-S-", "X"], |it| it.things.push(spring));
        drop(&mut game);
        let bounces =
            |it: &Game| it.events.iter().filter(|it| matches!(it.event, Event::Bounced(_))).count();
        game.until(Input::NONE, "bounced", |it| bounces(it) == 1);
        let height = game.until(Input::NONE, "bounced again", |it| bounces(it) == 2) - 2.0;
        assert!((6.7..8.0).contains(&height), "{}: {height}", role.name);

        let mut game = built(&role, &["-b-", "-", "-", "-S-", "X"], |_| {});
        game.until(JUMP, "broke the brick", |it| it.saw(|event| matches!(event, Event::Broke(_))));
    }
}

#[test]
fn it_is_held_until_the_ground_is_there_and_while_the_level_is_paused() {
    for role in cast::usual() {
        let mut game = Game::new(&role, Level::new(cast::short()), role.fps);
        game.app.insert_resource(Budget::count(1));
        let at = |game: &Game| game.app.world().get::<Transform>(game.hero).unwrap().translation;
        game.frames(Input::RIGHT, 2);
        let spawned = at(&game);
        game.frames(Input::RIGHT, 60);
        assert!(!game.level_state().is_ready() && at(&game) == spawned, "{}", role.name);
        game.app.insert_resource(Budget::count(100_000));
        game.frames(Input::NONE, 1);
        game.start().unwrap();
        game.frames(Input::NONE, 10);

        let floor = game.place().y;
        game.frames(JUMP, 8);
        game.settings().paused = true;
        game.frames(JUMP, 2);
        let (held, tick) = (game.place(), game.level_state().tick());
        game.frames(JUMP, 60);
        assert!(game.place().distance(held) < 1e-3 && game.level_state().tick() == tick);
        game.settings().paused = false;
        let top = game.until(JUMP, "landed", |it| it.state().grounded);
        assert!(held.y > floor + 1.0 && top > held.y + 0.8, "{}: {top} from {held}", role.name);
    }
}

#[test]
fn acts_and_snapshots_move_it_and_the_game_may_too() {
    for role in cast::usual() {
        let mut game = built(&role, &["-S--------XXX-", "X"], |_| {});
        let (snapshot, start) =
            (Snapshot::take(game.app.world(), game.level).unwrap(), game.place());
        game.character().act(Act::MoveBy(DVec2::X * 2.0));
        game.frames(Input::NONE, 4);
        assert!((game.place().x - start.x - 2.0).abs() < 0.05, "{}", role.name);

        let far = game.level_state().to_world(start + DVec2::X * 30.0);
        game.app.world_mut().get_mut::<Transform>(game.hero).unwrap().translation = far.extend(1.0);
        game.frames(Input::NONE, 4);
        assert!((game.state().position.x - start.x - 30.0).abs() < 0.1, "{}", role.name);

        snapshot.restore(game.app.world_mut(), game.level).unwrap();
        game.frames(Input::NONE, 4);
        assert!(game.place().distance(start) < 0.05, "{}", role.name);
        game.character().act(Act::Kill);
        game.until(Input::NONE, "came back", |it| it.placements.contains(&Placement::Respawn));

        game.app.world_mut().entity_mut(game.level).remove::<OwnPlayer>();
        game.frames(Input::NONE, 2);
        assert!(!game.app.world().entity(game.hero).contains::<Character>());
    }
}

#[test]
fn rapiers_controller_is_not_snagged_by_a_flat_floor_or_its_joins() {
    use bevy_rapier2d::prelude::*;
    let level_off =
        |hero: Single<(&mut KinematicCharacterController, &KinematicCharacterControllerOutput)>| {
            let (mut controller, output) = hero.into_inner();
            controller.translation.iter_mut().filter(|_| output.grounded).for_each(|it| it.y = 0.0);
        };
    let system = move |app: &mut App| {
        _ = app.add_systems(PostUpdate, level_off.before(PhysicsSet::SyncBackend))
    };
    let mut snags = 0;
    for role in cast::all().into_iter().take(3).flat_map(|it| [it.clone().plus(system), it]) {
        let mut game = built(
            &role,
            &["-S-", "XXXXXIIXXXXIXXXXXXXX???XXXXXXXXIIIIIIIXXXXX?XXXXXXXXXXXXXXXIX"],
            |_| {},
        );
        game.until(Input::RIGHT, "set off", |it| it.place().x > 4.0);
        let (start, mut wanted) = (game.place().x, 0.0);
        while wanted < 70.0 {
            game.frames(Input::RIGHT, 1);
            let output =
                game.app.world().get::<KinematicCharacterControllerOutput>(game.hero).unwrap();
            snags +=
                usize::from(output.effective_translation.x < output.desired_translation.x / 2.0);
            wanted += f64::from(output.desired_translation.x) / 32.0;
        }
        assert!((game.place().x - start - wanted).abs() < 1.0, "{}: {}", role.name, game.place());
    }
    assert!(snags > 0, "rapier no longer snags, so nothing needs to be made up");
}
