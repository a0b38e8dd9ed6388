//! An OBJ file as statements, each of which knows its line.

use std::borrow::Cow;

use crate::diagnostic::{Diagnostic, Loading, Result, Source};

#[derive(Clone, Copy)]
pub struct Statement<'a> {
    pub keyword: &'a str,
    pub rest: &'a str,
    pub line: u32,
}

impl<'a> Statement<'a> {
    /// Those after the keyword, up to a comment.
    pub fn words(&self) -> impl Iterator<Item = &'a str> {
        let mut rest = self.rest;
        std::iter::from_fn(move || {
            let word;
            (word, rest) = first_word(rest);
            (!word.is_empty()).then_some(word)
        })
    }
}

/// What follows a keyword as a name, which may have spaces, and a `#` that follows none.
pub fn name_in(rest: &str) -> &str {
    let rest = rest.trim();
    rest.split(" #").next().and_then(|name| name.split("\t#").next()).unwrap_or(rest).trim_end()
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_ascii_start();
    text.split_at(text.bytes().position(|byte| byte.is_ascii_whitespace() || byte == b'#').unwrap_or(text.len()))
}

/// Joins continued lines, and puts a failure of `visit` at its line.
pub fn each(source: &Source, loading: &Loading, mut visit: impl FnMut(&Statement) -> Result<()>) -> Result<()> {
    let (whole, mut start) = (&source.text, 0);
    let ends = memchr::memchr_iter(b'\n', whole.as_bytes()).chain([whole.len()]);
    let mut lines = ends.map(|end| whole[std::mem::replace(&mut start, end + 1)..end].trim_ascii()).zip(1..);
    while let Some((first, mut line)) = lines.next() {
        loading.reach(first, whole);
        let mut text = Cow::from(first);
        while text.ends_with('\\') && !text.contains('#') {
            let next;
            (next, line) = lines.next().unwrap_or(("", line));
            text.to_mut().pop();
            text.to_mut().extend([" ", next]);
        }
        let (keyword, rest) = first_word(&text);
        visit(&Statement { keyword, rest, line }).map_err(|failure| locate(failure, source, line))?;
    }
    Ok(())
}

fn locate(failure: Diagnostic, source: &Source, line: u32) -> Diagnostic {
    let place = failure.subjects.iter().fold(source.place(line), |place, subject| place.pointing_at(subject));
    failure.at(place).blaming_pasted_text(&["#"])
}
