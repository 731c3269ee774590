use std::fs;

use leapgen_io::{ConfigFile, FileErrorKind, Tuning, write_atomically};
use leapgen_motion::AnyCharacter;

use crate::islands::{Islands, level, tuned};

#[test]
fn saving_never_overwrites_what_was_not_seen() {
    let folder = tempfile::tempdir().unwrap();
    let (path, plain) = (folder.path().join("niveaux/forêt.ron"), Islands::default());
    let mut file = ConfigFile::new(&path);
    assert_eq!(file.load(&plain).unwrap_err().kind, FileErrorKind::NotFound);
    file.save(&plain).unwrap();
    file.save(&tuned()).unwrap();
    let refused = |file: &mut ConfigFile| {
        file.save(&plain).unwrap_err().kind == FileErrorKind::ChangedOutside
    };
    assert!(refused(&mut ConfigFile::new(&path)));

    fs::write(&path, "(count: 7").unwrap();
    assert!(refused(&mut file));
    assert!(file.load(&plain).is_err() && refused(&mut file));
    assert_eq!(fs::read_to_string(&path).unwrap(), "(count: 7");

    fs::write(&path, "(count: 7)").unwrap();
    assert_eq!(file.load(&plain).unwrap().count, 7);
    file.save(&plain).unwrap();
    ConfigFile::new(&path).overwrite(&tuned()).unwrap();
    assert_eq!(file.load(&plain), Ok(tuned()));
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn a_saved_tuning_gives_the_same_level_after_a_restart() {
    let (folder, before) = (tempfile::tempdir().unwrap(), level(tuned()));
    let (path, recipe) = (folder.path().join("saved.ron"), &before.recipe);
    let tuning = Tuning::new(recipe.generator().clone(), recipe.character().clone(), before.seed);
    ConfigFile::new(&path).save_tuning(&tuning).unwrap();
    let loaded = ConfigFile::new(&path)
        .load_tuning(&[Islands::default().into()], &AnyCharacter::default())
        .unwrap();
    let recipe = leapgen_motion::Recipe::new(loaded.generator, loaded.character).unwrap();
    assert_eq!(recipe.level(loaded.seed, 9).unwrap().chunks, before.chunks);
}

#[cfg(unix)]
#[test]
fn a_write_swaps_the_whole_file_and_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real"), folder.path().join("link"));
    fs::write(&real, "old").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    let reader = fs::File::open(&real).unwrap();
    write_atomically(&link, "new").unwrap();
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert!(link.is_symlink() && fs::read(&real).unwrap() == b"new");
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
}
