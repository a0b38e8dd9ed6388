//! Every read that a scene makes passes here, to be allowed or refused, and remembered.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Ahead, Stamp};
use crate::diagnostic::{Diagnostic, Loading, Reporter, Result, Source, error, memory_size};

/// A smaller file loads too quickly for a bar to be read.
const LARGE_FILE: usize = 16 << 20;

/// What of a file a run depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Presence,
    /// Its text, which can be replaced while the scene runs.
    Shader,
    Contents,
}

/// A file as it was when a run read it, or tried to.
#[derive(Clone, Debug)]
pub struct Reading {
    pub path: PathBuf,
    pub stamp: Option<Stamp>,
    need: Need,
}

impl Reading {
    pub fn is_of_shader(&self) -> bool {
        self.need == Need::Shader
    }

    pub fn is_of_contents(&self) -> bool {
        self.need != Need::Presence
    }

    pub fn still_holds(&self) -> bool {
        self.renewed().is_none()
    }

    /// The reading as it would be now, if that is another.
    fn renewed(&self) -> Option<Self> {
        let now = Self { stamp: Stamp::of(&self.path), ..self.clone() };
        let differs = match self.need {
            Need::Presence => now.stamp.is_some() != self.stamp.is_some(),
            _ => now.stamp != self.stamp,
        };
        differs.then_some(now)
    }
}

#[derive(Default)]
struct Seen {
    readings: BTreeMap<(PathBuf, Need), Reading>,
    recording: Option<Vec<Reading>>,
    ahead: Option<Ahead>,
}

/// The files of one run of a scene. The thread that watches them looks in too.
pub struct Files {
    trusted: bool,
    /// The folder that all must lie in, with its links resolved.
    root: Option<PathBuf>,
    /// The most that a file may come to in memory.
    pub max_bytes: usize,
    seen: Mutex<Seen>,
    reporter: Option<Arc<Reporter>>,
}

impl Files {
    pub fn new(trusted: bool, root: Option<PathBuf>, max_bytes: usize, reporter: Option<Arc<Reporter>>) -> Self {
        Self { trusted, root, max_bytes, seen: Mutex::default(), reporter }
    }

    /// For files that no scene asks for.
    pub fn unconfined() -> Self {
        Self::new(true, None, usize::MAX, None)
    }

