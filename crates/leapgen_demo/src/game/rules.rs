//! Scores, hearts, power-ups, and how a run ends.

use bevy::prelude::*;
use bevy_leapgen::data::ItemKind;
use bevy_leapgen::motion::Event;
use bevy_leapgen::{
    Character, CharacterEvent, CharacterPlaced, Level, LevelItem, OriginMoved, Placement,
};
use bevy_leapgen_egui::Panels;

use super::start::load_stage;
use super::{Game, Hero, Phase, Run};
use crate::audio::Sound;
use crate::draw::{GOLD, Particles, Sheet};
use crate::screens::Screen;
use crate::storage::Saved;

const COIN: u32 = 10;
const STOMP: u32 = 50;
const TREASURE: u32 = 100;
/// For the first flag. The second is worth twice that, and so on.
const FLAG: u32 = 250;
const COINS_PER_HEART: u32 = 100;
const COINS_PER_BAG: u32 = 10;
const MAGNET_SECONDS: f32 = 15.0;
/// In art pixels, and art pixels a second.
const MAGNET_REACH: f32 = 64.0;
const MAGNET_PULL: f32 = 320.0;
const DYING_SECONDS: f32 = 0.9;
const CHEERING_SECONDS: f32 = 1.5;

/// Takes up play when the hero is put in a level, whether a menu or a tuning panel asked for it.
pub(super) fn begin(
    mut placed: MessageReader<CharacterPlaced>,
    (level, mut hero): (Single<&Level>, Single<(Entity, &mut Character), With<Hero>>),
    (mut run, saved): (ResMut<Run>, Res<Saved>),
    mut screen: ResMut<NextState<Screen>>,
) {
    let (entity, character) = &mut *hero;
    for message in placed.read().filter(|message| message.character == *entity) {
        // Settings that failed at the start may have been mended since.
        let mended = run.phase == Phase::Loading && message.placement == Placement::Retuned;
        let starts = message.placement == Placement::Start || mended;
        if starts && !std::mem::take(&mut run.advancing) {
            if run.phase == Phase::Over {
                (*screen).set_if_neq(Screen::Playing);
            }
            let Run { game, attract, autopilot, stage, .. } = *run;
            *run = Run {
                game,
                attract,
                autopilot,
                stage,
                seed: level.seed.wrapping_sub(stage.into()),
                hearts: game.hearts(),
                assisted: stage > 0,
                to_beat: [false, true].map(|assisted| saved.best(game, assisted)),
                origin: character.state().map(|state| state.position).unwrap_or_default(),
                stock: run.stock.take(),
                ..default()
            };
            character.shields = 0;
        }
        let resumes = matches!(run.phase, Phase::Dying | Phase::Cheering) && run.hearts > 0;
        if starts || resumes {
            run.enter(Phase::Playing);
        }
    }
}

impl Run {
    fn earn(&mut self, points: u32) -> String {
        self.points = self.points.saturating_add(points);
        format!("+{points}")
    }

    /// True if they earn a heart.
    fn add_coins(&mut self, count: u32) -> bool {
        self.earn(count * COIN);
        self.coins += count;
        let heart = self.coins % COINS_PER_HEART < count && self.hearts < self.game.hearts();
        self.hearts += u32::from(heart);
        heart
    }
}

pub(super) fn score(
    mut events: MessageReader<CharacterEvent>,
    mut hero: Single<(Entity, &mut Character), With<Hero>>,
    (mut run, panels): (ResMut<Run>, Res<Panels>),
    mut particles: ResMut<Particles>,
) {
    let (entity, character) = &mut *hero;
    for message in events.read().filter(|message| message.character == *entity) {
        let item = message.item.as_ref().map(|item| (item.kind, item.name.as_str()));
        let mut above_box = |icon| {
            particles.icon(message.position + Vec2::Y * 12.0, Vec2::Y * 130.0, Sheet::Power, icon)
        };
        let label = match (message.event, item) {
            _ if run.phase != Phase::Playing => None,
            (Event::Collected(_), Some((ItemKind::Coin, _))) => {
                run.add_coins(1).then(|| "Extra heart!".into())
            }
            (Event::Collected(_), Some((ItemKind::Treasure, _))) => Some(run.earn(TREASURE)),
            (Event::Collected(_), Some((ItemKind::Checkpoint, _))) => Some("Checkpoint".into()),
            // No power-up touches how the hero moves, so none can void the proof.
            (Event::Collected(_), Some((ItemKind::PowerUp, "shield"))) => {
                above_box(0);
                character.shields += 1;
                Some("Shield!".into())
            }
            (Event::Collected(_), Some((ItemKind::PowerUp, "magnet"))) => {
                above_box(1);
                run.magnet = MAGNET_SECONDS;
                Some("Magnet!".into())
            }
            (Event::Collected(_), Some((ItemKind::PowerUp, _))) => {
                above_box(2);
                Some(if run.add_coins(COINS_PER_BAG) {
                    "Extra heart!".into()
                } else {
                    format!("{COINS_PER_BAG} coins!")
                })
            }
            // One that comes back could be bounced on for ever.
            (Event::Stomped(_), _)
                if message.thing.as_ref().is_some_and(|it| it.returns.is_some()) =>
            {
                None
            }
            (Event::Stomped(_), _) => Some(run.earn(STOMP)),
            (Event::Jumped, _) => {
                run.jumps += 1;
                None
            }
            (Event::Died, _) => {
                // A designer with a hand on a slider is not sent to the game-over screen.
                run.assisted |= panels.open;
                run.hearts = run.hearts.saturating_sub(u32::from(!run.attract && !panels.open));
                run.enter(Phase::Dying);
                None
            }
            (Event::Finished, _) => {
                run.enter(Phase::Cheering);
                let points = FLAG * (run.stage + 1);
                Some(run.earn(points))
            }
            _ => None,
        };
        label.into_iter().for_each(|label| particles.label(message.position, label));
    }
    if let Some(state) = character.state().filter(|_| run.phase == Phase::Playing) {
        let gone = state.position - run.origin;
        run.distance =
            run.distance.max(if run.game == Game::Terrain { gone.x } else { gone.y } as u32);
    }
}

