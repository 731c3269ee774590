//! Keeps the options and best scores in the user's data folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::controls::Keys;
use crate::game::{Game, MoveSet, Skin};
use crate::screens::Notice;

const VERSION: u32 = 1;
/// The top step of a volume setting.
pub(crate) const LOUDEST: u8 = 10;

pub(super) fn plugin(app: &mut App) {
    let (saved, problem) = app.world_mut().resource_mut::<Store>().load();
    app.insert_resource(saved).insert_resource(problem.map(Notice::new).unwrap_or_default());
    app.add_systems(Last, store_changes);
}

#[derive(Resource, Clone, PartialEq, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Saved {
    version: u32,
    pub effects: u8,
    pub music: u8,
    pub muted: bool,
    pub shake: bool,
    pub fullscreen: bool,
    pub moves: MoveSet,
    pub skin: Skin,
    pub keys: Keys,
    pub best: BTreeMap<Game, u32>,
    /// Scores made with the autopilot or with changed settings.
    pub best_assisted: BTreeMap<Game, u32>,
}

impl Default for Saved {
    fn default() -> Self {
        Self {
            version: VERSION,
            effects: 7,
            music: 4,
            muted: false,
            shake: true,
            fullscreen: false,
            moves: default(),
            skin: default(),
            keys: default(),
            best: default(),
            best_assisted: default(),
        }
    }
}

impl Saved {
    pub fn best(&self, game: Game, assisted: bool) -> u32 {
        (if assisted { &self.best_assisted } else { &self.best }).get(&game).copied().unwrap_or(0)
    }

    pub fn record(&mut self, game: Game, assisted: bool, score: u32) {
        if score > self.best(game, assisted) {
            (if assisted { &mut self.best_assisted } else { &mut self.best }).insert(game, score);
        }
    }
}

/// Where [`Saved`] is kept. With no path, nothing is.
#[derive(Resource, Default)]
pub(crate) struct Store {
    path: Option<PathBuf>,
    written: Saved,
}

impl Store {
    pub fn new(folder: Option<&Path>) -> Self {
        Self { path: folder.map(|folder| folder.join("demo.ron")), written: default() }
    }

    /// What is stored, or the defaults and what to tell the player.
    fn load(&mut self) -> (Saved, Option<String>) {
        let Some(path) = self.path.clone().filter(|path| path.exists()) else { return default() };
        let cause = match read(&path) {
            Ok(Some(saved)) => {
                self.written = saved.clone();
                return (saved, None);
            }
            Ok(None) => {
                self.path = None;
                return (
                    default(),
                    Some("Your scores are from a newer version, and are left alone".into()),
                );
            }
            Err(cause) => cause,
        };
        warn!("{}: {cause}", path.display());
        let aside = (1..1000)
            .map(|n| path.with_extension(format!("damaged-{n}.ron")))
            .find(|aside| !aside.exists());
        let problem = match aside.filter(|aside| fs::rename(&path, aside).is_ok()) {
            Some(aside) => format!(
                "Damaged scores were set aside as {}",
                aside.file_name().unwrap_or_default().display()
            ),
            None => {
                self.path = None;
                "Your scores cannot be read, and new ones will not be kept".into()
            }
        };
        (default(), Some(problem))
    }

    fn save(&mut self, saved: &Saved) -> io::Result<()> {
        self.written = saved.clone();
        let Some(path) = &self.path else { return Ok(()) };
        let text = ron::ser::to_string_pretty(saved, default()).map_err(io::Error::other)?;
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        bevy_leapgen::io::write_atomically(path, text.as_bytes()).map_err(io::Error::other)
    }
}

/// `None` for the file of a later version.
fn read(path: &Path) -> Result<Option<Saved>, Box<dyn std::error::Error>> {
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }
    let text = fs::read_to_string(path)?;
    let text = text.trim_start_matches('\u{feff}');
    if ron::from_str::<Header>(text)?.version > VERSION {
        return Ok(None);
    }
    let saved: Saved = ron::from_str(text)?;
    Ok(Some(Saved {
        effects: saved.effects.min(LOUDEST),
        music: saved.music.min(LOUDEST),
        ..saved
    }))
}

