//! Noticing that a file of the scene has changed. Events only say when to look: whether a file is other than it was
//! read is told by [`Files`], so no way of saving can fool it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, bounded};
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::asset::Files;
use crate::diagnostic::{Result, error};

/// How often to look without an event: some folders send none, and one that is made anew is not yet watched.
const POLL: Duration = Duration::from_millis(500);
/// A save may be several writes. It counts as done after this long without one.
const SETTLE: Duration = Duration::from_millis(25);
/// A file that is written without pause is taken as it is after so many waits.
const MAX_SETTLES: usize = 20;

pub struct Watcher {
    inner: RecommendedWatcher,
    events: Receiver<()>,
    /// Folders, not files: editors save by renaming a new file over the old, which ends a watch on that.
    folders: BTreeSet<PathBuf>,
    next_look: Instant,
}

impl Watcher {
    /// `wake` is called on another thread when it is worth asking [`Self::take_change`].
    pub fn new(wake: impl Fn() + Send + 'static) -> Result<Self> {
        let (signal, events) = bounded(1);
        let inner = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) && signal.try_send(()).is_ok() {
                wake();
            }
        });
        let inner = inner.map_err(|cause| error!(WatchFailed, "cannot watch files: {cause}"))?;
        Ok(Self { inner, events, folders: BTreeSet::new(), next_look: Instant::now() })
    }

    pub fn next_look(&self) -> Instant {
        self.next_look
    }

    /// A file that has changed, if there was an event or it is time to look.
    pub fn take_change(&mut self, files: &Files) -> Option<PathBuf> {
        if self.events.try_recv().is_err() && Instant::now() < self.next_look {
            return None;
        }
        self.look(files)
    }

    pub fn wait_for_change(&mut self, files: &Files) -> PathBuf {
        loop {
            if let Some(changed) = self.look(files) {
                return changed;
            }
            let _ = self.events.recv_deadline(self.next_look);
        }
    }

    fn look(&mut self, files: &Files) -> Option<PathBuf> {
        self.follow(files);
        self.next_look = Instant::now() + POLL;
        let changed = files.take_change()?;
        for _ in 0..MAX_SETTLES {
            std::thread::sleep(SETTLE);
            if files.take_change().is_none() {
                break;
            }
        }
        // The next run may read other files, and a folder may be a new one under the old name.
        self.next_look = Instant::now();
        std::mem::take(&mut self.folders).iter().for_each(|folder| drop(self.inner.unwatch(folder)));
        Some(changed)
    }

    fn follow(&mut self, files: &Files) {
        let folder_of = |path: &PathBuf| {
            Path::new(".").join(path).ancestors().skip(1).find_map(|folder| folder.canonicalize().ok())
        };
        for folder in files.paths().iter().filter_map(folder_of) {
            if !self.folders.contains(&folder) && self.inner.watch(&folder, RecursiveMode::NonRecursive).is_ok() {
                self.folders.insert(folder);
            }
        }
    }
}
