//! Advice for settings that are refused. It is found by trial: whatever it says has made a chunk.

use std::future::poll_fn;
use std::pin::pin;

use leapgen_core::settings::{Field, Kind, Value};
use leapgen_core::{Advice, Error, ErrorKind, Tunable};

use crate::{AnyCharacter, AnyGenerator, Frontier, Recipe, breathe, ladder, simulated_ticks};

/// After trials of this many ticks, about a second's work, advice is no longer made shorter.
const EFFORT: u64 = 1_000_000;

/// The trials so far.
struct Trials {
    failed: Vec<Vec<Change>>,
    ticks: u64,
}

/// Another value for one setting.
#[derive(Clone, PartialEq)]
struct Change {
    /// From `generator` or `character` down.
    path: Vec<&'static str>,
    value: Value,
}

/// A setting that advice can name in a few words.
struct Leaf {
    field: Field,
    value: Value,
    reset: Change,
}

/// Settings that were refused, and where.
pub(crate) struct Case<'a> {
    pub generator: &'a AnyGenerator,
    pub character: &'a AnyCharacter,
    pub frontier: &'a Frontier,
}

impl Case<'_> {
    /// The error, with the fewest changes that were found to cure it.
    pub async fn advise(&self, mut error: Error) -> Error {
        let cure = match error.kind {
            ErrorKind::Panicked => None,
            _ => self.cure(&error.setting).await,
        };
        let Some(cure) = cure else { return error };
        if error.setting.is_empty() {
            error.setting = cure[0].setting();
        }
        error.advising(cure.iter().map(|it| Advice::new(it.setting(), ron(&it.value))).collect())
    }

    /// Tries the setting that is blamed. Failing that it goes back to the defaults, and then gives
    /// back every value that does no harm: the character's first, as a level should suit it.
    async fn cure(&self, blamed: &str) -> Option<Vec<Change>> {
        let mut leaves = Vec::new();
        gather(&["character"], self.character.schema(), &self.character.value(), &mut leaves);
        gather(&["generator"], self.generator.schema(), &self.generator.value(), &mut leaves);
        let mut trials = Trials { failed: vec![Vec::new()], ticks: 0 };
        let is_blamed = |leaf: &&Leaf| blamed.split('[').next() == Some(&leaf.reset.setting());
        for change in leaves.iter().find(is_blamed).map(Leaf::guesses).unwrap_or_default() {
            if trials.ticks < EFFORT && self.works(std::slice::from_ref(&change), &mut trials).await
            {
                return Some(vec![change]);
            }
        }
        let changed = leaves.into_iter().filter(|it| it.value != it.reset.value);
        let mut cure: Vec<Change> = changed.map(|it| it.reset).collect();
        if !self.works(&cure, &mut trials).await {
            // The generator's defaults may not suit the tables that it was given.
            cure.retain(|it| it.path[0] == "character");
            self.works(&cure, &mut trials).await.then_some(())?;
        }
        // Twice, since one value may be allowed only once its partner is back.
        for change in [cure.clone(), cure.clone()].concat() {
            let fewer: Vec<Change> = cure.iter().filter(|it| **it != change).cloned().collect();
            if fewer.len() < cure.len()
                && trials.ticks < EFFORT
                && self.works(&fewer, &mut trials).await
            {
                cure = fewer;
            }
        }
        Some(cure)
    }

    /// Whether the chunk is made with these changes. Those that have failed are not tried again.
    async fn works(&self, changes: &[Change], trials: &mut Trials) -> bool {
        if trials.failed.iter().any(|it| it == changes) {
            return false;
        }
        breathe().await;
        let mut whole = Value::from_iter([
            ("generator", self.generator.value()),
            ("character", self.character.value()),
        ]);
        for Change { path, value } in changes {
            *path.iter().fold(&mut whole, |group, name| &mut group[name]) = value.clone();
        }
        let made = async {
            let generator = self.generator.with_value(&whole["generator"])?;
            let recipe = Recipe::new(generator, self.character.with_value(&whole["character"])?)?;
            ladder::descend(&recipe, self.frontier).await
        };
        // Ticks are counted for each thread, and paused work may go on on another.
        let mut made = pin!(made);
        let counted = poll_fn(|context| {
            let before = simulated_ticks();
            let polled = made.as_mut().poll(context);
            trials.ticks += simulated_ticks() - before;
            polled
        });
        let works = counted.await.is_ok();
        trials.failed.extend((!works).then(|| changes.to_vec()));
        works
    }
}

impl Change {
    /// The path as errors and `--set` have it.
    fn setting(&self) -> String {
        self.path[usize::from(self.path[0] == "generator")..].join(".")
    }
}

impl Leaf {
    /// Its default and, for a whole number, twice as much, as room is what is most often short.
    /// The nearer comes first.
    fn guesses(&self) -> Vec<Change> {
        let most = self.field.range.as_ref().map_or(f64::MAX, |range| *range.end()) as u64;
        let twice = self.value.as_u64().filter(|_| self.field.kind == Kind::Integer);
        let twice =
            twice.map(|it| Change { value: (2 * it).min(most).into(), ..self.reset.clone() });
        let mut guesses: Vec<Change> = twice.into_iter().chain([self.reset.clone()]).collect();
        guesses.retain(|it| it.value != self.value);
        guesses.sort_by_key(|it| Some(it.value.as_u64()?.abs_diff(self.value.as_u64()?)));
        guesses
    }
}

fn gather(path: &[&'static str], fields: Vec<Field>, group: &Value, leaves: &mut Vec<Leaf>) {
    for field in fields {
        let (path, value) = ([path, &[field.name]].concat(), group[field.name].clone());
        let is_short = match &field.kind {
            Kind::Group(inner) => {
                gather(&path, inner.clone(), &value, leaves);
                false
            }
            Kind::Flag | Kind::Integer | Kind::Number | Kind::Curve | Kind::Choice(_) => true,
            _ => field.default.is_null() || field.default.as_array().is_some_and(Vec::is_empty),
        };
        if is_short {
            let reset = Change { path, value: field.default.clone() };
            leaves.push(Leaf { field, value, reset });
        }
    }
}

/// A short value as it is written in a config.
fn ron(value: &Value) -> String {
    let list = |items: &[Value]| items.iter().map(ron).collect::<Vec<_>>().join(",");
    match value {
        Value::Null => "None".into(),
        Value::String(choice) => choice.clone(),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        Value::Array(point) if point.first().is_some_and(Value::is_number) => {
            format!("({})", list(point))
        }
        Value::Array(points) => format!("[{}]", list(points)),
        other => other.to_string(),
    }
}
