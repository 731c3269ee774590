//! Loads exports in `bevy_ecs_ldtk` and `bevy_ecs_tiled`, without a window.
//!
//! Its arguments are a folder and names. Each name has a `.json` level there, which says what must
//! be spawned, and that level's `.ldtk` and `.tmx`.

mod census;
mod game;

use std::fs;
use std::path::Path;

use census::Census;

/// Each format's ending, and a part of it that its loader cannot do without.
const FORMATS: [(&str, &str); 2] = [("ldtk", "\"uiColor\""), ("tmx", "tilewidth")];

fn main() {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let [folder, names @ ..] = &words[..] else { panic!("usage: loaders FOLDER NAME...") };
    let folder = Path::new(folder);
    let read = |file: &str| fs::read_to_string(folder.join(file)).expect(file);
    for name in names {
        let wanted = Census::of_level(&read(&format!("{name}.json")).parse().expect(name));
        for (ending, _) in FORMATS {
            let file = format!("{name}.{ending}");
            assert_eq!(game::spawn(folder, &file), Ok(wanted.clone()), "{file}");
            println!("{file}: {wanted:?}");
        }
    }
    for (ending, needed) in FORMATS {
        let (sound, file) = (read(&format!("{}.{ending}", names[0])), format!("broken.{ending}"));
        for (from, to) in [(needed, needed.to_uppercase()), (".tiles.png", ".gone.png".into())] {
            fs::write(folder.join(&file), sound.replace(from, &to)).expect(&file);
            let error = game::spawn(folder, &file).expect_err(&file);
            println!("{file} is refused, as it should be: {}", error.lines().next().unwrap_or(""));
        }
    }
}
