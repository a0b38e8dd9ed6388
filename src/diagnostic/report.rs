//! The owner of stdout and stderr, so that messages, a script's output and the progress bar never collide.

use std::cell::RefCell;
use std::collections::HashSet;
use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use super::{Code, Diagnostic, Level, print};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Human,
    Json,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

pub struct Reporter {
    style: Style,
    verbosity: Verbosity,
    /// A draw repeats its warnings on every frame; each is shown once.
    shown: RefCell<HashSet<(Code, String, Option<String>)>>,
    progress: RefCell<ProgressBar>,
}

impl Reporter {
    pub fn new(style: Style, verbosity: Verbosity) -> Self {
        Self { style, verbosity, shown: RefCell::default(), progress: RefCell::new(ProgressBar::hidden()) }
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        if diagnostic.level == Level::Note && self.verbosity == Verbosity::Quiet {
            return;
        }
        let key = (diagnostic.code, diagnostic.message.clone(), diagnostic.place.as_ref().map(ToString::to_string));
        if diagnostic.level != Level::Error && !self.shown.borrow_mut().insert(key) {
            return;
        }
        self.to_stderr(&match self.style {
            Style::Human => print::human(diagnostic) + "\n",
            Style::Json => print::json(diagnostic),
        });
        diagnostic.others.iter().for_each(|other| self.report(other));
    }

    /// Lets warnings that were shown be shown again, for a scene that is run anew.
    pub fn forget_warnings(&self) {
        self.shown.borrow_mut().clear();
    }

    /// A line about how the work is going.
    pub fn status(&self, line: &str) {
        if self.style == Style::Human && self.verbosity >= Verbosity::Normal {
            self.to_stderr(line);
        }
    }

    /// A line for `-v`.
    pub fn detail(&self, line: &str) {
        if self.verbosity == Verbosity::Verbose {
            self.status(line);
        }
    }

    pub fn wants_json(&self) -> bool {
        self.style == Style::Json
    }

    /// A command's result, or what a script prints.
    pub fn output(&self, bytes: &[u8]) {
        // A closed pipe must not end an export, so failures are ignored here and on stderr.
        let mut stdout = std::io::stdout().lock();
        let _ = self.progress.borrow().suspend(|| stdout.write_all(bytes).and_then(|()| stdout.flush()));
    }

    /// Shows a bar that counts to `frames`, if stderr is a terminal.
    pub fn start_progress(&self, frames: u64) {
        if self.style == Style::Human && self.verbosity >= Verbosity::Normal && frames > 1 {
            let template = "{wide_bar} {pos}/{len} frames, {rate}, {eta} left";
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            let style = style.with_key("rate", |state: &indicatif::ProgressState, out: &mut dyn std::fmt::Write| {
                let _ = write!(out, "{:.1} frames/s", state.per_sec());
            });
            self.progress.replace(ProgressBar::new(frames).with_style(style));
        }
    }

    pub fn advance_progress(&self) {
        self.progress.borrow().inc(1);
    }

    pub fn end_progress(&self) {
        self.progress.replace(ProgressBar::hidden()).finish_and_clear();
    }

    fn to_stderr(&self, line: &str) {
        let _ = self.progress.borrow().suspend(|| writeln!(anstream::stderr(), "{line}"));
    }
}
