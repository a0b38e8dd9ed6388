//! The files that an export is to replace. Any frame may turn out to read one, and then none may be lost.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::plan::Track;
use crate::asset::Files;
use crate::diagnostic::{Diagnostic, Result, error};
use crate::output::Spare;
use crate::output::stamp::{Found, Stamp};

/// The paths of so many frames are looked at before anything is written; each is checked in its turn too.
const FRAMES_CHECKED_AHEAD: usize = 10_000;

pub struct Older {
    /// The name that `-o` gives each, by its real path.
    names: HashMap<PathBuf, PathBuf>,
}

impl Older {
    /// `frames` are those of the whole export, since one process may read what another is to replace.
    pub fn find(tracks: &[Track], frames: &[u64]) -> Self {
        let paths = frame_paths(tracks, frames).chain(tracks.iter().filter_map(|track| track.video.clone()));
        Self { names: paths.filter_map(|path| Some((path.canonicalize().ok()?, path))).collect() }
    }

    pub fn refuse_if_read(&self, files: &Files) -> Result<()> {
        if self.names.is_empty() {
            return Ok(());
        }
        files.find_read(|real| self.names.get(real)).map_or(Ok(()), |name| Err(refusal(name)))
    }
}

/// Keeps hold of the files that `frames` will replace. Our own frames can be drawn again, and would double the room
/// that an export needs.
pub fn spares(tracks: &[Track], frames: &[u64]) -> Vec<Spare> {
    let is_foreign = |path: &PathBuf| path.is_file() && matches!(Stamp::find_in(path, false), Ok(Found::Unstamped));
    frame_paths(tracks, frames).filter(is_foreign).filter_map(|path| Spare::of(&path)).collect()
}

pub fn unless_read(path: PathBuf, files: &Files) -> Result<PathBuf> {
    let read = path.canonicalize().ok().and_then(|real| files.find_read(|read| (read == real).then_some(())));
    if read.is_some() { Err(refusal(&path)) } else { Ok(path) }
}

fn frame_paths(tracks: &[Track], frames: &[u64]) -> impl Iterator<Item = PathBuf> {
    let patterns = tracks.iter().flat_map(|track| &track.files);
    patterns.flat_map(move |pattern| frames.iter().take(FRAMES_CHECKED_AHEAD).map(|&frame| pattern.path(frame)))
}

fn refusal(path: &Path) -> Diagnostic {
    error!(OutputIsInput, "the scene reads `{}`, so it is not overwritten", path.display())
        .hint("give `-o` another name")
}
