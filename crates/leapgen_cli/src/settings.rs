//! The options that choose a level.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use leapgen_core::Error;
use leapgen_core::things::Kit;
use leapgen_io::{
    ConfigFile, FileError, Legend, TextLevel, Tuning, read_drawn_level, read_drawn_levels,
    read_file, read_legend, set_field, split_level_name,
};
use leapgen_motion::{AnyCharacter, AnyGenerator, Recipe, finish};
use leapgen_pathfirst::Skin;
use leapgen_terrain::Terrain;

use crate::failure::{Failure, Outcome};
use crate::generators;
use crate::output::warn;

/// A generator and its settings.
#[derive(Args)]
pub(crate) struct LevelArgs {
    /// The generator
    #[arg(value_parser = generators::parser(), ignore_case = true)]
    generator: AnyGenerator,
    #[command(flatten)]
    options: PlanArgs,
}

/// All of those but the generator.
#[derive(Args)]
pub(crate) struct PlanArgs {
    /// The most chunks in a level [default: depends on the generator]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1_000_000))]
    chunks: Option<u32>,
    #[command(flatten)]
    settings: SettingsArgs,
}

#[derive(Args)]
pub(crate) struct SettingsArgs {
    /// The seed [default: 0, or that of the tuning]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The generator's config, or a saved tuning
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) changes: CharacterArgs,
}

/// `--character` and `--set`.
#[derive(Args)]
pub(crate) struct CharacterArgs {
    /// The character's config
    #[arg(long, value_name = "FILE")]
    character: Option<PathBuf>,
    /// Changes one field: max_hop=1.5, character.jump_height=3, 'sigma=[(0, 2), (500, 5)]'
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_value)]
    set: Vec<(String, String)>,
}

/// `--legend`.
#[derive(Args)]
pub(crate) struct LegendArgs {
    /// What the characters mean, or the tiles, classes and layers of a map: a JSON legend of the Video Game Level Corpus [default: our own]
    #[arg(long, value_name = "FILE")]
    legend: Option<PathBuf>,
}

impl LegendArgs {
    pub(crate) fn is_given(&self) -> bool {
        self.legend.is_some()
    }

    /// A level as text or a map. `project.ldtk#Name` chooses one of a project.
    pub(crate) fn read(&self, level: &Path) -> Outcome<TextLevel> {
        let (name, bytes, legend) = self.open(level)?;
        let drawn = read_drawn_level(&name, &bytes, &legend, &|path| read_file(path))?;
        admit(&name, &drawn).map(|()| drawn)
    }

    /// Every level of these files, or of a project the one that is chosen, each with its name.
    pub(crate) fn read_all(&self, files: &[PathBuf]) -> Outcome<Vec<(String, TextLevel)>> {
        let mut levels = Vec::new();
        for file in files {
            let (name, bytes, legend) = self.open(file)?;
            levels.extend(read_drawn_levels(&name, &bytes, &legend, &|path| read_file(path))?);
        }
        levels.iter().try_for_each(|(name, drawn)| admit(name, drawn)).map(|()| levels)
    }

    fn open(&self, level: &Path) -> Outcome<(String, Vec<u8>, Legend)> {
        let legend = self.legend.as_ref().map(|path| load(path, read_legend)).transpose()?;
        let name = level.display().to_string();
        let bytes = match split_level_name(&name) {
            (project, Some(_)) => read_file(project)?,
            _ => read_file(level)?,
        };
        Ok((name, bytes, legend.unwrap_or_default()))
    }
}

/// Shows a level's warnings, and refuses one that no platformer character can be judged on.
fn admit(name: &str, drawn: &TextLevel) -> Outcome {
    if drawn.exported_by.as_deref() == Some("jumper") {
        return Err(Failure::BadInput(format!(
            "{name}: this tower needs the jumper's own character, which this command does not have; \
             edit the level as JSON instead, and play it with `leapgen replay`"
        )));
    }
    warn(&Vec::from_iter(drawn.warnings.iter().map(|it| format!("{name}: {it}"))));
    Ok(())
}

/// What to make levels from.
pub(crate) struct Plan {
    pub(crate) recipe: Recipe,
    pub(crate) seed: u64,
    pub(crate) chunks: u32,
}

impl LevelArgs {
    pub(crate) fn plan(&self) -> Outcome<Plan> {
        self.options.plan(&self.generator)
    }
}

impl PlanArgs {
    /// The character, if no option is given that needs a generator.
    pub(crate) fn only_character(&self) -> Option<Outcome<AnyCharacter>> {
        let SettingsArgs { seed, config, changes } = &self.settings;
        (self.chunks.is_none() && seed.is_none() && config.is_none()).then(|| changes.character())
    }

    pub(crate) fn plan(&self, like: &AnyGenerator) -> Outcome<Plan> {
        let Tuning { generator, character, seed, .. } = self.settings.tuning(like)?;
        let chunks = self.chunks.unwrap_or_else(|| generators::usual_chunks(&generator));
        let recipe = Recipe::new_or_advice(generator, character, seed).finish();
        let recipe = recipe.map_err(|it| self.settings.blame(it))?;
        if let Some(terrain) = recipe.generator().get::<Terrain>() {
            let report = finish(terrain.report(recipe.controller()));
            // The first chunk fails for the same reason, and its error has advice.
            let report = report.map_err(|it| recipe.level(seed, 1).err().unwrap_or(it));
            warn(&report.map_err(|it| self.settings.blame(it))?.warnings);
        }
        Ok(Plan { recipe, seed, chunks })
    }
}

