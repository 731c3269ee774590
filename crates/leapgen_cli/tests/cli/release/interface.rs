//! The parts of the interface that `cargo xtask compat` cannot see in signatures.

use leapgen_core::settings::{Field, Kind};
use leapgen_core::{Curve, Settings, Tunable, choices, settings};
use leapgen_motion::{Contact, Platformer};
use serde_json::{Map, Value, json};

use super::{lost, read};
use crate::presets::generators;
use crate::process::run;

/// Adds the default, range and choices of each field, and of the fields inside it, by their paths.
fn describe(parent: &str, fields: &[Field], all: &mut Map<String, Value>) {
    for field in fields {
        let path = format!("{parent}.{}", field.name);
        let mut facts = json!({"default": field.default});
        if let Some(range) = &field.range {
            facts["range"] = json!([range.start(), range.end()]);
        }
        match field.kind.innermost() {
            Kind::Choice(choices) => facts["choices"] = choices.iter().map(|it| it.0).collect(),
            Kind::Group(fields) => describe(&path, fields, all),
            _ => {}
        }
        all.insert(path, facts);
    }
}

#[test]
fn every_setting_keeps_its_default_and_takes_all_that_it_took() {
    let mut all = Map::new();
    generators().iter().for_each(|it| describe(it.name(), &it.schema(), &mut all));
    describe("character", &Platformer::fields(), &mut all);
    describe("contact", &Contact::fields(), &mut all);
    let released: Map<String, Value> = serde_json::from_str(&read("settings.json")).unwrap();
    for (path, old) in &released {
        let new = all.get(path).unwrap_or_else(|| panic!("{path} is gone"));
        assert_eq!(lost(&old["default"], &new["default"]), None, "the default of {path}");
        // Settings hold an f32, so that is as finely as a range counts.
        let ends = |it: &Value| [0, 1].map(|end| it["range"][end].as_f64().map(|it| it as f32));
        let ([old_low, old_high], [low, high]) = (ends(old), ends(new));
        assert!(low <= old_low && high >= old_high, "the range of {path} is narrower");
        for choice in old["choices"].as_array().into_iter().flatten() {
            assert!(new["choices"].as_array().unwrap().contains(choice), "{path} lost {choice}");
        }
    }
}

#[test]
fn every_command_keeps_its_flags() {
    for line in read("flags.txt").lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let help = run(&format!("{command} --help")).ok();
        let lines = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
        let known = Vec::from_iter(lines.flat_map(|line| line.split([' ', ',']).take(3)));
        for flag in flags.split_whitespace() {
            assert!(known.contains(&flag), "`leapgen {command}` has lost {flag}");
        }
    }
}

#[test]
fn the_macros_take_every_form_that_they_took() {
    choices! {
        /// Attributes, and a last comma.
        #[derive(PartialOrd)]
        pub(crate) enum Side {
            /// One line,
            /// and another.
            Left,
            /// Right.
            Right,
        }
        enum Only {
            /// No last comma.
            One
        }
    }
    settings! {
        /// Attributes, and fields with and without a range.
        #[derive(Copy)]
        pub(crate) struct Door {
            /// One line,
            /// and another.
            side: Side = Side::Right;
            /// A range of whole numbers.
            keys: i32 = -1, -2..=1 + 1, "";
        }
        struct Hall {
            /// A curve.
            width: Curve = [(0.0, 1.0), (9.0, 2.0)].into(), 1.0..=8.0, "tiles";
            /// Groups.
            doors: Vec<Option<Door>> = vec![Some(Door { side: Side::Left, keys: 2 }), None];
            /// A choice.
            only: Only = Only::ALL[0];
        }
        struct Bare {}
    }
    let doors = json!([{"side": "Left", "keys": 2}, null]);
    let value = json!({"width": [[0.0, 1.0], [9.0, 2.0]], "doors": doors, "only": "One"});
    assert_eq!(Hall::default().with_value(&value), Ok(Hall::default()));
    assert_eq!((Side::ALL, Bare::fields().len()), (&[Side::Left, Side::Right][..], 0));
}
