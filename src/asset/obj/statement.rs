//! An OBJ file as statements, each of which knows its line.

use std::borrow::Cow;
use std::str::SplitAsciiWhitespace;

use crate::diagnostic::{Diagnostic, Loading, Result, Source};

pub struct Statement<'a> {
    pub keyword: &'a str,
    pub rest: &'a str,
    pub line: u32,
}

impl<'a> Statement<'a> {
    /// Those after the keyword, up to a comment.
    pub fn words(&self) -> SplitAsciiWhitespace<'a> {
        self.rest.split_once('#').map_or(self.rest, |(before, _)| before).split_ascii_whitespace()
    }
}

/// Joins continued lines, and puts a failure of `visit` at its line.
pub fn each(source: &Source, loading: &Loading, mut visit: impl FnMut(&Statement) -> Result<()>) -> Result<()> {
    let mut lines = source.text.lines().zip(1..);
    while let Some((first, mut line)) = lines.next() {
        loading.reach_text(first, &source.text);
        let mut text = Cow::from(first.trim());
        while let Some(start) = text.strip_suffix('\\').filter(|start| !start.starts_with('#')).map(str::len) {
            let next;
            (next, line) = lines.next().unwrap_or(("", line));
            text.to_mut().replace_range(start.., " ");
            text.to_mut().push_str(next.trim_end());
        }
        let (keyword, rest) =
            text.split_at(text.bytes().position(|byte| matches!(byte, b' ' | b'\t')).unwrap_or(text.len()));
        visit(&Statement { keyword, rest, line }).map_err(|failure| locate(failure, source, line))?;
    }
    Ok(())
}

fn locate(failure: Diagnostic, source: &Source, line: u32) -> Diagnostic {
    let place = failure.subjects.iter().fold(source.place(line), |place, subject| place.pointing_at(subject));
    failure.at(place).blaming_pasted_text(&["#"])
}