impl SettingsArgs {
    pub(crate) fn tuning(&self, like: &AnyGenerator) -> Outcome<Tuning> {
        let (generator, character) = (like.clone(), AnyCharacter::default());
        let tuning = match &self.config {
            Some(path) => load_config(path, |file| file.load_tuning(&[generator], &character))?,
            None => Tuning::new(generator, character, 0),
        };
        let mut generator = tuning.generator;
        let character = self.changes.apply(tuning.character, |key, value| {
            let located = |error: Error| match locate_in_set(key, value, &error) {
                Some(located) => Error::invalid("", located),
                None => error,
            };
            set_field(&generator, key, value).map(|changed| generator = changed).map_err(located)
        })?;
        Ok(Tuning::new(generator, character, self.seed.unwrap_or(tuning.seed)))
    }

    /// Points at the line of the file that gave the setting, where one did.
    pub(crate) fn blame(&self, error: Error) -> Failure {
        let is_set = self.changes.set.iter().any(|(key, _)| are_akin(key, &error.setting));
        let own =
            self.changes.character.as_ref().filter(|_| error.setting.starts_with("character."));
        let file = own.or(self.config.as_ref()).filter(|_| !is_set);
        let mut sets = self.changes.set.iter().rev();
        let located = (sets.find_map(|(key, value)| locate_in_set(key, value, &error)))
            .or_else(|| ConfigFile::new(file?).locate(&error));
        Failure::of_kind(error.kind, located.map_or_else(|| error.to_string(), |it| it.to_string()))
    }
}

impl CharacterArgs {
    /// The character, for a command that has no generator.
    pub(crate) fn character(&self) -> Outcome<AnyCharacter> {
        self.apply(AnyCharacter::default(), |key, _| {
            Err(Error::invalid(key, format!("only the character can be set here: character.{key}")))
        })
    }

    fn apply(
        &self,
        mut character: AnyCharacter,
        mut set_other: impl FnMut(&str, &str) -> Result<(), Error>,
    ) -> Outcome<AnyCharacter> {
        if let Some(path) = &self.character {
            character = load_config(path, |file| file.load(&character))?;
        }
        for (key, value) in &self.set {
            match key.strip_prefix("character.") {
                Some(key) => {
                    character =
                        set_field(&character, key, value).map_err(|it| it.within("character"))?
                }
                None => set_other(key, value).map_err(|error| misplaced(error, key, &character))?,
            }
        }
        Ok(character)
    }
}

/// Whether two paths agree in their first two steps, as far as both have them.
fn are_akin(one: &str, other: &str) -> bool {
    steps(one).zip(steps(other)).take(2).all(|(one, other)| one == other)
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).filter(|step| !step.is_empty())
}

/// The error's place in the file of a `--set things.kit=mine.ron`.
fn locate_in_set(key: &str, value: &str, error: &Error) -> Option<FileError> {
    let inner = error.setting.strip_prefix(key)?.strip_prefix('.')?;
    let path =
        Some(value.trim().trim_matches('"')).filter(|it| it.to_lowercase().ends_with(".ron"))?;
    let mut located = ConfigFile::new(path).locate(&Error::invalid(inner, &error.cause))?;
    located.field.clone_from(&error.setting);
    Some(located)
}

/// Helps with `--set jump_height=3`, which is an easy slip.
fn misplaced(error: Error, key: &str, character: &AnyCharacter) -> Error {
    let is_its = leapgen_core::Tunable::schema(character).iter().any(|field| field.name == key);
    match is_its && error.setting.is_empty() {
        true => {
            Error::invalid("", format!("unknown field `{key}`; did you mean `character.{key}`?"))
        }
        false => error,
    }
}

/// Hands a reader a file's name and bytes.
pub(crate) fn load<T>(
    path: &Path,
    read: impl FnOnce(&str, &[u8]) -> Result<T, FileError>,
) -> Result<T, FileError> {
    read(&path.display().to_string(), &read_file(path)?)
}

/// Loads a config, and says so if the file is a sound one for something else.
fn load_config<T>(
    path: &Path,
    read: impl FnOnce(&mut ConfigFile) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let mut file = ConfigFile::new(path);
    read(&mut file).map_err(|mut error| {
        // A pipe can be read only once.
        let owner = path.is_file().then(|| owner(&mut file)).flatten();
        error.cause.extend(owner.map(|owner| format!(" (The file would suit {owner}.)")));
        error
    })
}

fn owner(file: &mut ConfigFile) -> Option<&'static str> {
    let generator = generators::all().into_iter().find(|it| file.load(it).is_ok());
    (generator.map(|it| it.name()))
        .or_else(|| file.load(&AnyCharacter::default()).ok().map(|_| "--character"))
        .or_else(|| file.load(&Skin::default()).ok().map(|_| "pathfirst's --set skin=FILE"))
        .or_else(|| file.load(&Kit::default()).ok().map(|_| "--set things.kit=FILE"))
}

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) =
        text.split_once('=').filter(|it| !it.0.trim().is_empty()).ok_or("expected KEY=VALUE")?;
    Ok((key.trim().into(), value.into()))
}
