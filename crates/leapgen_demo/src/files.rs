//! The demo's assets: embedded in the program, and overridden by those on disk.

use std::fmt::Display;
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use bevy::prelude::*;

pub(crate) const EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The folders whose files win over the embedded ones, best first.
#[derive(Resource)]
pub(crate) struct Files(pub Vec<PathBuf>);

impl Files {
    /// `assets` in the current folder, beside the program, and in the `data` folder.
    pub fn new(data: Option<&Path>) -> Self {
        let program = env::current_exe().ok();
        let current = env::current_dir().ok();
        let places = [current.as_deref(), program.as_deref().and_then(Path::parent), data];
        Self(
            places
                .into_iter()
                .flatten()
                .filter_map(|place| path::absolute(place.join("assets")).ok())
                .collect(),
        )
    }

    /// Where the tuning panels look for presets, and save them.
    pub fn home(&self) -> Option<&PathBuf> {
        self.0.iter().find(|folder| folder.join("presets").is_dir()).or(self.0.last())
    }

    /// Parses the asset called `name`, from disk if it is there.
    pub fn load<T, E: Display>(
        &self,
        name: &str,
        parse: impl Fn(&[u8]) -> Result<T, E>,
    ) -> Result<T, String> {
        if let Some(asset) = self.on_disk(name, &parse, |_| {}) {
            return Ok(asset);
        }
        let (_, bytes) =
            EMBEDDED.iter().find(|file| file.0 == name).ok_or(format!("{name} is not built in"))?;
        parse(bytes).map_err(|error| format!("{name}: {error}"))
    }

    /// A file that does not parse is logged, reported and passed over.
    pub fn on_disk<T, E: Display>(
        &self,
        name: &str,
        parse: impl Fn(&[u8]) -> Result<T, E>,
        mut report: impl FnMut(String),
    ) -> Option<T> {
        self.0.iter().map(|folder| folder.join(name)).filter(|path| path.exists()).find_map(
            |path| {
                let bytes = fs::read(&path).map_err(|error| error.to_string());
                let asset =
                    bytes.and_then(|bytes| parse(&bytes).map_err(|error| error.to_string()));
                let asset = asset
                    .inspect_err(|problem| warn!("{} is passed over: {problem}", path.display()));
                asset.map_err(&mut report).ok()
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_on_disk_wins_unless_it_is_broken() {
        let folder = tempfile::tempdir().unwrap();
        let files = Files(vec![folder.path().into()]);
        let width = || files.load("art/coin.png", image::load_from_memory).unwrap().width();
        assert_eq!(width(), 64);

        let path = folder.path().join("art/coin.png");
        fs::create_dir(folder.path().join("art")).unwrap();
        image::RgbaImage::new(5, 5).save(&path).unwrap();
        assert_eq!(width(), 5);

        fs::write(&path, "not a picture").unwrap();
        assert_eq!(width(), 64);
    }
}
