//! Settings and levels that come from asset files, and follow them as they change.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AsyncReadExt, LoadContext, LoadState};
use bevy::prelude::*;
use leapgen_io::{
    FileError, FileErrorKind, Legend, Tuning, limits, locate_error, read_config_with,
    read_drawn_level, read_legend, read_level, read_tuning_with, split_level_name,
};
use leapgen_motion::{AnyCharacter, AnyGenerator};

use crate::drawn::Drawing;
use crate::stream::Work;
use crate::{Budget, GenerationFailed, KnownGenerators, Level, LevelState, Stage};

pub(crate) fn finish(app: &mut App) {
    if app.world().contains_resource::<AssetServer>() {
        app.init_asset::<FileBytes>().register_asset_loader(BytesLoader);
        app.add_systems(PreUpdate, follow_files.in_set(Stage::Configure));
    } else {
        app.add_observer(|_: On<Add, LevelFiles>| error!("LevelFiles needs Bevy's AssetPlugin"));
    }
}

/// Asset files that a [`Level`] on the same entity takes its settings from.
///
/// The level waits for them before it starts. With Bevy's `file_watcher` feature it follows them
/// as they are saved, and the files that they name. A broken file is logged and listed in
/// [`errors`](Self::errors), and the last good settings stay.
#[derive(Component, Default)]
pub struct LevelFiles(Vec<File>);

impl LevelFiles {
    /// Adds a RON config for the level's generator.
    #[must_use]
    pub fn config(self, path: impl Into<String>) -> Self {
        self.with(Role::Config, path.into())
    }

    /// Adds a RON config for the level's character.
    #[must_use]
    pub fn character(self, path: impl Into<String>) -> Self {
        self.with(Role::Character, path.into())
    }

    /// Adds a saved tuning: a generator, a character and a seed in one RON file.
    #[must_use]
    pub fn tuning(self, path: impl Into<String>) -> Self {
        self.with(Role::Tuning, path.into())
    }

    /// Adds a level JSON, which is proven again and then played as it is.
    #[must_use]
    pub fn level(self, path: impl Into<String>) -> Self {
        self.with(Role::Level, path.into())
    }

    /// Adds a level that a designer drew: text, or with the feature `maps` a map of Tiled or LDtk,
    /// where `world.ldtk#Cave` chooses a level. It is played once the solver has found a route
    /// for the level's character; with none, the level has an [error](LevelState::error).
    ///
    /// ```no_run
    /// # use bevy::prelude::*;
    /// # use bevy_leapgen::prelude::*;
    /// # fn start(mut commands: Commands) {
    /// commands.spawn((Level::new(DrawnLevel::default()), LevelFiles::default().drawn("cave.tmx")));
    /// # }
    /// ```
    #[must_use]
    pub fn drawn(self, path: impl Into<String>) -> Self {
        self.with(Role::Drawn { legend: None }, path.into())
    }

    /// As [`drawn`](Self::drawn), with a JSON legend that says what its symbols or tiles mean.
    #[must_use]
    pub fn drawn_with_legend(self, path: impl Into<String>, legend: impl Into<String>) -> Self {
        self.with(Role::Drawn { legend: Some(legend.into()) }, path.into())
    }

    /// What is wrong with the files as they are now.
    pub fn errors(&self) -> impl Iterator<Item = &FileError> {
        self.0.iter().filter_map(|file| file.error.as_ref())
    }

    fn with(mut self, role: Role, path: String) -> Self {
        self.0.push(File {
            role,
            path,
            asset: None,
            named: Vec::new(),
            reading: None,
            error: None,
            settled: false,
        });
        self
    }
}

#[derive(Clone)]
enum Role {
    Config,
    Character,
    Tuning,
    Level,
    Drawn { legend: Option<String> },
}

enum Contents {
    Config(AnyGenerator),
    Character(AnyCharacter),
    Tuning(Tuning),
    Level(leapgen_motion::Level),
    Drawn(Drawing),
}