    /// Whether `path` leads to a place inside the root, whether or not a file is there.
    pub fn is_within_root(&self, path: &Path) -> bool {
        let Some(root) = &self.root else { return true };
        let whole = Path::new(".").join(path);
        // A link that leads nowhere is there, but has no real path.
        let nearest = whole.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok());
        nearest.and_then(|nearest| nearest.canonicalize().ok()).is_some_and(|real| real.starts_with(root))
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        self.read_for(Need::Contents, path)
    }

    pub fn read_text(&self, path: &Path) -> Result<Rc<Source>> {
        Ok(Source::new(path, super::text::decode(self.read(path)?)))
    }

    pub fn read_shader(&self, path: &Path) -> Result<Rc<Source>> {
        Ok(Source::new(path, super::text::decode(self.read_for(Need::Shader, path)?)))
    }

    /// The first bytes of a regular file that the scene may read, to tell its kind by; else none.
    pub fn start_of(&self, path: &Path) -> Vec<u8> {
        let mut start = Vec::new();
        if path.is_file() && self.admit_for(Need::Presence, path).is_ok() {
            let _ = fs::File::open(path).and_then(|file| file.take(32).read_to_end(&mut start));
        }
        start
    }

    /// Shows that a file of this `length` is being loaded, if it is large, until the result is dropped.
    pub fn loading(&self, path: &Path, length: usize) -> Loading {
        let reporter = self.reporter.as_ref().filter(|_| length >= LARGE_FILE);
        reporter.map(|reporter| reporter.start_loading(path, length)).unwrap_or_default()
    }

    /// Whether there is a file at `path`. One that turns up later counts as a change. Outside the root nothing is
    /// given away: the answer is yes, and reading it fails.
    pub fn exists(&self, path: &Path) -> bool {
        self.remember(Need::Presence, path);
        path.is_file() || !self.is_within_root(path)
    }

    /// As [`Self::exists`], where only a shader cares.
    pub fn shader_exists(&self, path: &Path) -> bool {
        self.remember(Need::Shader, path);
        path.is_file() || !self.is_within_root(path)
    }

    /// Checks that the scene may read `path`, for a caller that opens it itself.
    pub fn admit(&self, path: &Path) -> Result<()> {
        self.admit_for(Need::Contents, path)
    }

    fn read_for(&self, need: Need, path: &Path) -> Result<Vec<u8>> {
        self.admit_for(need, path)?;
        if let Some(length) =
            path.metadata().ok().map(|metadata| metadata.len() as usize).filter(|length| *length > self.max_bytes)
        {
            return Err(self.too_large(path, length));
        }
        fs::read(path).map_err(|cause| read_error(path, &cause))
    }

    pub fn too_large(&self, path: &Path, bytes: usize) -> Diagnostic {
        let [needed, limit] = [bytes, self.max_bytes].map(memory_size);
        error!(OutOfMemory, "`{}` would take {needed} of memory, and the scene has {limit}", path.display())
            .hint("if it needs that much, raise `--max-memory`")
    }

    fn admit_for(&self, need: Need, path: &Path) -> Result<()> {
        self.remember(need, path);
        if let Some(root) = self.root.as_ref().filter(|_| !self.is_within_root(path)) {
            let outside = error!(OutsideRoot, "`{}` lies outside the folder that `--root` allows", path.display());
            return Err(outside.note(format!("that is {}, and links are followed", root.display())));
        }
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

    /// The file that a model in `folder` calls `name`, which may be a path of the author's machine: as written, or else
    /// by ever less of its end, in any letter case. If there is none, it gives the one as written.
    pub fn locate(&self, folder: &Path, name: &str) -> PathBuf {
        let name = name.trim_matches('"').replace('\\', "/");
        let is_there = |path: &PathBuf| self.is_within_root(path) && self.exists(path);
        let steps: Vec<&str> = name.split('/').filter(|step| !step.is_empty()).collect();
        let in_any_case = |steps: &[&str]| {
            steps.iter().fold(folder.to_owned(), |path, step| match path.join(step) {
                exact if exact.exists() => exact,
                exact => self
                    .names_in(&path)
                    .iter()
                    .find(|known| known.to_lowercase() == step.to_lowercase())
                    .map_or(exact, |known| path.join(known)),
            })
        };
        let last = steps.last().copied().unwrap_or("");
        let others = (0..steps.len())
            .map(|start| in_any_case(&steps[start..]))
            .chain(std::iter::once_with(|| in_any_case(&["textures", last])));
        [folder.join(&name)].into_iter().chain(others).find(is_there).unwrap_or_else(|| folder.join(&name))
    }

    /// The names in a folder, sorted; none if it cannot be listed.
    pub fn names_in(&self, folder: &Path) -> Vec<String> {
        if self.is_within_root(folder) { names_in(folder) } else { Vec::new() }
    }

    /// `path` with its links and dots resolved, where that can be done.
    pub fn real_path(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }

    /// The first answer that `pick` has for the real path of a file that the scene has read.
    pub fn find_read<T>(&self, pick: impl Fn(&Path) -> Option<T>) -> Option<T> {
        self.seen().readings.values().find_map(|reading| pick(&reading.stamp.as_ref()?.real_path))
    }

    /// Of the readings.
    pub fn count(&self) -> usize {
        self.seen().readings.len()
    }

    pub fn readings(&self) -> Vec<Reading> {
        self.seen().readings.values().cloned().collect()
    }

    /// The readings that no longer hold, as they would be now.
    pub fn changes(&self) -> Vec<Reading> {
        self.readings().iter().filter_map(Reading::renewed).collect()
    }

    /// Makes the run depend on files that were read for it in another way.
    pub fn adopt(&self, readings: &[Reading]) {
        let mut seen = self.seen();
        seen.readings.extend(readings.iter().map(|reading| ((reading.path.clone(), reading.need), reading.clone())));
        seen.recording.iter_mut().for_each(|recording| recording.extend_from_slice(readings));
    }

    pub fn expect(&self, ahead: Option<Ahead>) {
        self.seen().ahead = ahead;
    }

    pub(super) fn take_ahead(&self, path: &Path) -> Option<Ahead> {
        self.seen().ahead.take_if(|ahead| ahead.is_of(path))
    }

    /// Also gives what `work` read. It must not record in its turn.
    pub fn recording<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<Reading>) {
        self.seen().recording = Some(Vec::new());
        (work(), self.seen().recording.take().unwrap_or_default())
    }

    fn remember(&self, need: Need, path: &Path) {
        let Seen { readings, recording, .. } = &mut *self.seen();
        let first = || Reading { path: path.to_owned(), stamp: Stamp::of(path), need };
        let reading = readings.entry((path.to_owned(), need)).or_insert_with(first);
        recording.iter_mut().for_each(|recording| recording.push(reading.clone()));
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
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
