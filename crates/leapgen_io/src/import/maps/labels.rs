//! What the words on a tile, layer or object mean.

use super::drawing::Label;
use super::meaning::{Fill, Meaning, are_alike};
use super::scalar::Scalar;
use crate::Legend;
use crate::symbols::START;

/// The steps of work that reading one letter of a label counts for.
pub(super) const LABEL_WORK: usize = 8;
/// Words that say where a tile goes in its picture, or nothing at all.
const FILLER: &str = "tile tiles layer level map main object point position pos marker area zone \
    top bottom left right up down mid middle center centre corner edge inner outer is has a b c";
/// The properties whose text is a tag.
const TAG_HOLDERS: [&str; 6] = ["type", "kind", "class", "tag", "tags", "collision"];

#[derive(Clone, Default)]
pub(super) struct Reading {
    pub(super) meaning: Option<Meaning>,
    /// Whether a legend gave it.
    pub(super) is_mapped: bool,
    /// A class that is not understood.
    pub(super) stranger: Option<String>,
    /// Any tag that is not, or only in part.
    pub(super) doubt: Option<String>,
}

/// What is being read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bearer {
    Tile,
    Layer,
    /// Only a whole class counts, since `fire_wasp` is a designer's own kind, and no fire.
    Object,
}

/// The meaning of a label: by the first of `keys` that the legend has, or else by its classes and
/// properties, or else by its name.
pub(super) fn read(label: &Label, keys: &[String], bearer: Bearer, legend: &Legend) -> Reading {
    if let Some(tags) = keys.iter().chain([&label.name]).find_map(|name| legend.tags_of(name)) {
        return mapped(tags, bearer);
    }
    let flags = flags(label);
    let said = || label.classes.iter().chain(&flags);
    if said().any(|tag| legend.tags_of(tag).is_some()) {
        let tags = said().filter_map(|tag| legend.tags_of(tag)).take(8).flatten();
        let mut tags = Vec::from_iter(tags.cloned());
        // What else it says may add harm.
        if !of_tags(&tags, bearer).is_some_and(Meaning::harms) {
            tags.extend(
                said().filter(|tag| legend.tags_of(tag).is_none() && is_harm(tag)).cloned(),
            );
        }
        return mapped(&tags, bearer);
    }
    let named = Meaning::of_kind(&label.name).filter(|_| bearer == Bearer::Object);
    let is_heeded = |tag: &&String| bearer != Bearer::Object || is_plain(tag);
    let classes: Vec<String> = label.classes.iter().filter(is_heeded).cloned().collect();
    let by_class = of_tags(&classes, bearer);
    // A flag that is understood only in part may add harm, and nothing else.
    let says_more = |flag: &&String| is_plain(flag) || is_harm(flag);
    let tags = Vec::from_iter(classes.iter().chain(flags.iter().filter(says_more)).cloned());
    let stranger = label.classes.iter().find(|class| !is_plain(class)).cloned();
    let mut doubt = stranger.clone().or_else(|| flags.iter().find(|it| !is_plain(it)).cloned());
    let meaning = match by_class {
        _ if matches!(named, Some(Meaning::Kind(_))) => named,
        // A player's `damage` is what it deals.
        Some(Meaning::Mark(START | 'F') | Meaning::Kind(_)) => by_class,
        _ => of_tags(&tags, bearer),
    };
    let by_name = || {
        let meaning = Some(&label.name).filter(is_heeded).and_then(|name| one(name))?;
        if !is_plain(&label.name) {
            doubt = Some(label.name.clone());
        }
        Some(meaning)
    };
    let meaning = meaning.or(named).or_else(by_name);
    // The name of an object may be all that tells it from the rest of its layer.
    let is_own_name = bearer == Bearer::Object && !label.name.is_empty() && meaning.is_none();
    if is_own_name || is_harm(&label.name) && !meaning.is_some_and(Meaning::harms) {
        doubt = doubt.or(Some(label.name.clone()));
    }
    Reading { meaning, is_mapped: false, stranger, doubt }
}