struct File {
    role: Role,
    path: String,
    asset: Option<Watched>,
    /// The files that it has named, each with its path.
    named: Vec<(String, Watched)>,
    reading: Option<Work<Reading>>,
    error: Option<FileError>,
    /// Whether it has been read or has failed at least once.
    settled: bool,
}

/// What came of parsing a file.
enum Reading {
    Done(Result<Contents, FileError>),
    /// It names this file, which has to be loaded first.
    Needs(String),
}

/// An asset, as it was last seen.
#[derive(Clone)]
struct Watched {
    handle: Handle<FileBytes>,
    /// Its bytes, or why it has none. `None` while it is first on its way.
    seen: Option<Result<Arc<[u8]>, String>>,
}

impl Watched {
    fn load(server: &AssetServer, path: &str) -> Self {
        Self { handle: server.load(path.to_owned()), seen: None }
    }

    /// Whether it has come, changed or failed since it was last looked at.
    fn look(&mut self, server: &AssetServer, assets: &Assets<FileBytes>) -> bool {
        let now = match (server.load_state(&self.handle), assets.get(&self.handle)) {
            _ if self.handle.id() == AssetId::default() => Err("this is not an asset path".into()),
            (LoadState::Failed(error), _) => Err(error.to_string()),
            (LoadState::Loaded, Some(FileBytes(bytes))) => Ok(bytes.clone()),
            _ => return false,
        };
        let changed = match (&self.seen, &now) {
            (Some(Ok(old)), Ok(new)) => !Arc::ptr_eq(old, new),
            (old, new) => old.as_ref() != Some(new),
        };
        self.seen = Some(now);
        changed
    }

    fn bytes(&self, path: &str) -> Result<Arc<[u8]>, FileError> {
        let seen = self.seen.clone().unwrap_or_else(|| Err("it is not loaded yet".into()));
        seen.map_err(|cause| FileError::new(FileErrorKind::System, path, cause))
    }
}

