//! The whole demo without a window, driven by synthetic input.

use std::time::{Duration, Instant};

use bevy::input::gamepad::{
    GamepadConnection, GamepadConnectionEvent, RawGamepadAxisChangedEvent,
    RawGamepadButtonChangedEvent, RawGamepadEvent,
};
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::TimeUpdateStrategy;
use bevy::window::WindowFocused;
use bevy_leapgen::bevy_rapier2d::prelude::{Collider, RapierContextColliders};
use bevy_leapgen::data::State as Motion;
use bevy_leapgen::motion::Platformer;
use bevy_leapgen::{Character, Ghost, Level, LevelChunk};

use crate::draw::Pooled;
use crate::game::{Game, Hero, Phase, Run, Start};
use crate::screens::Screen;
use crate::storage::{Saved, Store};
use crate::{Args, files};

struct Demo {
    app: App,
    gamepad: Entity,
}

impl Demo {
    fn new(game: Option<Game>) -> Self {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, StatesPlugin, TransformPlugin, bevy::input::InputPlugin));
        app.add_plugins((WindowPlugin::default(), AssetPlugin::default())).init_asset::<Image>();
        app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs(1) / 30));
        app.insert_resource(Args { game, seed: Some(7), ..default() })
            .insert_resource(files::Files(vec![]));
        let mut panels = bevy_leapgen_egui::Panels::default();
        panels.open = false;
        app.insert_resource(panels).init_resource::<Store>().add_plugins(crate::demo);
        app.finish();
        app.cleanup();
        let gamepad = app.world_mut().spawn_empty().id();
        let connection =
            GamepadConnection::Connected { name: "test".into(), vendor_id: None, product_id: None };
        app.world_mut().write_message(GamepadConnectionEvent::new(gamepad, connection));
        let mut demo = Self { app, gamepad };
        demo.until("the first level", |demo| demo.run().phase == Phase::Playing);
        demo
    }

    fn run(&self) -> &Run {
        self.app.world().resource()
    }

    fn saved(&self) -> &Saved {
        self.app.world().resource()
    }

    fn screen(&self) -> Screen {
        *self.app.world().resource::<State<Screen>>().get()
    }

    fn hero(&mut self) -> Motion {
        let world = self.app.world_mut();
        *world.query_filtered::<&Character, With<Hero>>().single(world).unwrap().state().unwrap()
    }

    fn count<F: bevy::ecs::query::QueryFilter>(&mut self) -> usize {
        self.app.world_mut().query_filtered::<(), F>().iter(self.app.world()).count()
    }

    fn frames(&mut self, count: u32) {
        (0..count).for_each(|_| self.app.update());
    }

    /// Levels are made on another thread, so the wait is bounded by the clock rather than in frames.
    fn until(&mut self, what: &str, done: impl Fn(&mut Self) -> bool) {
        let start = Instant::now();
        while !done(self) {
            assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting for {what}");
            self.app.update();
        }
    }

    fn start(&mut self, start: Start) {
        self.app.world_mut().write_message(start);
        self.frames(2);
        self.until("the level", |demo| demo.run().phase == Phase::Playing);
    }

    fn press(&mut self, buttons: &[GamepadButton]) {
        for (&button, value) in buttons.iter().flat_map(|button| [(button, 1.0), (button, 0.0)]) {
            let event = RawGamepadButtonChangedEvent::new(self.gamepad, button, value);
            self.app.world_mut().write_message(RawGamepadEvent::Button(event));
            self.frames(2);
        }
    }

    fn tilt(&mut self, x: f32) {
        let event = RawGamepadAxisChangedEvent::new(self.gamepad, GamepadAxis::LeftStickX, x);
        self.app.world_mut().write_message(RawGamepadEvent::Axis(event));
        self.frames(4);
    }
}

