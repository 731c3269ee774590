//! Saving and loading, and following the file that was last saved or loaded.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy_egui::egui::{Align, Button, Key, Label, Layout, RichText, TextEdit, Ui};
use bevy_leapgen::io::{ConfigFile, FileError, FileErrorKind};

use crate::presets::{Folders, ron_files};
use crate::session::{Draft, Session};
use crate::theme::{self, GREEN, ROW};

/// How often the disk is looked at.
const GLANCE: Duration = Duration::from_millis(500);

/// What a file holds.
#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    #[default]
    Tuning,
    Generator,
    Character,
}

impl Part {
    fn folder(self, folders: Folders, generator: &str) -> PathBuf {
        let [_, presets] = match self {
            Self::Tuning => return folders.tunings(generator),
            Self::Generator => folders.presets(generator),
            Self::Character => folders.presets("character"),
        };
        presets
    }
}

/// The file that is loaded again whenever it changes.
struct Followed {
    part: Part,
    path: PathBuf,
    stamp: Option<(SystemTime, u64)>,
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let about = std::fs::metadata(path).ok()?;
    Some((about.modified().ok()?, about.len()))
}

pub(crate) struct Saving {
    part: Part,
    name: String,
    /// What was last seen in each file, so that a change from outside is not overwritten.
    files: HashMap<PathBuf, ConfigFile>,
    followed: Option<Followed>,
    follows: bool,
    /// What is wrong with the followed file as it is now.
    broken: Option<FileError>,
    outcome: Option<Result<String, FileError>>,
    /// The folder that was last listed, and its files.
    listing: Option<(PathBuf, BTreeSet<String>)>,
    next_glance: Duration,
}

impl Default for Saving {
    fn default() -> Self {
        Self {
            part: Part::default(),
            name: "my level".into(),
            files: HashMap::new(),
            followed: None,
            follows: true,
            broken: None,
            outcome: None,
            listing: None,
            next_glance: Duration::ZERO,
        }
    }
}

impl Saving {
    pub(crate) fn error(&self) -> Option<&FileError> {
        self.broken.as_ref().filter(|_| self.follows)
    }

    /// Now and then, loads the followed file if it has changed.
    pub(crate) fn glance(&mut self, draft: &mut Draft, now: Duration) {
        if now < self.next_glance {
            return;
        }
        (self.next_glance, self.listing) = (now + GLANCE, None);
        let Some(followed) = self.followed.as_mut().filter(|_| self.follows) else { return };
        let stamp = stamp(&followed.path);
        // A file that is gone is not broken: editors remove one for a moment as they save it.
        if std::mem::replace(&mut followed.stamp, stamp) == stamp {
            return;
        }
        let (part, path) = (followed.part, followed.path.clone());
        let loaded = if stamp.is_some() { self.load(part, &path, draft) } else { Ok(()) };
        self.broken = loaded.inspect_err(|error| error!("{error}")).err();
        self.outcome = None;
    }

    fn file(&mut self, path: &Path) -> &mut ConfigFile {
        self.files.entry(path.into()).or_insert_with(|| ConfigFile::new(path))
    }

    fn load(&mut self, part: Part, path: &Path, draft: &mut Draft) -> Result<(), FileError> {
        let (file, old) = (self.file(path), draft.tuning());
        match part {
            Part::Tuning => draft.set_tuning(file.load_tuning(&[old.generator], &old.character)?),
            Part::Generator => draft.generator.set(file.load(&old.generator)?),
            Part::Character => draft.character.set(file.load(&old.character)?),
        }
        Ok(())
    }

    fn save(&mut self, path: &Path, draft: &Draft, overwrite: bool) {
        let (part, tuning) = (self.part, draft.tuning());
        let file = self.file(path);
        let saved = match (part, overwrite) {
            (Part::Tuning, false) => file.save_tuning(&tuning),
            (Part::Tuning, true) => file.overwrite_tuning(&tuning),
            (Part::Generator, false) => file.save(&tuning.generator),
            (Part::Generator, true) => file.overwrite(&tuning.generator),
            (Part::Character, false) => file.save(&tuning.character),
            (Part::Character, true) => file.overwrite(&tuning.character),
        };
        self.conclude("Saved", path, saved);
    }

    fn open(&mut self, path: &Path, session: &mut Session) {
        let loaded = self.load(self.part, path, &mut session.draft);
        // Only from its start is it the very level that the tuning stands for.
        session.restart |= loaded.is_ok() && self.part == Part::Tuning;
        self.conclude("Loaded", path, loaded);
    }

