//! What was left out or guessed, gathered into a few sentences.

use std::collections::BTreeMap;

use leapgen_core::IVec2;

/// The most warnings, and the most names in one.
const MOST_NOTES: usize = 40;
const MOST_NAMES: usize = 12;
/// The most letters of a designer's name that are shown.
const LONGEST_NAME: usize = 60;

/// What happened to some tiles or objects of a layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    UnknownTile,
    UnknownObject,
    Guessed,
    ByLayer,
    AmongScenery,
    Platforms,
    Rounded,
    Turned,
    Outside,
    SecondStart,
    BadChance,
}

impl Doubt {
    fn sentence(self) -> &'static str {
        match self {
            Self::UnknownTile => "tiles of unknown meaning are read as air",
            Self::UnknownObject => {
                "objects of unknown meaning are left out, unless a kit has their kind"
            }
            Self::Guessed => "words are not understood, so the rest gives the meaning",
            Self::ByLayer => {
                "tiles say nothing, unlike others of their set, and are read as their layer is"
            }
            Self::AmongScenery => "it seems to be scenery, but holds tiles that count",
            Self::Platforms => "its name is taken to mean solid ground, not one-way planks",
            Self::Rounded => "shapes that do not fit the grid are rounded to whole cells",
            Self::Turned => "turned tiles that Leapgen has only upright fill their whole cell",
            Self::Outside => "what lies outside the map is left out",
            Self::SecondStart => "a second start is left out",
            Self::BadChance => "a `chance` that is not a number from 0 to 1 is ignored",
        }
    }

    /// Whether a legend would settle it.
    fn is_of_meaning(self) -> bool {
        self <= Self::Platforms
    }
}

#[derive(Default)]
pub(super) struct Notes {
    /// By layer, then by name: how many, and the first cell.
    found: BTreeMap<(Doubt, String), BTreeMap<String, (usize, IVec2)>>,
}

impl Notes {
    pub(super) fn add(&mut self, doubt: Doubt, layer: &str, name: &str, cell: IVec2, count: usize) {
        let names = self.found.entry((doubt, short(layer))).or_default();
        names.entry(short(name)).or_insert((0, cell)).0 += count;
    }

    pub(super) fn has_unknowns(&self) -> bool {
        self.found.keys().any(|key| key.0 <= Doubt::UnknownObject)
    }

    /// `rows` are those of the level.
    pub(super) fn sentences(&self, rows: i32) -> Vec<String> {
        let sentence = |((doubt, layer), names): (&(Doubt, String), &BTreeMap<_, _>)| {
            let mut names: Vec<(&String, &(usize, IVec2))> = names.iter().collect();
            names.sort_by_key(|(_, (count, _))| std::cmp::Reverse(*count));
            let show = |(name, (count, cell)): &(&String, &(usize, IVec2))| {
                let count = if *count > 1 { format!("{count}, from ") } else { String::new() };
                format!("`{name}` ({count}row {}, column {})", rows - cell.y, cell.x + 1)
            };
            let mut list: Vec<String> = names.iter().take(MOST_NAMES).map(show).collect();
            list.extend(more(names.len(), MOST_NAMES).map(|more| format!("and {more} more")));
            format!("layer `{layer}`: {}: {}", doubt.sentence(), list.join(", "))
        };
        let mut sentences: Vec<String> = self.found.iter().take(MOST_NOTES).map(sentence).collect();
        let more = more(self.found.len(), MOST_NOTES);
        sentences.extend(more.map(|more| format!("there are {more} more warnings like these")));
        // Not last, where a long list would hide it. The first sentence is of the same names.
        if let Some(advice) = self.advice() {
            sentences.insert(1, advice);
        }
        sentences
    }

    fn advice(&self) -> Option<String> {
        let ((_, layer), names) = self.found.iter().find(|(key, _)| key.0.is_of_meaning())?;
        let name = names.iter().max_by_key(|(_, (count, _))| *count)?.0;
        let name = if name == UNNAMED { layer } else { name };
        Some(format!(
            "to say what they are, give a tile, object or layer a class such as `solid`, `one-way`, \
             `spikes` or `scenery`, or map its name in a legend: {{\"tiles\": {{{name:?}: [\"solid\"]}}}}"
        ))
    }
}

/// What messages call an object that has neither class nor name.
pub(super) const UNNAMED: &str = "unnamed";

fn more(count: usize, shown: usize) -> Option<usize> {
    count.checked_sub(shown).filter(|&more| more > 0)
}

fn short(name: &str) -> String {
    name.chars().take(LONGEST_NAME).map(|it| if it.is_control() { ' ' } else { it }).collect()
}
