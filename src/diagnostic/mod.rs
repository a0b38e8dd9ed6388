//! One type for every message to the user, and its printers.

mod code;
mod loading;
mod pasted;
mod print;
mod relay;
mod report;
mod source;
mod suggest;

use std::fmt;
use std::ops::{Deref, DerefMut};

pub use code::Code;
pub use loading::Loading;
pub use relay::Relayed;
pub use report::{Output, Reporter, Style, Verbosity};
pub use source::{Place, Source, find_word};
pub use suggest::{counted, memory_size, nearest, quoted_list};

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
    Note,
}

/// A message. Boxed, so that a `Result` stays small on the per-draw path.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub level: Level,
    pub code: Code,
    pub message: String,
    pub place: Option<Place>,
    /// Words that the message is about, the most exact first. The layer that knows the line points at one.
    pub subjects: Vec<String>,
    /// The declaration in a shader that the message is about.
    pub declared_at: Option<Place>,
    pub notes: Vec<String>,
    pub hints: Vec<String>,
    /// Further errors from the same compilation.
    pub others: Vec<Diagnostic>,
}

impl Diagnostic {
    fn new(level: Level, code: Code, message: String) -> Self {
        let (subjects, notes, hints, others) = Default::default();
        Self(Box::new(Details { level, code, message, place: None, declared_at: None, subjects, notes, hints, others }))
    }

    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Self::new(Level::Error, code, message.into())
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Self::new(Level::Warning, code, message.into())
    }

    pub fn remark(code: Code, message: impl Into<String>) -> Self {
        Self::new(Level::Note, code, message.into())
    }

    pub fn into_warning(mut self) -> Self {
        self.level = Level::Warning;
        self
    }

    /// Whether it tells of a limit that the user has set, which no fallback may pass over.
    pub fn is_refusal(&self) -> bool {
        matches!(self.code, Code::OutsideRoot | Code::OutOfMemory | Code::Timeout)
    }

    /// Gives the message a place, unless it has one.
    pub fn at(mut self, place: Place) -> Self {
        self.place.get_or_insert(place);
        self
    }

    pub fn about(mut self, subject: impl Into<String>) -> Self {
        self.subjects.push(subject.into());
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Says when it happened, unless it is a matter of usage.
    pub fn in_frame(self, frame: u64) -> Self {
        if self.code.exit_status() == 2 { self } else { self.note(format!("in frame {frame}")) }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Adds "did you mean", if one of `known` is close to `word`.
    pub fn suggest<S: AsRef<str>>(self, word: &str, known: impl IntoIterator<Item = S>) -> Self {
        match nearest(word, known) {
            Some(near) => self.hint(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// Adds "did you mean", and lists what is allowed as "the `what` are ...".
    pub fn choices<S: AsRef<str>>(self, word: &str, what: &str, known: impl IntoIterator<Item = S>) -> Self {
        let known: Vec<S> = known.into_iter().collect();
        let suggested = self.about(word).suggest(word, &known);
        match known.len() {
            0 => suggested.note(format!("there are no {what}")),
            _ => suggested.note(format!("the {what} are {}", quoted_list(&known))),
        }
    }

    /// As the terminal shows it, without colours or the further errors.
    pub fn plain_text(&self) -> String {
        anstream::adapter::strip_str(&print::human(self)).to_string()
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

/// The one-line form, which a script's `pcall` sees.
impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(formatter, "{place}: ")?;
        }
        formatter.write_str(&self.message)?;
        self.hints.iter().try_for_each(|hint| write!(formatter, " ({hint})"))
    }
}

impl std::error::Error for Diagnostic {}

/// Makes an error from a code and a format string.
macro_rules! error {
    ($code:ident, $($message:tt)+) => {
        $crate::diagnostic::Diagnostic::error($crate::diagnostic::Code::$code, format!($($message)+))
    };
}

/// Makes a warning from a code and a format string.
macro_rules! warning {
    ($code:ident, $($message:tt)+) => {
        $crate::diagnostic::Diagnostic::warning($crate::diagnostic::Code::$code, format!($($message)+))
    };
}

pub(crate) use {error, warning};
