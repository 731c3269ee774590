use serde_json::json;

use super::*;
use crate::{Curve, choices, settings};

choices! {
    enum Pit {
        /// Empty.
        Open,
        /// Wet.
        DeepWater,
    }
}

settings! {
    struct Stretch {
        /// How long,
        /// at most.
        length: u32 = 4, 1..=9, "tiles";
    }

    struct Course {
        /// The gap.
        gap: Curve = 0.1.into(), 0.1..=8.0, "tiles";
        /// The speed.
        speed: f32 = 0.3, 0.0..=0.3, "tiles/s";
        /// The pit.
        pit: Pit = Pit::Open;
        /// The stretches.
        stretches: Vec<Stretch> = vec![];
    }
}

fn complaint(value: Value) -> String {
    Course::from_value(&value).and_then(|course| course.validate()).unwrap_err().to_string()
}

#[test]
fn values_come_back_equal_and_read_as_typed() {
    let course = Course::default().with(|course| {
        course.gap = [(0.0, 1.0), (50.0, 2.5)].into();
        course.stretches = vec![Stretch::default()];
    });
    assert_eq!(course.to_value()["speed"], json!(0.3));
    assert_eq!(Course::from_value(&course.to_value()), Ok(course));
    assert_eq!(Course::default().validate(), Ok(()));
}

#[test]
fn omitted_fields_take_defaults_and_spelling_is_forgiven() {
    let read =
        Course::from_value(&json!({"pit": "deep_WATER", "gap": 3, "stretches": [{"length": 2.0}]}));
    let stretches = vec![Stretch { length: 2 }];
    assert_eq!(read, Ok(Course { gap: 3.0.into(), speed: 0.3, pit: Pit::DeepWater, stretches }));
}

#[test]
fn errors_name_the_setting_and_the_cause() {
    for (value, message) in [
        (json!({"sped": 1}), "unknown field `sped`; did you mean `speed`?"),
        (json!({"stretches": [{}, {"length": 12}]}), "stretches[1].length: 12 is outside 1 to 9"),
        (json!({"stretches": [{"length": -1}]}), "stretches[0].length: -1 is too small"),
        (json!({"speed": f32::NAN.to_value()}), "speed: NaN is not a finite number"),
        (json!({"speed": "fast"}), "speed: expected a number, found \"fast\""),
        (json!({"gap": [[5, 1], [5, 2]]}), "gap: distances must rise, but 5 follows 5"),
        (json!({"gap": []}), "gap: a curve needs at least one point"),
        (json!({"pit": "Opne"}), "pit: unknown choice `Opne`; did you mean `Open`?"),
    ] {
        assert_eq!(complaint(value), message);
    }
}

#[test]
fn only_a_near_name_is_suggested() {
    let known = "x width gravity run_speed jump_height jump_buffer acceleration dash air_control";
    let hint = |name| {
        let cause = Error::unknown("field", name, known.split(' ')).cause;
        cause.split_once("did you mean `").map(|it| it.1.replace("`?", ""))
    };
    for (typed, meant) in [
        ("widht", "width"),
        ("Gravty", "gravity"),
        ("runSpeed", "run_speed"),
        ("speed", "run_speed"),
        ("height_jump", "jump_height"),
        ("jump_heigth", "jump_height"),
        ("accel", "acceleration"),
        ("can_dash", "dash"),
    ] {
        assert_eq!(hint(typed).as_deref(), Some(meant), "{typed}");
    }
    for typed in ["", "z", "banana", "enemies", "wind", "jump_sound", "mass", "gravel_size", "é"] {
        assert_eq!(hint(typed), None, "{typed}");
    }
    let few = complaint(json!({"pit": "Lava"}));
    assert_eq!(few, "pit: unknown choice `Lava`; expected one of Open, DeepWater");
}

#[test]
fn a_field_describes_itself() {
    let field = &Stretch::fields()[0];
    assert_eq!(
        (field.name, field.help.as_str(), field.unit),
        ("length", "How long, at most.", "tiles")
    );
    assert_eq!(
        (&field.range, &field.kind, &field.default),
        (&Some(1.0..=9.0), &Kind::Integer, &json!(4))
    );
}
