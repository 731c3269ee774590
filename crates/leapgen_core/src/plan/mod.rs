//! A level's plan: a theme of one or two kinds, and sections that show, develop, twist and
//! conclude it.
//!
//! ```
//! use leapgen_core::plan::{Plan, Script, Theme};
//! use leapgen_core::things::Things;
//! use leapgen_core::Settings;
//!
//! let plan = Plan::classic().with(|it| it.themes = vec![Theme::new(&["saw", "lift"], "cave")]);
//! let things = Things::weighted([("walker", 1.0)]);
//! let script = Script::new(&plan, (&things, |_| true), 7, 0.0..300.0, true);
//! assert_eq!(script.at(290.0).map(|stage| stage.name.as_str()), Some("finale"));
//! ```

mod script;
mod stage;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

pub use script::Script;
pub use stage::Stage;

use crate::settings::choice_index;
use crate::things::Things;
use crate::{Curve, Error, Palette, choices, settings};

/// The most sections, and the most themes.
const LONGEST_LIST: usize = 64;

choices! {
    /// Where the ground goes over a section.
    #[derive(Serialize, Deserialize)]
    pub enum Grade {
        /// Up and down about one height.
        Rolling,
        /// Level.
        Flat,
        /// Up, or if it is already high, down.
        Ascent,
        /// Down, or if it is already low, up.
        Descent,
        /// By flights of steps.
        Stairs,
    }

    /// What is built over and under the route.
    #[derive(Serialize, Deserialize)]
    pub enum Landform {
        /// Nothing.
        Open,
        /// A guarded way over the route, with a treasure.
        HighRoad,
        /// A hidden gallery in the ground under the route, with a treasure.
        LowRoad,
        /// Rock that hangs over the route, and can be walked on.
        Overhang,
        /// A low way through a mountain.
        Tunnel,
        /// A tall cave between two narrow mouths.
        Chamber,
    }

    /// What a section's room has for a player.
    #[derive(Serialize, Deserialize)]
    pub enum Offer {
        /// Anything.
        Any,
        /// A treasure off the route, in plain sight.
        Reward,
        /// A treasure that is hidden.
        Secret,
        /// A door, and a loop to its key.
        Lock,
    }
}

settings! {
    /// What comes where in a level. A file may give "classic" instead.
    pub struct Plan named by named {
        /// The parts of a level, in order. A level with a goal stretches them to fit, and an endless one goes through them in waves. With none, there is no plan.
        sections: Vec<Section> = Vec::new();
        /// Each level or wave has one of these. With none, it draws two kinds from `things.weights`.
        themes: Vec<Theme> = Vec::new();
        /// Whether the themes come in the order of their list. Otherwise they are shuffled.
        in_order: bool = false;
        /// Multiplies the intensity of every section.
        intensity: Curve = 1.0.into(), 0.0..=2.0, "";
        /// How often the average simulated player should die. Each chunk is then played, and made again until it is about that hard, which takes 10 to 100 times as long.
        deaths: Option<Curve> = None, 0.0..=5.0, "in 100 tiles";
    }

    /// One part of a plan.
    pub struct Section {
        /// What it is called in pictures and panels.
        name: String = "develop".into();
        /// Its length.
        length: f32 = 40.0, 4.0..=2000.0, "tiles";
        /// How much it asks of a player. 0 is a rest, and 1 a finale.
        intensity: f32 = 0.5, 0.0..=2.0, "";
        /// Whether it is for learning: things come one at a time, and a missed jump lands on ground.
        safe: bool = false;
        /// The weight of the theme's first kind.
        first: f32 = 1.0, 0.0..=100.0, "";
        /// The weight of the theme's second kind, or if it has only one, more of that.
        second: f32 = 0.0, 0.0..=100.0, "";
        /// The weight of all other kinds in `things.weights` together.
        others: f32 = 1.0, 0.0..=100.0, "";
        /// One of these is drawn. With none, the ground rolls.
        grades: Vec<Grade> = Vec::new();
        /// One of these is drawn, if it can be, one that the wave has not had. With none, the sky is open.
        landforms: Vec<Landform> = Vec::new();
        /// One of these is drawn, and a room of `rooms.weights` that has it is laid. With none, there is no room.
        rooms: Vec<Offer> = Vec::new();
    }

    /// What a level or a wave is about.
    pub struct Theme {
        /// One or two kinds of thing. They need no weight in `things.weights`.
        kinds: Vec<String> = vec!["walker".into()];
        /// Its colours. Without them, the generator's own.
        palette: Option<Palette> = None;
    }
}

