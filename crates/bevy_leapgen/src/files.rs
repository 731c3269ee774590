//! Settings and levels that come from asset files, and follow them as they change.

use std::sync::Arc;

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoadFailedEvent, AssetLoader, AsyncReadExt, LoadContext};
use bevy::prelude::*;
use leapgen_io::{
    FileError, FileErrorKind, Tuning, limits, locate_error, read_config, read_level, read_tuning,
};
use leapgen_motion::{AnyCharacter, AnyGenerator};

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
/// as they are saved. A broken file is logged and listed in [`errors`](Self::errors), and the last
/// good settings stay.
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

    /// What is wrong with the files as they are now.
    pub fn errors(&self) -> impl Iterator<Item = &FileError> {
        self.0.iter().filter_map(|file| file.error.as_ref())
    }

    fn with(mut self, role: Role, path: String) -> Self {
        self.0.push(File {
            role,
            path,
            handle: None,
            bytes: None,
            reading: None,
            error: None,
            settled: false,
        });
        self
    }
}

#[derive(Clone, Copy)]
enum Role {
    Config,
    Character,
    Tuning,
    Level,
}

enum Contents {
    Config(AnyGenerator),
    Character(AnyCharacter),
    Tuning(Tuning),
    Level(leapgen_motion::Level),
}

struct File {
    role: Role,
    path: String,
    handle: Option<Handle<FileBytes>>,
    /// What was last read, or is being read.
    bytes: Option<Arc<[u8]>>,
    reading: Option<Work<Result<Contents, FileError>>>,
    error: Option<FileError>,
    /// Whether it has been read or has failed at least once.
    settled: bool,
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
    fn read(&mut self, bytes: Arc<[u8]>, level: &Level, known: &KnownGenerators, budget: &Budget) {
        self.bytes = Some(bytes.clone());
        let (role, path) = (self.role, self.path.clone());
        let (generator, character) = (level.generator.clone(), level.character.clone());
        let others = known.iter().filter(|other| other.name() != generator.name());
        let generators: Vec<AnyGenerator> =
            std::iter::once(&generator).chain(others).cloned().collect();
        self.reading = Some(Work::start(budget, async move {
            Ok(match role {
                Role::Config => read_config(&path, &bytes, &generator).map(Contents::Config),
                Role::Character => read_config(&path, &bytes, &character).map(Contents::Character),
                Role::Tuning => {
                    read_tuning(&path, &bytes, &generators, &character).map(Contents::Tuning)
                }
                Role::Level => {
                    read_level(&path, &bytes, &generators, &character).map(Contents::Level)
                }
            })
        }));
    }

    fn fail(&mut self, error: FileError) {
        error!("{error}");
        (self.error, self.settled) = (Some(error), true);
    }

    fn unreadable(&mut self, cause: impl std::fmt::Display) {
        self.fail(FileError::new(FileErrorKind::System, &self.path, cause));
    }

    fn apply(&mut self, contents: Contents, level: &mut Level) {
        (self.error, self.settled) = (None, true);
        match contents {
            Contents::Config(generator) => level.generator = generator,
            Contents::Character(character) => level.character = character,
            Contents::Tuning(Tuning { generator, character, seed, .. }) => {
                (level.generator, level.character, level.seed) = (generator, character, seed);
            }
            Contents::Level(stored) => level.play(stored),
        }
    }
}

fn follow_files(
    server: Res<AssetServer>,
    assets: Res<Assets<FileBytes>>,
    known: Res<KnownGenerators>,
    budget: Res<Budget>,
    mut unreadable: MessageReader<AssetLoadFailedEvent<FileBytes>>,
    mut refused: MessageReader<GenerationFailed>,
    mut levels: Query<(Entity, &mut Level, &mut LevelState, Option<&mut LevelFiles>)>,
) {
    let (unreadable, refused): (Vec<_>, Vec<_>) =
        (unreadable.read().collect(), refused.read().collect());
    for (entity, mut level, mut state, mut files) in &mut levels {
        state.awaiting_files = false;
        for file in files.iter_mut().flat_map(|files| &mut files.0) {
            let id = file.handle.get_or_insert_with(|| server.load(file.path.clone())).id();
            if let Some(failure) = unreadable.iter().find(|failure| failure.id == id) {
                file.unreadable(&failure.error);
            } else if !file.settled && id == AssetId::default() {
                file.unreadable("this is not an asset path");
            }
            let changed =
                |new: &&FileBytes| !file.bytes.as_ref().is_some_and(|old| Arc::ptr_eq(old, &new.0));
            if let Some(new) = assets.get(id).filter(changed) {
                file.read(new.0.clone(), &level, &known, &budget);
            }
            // With no worker thread, a file is parsed in one piece.
            while let Some(reading) = file.reading.as_mut().filter(|work| work.needs_slices()) {
                reading.slice();
            }
            match Work::take(&mut file.reading) {
                Some(Ok(Ok(contents))) => file.apply(contents, &mut level),
                Some(Ok(Err(error))) => file.fail(error),
                Some(Err(panic)) => file.unreadable(panic),
                None => {}
            }
            // Settings that are each in range can still clash. Say where, if the file is to blame.
            if let Some(failure) = refused.iter().find(|failure| failure.level == entity)
                && let (Some(bytes), Role::Config | Role::Tuning) = (&file.bytes, file.role)
                && let Some(error) = locate_error(&file.path, bytes, &failure.error)
            {
                file.fail(error);
            }
            state.awaiting_files |= !file.settled;
        }
    }
}