pub(super) fn pull_coins(
    hero: Single<&Transform, With<Hero>>,
    items: Query<(Entity, &LevelItem, &GlobalTransform)>,
    (mut run, mut particles, time): (ResMut<Run>, ResMut<Particles>, Res<Time>),
    (mut moves, mut sounds): (MessageReader<OriginMoved>, MessageWriter<Sound>),
    mut commands: Commands,
) {
    let (hero, step) = (hero.translation.truncate(), MAGNET_PULL * time.delta_secs());
    let shift: Vec2 = moves.read().map(|moved| moved.offset).sum();
    run.pulled.iter_mut().for_each(|coin| *coin = (*coin + shift).move_towards(hero, step));
    for _ in 0..run.pulled.extract_if(.., |coin| coin.distance(hero) < 6.0).count() {
        run.add_coins(1);
        particles.sparkles(hero, 3, GOLD);
        sounds.write_batch((!run.attract).then_some(Sound::Coin));
    }
    if run.magnet > 0.0 && run.phase == Phase::Playing {
        for (entity, thing, place) in &items {
            let at = place.translation().truncate();
            if thing.item.kind == ItemKind::Coin && at.distance(hero) < MAGNET_REACH {
                commands.entity(entity).try_despawn();
                run.pulled.push(at);
            }
        }
    }
}

/// Runs the clocks, and moves on from a death or a flag.
pub(super) fn advance(
    (mut level, mut hero): (Single<&mut Level>, Single<&mut Character, With<Hero>>),
    (mut run, mut saved, time): (ResMut<Run>, ResMut<Saved>, Res<Time>),
    (screen, mut next): (Res<State<Screen>>, ResMut<NextState<Screen>>),
    mut sounds: MessageWriter<Sound>,
    mut was_paused: Local<bool>,
) {
    let stopped = *screen != Screen::Playing && !run.attract;
    let paused = stopped || run.phase == Phase::Loading;
    // Only on a change, since the tuning panel has a pause button too.
    if std::mem::replace(&mut *was_paused, paused) != paused || (paused && !level.paused) {
        level.paused = paused;
    }
    run.assisted |= run.autopilot || run.stock.as_ref().is_some_and(|stock| !stock.is_fair(&level));
    // Whenever play stops, so that a run that is given up still counts.
    if !run.attract && (stopped || run.phase != Phase::Playing) {
        saved.record(run.game, run.assisted, run.score());
    }
    if level.paused {
        return;
    }
    let step = time.delta_secs();
    (run.age, run.phase_age, run.magnet) =
        (run.age + step, run.phase_age + step, (run.magnet - step).max(0.0));
    match run.phase {
        Phase::Dying if run.phase_age > DYING_SECONDS && run.hearts > 0 => hero.respawn(),
        Phase::Dying if run.phase_age > DYING_SECONDS => {
            run.enter(Phase::Over);
            sounds.write(Sound::Over);
            next.set(Screen::Over);
        }
        Phase::Cheering if run.phase_age > CHEERING_SECONDS => {
            (run.stage, run.advancing) = (run.stage + 1, true);
            load_stage(&mut run, &mut level);
        }
        _ => {}
    }
}

pub(super) fn record_on_exit(
    mut exits: MessageReader<AppExit>,
    run: Res<Run>,
    mut saved: ResMut<Saved>,
) {
    if exits.read().count() > 0 && !run.attract {
        saved.record(run.game, run.assisted, run.score());
    }
}
