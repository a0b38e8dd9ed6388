//! What a save leads to: linking some programs again, or running the scene anew.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::Worker;
use crate::asset::{Files, Reading};
use crate::diagnostic::Result;
use crate::run::Selection;
use crate::run::live::messages::Wish;
use crate::run::live::running::{Running, Work};
use crate::run::session::Session;

impl Worker {
    fn watched(&self) -> Vec<Arc<Files>> {
        let running = self.running.borrow().as_ref().map(|running| running.session.scene.files.clone());
        running.into_iter().chain(self.attempt.borrow().clone()).collect()
    }

    fn watch(&self, attempt: Option<Arc<Files>>) {
        self.attempt.replace(attempt);
        // A thread that was given up must not take the watcher from its successor.
        self.inbox.collect();
        self.shared
            .watcher
            .iter()
            .filter(|_| !self.inbox.is_closed())
            .for_each(|watcher| watcher.follow(self.watched()));
    }

    /// The last of a burst of saves may have been read already.
    pub(super) fn has_changes(&self) -> bool {
        self.attempt.borrow().is_some() || self.watched().iter().any(|files| !files.changes().is_empty())
    }

    pub(super) fn follow_save(&self, saved: &Path, wish: &Wish, work: Work) -> Result<()> {
        let (started, reporter) = (Instant::now(), &self.shared.request.reporter);
        reporter.forget_warnings();
        match self.edited_shaders().filter(|_| work != Work::SetUp) {
            Some(edits) => self.relink(&edits, wish)?,
            None => self.load(wish, true)?,
        }
        reporter.status(&format!("{} changed; reloaded in {} ms", saved.display(), started.elapsed().as_millis()));
        if reporter.wants_details() {
            reporter.detail(&format!("{} OpenGL objects", self.gpu.count_objects()));
        }
        Ok(())
    }

    /// The changes, if the running script can take them all in its stride.
    fn edited_shaders(&self) -> Option<Vec<Reading>> {
        let running = self.running.borrow();
        let session = &running.as_ref()?.session;
        let edits = session.scene.files.changes();
        let is_enough = !edits.is_empty() && edits.iter().all(Reading::is_of_shader);
        (is_enough && session.is_script() && !session.scene.set_up_drew_with(&paths_of(&edits))).then_some(edits)
    }

    fn relink(&self, edits: &[Reading], wish: &Wish) -> Result<()> {
        let relink = |running: &mut Running| {
            running.relink(&paths_of(edits), wish).map(|()| running.session.scene.files.adopt(edits))
        };
        self.as_task(false, || self.running.borrow_mut().iter_mut().try_for_each(relink))?;
        self.watch(None);
        Ok(())
    }

    /// Runs the scene anew. It takes the place of the running one only once it has drawn a frame.
    pub(super) fn load(&self, wish: &Wish, is_edit: bool) -> Result<()> {
        let asked = self.running.borrow().as_ref().map(|earlier| earlier.session.scene.asked_size());
        let goes_back = self.running.borrow().as_ref().is_some_and(|earlier| earlier.is_past(wish));
        let tried = self.as_task(true, || {
            let mut session = self.set_up(wish, wish.size, asked.is_some())?;
            if wish.size.is_some() && asked.is_some_and(|asked| asked != session.scene.asked_size()) {
                session = self.set_up(wish, None, true)?;
            }
            let mut tried = Running::new(session, &self.shared.selection, wish)?;
            let replays = goes_back || matches!(self.shared.selection, Selection::Listed(_));
            if !replays {
                let inherit = |earlier: &Running| tried.session.inherit(&earlier.session);
                let inherits = self.running.borrow().as_ref().filter(|_| is_edit).map_or(Ok(false), inherit)?;
                tried.start_at(wish, !inherits)?;
            }
            tried.draw(wish).map(|()| tried)
        });
        let is_good = tried.is_ok();
        let outcome = tried.map(|tried| drop(self.running.replace(Some(tried))));
        self.watch(self.attempt.take().filter(|_| !is_good));
        outcome.map(|()| self.kept.drop_unused())
    }

    fn set_up(&self, wish: &Wish, size: Option<[u32; 2]>, has_worked: bool) -> Result<Session> {
        let files = self.shared.request.new_files();
        self.watch(Some(files.clone()));
        Session::start(&self.shared.request, &self.gpu, &files, self.setting(wish, size, has_worked))
    }
}

fn paths_of(readings: &[Reading]) -> Vec<PathBuf> {
    readings.iter().map(|reading| reading.path.clone()).collect()
}