fn mapped(tags: &[String], bearer: Bearer) -> Reading {
    let meaning = of_tags(tags, bearer).or(tags.is_empty().then_some(Meaning::Air));
    let stranger = tags.first().filter(|_| meaning.is_none()).cloned();
    Reading { meaning, is_mapped: true, doubt: stranger.clone(), stranger }
}

fn is_harm(tag: &str) -> bool {
    one(tag).is_some_and(Meaning::harms)
}

fn one(tag: &str) -> Option<Meaning> {
    of_tags(&[tag.into()], Bearer::Tile)
}

/// A tile that is called `saw` stays where it is, and an object moves as the stock kind does.
fn of_tags(tags: &[String], bearer: Bearer) -> Option<Meaning> {
    let (kind, plain) = (tags.iter().find_map(|tag| Meaning::of_kind(tag)), Meaning::of_tags(tags));
    match (kind, plain) {
        (Some(Meaning::Kind(_)), _) if bearer == Bearer::Object => kind,
        (Some(Meaning::Fill(_)), Some(Meaning::Fill(Fill::SOLID))) => kind,
        _ => plain.or(kind),
    }
}

/// Whether a tile's words say that it is solid.
pub(super) fn says_solid(label: &Label) -> bool {
    let tags = [&label.classes[..], &flags(label)].concat();
    Meaning::of_tags(&tags) == Some(Meaning::Fill(Fill::SOLID))
}

/// Whether the label has the word `chance` besides what it is.
pub(super) fn says_chance(label: &Label) -> bool {
    let is_it = |tag: &String| words(tag).iter().any(|word| word == "chance");
    label.classes.iter().any(is_it) || label.get("chance") == Some(&Scalar::Flag(true))
}

/// The tags that a label's properties give.
fn flags(label: &Label) -> Vec<String> {
    let mut tags = Vec::new();
    for (name, value) in &label.properties {
        let means = || one(name).filter(|_| is_plain(name));
        let is_solid = || means() == Some(Meaning::Fill(Fill::SOLID));
        match value {
            Scalar::Flag(true) => tags.push(name.clone()),
            Scalar::Flag(false) if is_solid() => tags.push("empty".into()),
            Scalar::Text(text) if text.eq_ignore_ascii_case("false") && is_solid() => {
                tags.push("empty".into())
            }
            _ if value.is_on() && (is_solid() || means().is_some_and(Meaning::harms)) => {
                tags.push(name.clone())
            }
            Scalar::Text(text) if TAG_HOLDERS.iter().any(|it| are_alike(it, name)) => {
                tags.extend(split(text))
            }
            _ => {}
        }
    }
    tags
}

/// The tags in a list of them.
pub(super) fn split(text: &str) -> impl Iterator<Item = String> {
    let tags = text.split([',', ';', '\n']).map(str::trim).filter(|tag| !tag.is_empty());
    tags.take(64).map(String::from)
}

/// Whether every word of a tag is understood, so that `CoinThief` does not pass for a coin.
fn is_plain(tag: &str) -> bool {
    let words = words(tag);
    let is_known = |word: &str| one(word).is_some();
    let is_paired = |at: usize| {
        let pairs = words[at.saturating_sub(1)..].windows(2).take(if at == 0 { 1 } else { 2 });
        pairs.into_iter().any(|pair| is_known(&pair.concat()))
    };
    let is_idle = |word: &str| FILLER.split_whitespace().any(|it| it == word);
    let is_directed = |word: &str| matches!(word, "conveyor" | "ramp" | "gentle" | "low" | "high");
    let is_understood = |(at, word): (usize, &String)| {
        is_idle(word) || is_known(word) || is_paired(at) || is_directed(word) && is_known(tag)
    };
    !words.is_empty()
        && words.len() <= 8
        && is_known(tag)
        && words.iter().enumerate().all(is_understood)
}

/// `PlayerStart_2` gives `player` and `start`.
fn words(tag: &str) -> Vec<String> {
    let (mut spaced, mut after_small) = (String::new(), false);
    for letter in tag.chars() {
        if after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        spaced.extend(if letter.is_alphabetic() { letter } else { ' ' }.to_lowercase());
    }
    spaced.split_whitespace().map(String::from).collect()
}
