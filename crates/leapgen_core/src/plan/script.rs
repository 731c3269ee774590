//! From a plan and a seed to stages.

use std::ops::Range;

use rand::seq::{IndexedRandom, SliceRandom};

use super::{Grade, Landform, Plan, Stage, Theme};
use crate::placement::Table;
use crate::things::Things;
use crate::{Area, LevelRng, mix_seed, seeded};

/// The stages of a part of a level. They depend on the seed and the distance alone, so chunks
/// agree on them.
#[derive(Clone, Debug, Default)]
pub struct Script {
    stages: Vec<Stage>,
}

impl Script {
    /// The whole waves that cover `span`, or for a level that `has_goal` one wave that fits it.
    /// Themes keep to the kinds that `is_usable` takes.
    pub fn new(
        plan: &Plan,
        (things, is_usable): (&Things, impl Fn(&str) -> bool),
        seed: u64,
        span: Range<f64>,
        has_goal: bool,
    ) -> Self {
        let (length, mut stages) = (plan.length(), Vec::new());
        if plan.sections.is_empty() {
            return Self { stages };
        }
        let number = |distance: f64| (distance / length) as u32;
        let (waves, origin, scale) = match has_goal {
            true => (0..=0, span.start, (span.end - span.start) / length),
            false => (number(span.start)..=number(span.end), 0.0, 1.0),
        };
        for wave in waves {
            let start = origin + f64::from(wave) * length;
            let mut rng = seeded(mix_seed(seed, wave.into()), "wave");
            let theme = listed_theme(plan, &is_usable, seed, wave).unwrap_or_else(|| {
                drawn_theme(things, &is_usable, start + length * scale, &mut rng)
            });
            stages.extend(stages_of(plan, (wave, &theme), (start, scale), &mut rng));
        }
        Self { stages }
    }

    /// The same with each intensity multiplied by `factor`, up to the 4 that a plan can ask for.
    #[must_use]
    #[doc(hidden)]
    pub fn heated(mut self, factor: f32) -> Self {
        self.stages
            .iter_mut()
            .for_each(|stage| stage.intensity = (stage.intensity * factor).min(4.0));
        self
    }

    /// All of them, in order. Without a plan there are none.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The stage at a distance, or else the nearest.
    pub fn at(&self, distance: f64) -> Option<&Stage> {
        let index = self.stages.partition_point(|stage| stage.span.end <= distance);
        self.stages.get(index).or(self.stages.last())
    }

    /// The stages as a chunk holds them. `area_of` gives the part of it that each covers, if any.
    pub fn placed(&self, area_of: impl Fn(&Stage) -> Option<Area>) -> Vec<Stage> {
        let place = |it: &Stage| Some(Stage { area: area_of(it)?, palette: None, ..it.clone() });
        self.stages.iter().filter_map(place).collect()
    }
}

/// Every theme comes once before any comes again, and none twice in a row.
fn listed_theme(
    plan: &Plan,
    is_usable: impl Fn(&str) -> bool,
    seed: u64,
    wave: u32,
) -> Option<Theme> {
    let mut themes: Vec<Theme> = plan.themes.clone();
    themes.iter_mut().for_each(|theme| theme.kinds.retain(|kind| is_usable(kind)));
    themes.retain(|theme| !theme.kinds.is_empty());
    let count = themes.len() as u32;
    let round = wave.checked_div(count)?;
    let deck = |round: u32| {
        let mut deck: Vec<usize> = (0..themes.len()).collect();
        if !plan.in_order {
            // Two can only take turns.
            let round = if count > 2 { round } else { 0 };
            deck.shuffle(&mut seeded(mix_seed(seed, round.into()), "themes"));
        }
        deck
    };
    let mut order = deck(round);
    if count > 2 && round > 0 && deck(round - 1).last() == order.first() {
        order.swap(0, 1);
    }
    Some(themes.swap_remove(order[(wave % count) as usize]))
}

fn drawn_theme(
    things: &Things,
    is_usable: impl Fn(&str) -> bool,
    distance: f64,
    rng: &mut LevelRng,
) -> Theme {
    let mut kinds: Vec<String> = Vec::new();
    for _ in 0..2 {
        let is_open = |name: &str| is_usable(name) && kinds.iter().all(|it| it != name);
        let table = Table::new(things.weights_at(distance).filter(|it| is_open(it.0)));
        kinds.extend(table.ok().map(|table| (*table.pick(rng)).to_owned()));
    }
    Theme { kinds, palette: None }
}

fn stages_of(
    plan: &Plan,
    (wave, theme): (u32, &Theme),
    (mut start, scale): (f64, f64),
    rng: &mut LevelRng,
) -> Vec<Stage> {
    let (mut grades, mut landforms, mut rooms) = (Vec::new(), Vec::new(), Vec::new());
    let mut stages = Vec::new();
    for (index, section) in (0..).zip(&plan.sections) {
        let span = start..start + f64::from(section.length) * scale;
        start = span.end;
        stages.push(Stage {
            name: section.name.clone(),
            section: index,
            wave,
            area: Area::default(),
            theme: theme.kinds.clone(),
            palette: theme.palette.clone(),
            intensity: section.intensity * plan.intensity.at(span.start.midpoint(span.end)),
            safe: section.safe,
            shares: [section.first, section.second, section.others],
            grade: fresh(&section.grades, &mut grades, rng).unwrap_or(Grade::Rolling),
            landform: fresh(&section.landforms, &mut landforms, rng).unwrap_or(Landform::Open),
            room: fresh(&section.rooms, &mut rooms, rng),
            span,
        });
    }
    stages
}

/// One of `options`, if it can be one that is not among those it has `had`.
fn fresh<T: Copy + PartialEq>(options: &[T], had: &mut Vec<T>, rng: &mut LevelRng) -> Option<T> {
    let new: Vec<T> = options.iter().copied().filter(|it| !had.contains(it)).collect();
    let drawn = *new.choose(rng).or_else(|| options.choose(rng))?;
    had.push(drawn);
    Some(drawn)
}
