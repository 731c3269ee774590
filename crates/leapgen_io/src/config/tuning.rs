//! All that makes a level, in one file.

use std::path::Path;

use leapgen_core::settings::{Kind, Setting, Value};
use leapgen_core::{Error, Tunable};
use leapgen_motion::{AnyCharacter, AnyGenerator, Contact};

use super::read::{open, within};
use super::syntax::{Entry, Folder, Source};
use super::write::Page;
use crate::FileError;

const FIELDS: [&str; 5] = ["generator", "seed", "config", "character", "contact"];

/// A generator, a character and a seed: all that it takes to get the same level again.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// The generator's settings.
    pub generator: AnyGenerator,
    /// The character's settings.
    pub character: AnyCharacter,
    /// The level's seed.
    pub seed: u64,
}

impl Tuning {
    /// The tuning of the level that these three make.
    pub fn new(
        generator: impl Into<AnyGenerator>,
        character: impl Into<AnyCharacter>,
        seed: u64,
    ) -> Self {
        Self { generator: generator.into(), character: character.into(), seed }
    }
}

/// The tuning as RON with help comments. It loads back equal.
pub fn write_tuning(tuning: &Tuning) -> String {
    fn group(page: &mut Page, name: &str, settings: &impl Tunable) {
        page.value(
            1,
            &format!("{name}: "),
            &settings.value(),
            &Kind::Group(settings.schema()),
            true,
        );
    }
    let mut page = Page::begin();
    page.line(1, &format!("generator: {:?},", tuning.generator.name()));
    page.line(1, &format!("seed: {},", tuning.seed));
    group(&mut page, "config", &tuning.generator);
    group(&mut page, "character", &tuning.character);
    if let Some(contact) = tuning.character.contact() {
        group(&mut page, "contact", &contact);
    }
    page.end()
}

/// Reads a tuning for one of `generators`, and a character of the same type as `character`.
///
/// Given only one generator, it also reads a plain config for it, with `character` and seed 0.
pub fn read_tuning(
    file: &str,
    bytes: &[u8],
    generators: &[AnyGenerator],
    character: &AnyCharacter,
) -> Result<Tuning, FileError> {
    tuning_in(None, file, bytes, generators, character)
}

/// Like [`read_tuning`], with other files as in [`read_config_with`](super::read_config_with).
pub fn read_tuning_with(
    file: &str,
    bytes: &[u8],
    generators: &[AnyGenerator],
    character: &AnyCharacter,
    read: &dyn Fn(&Path) -> Result<Vec<u8>, FileError>,
) -> Result<Tuning, FileError> {
    let folder = Path::new(file).parent().map(|path| Folder { path, read });
    tuning_in(folder, file, bytes, generators, character)
}

pub(super) fn tuning_in(
    folder: Option<Folder>,
    file: &str,
    bytes: &[u8],
    generators: &[AnyGenerator],
    character: &AnyCharacter,
) -> Result<Tuning, FileError> {
    open(folder, file, bytes, |source, root, entries| {
        let given = |name: &str| entries.iter().find(|it| it.name == name).map(|it| it.value);
        let name = match (given("generator"), generators) {
            (Some(name), _) => name,
            (None, [only]) => {
                let generator = source.settings(root, &entries, only)?;
                return Ok(Tuning { generator, character: character.clone(), seed: 0 });
            }
            (None, _) => return Err(source.fault(root, "a tuning needs a `generator`")),
        };
        if let Some(Entry { name, key, .. }) =
            entries.iter().find(|it| !FIELDS.contains(&&*it.name))
        {
            return Err(source.error(key, Error::unknown("field", name, FIELDS)));
        }
        let word = source.value(name, &Kind::Text).map_err(within("generator"))?;
        let like = find_generator(generators, word.as_str().unwrap_or_default())
            .map_err(|error| source.error(name, error))?;
        let seed = given("seed").map_or(Ok(0), |seed| {
            let cause = format!("expected a whole number from 0 to {}", u64::MAX);
            source.plain(seed).map_err(|_| source.error(seed, Error::invalid("seed", cause)))
        })?;
        let contact = given("contact").map(|part| {
            let contact = source.group("contact", Some(part), &Contact::default())?;
            Ok(as_stored(contact, &source.value(part, &Contact::kind())?))
        });
        let character = source.group("character", given("character"), character)?;
        Ok(Tuning {
            generator: source.group("config", given("config"), like)?,
            character: character.with_contact(contact.transpose()?),
            seed,
        })
    })
}

impl<'a> Source<'a> {
    fn group<T: Tunable>(
        &self,
        name: &str,
        part: Option<&'a str>,
        like: &T,
    ) -> Result<T, FileError> {
        let settings = match part {
            Some(part) => {
                self.entries(part).and_then(|entries| self.settings(part, &entries, like))
            }
            None => (like.with_value(&Value::Object(Default::default())))
                .map_err(|error| FileError::of_setting(self.file, error)),
        };
        settings.map_err(within(name))
    }
}

/// Contact settings as the file that they were read from means them. One that does not name
/// `autostep_left` was made by a character that stepped up tiles only to the right.
pub(crate) fn as_stored(mut contact: Contact, written: &Value) -> Contact {
    contact.autostep_left &= written.get("autostep_left").is_some();
    contact
}

/// The generator that a file names.
pub(crate) fn find_generator<'g>(
    generators: &'g [AnyGenerator],
    name: &str,
) -> Result<&'g AnyGenerator, Error> {
    generators.iter().find(|it| it.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let known: Vec<_> = generators.iter().map(AnyGenerator::name).collect();
        Error::invalid(
            "generator",
            format!("the file is for `{name}`, not for {}", known.join(" or ")),
        )
    })
}