    fn conclude(&mut self, verb: &str, path: &Path, result: Result<(), FileError>) {
        match &result {
            Ok(()) => {
                self.followed =
                    Some(Followed { part: self.part, path: path.into(), stamp: stamp(path) });
                (self.broken, self.listing) = (None, None);
            }
            Err(error) => error!("{error}"),
        }
        self.outcome = Some(result.map(|()| format!("{verb} {}", path.display())));
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, session: &mut Session, folders: Folders) {
        self.choose_part(ui);
        let folder = self.part.folder(folders, session.draft.generator.good().name());
        let name = self.name.trim();
        let name = name.strip_suffix(".ron").unwrap_or(name);
        let path = folder.join(format!("{name}.ron"));
        let unsaveable = session.draft.error().map(|error| format!("First mend {error}"));
        let obstacle = check_name(name).err().map(String::from).or(unsaveable);
        ui.horizontal(|ui| {
            ui.label("Name");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let save = ui.add_enabled(obstacle.is_none(), Button::new("Save"));
                let field =
                    ui.add(TextEdit::singleline(&mut self.name).desired_width(f32::INFINITY));
                let entered = field.lost_focus() && ui.input(|it| it.key_pressed(Key::Enter));
                if field.changed() {
                    self.outcome = None;
                } else if save.clicked() || entered && obstacle.is_none() {
                    self.save(&path, &session.draft, false);
                }
            });
        });
        match obstacle {
            Some(obstacle) => theme::reason(ui, obstacle),
            None => self.show_outcome(ui, &path, session),
        }
        ui.checkbox(&mut self.follows, "Load the file again whenever it changes").on_hover_text(
            "Follows the file that was last saved or loaded, so that you can edit it in a text \
             editor. Undo brings back what you had.",
        );
        ui.separator();
        self.show_listing(ui, &folder, session);
    }

    fn choose_part(&mut self, ui: &mut Ui) {
        let parts = [
            (Part::Tuning, "Whole tuning", "Generator, character and seed: the same level again."),
            (Part::Generator, "Level preset", "The generator's settings alone, as a preset."),
            (Part::Character, "Character preset", "The character's settings alone, as a preset."),
        ];
        ui.horizontal(|ui| {
            for (part, label, _) in parts {
                if ui.radio_value(&mut self.part, part, label).changed() {
                    self.outcome = None;
                }
            }
        });
        theme::hint(ui, parts[self.part as usize].2);
    }

    fn show_outcome(&mut self, ui: &mut Ui, path: &Path, session: &mut Session) {
        match self.outcome.clone() {
            None => {}
            Some(Ok(done)) => _ = ui.label(RichText::new(done).size(12.0).color(GREEN)),
            Some(Err(error)) => {
                theme::reason(ui, error.to_string());
                if error.kind == FileErrorKind::ChangedOutside {
                    ui.horizontal(|ui| {
                        if ui.button("Overwrite it").clicked() {
                            self.save(path, &session.draft, true);
                        }
                        if ui.button("Load it").clicked() {
                            self.open(path, session);
                        }
                        if ui.button("Leave it").clicked() {
                            self.outcome = None;
                        }
                    });
                }
            }
        }
    }

    fn show_listing(&mut self, ui: &mut Ui, folder: &Path, session: &mut Session) {
        self.listing.take_if(|(listed, _)| listed != folder);
        let (_, names) = self.listing.get_or_insert_with(|| (folder.into(), ron_files(folder)));
        let lead = if names.is_empty() { "Nothing is saved yet in" } else { "In" };
        theme::hint(ui, format!("{lead} {}", folder.display()));
        for name in names.clone() {
            ui.horizontal(|ui| {
                if ui.add_sized([48.0, ROW], Button::new("Load")).clicked() {
                    self.open(&folder.join(format!("{name}.ron")), session);
                    self.name.clone_from(&name);
                }
                ui.add(Label::new(name).wrap());
            });
        }
    }
}

/// A name must stay inside its folder, and be one that every system can store.
fn check_name(name: &str) -> Result<(), &'static str> {
    if name.is_empty() {
        Err("Give it a name.")
    } else if name.contains(|letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter)) {
        Err(r#"A name cannot hold any of / \ : * ? " < > |"#)
    } else {
        Ok(())
    }
}
