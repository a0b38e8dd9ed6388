//! Noticing that a file of the scene was saved. Events only say when to look: whether a file is other than it was
//! read is told by [`Files`], so no way of saving can fool it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, bounded};
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::asset::{Files, Stamp};
use crate::diagnostic::{Reporter, Result, error};

/// How often to look without an event, since a folder may send none.
const SAFETY_LOOK: Duration = Duration::from_millis(500);
const POLL: Duration = Duration::from_millis(100);
/// A save may be several writes. It counts as done after this long without one.
const SETTLE: Duration = Duration::from_millis(4);
/// A file that is written without pause is taken as it is after this long.
const MAX_SETTLE: Duration = Duration::from_millis(100);
/// A file that has gone or is empty is most likely in the middle of a save.
const MAX_GAP: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watch {
    Events,
    Polling,
}

type Runs = Mutex<Vec<Arc<Files>>>;
type Changes = BTreeMap<PathBuf, Option<Stamp>>;

/// The handle of a thread that watches, which ends with it.
pub struct Watcher {
    runs: Arc<Runs>,
    nudge: Sender<()>,
}

impl Watcher {
    /// `on_save` is called on another thread, with one of the files that have changed.
    pub fn start(watch: Watch, reporter: &Reporter, on_save: impl Fn(PathBuf) + Send + 'static) -> Result<Self> {
        let ((nudge, nudges), runs) = (bounded(1), Arc::default());
        let signal = nudge.clone();
        let on_event = move |event: notify::Result<Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = signal.try_send(());
            }
        };
        let explain = |cause: &notify::Error| reporter.status(&format!("polling the files, since: {cause}"));
        let events = (watch == Watch::Events).then(|| notify::recommended_watcher(on_event).inspect_err(explain).ok());
        let lookout = Lookout { runs: Arc::downgrade(&runs), events: events.flatten(), folders: BTreeSet::new() };
        std::thread::Builder::new()
            .name("watch".to_owned())
            .spawn(move || lookout.run(&nudges, on_save))
            .map_err(|cause| error!(WatchFailed, "cannot watch files: {cause}"))?;
        Ok(Self { runs, nudge })
    }

    /// Watches what these runs have read, and will read.
    pub fn follow(&self, runs: Vec<Arc<Files>>) {
        *self.runs.lock().unwrap_or_else(PoisonError::into_inner) = runs;
        let _ = self.nudge.try_send(());
    }
}

struct Lookout {
    runs: Weak<Runs>,
    events: Option<RecommendedWatcher>,
    /// Folders, not files: editors save by renaming a new file over the old, which ends a watch on that.
    folders: BTreeSet<PathBuf>,
}

impl Lookout {
    fn run(mut self, nudges: &Receiver<()>, on_save: impl Fn(PathBuf)) {
        // A broken save stays a change to the last good run, and is told only once.
        let mut told = Changes::new();
        while self.runs.strong_count() > 0 {
            let _ = nudges.recv_timeout(if self.events.is_some() { SAFETY_LOOK } else { POLL });
            self.watch_folders();
            let changes = self.settled_changes(&told);
            let saved = news(&changes, &told).next().map(|(path, _)| path.clone());
            told = changes;
            if let Some(saved) = saved {
                on_save(saved);
                // A folder may be a new one under the old name.
                self.keep_folders(&BTreeSet::new());
                self.watch_folders();
            }
        }
    }

    fn runs(&self) -> Vec<Arc<Files>> {
        self.runs.upgrade().map(|runs| runs.lock().unwrap_or_else(PoisonError::into_inner).clone()).unwrap_or_default()
    }

    fn changes(&self) -> Changes {
        self.runs().iter().flat_map(|files| files.changes()).map(|reading| (reading.path, reading.stamp)).collect()
    }

    fn settled_changes(&self, told: &Changes) -> Changes {
        let (started, mut changes) = (Instant::now(), self.changes());
        while news(&changes, told).next().is_some() {
            std::thread::sleep(SETTLE);
            let earlier = std::mem::replace(&mut changes, self.changes());
            let has_gap = news(&changes, told).any(|(_, stamp)| stamp.as_ref().is_none_or(|stamp| stamp.length == 0));
            let patience = if has_gap { MAX_GAP } else { MAX_SETTLE };
            if (changes == earlier && !has_gap) || started.elapsed() > patience {
                break;
            }
        }
        changes
    }

    /// A missing file is waited for in the nearest folder that is there; a link, at both its ends.
    fn watch_folders(&mut self) {
        let folder_of =
            |path: PathBuf| Path::new(".").join(path).ancestors().skip(1).find_map(|folder| folder.canonicalize().ok());
        let readings = self.runs().into_iter().flat_map(|files| files.readings());
        let paths = readings.flat_map(|reading| [Some(reading.path), reading.stamp.map(|stamp| stamp.real_path)]);
        let wanted: BTreeSet<PathBuf> = paths.flatten().filter_map(folder_of).collect();
        self.keep_folders(&wanted);
        let Some(events) = &mut self.events else { return };
        for folder in wanted {
            if !self.folders.contains(&folder) && events.watch(&folder, RecursiveMode::NonRecursive).is_ok() {
                self.folders.insert(folder);
            }
        }
    }

    fn keep_folders(&mut self, wanted: &BTreeSet<PathBuf>) {
        let Some(events) = &mut self.events else { return };
        self.folders.extract_if(.., |folder| !wanted.contains(folder)).for_each(|folder| drop(events.unwatch(&folder)));
    }
}

fn news<'a>(changes: &'a Changes, told: &Changes) -> impl Iterator<Item = (&'a PathBuf, &'a Option<Stamp>)> {
    changes.iter().filter(|(path, stamp)| told.get(*path) != Some(stamp))
}
