//! What is known of why a live scene looks as it does.

use std::cell::{Cell, RefCell};

use crate::diagnostic::{Diagnostic, Level};
use crate::output::Picture;

#[derive(Default)]
pub struct Explainer {
    /// A probe's text, until it is handed on.
    pub story: RefCell<Option<String>>,
    awaits_first_picture: Cell<bool>,
    wishes_to_diagnose: Cell<bool>,
    /// They stand for as long as the picture is flat.
    findings: RefCell<Vec<Diagnostic>>,
}

impl Explainer {
    pub fn expect_new_scene(&self) {
        self.awaits_first_picture.set(true);
        self.findings.take();
    }

    pub fn look_at(&self, picture: &Picture) {
        if self.awaits_first_picture.take() {
            self.wishes_to_diagnose.set(picture.is_flat());
        }
        if !self.findings.borrow().is_empty() && !picture.is_flat() {
            self.findings.take();
        }
    }

    pub fn take_wish_to_diagnose(&self) -> bool {
        self.wishes_to_diagnose.take()
    }

    pub fn set_findings(&self, findings: Vec<Diagnostic>) {
        self.findings.replace(findings.into_iter().filter(|finding| finding.level != Level::Note).collect());
    }

    pub fn findings(&self) -> Vec<Diagnostic> {
        self.findings.borrow().clone()
    }
}
