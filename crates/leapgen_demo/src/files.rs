//! The demo's assets: embedded in the program, and overridden by those on disk.

use std::fmt::Display;
use std::path::PathBuf;
use std::{env, fs};

use bevy::prelude::*;

const EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The folders whose files win over the embedded ones, best first.
#[derive(Resource)]
pub(crate) struct Files(pub Vec<PathBuf>);

impl Default for Files {
    fn default() -> Self {
        let beside_program =
            env::current_exe().ok().map(|program| program.with_file_name("assets"));
        Self([Some("assets".into()), beside_program].into_iter().flatten().collect())
    }
}

impl Files {
    /// Parses the asset called `name`, from disk if it is there.
    pub fn load<T, E: Display>(
        &self,
        name: &str,
        parse: impl Fn(&[u8]) -> Result<T, E>,
    ) -> Result<T, String> {
        if let Some(asset) = self.on_disk(name, &parse) {
            return Ok(asset);
        }
        let (_, bytes) =
            EMBEDDED.iter().find(|file| file.0 == name).ok_or(format!("{name} is not built in"))?;
        parse(bytes).map_err(|error| format!("{name}: {error}"))
    }

    /// A file that does not parse is reported and passed over.
    pub fn on_disk<T, E: Display>(
        &self,
        name: &str,
        parse: impl Fn(&[u8]) -> Result<T, E>,
    ) -> Option<T> {
        self.0.iter().map(|folder| folder.join(name)).filter(|path| path.exists()).find_map(
            |path| {
                let bytes = fs::read(&path).map_err(|error| error.to_string());
                let asset =
                    bytes.and_then(|bytes| parse(&bytes).map_err(|error| error.to_string()));
                asset
                    .inspect_err(|problem| warn!("{} is passed over: {problem}", path.display()))
                    .ok()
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
