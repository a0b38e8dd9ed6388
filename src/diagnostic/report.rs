//! The owner of stdout and stderr, so that messages, a script's output and the progress bar never collide.

use std::collections::{HashSet, VecDeque};
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};

use super::{Code, Diagnostic, Level, Loading, Relayed, print};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Human,
    Json,
    /// For the process that has started this one, which shows it in its own style.
    Relay,
}

/// Where a script's output goes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Output {
    #[default]
    Stdout,
    Stderr,
    Nowhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verbosity {
    /// Nothing at all, for a run that is made only to be examined.
    Mute,
    Quiet,
    Normal,
    Verbose,
}

/// So many pieces of output are held back; older ones are dropped.
const MAX_HELD: usize = 1000;
/// So many warnings are remembered for a window to show.
const MAX_WARNINGS: usize = 20;

pub struct Reporter {
    style: Style,
    verbosity: Verbosity,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// A draw repeats its warnings on every frame; each is shown once.
    shown: HashSet<(Code, String, Option<String>)>,
    warnings: Vec<Diagnostic>,
    warning_count: usize,
    /// Of all that was to be written, also by a mute reporter.
    write_count: usize,
    output: Output,
    progress: Option<ProgressBar>,
    /// What would have gone to a terminal that shows a picture, each piece with whether it is for stdout.
    held: Option<VecDeque<(bool, Vec<u8>)>>,
}

impl Reporter {
    pub fn new(style: Style, verbosity: Verbosity) -> Self {
        Self { style, verbosity, state: Mutex::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        if diagnostic.level == Level::Note && self.verbosity == Verbosity::Quiet {
            return;
        }
        let key = (diagnostic.code, diagnostic.message.clone(), diagnostic.place.as_ref().map(ToString::to_string));
        if diagnostic.level != Level::Error && !self.state().shown.insert(key) {
            return;
        }
        self.state().warning_count += usize::from(diagnostic.level == Level::Warning);
        if diagnostic.level == Level::Warning && self.state().warnings.len() < MAX_WARNINGS {
            self.state().warnings.push(diagnostic.clone());
        }
        self.to_stderr(&match self.style {
            Style::Human => print::human(diagnostic) + "\n",
            Style::Json => print::json(diagnostic),
            Style::Relay => return self.relay(&Relayed::Message(diagnostic.clone())),
        });
        diagnostic.others.iter().for_each(|other| self.report(other));
    }

    /// The first warnings since [`Self::forget_warnings`].
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.state().warnings.clone()
    }

    pub fn warning_count(&self) -> usize {
        self.state().warning_count
    }

    pub fn write_count(&self) -> usize {
        self.state().write_count
    }

    /// Lets warnings that were shown be shown again, for a scene that is run anew.
    pub fn forget_warnings(&self) {
        let mut state = self.state();
        state.shown.clear();
        state.warnings.clear();
    }

    /// Keeps back what would go to a terminal, until [`Self::release`].
    pub fn hold(&self) {
        self.state().held.get_or_insert_default();
    }

    /// The last line that the script printed while output was held.
    pub fn last_held_output(&self) -> Option<String> {
        let state = self.state();
        let (_, bytes) = state.held.as_ref()?.iter().rfind(|(is_output, _)| *is_output)?;
        String::from_utf8_lossy(bytes).lines().next_back().map(str::to_owned)
    }

    pub fn release(&self) {
        let held = self.state().held.take();
        held.into_iter().flatten().for_each(|(is_output, bytes)| self.write(is_output, &bytes));
    }

    fn shows_progress(&self) -> bool {
        self.style == Style::Human && self.verbosity >= Verbosity::Normal
    }

    /// A line about how the work is going.
    pub fn status(&self, line: &str) {
        if self.shows_progress() {
            self.to_stderr(line);
        }
    }

    /// A line for `-v`.
    pub fn detail(&self, line: &str) {
        if self.wants_details() {
            self.status(line);
        }
    }

    pub fn wants_details(&self) -> bool {
        self.verbosity == Verbosity::Verbose
    }

    pub fn wants_json(&self) -> bool {
        self.style == Style::Json
    }

    /// A line of a command's result that its exit status sums up.
    pub fn result(&self, line: &str) {
        if self.verbosity >= Verbosity::Normal {
            self.output(format!("{line}\n").as_bytes());
        }
    }

    /// A command's result, or what a script prints.
    pub fn output(&self, bytes: &[u8]) {
        let output = self.state().output;
        if output != Output::Nowhere {
            self.write(output == Output::Stdout, bytes);
        }
    }

    /// What a script writes to its stderr.
    pub fn aside(&self, bytes: &[u8]) {
        if self.state().output != Output::Nowhere {
            self.write(false, bytes);
        }
    }

    /// Gives where it went before.
    pub fn direct_output(&self, output: Output) -> Output {
        std::mem::replace(&mut self.state().output, output)
    }

    /// Drops what is printed during `work`, if that `applies`.
    pub fn without_output<T>(&self, applies: bool, work: impl FnOnce() -> T) -> T {
        let usual = applies.then(|| self.direct_output(Output::Nowhere));
        (work(), usual.map(|usual| self.direct_output(usual))).0
    }

    pub fn relay(&self, news: &Relayed) {
        let _ = std::io::stderr().write_all(news.to_line().as_bytes());
    }

    /// Shows a bar that counts to `frames`, if stderr is a terminal.
    pub fn start_progress(&self, frames: u64) {
        if self.shows_progress() && frames > 1 {
            let template = "{wide_bar} {pos}/{len} frames, {rate}, {eta} left";
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            let style = style.with_key("rate", |state: &indicatif::ProgressState, out: &mut dyn std::fmt::Write| {
                let _ = write!(out, "{:.1} frames/s", state.per_sec());
            });
            self.state().progress = Some(ProgressBar::new(frames).with_style(style));
        }
    }

    /// Shows nothing while the terminal has a picture or another bar.
    pub fn start_loading(&self, path: &Path, length: usize) -> Loading {
        let state = self.state();
        let has_room = state.held.is_none() && state.progress.is_none();
        if has_room && self.shows_progress() { Loading::start(path, length) } else { Loading::default() }
    }

    pub fn advance_progress(&self) {
        if self.style == Style::Relay {
            self.relay(&Relayed::Progress);
        }
        self.state().progress.iter().for_each(|bar| bar.inc(1));
    }

    pub fn end_progress(&self) {
        self.state().progress.take().iter().for_each(ProgressBar::finish_and_clear);
    }

    fn to_stderr(&self, line: &str) {
        self.write(false, format!("{line}\n").as_bytes());
    }

    fn write(&self, is_output: bool, bytes: &[u8]) {
        let mut state = self.state();
        state.write_count += 1;
        if self.verbosity == Verbosity::Mute {
            return;
        }
        let is_terminal = || if is_output { std::io::stdout().is_terminal() } else { std::io::stderr().is_terminal() };
        if let Some(held) = state.held.as_mut().filter(|_| is_terminal()) {
            held.drain(..held.len().saturating_sub(MAX_HELD));
            return held.push_back((is_output, bytes.to_vec()));
        }
        // A pipe that nobody reads blocks, and must not block other threads with it.
        let bar = state.progress.clone();
        drop(state);
        // A closed pipe must not end an export, so failures are ignored.
        let write = || match is_output {
            true => drop(std::io::stdout().write_all(bytes).and_then(|()| std::io::stdout().flush())),
            false => drop(anstream::stderr().write_all(bytes)),
        };
        bar.map_or_else(write, |bar| bar.suspend(write));
    }
}
