//! JSON that is made as it is written. A tree of all of it would be fifty times the file.

use std::cell::RefCell;
use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

/// A list whose entries are made one at a time. It can be written once.
struct Each<I>(RefCell<I>);

impl<I: Iterator<Item: Serialize>> Serialize for Each<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}

pub(super) fn each(entries: impl Iterator<Item: Serialize>) -> impl Serialize {
    Each(RefCell::new(entries))
}

#[derive(Serialize)]
struct With<H, T> {
    #[serde(flatten)]
    head: H,
    #[serde(flatten)]
    tail: BTreeMap<&'static str, T>,
}

/// The object `head`, with one more field.
pub(super) fn with(
    head: impl Serialize,
    key: &'static str,
    value: impl Serialize,
) -> impl Serialize {
    With { head, tail: BTreeMap::from([(key, value)]) }
}

/// Lets one list hold two types.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Either<A, B> {
    This(A),
    That(B),
}
