//! Things and a designer's kit, through the command.

use serde_json::Value;

use crate::process::run_in;

const KIT: &str = r##"(kinds: {
    "wisp": (shape: Round, movement: Shuttle, path: [(y: 4)], color: "#33ccaa", properties: {"hp": 3}),
})"##;
const MINE: &str = "pathfirst --config levels/mine.ron";

fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let config = |kit| {
        let weights = r#"{"wisp": 2, "slope": 1}"#;
        format!("(width: 90, thing_chance: 1, things: (weights: {weights}, kit: \"../{kit}\"))")
    };
    for (name, text) in [
        ("kit.ron", KIT.into()),
        ("bar.ron", KIT.replace("Round", "Bar")),
        ("far.ron", KIT.replace("y: 4", "y: 99")),
        ("levels/mine.ron", config("kit.ron")),
        ("levels/bar.ron", config("bar.ron")),
    ] {
        leapgen_io::write_atomically(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn a_designers_kind_is_in_the_level_file_and_replay_rejects_a_shifted_phase() {
    let folder = folder();
    let level = run_in(folder.path(), &format!("generate {MINE} --format json")).json();
    let wisp = &level["things"][0];
    assert!(wisp["name"] == "wisp" && wisp["properties"]["hp"] == "3", "{wisp}");
    let replay = |shift: u64| {
        let mut level = level.clone();
        for thing in level["things"].as_array_mut().unwrap() {
            thing["motion"]["phase"] = (thing["motion"]["phase"].as_u64().unwrap() + shift).into();
        }
        std::fs::write(folder.path().join("a.json"), level.to_string()).unwrap();
        run_in(folder.path(), "replay a.json")
    };
    assert!(replay(0).ok().starts_with("finished"));
    let refused = (1..12).map(|step| replay(20 * step)).find(|it| it.status != 0).unwrap();
    assert!(refused.status == 1 && refused.errors.contains("died"), "{}", refused.errors);
}

#[test]
fn a_fault_in_a_kit_is_placed_in_its_file_however_the_kit_is_given() {
    let (bar, far) = (
        "bar.ron:2:21: things.kit.kinds[wisp].shape: ",
        "far.ron:2:58: things.kit.kinds[wisp].path[0].y: ",
    );
    for (options, part) in [
        ("--config levels/bar.ron", bar),
        ("--config levels/bar.ron --set things.weights.saw=2", bar),
        ("--set things.kit=bar.ron", bar),
        ("--set things.kit=far.ron", far),
        ("--config kit.ron", "--set things.kit=FILE"),
        (
            "--set things.weights.sow=2",
            "things.weights[sow]: unknown kind `sow`; did you mean `saw`?",
        ),
    ] {
        let ran = run_in(folder().path(), &format!("generate pathfirst {options}"));
        assert!(ran.status == 2 && ran.errors.contains(part), "{options}: {}", ran.errors);
    }
}

#[test]
fn analyze_counts_what_the_level_holds_and_says_nothing_of_it_otherwise() {
    let folder = folder();
    let run = |line: &str| run_in(folder.path(), line);
    let level = run(&format!("generate {MINE} --format json")).json();
    let report = run(&format!("analyze {MINE} --levels 1 --json")).json();
    let slopes = level["tiles"].as_array().unwrap().iter().filter_map(Value::as_str);
    let slopes = slopes.map(|row| row.matches(['/', '\\']).count()).sum::<usize>();
    assert_eq!(report["things"]["wisp"]["mean"], level["things"].as_array().unwrap().len() as f64);
    let counted = ["slope", "gentle_slope"].map(|name| report["each"][0]["ground"][name].as_u64());
    assert!(slopes > 0 && counted.iter().flatten().sum::<u64>() == slopes as u64);
    assert!(run(&format!("analyze {MINE} --levels 1")).ok().contains("\nwisp "));
    assert_eq!(run("analyze hopper --levels 1 --json").json().get("things"), None);
}

#[test]
fn verify_comes_late_to_each_rest_only_when_asked() {
    let arrivals = |late| {
        let totals =
            run_in(folder().path(), &format!("verify {MINE} --levels 1 --json {late}")).json();
        totals["late_arrivals"].as_u64().unwrap()
    };
    let once = arrivals("--late 1");
    assert!(once > 1);
    assert_eq!([arrivals(""), arrivals("--late 3")], [0, 3 * once]);
    for generator in ["jumper", "hopper"] {
        let ran =
            run_in(folder().path(), &format!("verify {generator} --levels 1 --chunks 2 --late 1"));
        assert!(ran.status == 2 && ran.errors.contains("stand still"), "{}", ran.errors);
    }
}
