//! A snapshot as it is stored: a version, and the run as JSON in a string.
//!
//! The string keeps every number exact and every field named, whichever serde format holds it.

use std::sync::Arc;
use std::time::Duration;

use leapgen_core::{Error, IVec2, State};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Saved, Snapshot};

const VERSION: u32 = 1;

/// The most chunks that a snapshot may ask to have made again.
const MOST_CHUNKS: u32 = 1 << 16;

/// The largest tick, and the largest coordinate in tiles. Neither is reached in a lifetime of play.
const LAST_TICK: u64 = 1 << 48;
const FARTHEST: i32 = 1_000_000_000;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Snapshot")]
struct Stored {
    version: u32,
    #[serde(default)]
    run: String,
}

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let run = serde_json::to_string(&*self.0).map_err(ser::Error::custom)?;
        Stored { version: VERSION, run }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Snapshot {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let read = Stored::deserialize(deserializer)?.read();
        read.map(|saved| Self(Arc::new(saved)))
            .map_err(|it| de::Error::custom(it.within("snapshot")))
    }
}

impl Stored {
    fn read(&self) -> Result<Saved, Error> {
        if self.version != VERSION {
            let cause =
                format!("{} is not one that this release reads, which is {VERSION}", self.version);
            return Err(Error::invalid("version", cause));
        }
        let saved =
            serde_json::from_str(&self.run).map_err(|error| Error::invalid("run", error))?;
        check(&saved).map_err(|error| error.within("run"))?;
        Ok(saved)
    }
}

/// Refuses what no run could have been, and what would take for ever to make again.
fn check(saved: &Saved) -> Result<(), Error> {
    let need = |holds: bool, field: &str, cause: &str| match holds {
        true => Ok(()),
        false => Err(Error::invalid(field, cause)),
    };
    let is_near = |cell: IVec2| {
        cell.cmplt(IVec2::splat(FARTHEST)).all() && cell.cmpgt(IVec2::splat(-FARTHEST)).all()
    };
    let is_sane = |state: &State| state.tick < LAST_TICK && (-1..=1).contains(&state.facing);
    let oldest = saved.chunks.first().map_or(0, |chunk| chunk.index);
    need(oldest < u32::MAX / 2, "chunks", "the first is too far along")?;
    for (index, chunk) in (oldest..).zip(&saved.chunks) {
        let field = format!("chunks[{}]", index - oldest);
        let proven = chunk
            .proof
            .iter()
            .flat_map(|proof| proof.landings.iter().chain(&proof.rests).chain([&proof.end]));
        let on_tape = |state: &State| {
            state.tick.checked_sub(chunk.start.tick).is_some_and(|it| it <= chunk.tape.len() as u64)
        };
        need(chunk.index == index, &field, "does not follow the one before")?;
        need(is_near(chunk.tiles.origin()), &field, "is too far from the origin")?;
        let mut states = proven.chain([&chunk.start]);
        need(
            states.all(|it| is_sane(it) && on_tape(it)),
            &field,
            "has a state that is not on its tape",
        )?;
    }
    let front = oldest..oldest + MOST_CHUNKS;
    need(front.contains(&saved.front), "front", "is too far from the stored chunks")?;
    need(saved.tick < LAST_TICK, "tick", "is too late")?;
    need(saved.ahead <= Duration::from_secs(1), "ahead", "is longer than a tick")?;
    let mut states = saved.characters.iter().flat_map(|it| [&it.state, &it.checkpoint]);
    let is_placed = |state: &State| is_sane(state) && is_near(state.position.as_ivec2());
    need(states.all(is_placed), "characters", "one is in a state that cannot be")
}

/// Chunks, with each entry of their long lists cut to what differs from the entry before.
pub(super) mod chunks {
    use leapgen_core::Chunk;
    use leapgen_core::settings::Value;
    use serde_json::Map;

    use super::*;

    const LISTS: [&str; 5] = ["/items", "/platforms", "/things", "/proof/landings", "/proof/rests"];

    /// The most text that an entry may take over from the one before, which bounds the memory.
    const LONGEST_FIELD: usize = 256;

    /// Shows `edit` each entry, with the short fields of the one before it.
    fn each_entry(chunk: &mut Value, edit: impl Fn(&mut Map<String, Value>, &Map<String, Value>)) {
        for list in LISTS {
            let entries = chunk.pointer_mut(list).and_then(Value::as_array_mut);
            let mut before = Map::new();
            for entry in entries.into_iter().flatten().filter_map(Value::as_object_mut) {
                let own = entry.clone();
                edit(entry, &before);
                before.extend(own);
                before.retain(|_, value| value.to_string().len() <= LONGEST_FIELD);
            }
        }
    }

    pub(in super::super) fn serialize<S: Serializer>(
        chunks: &[Arc<Chunk>],
        to: S,
    ) -> Result<S::Ok, S::Error> {
        let values = chunks.iter().map(serde_json::to_value).collect::<Result<Vec<_>, _>>();
        let mut values = values.map_err(ser::Error::custom)?;
        for chunk in &mut values {
            each_entry(chunk, |entry, before| {
                entry.retain(|name, it| before.get(name) != Some(it))
            });
        }
        values.serialize(to)
    }

    pub(in super::super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<Arc<Chunk>>, D::Error> {
        let mut values = Vec::<Value>::deserialize(from)?;
        for chunk in &mut values {
            each_entry(chunk, |entry, before| {
                for (name, value) in before {
                    entry.entry(name).or_insert_with(|| value.clone());
                }
            });
        }
        let read = |(index, value)| {
            serde_json::from_value(value)
                .map_err(|it| de::Error::custom(format!("chunks[{index}]: {it}")))
        };
        values.into_iter().enumerate().map(read).collect()
    }
}
