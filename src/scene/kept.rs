//! What one run of a scene hands on to the next, so that a reload does only what has changed.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::mesh::Geometry;
use super::program::Linked;
use super::{Scene, Texture};
use crate::asset::Reading;
use crate::asset::model::Model;
use crate::diagnostic::{Diagnostic, Result};

struct Entry<T> {
    key: String,
    value: T,
    made_from: Vec<Reading>,
    /// The last run that was given it.
    run: u64,
}

pub(super) struct Shelf<T>(RefCell<Vec<Entry<T>>>);

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

#[derive(Default)]
pub struct Kept {
    run: Cell<u64>,
    pub(super) models: Shelf<(Rc<Model>, Vec<Diagnostic>)>,
    pub(super) geometries: Shelf<(Rc<Model>, Rc<Geometry>)>,
    pub(super) textures: Shelf<Rc<Texture>>,
    /// By all that went into each. They last as long as a scene has them.
    linked: RefCell<Vec<(String, Weak<Linked>)>>,
}

impl Kept {
    pub(super) fn begin_run(&self) {
        self.run.update(|run| run + 1);
    }

    /// Call when a run has proved good. A failed one may have stopped before it came to what it needs.
    pub fn drop_unused(&self) {
        let run = self.run.get();
        self.models.0.borrow_mut().retain(|entry| entry.run == run);
        self.geometries.0.borrow_mut().retain(|entry| entry.run == run);
        self.textures.0.borrow_mut().retain(|entry| entry.run == run);
    }

    pub(super) fn linked(&self, key: String, link: impl FnOnce() -> Result<Rc<Linked>>) -> Result<Rc<Linked>> {
        let mut all = self.linked.borrow_mut();
        all.retain(|(_, linked)| linked.strong_count() > 0);
        if let Some(known) = all.iter().find(|(known, _)| *known == key).and_then(|(_, linked)| linked.upgrade()) {
            return Ok(known);
        }
        link().inspect(|linked| all.push((key, Rc::downgrade(linked))))
    }
}

impl Scene {
    /// What an earlier run made under this key, if its files are unchanged and it `is_intact`; else what `make` gives.
    /// A run gets each thing once, since a script that loads a file twice may change one of the two.
    pub(super) fn reuse<T: Clone>(
        &self,
        shelf: impl Fn(&Kept) -> &Shelf<T>,
        key: &str,
        is_intact: impl Fn(&T) -> bool,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        // A scene that loads another file in each frame must not pile them up.
        let Some(kept) = self.kept.as_deref().filter(|_| self.frames_begun.get() <= 1) else { return make() };
        let (entries, run) = (&shelf(kept).0, kept.run.get());
        let is_on_offer = |entry: &Entry<T>| entry.key == key && entry.run != run;
        let is_good = |entry: &Entry<T>| is_intact(&entry.value) && entry.made_from.iter().all(Reading::still_holds);
        entries.borrow_mut().retain(|entry| !is_on_offer(entry) || is_good(entry));
        if let Some(entry) = entries.borrow_mut().iter_mut().find(|entry| is_on_offer(entry)) {
            entry.run = run;
            self.files.adopt(&entry.made_from);
            return Ok(entry.value.clone());
        }
        let (value, made_from) = self.files.recording(make);
        value.inspect(|value| {
            entries.borrow_mut().push(Entry { key: key.to_owned(), value: value.clone(), made_from, run })
        })
    }
}