pub(crate) fn store_changes(
    saved: Res<Saved>,
    mut store: ResMut<Store>,
    mut notice: ResMut<Notice>,
    mut told: Local<bool>,
) {
    if *saved != store.written
        && let Err(error) = store.save(&saved)
        && !std::mem::replace(&mut *told, true)
    {
        warn!("cannot write {:?}: {error}", store.path.clone().unwrap_or_default());
        *notice = Notice::new("Scores and options cannot be saved");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn store(folder: &Path) -> Store {
        Store::new(Some(folder))
    }

    #[test]
    fn what_is_saved_comes_back_with_assisted_scores_kept_apart() {
        let folder = tempfile::tempdir().unwrap();
        let mut saved = Saved { music: 0, ..default() };
        saved.keys.bind(crate::controls::Control::Jump, KeyCode::KeyJ);
        for (assisted, score) in [(false, 50), (true, 900), (false, 20)] {
            saved.record(Game::Hopper, assisted, score);
        }
        store(folder.path()).save(&saved).unwrap();
        assert_eq!(store(folder.path()).load(), (saved.clone(), None));
        assert_eq!((saved.best(Game::Hopper, false), saved.best(Game::Hopper, true)), (50, 900));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1, "no draft is left");
    }

    #[test]
    fn the_scores_and_options_of_version_1_open_whole() {
        let folder = tempfile::tempdir().unwrap();
        let text = include_str!("../tests/fixtures/v1/demo.ron");
        fs::write(folder.path().join("demo.ron"), text).unwrap();
        let (saved, problem) = store(folder.path()).load();
        assert_eq!((problem, saved.effects, saved.music), (None, 3, 9));
        assert!(saved.muted && !saved.shake && saved.fullscreen);
        assert_eq!((saved.moves, saved.skin), (MoveSet::WallJump, Skin::Cave));
        use KeyCode::{F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12};
        use {crate::controls::Control::*, Game::*};
        let controls =
            [Left, Right, Up, Down, Jump, Dash, Pause, Retry, ShowMe, Autopilot, Tune, Mute];
        let keys = [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12];
        assert_eq!(controls.map(|it| saved.keys.of(it).to_vec()), keys.map(|key| vec![key]));
        let scores = [Pathfirst, Jumper, Hopper, Terrain]
            .map(|game| (saved.best(game, false), saved.best(game, true)));
        assert_eq!(scores, [(1200, 0), (340, 5000), (56, 0), (7800, 9)]);
    }

    #[test]
    fn every_move_set_and_skin_of_version_1_is_read() {
        let moves = ron::from_str::<Vec<MoveSet>>("[Classic, DoubleJump, WallJump, Dash, All]");
        let skins = ron::from_str::<Vec<Skin>>("[Tour, Meadow, Cave, Sky]");
        assert_eq!((moves.unwrap().len(), skins.unwrap().len()), (5, 4));
    }

    #[test]
    fn each_damaged_file_is_set_aside_and_not_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let damage: [&[u8]; 2] = [b"(version: 1, best: {Hopp", b"\xff\xfe"];
        for bytes in damage {
            fs::write(folder.path().join("demo.ron"), bytes).unwrap();
            let mut store = store(folder.path());
            let (saved, problem) = store.load();
            assert!(problem.unwrap().contains("set aside"));
            store.save(&saved).unwrap();
        }
        assert_eq!(
            [1, 2].map(|n| fs::read(folder.path().join(format!("demo.damaged-{n}.ron"))).unwrap()),
            damage
        );
    }

    #[test]
    fn the_file_of_a_later_version_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let (path, text) =
            (folder.path().join("demo.ron"), "(version: 2, best: \"another shape\")");
        fs::write(&path, text).unwrap();
        let mut store = store(folder.path());
        assert!(store.load().1.unwrap().contains("newer"));
        store.save(&Saved { muted: true, ..default() }).unwrap();
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }

    #[test]
    fn a_folder_that_cannot_be_written_does_not_stop_the_game() {
        // Permissions do not hold root back, but a file in the folder's place does.
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut app = App::new();
        app.insert_resource(store(&file.path().join("data"))).add_plugins(plugin);
        app.world_mut().resource_mut::<Saved>().record(Game::Jumper, false, 10);
        app.update();
        assert!(app.world().resource::<Notice>().text.contains("cannot be saved"));
        assert_eq!(app.world().resource::<Saved>().best(Game::Jumper, false), 10);
    }
}
