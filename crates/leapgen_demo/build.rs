//! Lists the assets for `src/files.rs` to embed.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let here = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    // A packaged crate carries its own copy through the `assets` link. A Windows checkout has no links.
    let places = [here.join("../../assets"), here.join("assets")];
    let assets = places.iter().rev().find(|place| place.join("art").is_dir());
    let assets =
        assets.ok_or_else(|| io::Error::other(format!("no assets/art folder in {places:?}")))?;

    let mut entries = Vec::new();
    let mut folders = vec!["art".to_owned(), "sounds".to_owned()];
    for kind in fs::read_dir(assets.join("presets"))? {
        folders.push(format!("presets/{}", kind?.file_name().display()));
    }
    println!("cargo::rerun-if-changed={}", assets.display());
    for folder in folders.iter().filter(|folder| assets.join(folder).is_dir()) {
        for file in fs::read_dir(assets.join(folder))? {
            let file = file?;
            let name = format!("{folder}/{}", file.file_name().display());
            entries.push(format!("({name:?}, include_bytes!({:?}))", file.path()));
        }
    }
    entries.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("embedded.rs"), format!("&[{}]", entries.join(",\n")))
}