#[test]
fn a_gamepad_works_the_menus_and_the_hero() {
    use GamepadButton::{DPadDown, DPadLeft, DPadRight, DPadUp, East, South};
    let mut demo = Demo::new(None);
    demo.press(&[DPadDown, South]);
    assert_eq!(demo.screen(), Screen::Options);
    demo.press(&[DPadLeft, DPadLeft, East]);
    assert_eq!(
        (demo.screen(), demo.saved().effects),
        (Screen::Title, Saved::default().effects - 2)
    );

    demo.press(&[DPadRight, DPadRight]);
    demo.tilt(1.0);
    demo.tilt(0.0);
    demo.press(&[South]);
    demo.until("the game", |demo| {
        demo.run().phase == Phase::Playing && demo.screen() == Screen::Playing
    });
    assert_eq!(
        (demo.run().game, demo.run().jumps),
        (Game::Terrain, 0),
        "the press that chose it is not a jump"
    );

    let start = demo.hero().position;
    demo.tilt(1.0);
    demo.tilt(0.0);
    demo.press(&[South]);
    assert!(demo.hero().position.x > start.x + 0.3);
    assert_eq!(demo.run().jumps, 1);

    demo.press(&[GamepadButton::Start]);
    let paused = demo.hero();
    demo.frames(10);
    assert_eq!((demo.screen(), demo.hero()), (Screen::Paused, paused));
    demo.press(&[DPadUp, South]);
    assert!(demo.screen() == Screen::Title && demo.run().attract);
}

#[test]
fn switching_games_fifty_times_leaks_no_entities_or_colliders() {
    let mut demo = Demo::new(Some(Game::Jumper));
    let census = |demo: &mut Demo| {
        demo.start(Start::Play(Game::Terrain));
        let level = demo
            .app
            .world_mut()
            .query_filtered::<Entity, With<Level>>()
            .single(demo.app.world())
            .unwrap();
        demo.until("old chunks to go and new ones to come", |demo| {
            let before = demo.count::<Without<Pooled>>();
            demo.frames(60);
            let stale = demo
                .app
                .world_mut()
                .query::<&LevelChunk>()
                .iter(demo.app.world())
                .any(|it| it.level != level);
            !stale && before == demo.count::<Without<Pooled>>()
        });
        let world = demo.app.world_mut();
        let in_rapier =
            world.query::<&RapierContextColliders>().single(world).unwrap().colliders.len();
        [
            demo.count::<Without<Pooled>>(),
            demo.count::<With<Collider>>(),
            in_rapier,
            demo.count::<With<Pooled>>(),
        ]
    };
    let before = census(&mut demo);
    assert!(before.iter().all(|&count| count > 0), "{before:?}");
    for game in Game::ALL.into_iter().cycle().take(50) {
        demo.start(Start::Play(game));
        demo.press(&[GamepadButton::North]);
        assert_eq!((demo.run().game, demo.count::<With<Ghost>>()), (game, 1));
    }
    let after = census(&mut demo);
    assert_eq!(after[..3], before[..3], "entities, colliders, and colliders in rapier");
    assert!(
        after[3].abs_diff(before[3]) < 40,
        "the sprites differ only by what drifts through the view"
    );
}

#[test]
fn the_autopilot_reaches_a_flag_and_its_score_is_kept_apart() {
    let mut demo = Demo::new(Some(Game::Pathfirst));
    demo.press(&[GamepadButton::LeftTrigger]);
    demo.until("the second level", |demo| {
        demo.run().stage == 1 && demo.run().phase == Phase::Playing
    });
    assert_eq!(demo.run().hearts, Game::Pathfirst.hearts());
    assert!(demo.saved().best(Game::Pathfirst, true) >= 250);
    assert_eq!(demo.saved().best(Game::Pathfirst, false), 0);

    demo.press(&[GamepadButton::LeftTrigger]);
    demo.start(Start::Retry);
    assert_eq!(
        (demo.run().stage, demo.run().seed, demo.run().score(), demo.run().assisted),
        (0, 7, 0, false)
    );
}

