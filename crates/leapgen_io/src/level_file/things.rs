//! A level file's things, which people may edit: each fault names its field.

use leapgen_core::settings::Value;
use leapgen_core::things::{Motion, Thing};
use leapgen_core::{Chunk, Error};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::bounds::{FARTHEST, FASTEST};
use super::rebuild::nearest;
use crate::error::in_plain_words;
use crate::limits;

/// A thing's size, and how far it goes from its place, in tiles.
const WIDEST: f64 = 64.0;
const LONGEST_PATH: usize = 64;

/// A thing as it is written. It is read as plain data, since serde loses the place of a fault in
/// what is flattened.
#[derive(Serialize)]
pub(super) struct ThingEntry<'a> {
    #[serde(flatten)]
    pub(super) thing: &'a Thing,
    /// A thing that is added by hand needs none.
    pub(super) chunk: usize,
}

pub(super) fn place_things(entries: &[Value], chunks: &mut [Chunk]) -> Result<(), Error> {
    for (at, entry) in entries.iter().enumerate() {
        place(entry.clone(), chunks).map_err(|error| error.within(format!("things[{at}]")))?;
    }
    Ok(())
}

fn place(mut entry: Value, chunks: &mut [Chunk]) -> Result<(), Error> {
    let given = entry.as_object_mut().and_then(|fields| fields.remove("chunk")).map(|index| {
        let known = index.as_u64().filter(|&at| at < chunks.len() as u64);
        known.ok_or_else(|| Error::invalid("chunk", format!("there is no chunk {index}")))
    });
    if let Some(motion) = entry.get("motion") {
        read::<Motion>(motion).map_err(|error| error.within("motion"))?;
    }
    let thing: Thing = read(&entry)?;
    if entry.get("position").is_none() {
        return Err(Error::invalid("position", "a thing needs one, such as [12.5, 3]"));
    }
    check_thing(&thing)?;
    let middle = thing.sweep().center();
    let holds = |&at: &usize| chunks[at].area().grown(1.0).contains(middle);
    let at = given.transpose()?.map(|at| at as usize).filter(holds);
    let at = at.unwrap_or_else(|| nearest(chunks, middle));
    if chunks[at].things.len() == limits::THINGS {
        let cause = format!("chunk {at} is over the limit of {} things", limits::THINGS);
        return Err(Error::invalid("", cause));
    }
    chunks[at].things.push(thing);
    Ok(())
}

/// Reads a struct whose fields all have defaults, so that each can be tried alone.
fn read<T: Default + Serialize + DeserializeOwned>(value: &Value) -> Result<T, Error> {
    let fields = value.as_object().ok_or_else(|| Error::invalid("", "expected fields in { }"))?;
    let known = serde_json::to_value(T::default()).unwrap_or_default();
    if let Some(name) = fields.keys().find(|name| known.get(name).is_none()) {
        let names = known.as_object().into_iter().flat_map(|it| it.keys()).map(String::as_str);
        return Err(Error::unknown("field", name, names));
    }
    T::deserialize(value).map_err(|whole| {
        let alone = |(name, value): (&String, &Value)| {
            let error = T::deserialize(Value::from_iter([(name, value.clone())])).err()?;
            Some((name.clone(), error))
        };
        let (field, error) = fields.iter().find_map(alone).unwrap_or((String::new(), whole));
        Error::invalid(field, in_plain_words(error.to_string()))
    })
}

pub(crate) fn check_thing(thing: &Thing) -> Result<(), Error> {
    let motion = &thing.motion;
    if motion.path.len() > LONGEST_PATH {
        let cause = format!("{} points are over {LONGEST_PATH}", motion.path.len());
        return Err(Error::invalid("motion.path", cause));
    }
    let position = thing.position.to_array().map(|it| ("position", it, -FARTHEST..=FARTHEST));
    let size = thing.size.to_array().map(|it| ("size", it, 0.01..=WIDEST));
    let path = motion.path.iter().flat_map(|point| point.to_array());
    let others = [
        ("launch", thing.launch, 0.0..=FASTEST),
        ("belt", thing.belt, -100.0..=100.0),
        ("grip", thing.grip, 0.0..=100.0),
        ("motion.radius", motion.radius, -WIDEST..=WIDEST),
        ("motion.angle", motion.angle, -3.15..=3.15),
        ("motion.pause", motion.pause, 0.0..=0.5),
        ("motion.outward", motion.outward, 0.0..=1.0),
    ];
    let short = path.map(|it| ("motion.path", it, -WIDEST..=WIDEST)).chain(size).chain(others);
    let mut numbers =
        short.map(|(field, number, range)| (field, shortest(number), range)).chain(position);
    match numbers.find(|(_, number, range)| !range.contains(number)) {
        Some((field, number, range)) => Err(Error::invalid(
            field,
            format!("{number:?} is outside {} to {}", range.start(), range.end()),
        )),
        None => Ok(()),
    }
}

/// The number as it is written: 0.1, and not the 0.10000000149 that an `f32` holds.
fn shortest(number: f32) -> f64 {
    number.to_string().parse().unwrap_or(f64::NAN)
}
