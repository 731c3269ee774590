//! Reading and writing whole files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::{FileError, limits};

/// The bytes of a file. It refuses one that is over [`limits::LEVEL_BYTES`].
pub fn read_file(path: impl AsRef<Path>) -> Result<Vec<u8>, FileError> {
    let path = path.as_ref();
    let failed = |error| FileError::of_system(path, "read", &error);
    let check = |size| limits::check_size(&path.display().to_string(), size, limits::LEVEL_BYTES);
    let file = File::open(path).map_err(failed)?;
    check(file.metadata().map_err(failed)?.len().try_into().unwrap_or(usize::MAX))?;
    // A pipe has no size to ask for.
    let mut bytes = Vec::new();
    file.take(limits::LEVEL_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    check(bytes.len()).map(|()| bytes)
}

/// Writes a file so that it is always either the old one or the new one, even after a crash.
///
/// It makes missing folders, follows a symbolic link, and keeps the old file's permissions.
pub fn write_atomically(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
    let path = path.as_ref();
    replace(path, bytes.as_ref()).map_err(|error| FileError::of_system(path, "write", &error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        // A device or a pipe is written to, never replaced.
        Some(old) if !old.is_file() => return fs::write(path, bytes),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        _ => {}
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    // Made like any file, since tempfile's own are private to the user.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.write_all(bytes)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}