#[test]
fn a_changed_setting_marks_the_score_and_a_ghost_does_not() {
    let mut demo = Demo::new(Some(Game::Terrain));
    demo.press(&[GamepadButton::North]);
    demo.frames(30);
    assert!(!demo.run().assisted);
    let world = demo.app.world_mut();
    world
        .query::<&mut Level>()
        .single_mut(world)
        .unwrap()
        .tune_character(|it: &mut Platformer| it.jump_height = 5.0);
    demo.frames(1);
    assert!(demo.run().assisted);
}

#[test]
fn a_magnet_takes_the_coins_near_the_hero_and_the_proof_still_holds() {
    let coins = |magnet: f32| {
        let mut demo = Demo::new(Some(Game::Terrain));
        let mut run = demo.app.world_mut().resource_mut::<Run>();
        (run.magnet, run.autopilot) = (magnet, true);
        demo.until("150 tiles", |demo| demo.run().distance > 150);
        assert_eq!(demo.run().hearts, Game::Terrain.hearts());
        demo.run().coins
    };
    let (with, without) = (coins(1000.0), coins(0.0));
    assert!(with > without + 2, "{with} against {without}");
}

#[test]
fn every_button_of_the_pause_menu_is_reached_with_the_d_pad() {
    use GamepadButton::{DPadDown as Down, DPadRight as Right};
    let mut demo = Demo::new(Some(Game::Jumper));
    demo.press(&[GamepadButton::Start]);
    for (step, button) in [Down, Right, Down, Down, Down, Right, Down, Down].into_iter().enumerate()
    {
        demo.press(&[button]);
        assert_eq!(demo.app.world().resource::<crate::screens::Menu>().focus, (step + 1) % 8);
    }
}

#[test]
fn the_demo_leaves_a_pause_from_the_tuning_panel_alone() {
    let mut demo = Demo::new(Some(Game::Jumper));
    let world = demo.app.world_mut();
    world.query::<&mut Level>().single_mut(world).unwrap().paused = true;
    let before = demo.hero();
    demo.frames(10);
    assert_eq!(demo.hero(), before);
}

#[test]
fn the_height_counts_between_landings_too() {
    let mut demo = Demo::new(Some(Game::Jumper));
    demo.until("the top of the first bounce", |demo| demo.hero().velocity.y < 0.0);
    assert_eq!(demo.run().distance, Platformer::default().jump_height as u32);
}

#[test]
fn a_death_costs_no_heart_while_the_tuning_panel_is_open_but_marks_the_score() {
    let mut demo = Demo::new(Some(Game::Hopper));
    demo.press(&[GamepadButton::RightTrigger]);
    demo.tilt(-1.0);
    demo.until("a fall", |demo| demo.run().phase == Phase::Dying);
    demo.until("what follows", |demo| demo.run().phase != Phase::Dying);
    assert_eq!((demo.run().phase, demo.run().assisted), (Phase::Playing, true));
}

#[test]
fn an_arrow_that_is_bound_to_jump_only_moves_in_a_menu() {
    let mut demo = Demo::new(Some(Game::Jumper));
    demo.app
        .world_mut()
        .resource_mut::<Saved>()
        .keys
        .bind(crate::controls::Control::Jump, KeyCode::ArrowUp);
    demo.press(&[GamepadButton::Start]);
    demo.app.world_mut().write_message(KeyboardInput {
        key_code: KeyCode::ArrowUp,
        logical_key: Key::ArrowUp,
        state: bevy::input::ButtonState::Pressed,
        text: None,
        repeat: false,
        window: Entity::PLACEHOLDER,
    });
    demo.frames(3);
    assert_eq!(
        (demo.screen(), demo.app.world().resource::<crate::screens::Menu>().focus),
        (Screen::Paused, 7)
    );
}

#[test]
fn losing_the_focus_pauses() {
    let mut demo = Demo::new(Some(Game::Jumper));
    for (focused, screen) in
        [(false, Screen::Playing), (true, Screen::Playing), (false, Screen::Paused)]
    {
        demo.app.world_mut().write_message(WindowFocused { window: Entity::PLACEHOLDER, focused });
        demo.frames(2);
        assert_eq!(demo.screen(), screen);
    }
}
