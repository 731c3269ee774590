//! What is released stays as it is: its levels, its files, its settings and its flags.
//!
//! The files in `fixtures/v1` were written by the release, and are never written again.

mod files;
mod hash;
mod interface;
mod levels;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1").join(name)
}

fn read(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The first part of `old` that `new` has lost or changed. An object may have gained fields.
fn lost(old: &Value, new: &Value) -> Option<String> {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(name, old)| {
            let lost = new.get(name).map_or(Some(" is gone".into()), |new| lost(old, new));
            lost.map(|rest| format!(".{name}{rest}"))
        }),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            let mut pairs = old.iter().zip(new).enumerate();
            pairs.find_map(|(index, (old, new))| Some(format!("[{index}]{}", lost(old, new)?)))
        }
        _ => (old != new).then(|| format!(" was {old}, and is {new}")),
    }
}

#[test]
fn a_field_may_be_added_but_not_changed_or_dropped() {
    let old = serde_json::json!({"a": [{"b": 1}]});
    let against = |new: &str| lost(&old, &new.parse().unwrap());
    assert_eq!(against(r#"{"a": [{"b": 1, "c": 2}], "d": 3}"#), None);
    assert_eq!(against(r#"{"a": [{"b": 2}]}"#).unwrap(), ".a[0].b was 1, and is 2");
    assert_eq!(against(r#"{"a": [{}]}"#).unwrap(), ".a[0].b is gone");
    assert!(against(r#"{"a": []}"#).is_some());
}
