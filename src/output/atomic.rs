//! Files that appear whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::{Result, error};

/// Writes beside `path` and renames, so that an older file stays intact until the new one is whole.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).map_err(|cause| error!(OutputFailed, "cannot write `{}`: {cause}", path.display()))
}

/// Writes to the first of `paths` that is free, and gives that.
pub fn write_new(paths: impl Iterator<Item = PathBuf>, bytes: &[u8]) -> Result<PathBuf> {
    for path in paths {
        match fs::File::create_new(&path) {
            Ok(_) => return write(&path, bytes).inspect_err(|_| drop(fs::remove_file(&path))).map(|()| path),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            Err(cause) => return Err(error!(OutputFailed, "cannot write `{}`: {cause}", path.display())),
        }
    }
    Err(error!(OutputFailed, "every name for the file is taken"))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link stays a link, and a pipe a pipe.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let folder = Path::new(".").join(path.parent().unwrap_or(Path::new("")));
    fs::create_dir_all(&folder)?;
    let mut file = tempfile::Builder::new().prefix(".render-").make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(old) = old {
        // Some file systems have no permissions, which is no reason to lose a frame.
        let _ = file.as_file().set_permissions(old.permissions());
    }
    file.as_file_mut().write_all(bytes)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
