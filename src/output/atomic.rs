//! Files that appear whole or not at all.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use twox_hash::XxHash3_64;

use crate::diagnostic::{Diagnostic, Result, error};

fn failed(path: &Path, cause: &io::Error) -> Diagnostic {
    error!(OutputFailed, "cannot write `{}`: {cause}", path.display())
}

/// A link stays a link.
fn followed(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| Path::new(".").join(path))
}

/// The folder of the drafts for `path`, and the start of their names, which tells whose they are.
fn drafts_of(path: &Path) -> (PathBuf, String) {
    let path = followed(path);
    let digest = XxHash3_64::oneshot(path.file_name().unwrap_or_default().as_encoded_bytes());
    (path.parent().unwrap_or(&path).to_owned(), format!(".render-{digest:016x}-"))
}

/// A hidden file that is to take another's name. Unless it does, it goes again.
pub struct Draft(NamedTempFile);

impl Draft {
    pub fn beside(path: &Path) -> Result<Self> {
        let (folder, start) = drafts_of(path);
        let make = |()| tempfile::Builder::new().prefix(&start).make_in(&folder, |name| fs::File::create_new(name));
        let file = fs::create_dir_all(&folder).and_then(make).map_err(|cause| failed(path, &cause))?;
        if let Ok(old) = path.metadata() {
            // Some file systems have no permissions, which is no reason to lose a frame.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        Ok(Self(file))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn replace(self, path: &Path) -> Result<()> {
        let moved = match is_special(path) {
            true => fs::File::open(self.path())
                .and_then(|mut draft| io::copy(&mut draft, &mut fs::File::create(path)?))
                .map(drop),
            false => self.0.persist(followed(path)).map(drop).map_err(|failure| failure.error),
        };
        moved.map_err(|cause| failed(path, &cause))
    }
}

/// A hidden second name for a file, which holds on to it while another takes its place.
pub struct Spare {
    link: PathBuf,
    path: PathBuf,
}

impl Spare {
    /// `None` on a file system with no hard links.
    pub fn of(path: &Path) -> Option<Self> {
        let (folder, start) = drafts_of(path);
        let (link, path) = (folder.join(start + "spare"), followed(path));
        let _ = fs::remove_file(&link);
        fs::hard_link(&path, &link).ok().map(|()| Self { link, path })
    }

    /// If that fails, the file stays under its hidden name.
    pub fn put_back(self) -> Result<()> {
        let Err(cause) = fs::rename(&self.link, &self.path) else { return Ok(()) };
        let failure = failed(&self.path, &cause).note(format!("what it held is in `{}`", self.link.display()));
        std::mem::forget(self);
        Err(failure)
    }
}

impl Drop for Spare {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.link);
    }
}

/// A pipe or a device, which stays one.
fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|old| !old.is_file())
}

/// Writes beside `path` and renames, so that an older file stays intact until the new one is whole.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    if is_special(path) {
        return fs::write(path, bytes).map_err(|cause| failed(path, &cause));
    }
    let mut draft = Draft::beside(path)?;
    draft.0.as_file_mut().write_all(bytes).map_err(|cause| failed(path, &cause))?;
    draft.replace(path)
}

/// Fails where a file is, also one that has only just come.
pub fn create(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut draft = Draft::beside(path)?;
    let written = draft.0.as_file_mut().write_all(bytes);
    written
        .and_then(|()| draft.0.persist_noclobber(path).map_err(|failure| failure.error))
        .map(drop)
        .map_err(|cause| failed(path, &cause))
}

/// Writes to the first of `paths` that is free, and gives that.
pub fn write_new(paths: impl Iterator<Item = PathBuf>, bytes: &[u8]) -> Result<PathBuf> {
    for path in paths {
        match fs::File::create_new(&path) {
            Ok(_) => return write(&path, bytes).inspect_err(|_| drop(fs::remove_file(&path))).map(|()| path),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            Err(cause) => return Err(failed(&path, &cause)),
        }
    }
    Err(error!(OutputFailed, "every name for the file is taken"))
}

/// Removes the drafts that killed processes have left for `paths`. Those for others may be another shard's.
pub fn clear_leftovers(paths: impl Iterator<Item = PathBuf>) {
    let mut starts: BTreeMap<PathBuf, HashSet<String>> = BTreeMap::new();
    paths.map(|path| drafts_of(&path)).for_each(|(folder, start)| _ = starts.entry(folder).or_default().insert(start));
    for (folder, starts) in starts {
        let is_left = |name: &str| name.rfind('-').is_some_and(|end| starts.contains(&name[..=end]));
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries
            .filter(|entry| entry.file_name().to_str().is_some_and(is_left))
            .for_each(|entry| drop(fs::remove_file(entry.path())));
    }
}
