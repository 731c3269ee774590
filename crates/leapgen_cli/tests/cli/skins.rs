//! A skin by its name, or from a file.

use std::fs;

use leapgen_core::Tunable;
use leapgen_io::read_config;
use leapgen_pathfirst::{PathFirst, Skin};

use crate::presets::presets;
use crate::process::run_in;

fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let cave = presets("skin").into_iter().find(|it| it.ends_with("cave.ron")).unwrap();
    let cave = fs::read_to_string(cave).unwrap();
    for (name, text) in [
        ("skins/grotté.ron", &*cave),
        ("skins/typo.ron", "(\n  plateau: 1,\n)"),
        ("skins/far.ron", "(plateaus: 7)"),
        ("skins/circle.ron", "(palette: \"circle.ron\")"),
        ("levels/named.ron", "(skin: \"cave\")"),
        ("levels/bare.ron", "(skin: Cave)"),
        ("levels/filed.ron", "(skin: \"../skins/grotté.ron\")"),
        ("levels/windows.ron", r#"(skin: "..\\skins\\grotté.ron")"#),
        (
            "levels/tuning.ron",
            "(generator: \"pathfirst\", config: (skin: \"../skins/grotté.ron\"))",
        ),
        ("levels/pasted.ron", &format!("(skin: {cave})")),
        ("levels/lost.ron", "(\n  skin: \"cave.ron\",\n)"),
        ("levels/typo.ron", "(skin: \"../skins/typo.ron\")"),
    ] {
        leapgen_io::write_atomically(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn every_way_to_name_a_skin_gives_that_skin() {
    let (folder, cave) = (folder(), Skin::named("cave").unwrap());
    let config = |flags: &str| {
        let text = run_in(folder.path(), &format!("config pathfirst {flags}")).ok();
        read_config("", text.as_bytes(), &PathFirst::default()).unwrap()
    };
    for name in ["named", "bare", "filed", "windows", "tuning", "pasted"] {
        assert_eq!(config(&format!("--config levels/{name}.ron")).skin, cave, "{name}");
    }
    for value in ["cave", "\"cave\"", "CAVE", "skins/grotté.ron", "\"skins/grotté.ron\""] {
        assert_eq!(config(&format!("--set skin={value}")).skin, cave, "{value}");
        let region = config(&format!("--set regions=[()] --set regions[0].skin={value}"));
        assert_eq!(region.regions[0].skin.as_ref(), Some(&cave), "{value}");
    }
    let changed = config("--set skin=cave --set skin.palette=snow").skin;
    assert_eq!((changed.roof, &changed.palette.value()["sky"]), (cave.roof, &"#bcd3ea".into()));
}

#[test]
fn a_bad_skin_is_refused_with_its_file_and_cause() {
    let folder = folder();
    for (flags, message) in [
        ("--set skin=cav", "skin: unknown choice `cav`; did you mean `cave`?"),
        ("--set skin=lava", "`lava`; expected one of meadow, cave, sky"),
        ("--set skin=none.ron", "skin: none.ron: cannot read"),
        ("--set skin=skins/typo.ron", "skins/typo.ron:2:3: unknown field `plateau`"),
        ("--set skin=skins/far.ron", "skin.plateaus: 7 is outside 0 to 1"),
        ("--set skin=skins/circle.ron", "unknown field `palette`"),
        ("--config levels/lost.ron", "lost.ron:2:9: skin: levels/cave.ron: cannot read"),
        ("--config levels/typo.ron", "skins/typo.ron:2:3: skin: unknown field `plateau`"),
        ("--config skins/grotté.ron", "would suit pathfirst's --set skin=FILE"),
    ] {
        let ran = run_in(folder.path(), &format!("config pathfirst {flags}"));
        let errors = ran.errors.replace('\\', "/");
        assert!(ran.status == 2 && errors.contains(message), "{flags}: {errors}");
    }
}

#[test]
fn text_that_is_not_from_a_disk_reads_no_file() {
    let error = read_config("a.ron", b"(skin: \"b.ron\")", &PathFirst::default()).unwrap_err();
    assert!(error.to_string().starts_with("a.ron:1:8: skin: only a config that is opened"));
}