/// A path without `.` and `..`, as the file watcher knows it.
fn tidy(path: &Path) -> String {
    let (path, mut steps) = (path.to_string_lossy(), Vec::new());
    for step in path.split(['/', '\\']).filter(|step| *step != ".") {
        match steps.last() {
            Some(&last) if step == ".." && !matches!(last, ".." | "") => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

/// A file is parsed only once the level that uses it is known, since that gives its type.
#[derive(Asset, TypePath)]
struct FileBytes(Arc<[u8]>);

/// It claims no extension, so the game's own RON and JSON loaders keep theirs.
#[derive(TypePath)]
struct BytesLoader;

impl AssetLoader for BytesLoader {
    type Asset = FileBytes;
    type Settings = ();
    type Error = std::io::Error;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        (): &(),
        _: &mut LoadContext<'_>,
    ) -> std::io::Result<FileBytes> {
        let mut bytes = Vec::new();
        // One byte over the limit is enough for the parser to refuse it.
        reader.take(limits::LEVEL_BYTES as u64 + 1).read_to_end(&mut bytes).await?;
        Ok(FileBytes(bytes.into()))
    }
}

impl File {
    fn read(&mut self, level: &Level, known: &KnownGenerators, budget: &Budget) {
        self.reading = None;
        // It is read again when the last of them comes.
        let is_coming = |asset: &Watched| asset.seen.is_none();
        if self.named.iter().map(|(_, asset)| asset).chain(&self.asset).any(is_coming) {
            return;
        }
        let bytes = match self.asset.as_ref().map(|asset| asset.bytes(&self.path)) {
            Some(Ok(bytes)) => bytes,
            Some(Err(error)) => return self.fail(error),
            None => return,
        };
        let (role, path, named) = (self.role.clone(), self.path.clone(), self.named.clone());
        let (generator, character) = (level.generator.clone(), level.character.clone());
        let others = known.iter().filter(|other| other.name() != generator.name());
        let generators: Vec<AnyGenerator> =
            std::iter::once(&generator).chain(others).cloned().collect();
        self.reading = Some(Work::start(budget, async move {
            let missing = RefCell::new(None);
            let open = &|path: &Path| {
                let path = tidy(path);
                let Some((_, asset)) = named.iter().find(|(known, _)| *known == path) else {
                    missing.replace(Some(path.clone()));
                    return Err(FileError::new(FileErrorKind::NotFound, path, "it is not loaded"));
                };
                asset.bytes(&path).map(|bytes| bytes.to_vec())
            };
            let read = match role {
                Role::Config => {
                    read_config_with(&path, &bytes, &generator, open).map(Contents::Config)
                }
                Role::Character => {
                    read_config_with(&path, &bytes, &character, open).map(Contents::Character)
                }
                Role::Tuning => read_tuning_with(&path, &bytes, &generators, &character, open)
                    .map(Contents::Tuning),
                Role::Level => {
                    read_level(&path, &bytes, &generators, &character).map(Contents::Level)
                }
                Role::Drawn { legend } => {
                    let legend = legend.map_or(Ok(Legend::default()), |legend| {
                        read_legend(&legend, &open(Path::new(&legend))?)
                    });
                    let drawn = legend.and_then(|it| read_drawn_level(&path, &bytes, &it, open));
                    drawn.map(|drawn| Contents::Drawn(Drawing::new(path, drawn)))
                }
            };
            Ok(missing.take().map_or(Reading::Done(read), Reading::Needs))
        }));
    }

    fn fail(&mut self, error: FileError) {
        error!("{error}");
        (self.error, self.settled) = (Some(error), true);
    }

    fn apply(&mut self, contents: Contents, level: &mut Level) {
        let is_first = !self.settled;
        (self.error, self.settled) = (None, true);
        match contents {
            Contents::Config(generator) => level.generator = generator,
            Contents::Character(character) => level.character = character,
            Contents::Tuning(Tuning { generator, character, seed, .. }) => {
                (level.generator, level.character, level.seed) = (generator, character, seed);
            }
            Contents::Level(stored) => level.play(stored),
            Contents::Drawn(drawing) => {
                level.redraw(drawing);
                // A save leaves the player where it is, but another map does not.
                if is_first {
                    level.restart();
                }
            }
        }
    }
}

fn follow_files(
    server: Res<AssetServer>,
    assets: Res<Assets<FileBytes>>,
    known: Res<KnownGenerators>,
    budget: Res<Budget>,
    mut refused: MessageReader<GenerationFailed>,
    mut levels: Query<(Entity, &mut Level, &mut LevelState, Option<&mut LevelFiles>)>,
) {
    let refused: Vec<_> = refused.read().collect();
    for (entity, mut level, mut state, mut files) in &mut levels {
        state.awaiting_files = false;
        for file in files.iter_mut().flat_map(|files| &mut files.0) {
            let own = file
                .asset
                .get_or_insert_with(|| Watched::load(&server, split_level_name(&file.path).0));
            let all = file.named.iter_mut().map(|(_, asset)| asset).chain([own]);
            if all.fold(false, |changed, asset| asset.look(&server, &assets) | changed) {
                file.read(&level, &known, &budget);
            }
            // With no worker thread, a file is parsed in one piece.
            while let Some(reading) = file.reading.as_mut().filter(|work| work.needs_slices()) {
                reading.slice();
            }
            match Work::take(&mut file.reading) {
                Some(Ok(Reading::Done(Ok(contents)))) => file.apply(contents, &mut level),
                Some(Ok(Reading::Done(Err(error)))) => file.fail(error),
                Some(Ok(Reading::Needs(path))) => {
                    let asset = Watched::load(&server, &path);
                    file.named.push((path, asset));
                }
                Some(Err(panic)) => {
                    file.fail(FileError::new(FileErrorKind::System, &file.path, panic));
                }
                None => {}
            }
            // Settings that are each in range can still clash. Say where, if the file is to blame.
            if let Some(failure) = refused.iter().find(|failure| failure.level == entity)
                && matches!(file.role, Role::Config | Role::Tuning)
                && let Some(Watched { seen: Some(Ok(bytes)), .. }) = &file.asset
                && let Some(error) = locate_error(&file.path, bytes, &failure.error)
            {
                file.fail(error);
            }
            state.awaiting_files |= !file.settled;
        }
    }
}