fn named(name: &str) -> Result<Plan, Error> {
    choice_index(&name.into(), &["classic"]).map(|_| Plan::classic())
}

impl Offer {
    /// Whether a room that has these `offers` will do.
    #[doc(hidden)]
    pub fn is_among(self, offers: &[Self]) -> bool {
        self == Self::Any || offers.contains(&self)
    }
}

impl Theme {
    /// A theme of these kinds, with the stock palette of that name, or with "" none.
    pub fn new(kinds: &[&str], palette: &str) -> Self {
        let kinds = kinds.iter().map(|&kind| kind.into()).collect();
        Self { kinds, palette: (!palette.is_empty()).then(|| Palette::named(palette)) }
    }
}

impl Section {
    /// A section whose `weights` are those of the theme's first kind, its second, and the others.
    pub fn new(name: &str, length: f32, intensity: f32, weights: [f32; 3]) -> Self {
        let [first, second, others] = weights;
        Self { name: name.into(), length, intensity, first, second, others, ..Self::default() }
    }
}

impl Plan {
    /// Room to breathe, each kind shown safely and developed, a twist of the two, and a finale,
    /// with rests between.
    pub fn classic() -> Self {
        static CLASSIC: LazyLock<Plan> = LazyLock::new(classic);
        CLASSIC.clone()
    }

    /// The kinds of all its themes.
    pub fn kinds(&self) -> Vec<&str> {
        let themes = self.themes.iter().filter(|_| !self.sections.is_empty());
        themes.flat_map(|theme| &theme.kinds).map(String::as_str).collect()
    }

    /// The length of one wave, in tiles.
    pub fn length(&self) -> f64 {
        self.sections.iter().map(|section| f64::from(section.length)).sum()
    }

    /// Checks the lists, and that each theme names one or two of the kinds that `things` knows.
    pub fn check(&self, things: &Things) -> Result<(), Error> {
        for (field, count) in [("sections", self.sections.len()), ("themes", self.themes.len())] {
            if count > LONGEST_LIST {
                return Err(Error::invalid(field, format!("{count} are over {LONGEST_LIST}")));
            }
        }
        for (index, Theme { kinds, .. }) in self.themes.iter().enumerate() {
            let setting = format!("themes[{index}].kinds");
            if !(1..=2).contains(&kinds.len()) {
                let cause = format!("a theme has one or two, not {}", kinds.len());
                return Err(Error::invalid(setting, cause));
            }
            for kind in kinds {
                things.kind(kind).map_err(|error| error.within(&setting))?;
            }
        }
        if self.deaths.is_some() && self.sections.is_empty() {
            let cause = "it is met by the intensity of `sections`, and there are none";
            return Err(Error::invalid("deaths", cause));
        }
        Ok(())
    }
}

fn classic() -> Plan {
    use {Grade::*, Landform::*, Offer::*};
    let shaped = |section: Section, grades: &[Grade], landforms: &[Landform]| Section {
        grades: grades.into(),
        landforms: landforms.into(),
        ..section
    };
    let safe = |section: Section| Section { safe: true, ..section };
    let room = |name: &str, rooms: &[Offer]| Section {
        rooms: rooms.into(),
        ..safe(Section::new(name, 36.0, 0.0, [0.0, 0.0, 1.0]))
    };
    let sections = vec![
        shaped(safe(Section::new("breathe", 16.0, 0.0, [0.0, 0.0, 1.0])), &[Flat], &[]),
        shaped(safe(Section::new("show", 26.0, 0.2, [1.0, 0.0, 0.0])), &[], &[Open, HighRoad]),
        shaped(
            Section::new("develop", 66.0, 0.45, [1.0, 0.0, 1.2]),
            &[Ascent, Descent, Stairs, Rolling],
            &[HighRoad, LowRoad, Overhang, Tunnel],
        ),
        room("rest", &[Reward, Secret]),
        shaped(safe(Section::new("show more", 26.0, 0.25, [0.0, 1.0, 0.0])), &[], &[Overhang]),
        shaped(
            Section::new("twist", 68.0, 0.7, [1.0, 2.0, 2.5]),
            &[Ascent, Descent, Stairs, Rolling],
            &[Tunnel, Chamber, HighRoad, LowRoad, Overhang],
        ),
        room("rest", &[Lock, Lock, Lock, Any]),
        shaped(
            Section::new("finale", 74.0, 1.0, [2.0, 2.0, 2.5]),
            &[Ascent, Descent],
            &[HighRoad, Chamber, Overhang, LowRoad],
        ),
    ];
    Plan { sections, ..Plan::default() }
}
