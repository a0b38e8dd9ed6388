//! Every read that a scene makes passes here, to be allowed or refused, and remembered.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use crate::diagnostic::{Diagnostic, Result, Source, error};

/// Enough of a file's state to tell that it was saved again. `None` stands for a missing file.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Stamp {
    real_path: PathBuf,
    length: u64,
    modified: Option<SystemTime>,
    created: Option<SystemTime>,
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let real_path = path.canonicalize().ok()?;
        let metadata = real_path.metadata().ok()?;
        let (modified, created) = (metadata.modified().ok(), metadata.created().ok());
        Some(Self { real_path, length: metadata.len(), modified, created })
    }
}

/// The files of one run of a scene.
pub struct Files {
    trusted: bool,
    /// What the run read or tried to read, as each was at that moment.
    seen: RefCell<BTreeMap<PathBuf, Option<Stamp>>>,
}

impl Files {
    pub fn new(trusted: bool) -> Self {
        Self { trusted, seen: RefCell::default() }
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        self.admit(path)?;
        fs::read(path).map_err(|cause| read_error(path, &cause))
    }

    pub fn read_text(&self, path: &Path) -> Result<Rc<Source>> {
        Ok(Source::new(path, super::text::decode(self.read(path)?)))
    }

    /// Whether there is a file at `path`. One that turns up later counts as a change.
    pub fn exists(&self, path: &Path) -> bool {
        self.remember(path);
        path.is_file()
    }

    /// Checks that the scene may read `path`, for a caller that opens it itself.
    pub fn admit(&self, path: &Path) -> Result<()> {
        self.remember(path);
        let metadata = path.metadata().map_err(|cause| read_error(path, &cause))?;
        if metadata.is_dir() {
            return Err(error!(FileUnreadable, "`{}` is a folder, not a file", path.display()));
        }
        if self.trusted {
            return Ok(());
        }
        let reason = match path.canonicalize() {
            _ if !metadata.is_file() => "it is not a regular file",
            Ok(real) if !is_system_path(&real) && !is_system_path(path) => return Ok(()),
            _ => "it lies in /proc or /sys",
        };
        Err(error!(NotTrusted, "reading `{}` needs `--trust`: {reason}", path.display()))
    }

    /// The names in a folder, sorted; none if it cannot be listed.
    pub fn names_in(&self, folder: &Path) -> Vec<String> {
        names_in(folder)
    }

    /// `path` with its links and dots resolved, where that can be done.
    pub fn real_path(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }

    /// Whether `path` is, under any name, a file that the scene has read.
    pub fn has_read(&self, path: &Path) -> bool {
        let is_read = |real: PathBuf| self.seen.borrow().values().flatten().any(|stamp| stamp.real_path == real);
        path.canonicalize().is_ok_and(is_read)
    }

    /// The paths that were read or tried, and the files that links among them lead to.
    pub fn paths(&self) -> Vec<PathBuf> {
        let seen = self.seen.borrow();
        seen.keys().chain(seen.values().flatten().map(|stamp| &stamp.real_path)).cloned().collect()
    }

    /// A file that is no longer as it was read. Each change is given once.
    pub fn take_change(&self) -> Option<PathBuf> {
        let mut changed = None;
        for (path, stamp) in self.seen.borrow_mut().iter_mut() {
            let now = Stamp::of(path);
            if now != *stamp {
                *stamp = now;
                changed.get_or_insert_with(|| path.clone());
            }
        }
        changed
    }

    fn remember(&self, path: &Path) {
        self.seen.borrow_mut().entry(path.to_owned()).or_insert_with(|| Stamp::of(path));
    }
}

fn is_system_path(path: &Path) -> bool {
    path.starts_with("/proc") || path.starts_with("/sys")
}

fn read_error(path: &Path, cause: &io::Error) -> Diagnostic {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if cause.kind() != ErrorKind::NotFound {
        return error!(FileUnreadable, "cannot read `{}`: {cause}", path.display()).about(name);
    }
    let neighbours = names_in(path.parent().unwrap_or(Path::new("")));
    error!(FileMissing, "there is no file `{}`", path.display()).suggest(&name, neighbours).about(name)
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    names.sort();
    names
}
