//! Texts that a diagnostic can point into.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A line of a user's file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// The line itself, as it was when it was read.
    pub text: String,
    /// The bytes of `text` to underline; the whole line if there are none.
    pub span: Option<Range<usize>>,
}

impl Place {
    /// Underlines `word`, if the line has it.
    pub fn pointing_at(mut self, word: &str) -> Self {
        self.span = find_word(&self.text, word).or(self.span);
        self
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}

/// The first `word` in `text` that is not part of a longer name.
pub fn find_word(text: &str, word: &str) -> Option<Range<usize>> {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(word).map(|(start, _)| start..start + word.len()).find(|span| {
        !word.is_empty() && !text[..span.start].ends_with(in_name) && !text[span.end..].starts_with(in_name)
    })
}

/// A text with LF line ends, and where it came from.
#[derive(Debug)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
    /// For a string inside a script: the script, and the line of the call that was given the string.
    host: Option<(Rc<Source>, u32)>,
}

impl Source {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Rc<Self> {
        Rc::new(Self { path: path.into(), text: text.into(), host: None })
    }

    pub fn embedded(text: String, host: Rc<Source>, call_line: u32) -> Rc<Self> {
        Rc::new(Self { path: host.path.clone(), text, host: Some((host, call_line)) })
    }

    /// Whether it is embedded in the binary. Messages call such a file `<path>`.
    pub fn is_shipped(&self) -> bool {
        self.path.as_os_str().as_encoded_bytes().starts_with(b"<")
    }

    /// The folder that paths in this text are relative to.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    pub fn line(&self, line: u32) -> &str {
        self.text.lines().nth(line.saturating_sub(1) as usize).unwrap_or("")
    }

    pub fn place(&self, line: u32) -> Place {
        self.place_of(line, None)
    }

    /// The place of some bytes of a line. For an embedded text, that is a place in the script around it.
    pub fn place_of(&self, line: u32, span: Option<Range<usize>>) -> Place {
        let text = self.line(line);
        let Some((host, call_line)) = &self.host else {
            let span = span.filter(|span| text.get(span.clone()).is_some());
            return Place { file: self.path.display().to_string(), line, text: text.to_owned(), span };
        };
        // A string that was put together at run time is not in the script as a whole, but its lines may be.
        let line_start: usize =
            self.text.split_inclusive('\n').take(line.saturating_sub(1) as usize).map(str::len).sum();
        let found = host.find_near(&self.text, *call_line).map(|start| start + line_start);
        let Some(offset) = found.or_else(|| host.find_near(text, *call_line)) else {
            return host.place(*call_line);
        };
        let column = offset - host.text[..offset].rfind('\n').map_or(0, |end| end + 1);
        host.place_of(host.line_at(offset), span.map(|span| span.start + column..span.end + column))
    }

    pub fn line_at(&self, offset: usize) -> u32 {
        self.text[..offset].matches('\n').count() as u32 + 1
    }

    fn find_near(&self, part: &str, line: u32) -> Option<usize> {
        let starts = self.text.match_indices(part).map(|(start, _)| start).filter(|_| !part.trim().is_empty());
        starts.min_by_key(|&start| self.line_at(start).abs_diff(line))
    }
}
