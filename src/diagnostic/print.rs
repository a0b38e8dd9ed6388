//! The two printed forms of a diagnostic.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};

use super::{Diagnostic, Level, Place};

/// The form for people, with colour codes that the output stream strips where they are not wanted.
pub fn human(diagnostic: &Diagnostic) -> String {
    use annotate_snippets::Level as Heading;
    let heading = match diagnostic.level {
        Level::Error => Heading::ERROR,
        Level::Warning => Heading::WARNING,
        Level::Note => Heading::NOTE,
    };
    let mut group = Group::with_title(heading.primary_title(&diagnostic.message).id(diagnostic.code.name()));
    if let Some(place) = &diagnostic.place {
        let snippet = Snippet::source(&place.text).path(&place.file).line_start(place.line as usize);
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(underlined(place))));
    }
    let notes = diagnostic.notes.iter().map(|note| Heading::NOTE.message(note));
    let hints = diagnostic.hints.iter().map(|hint| Heading::HELP.message(hint));
    Renderer::styled().render(&[group.elements(notes).elements(hints)])
}

fn underlined(place: &Place) -> Range<usize> {
    let end = place.text.trim_end().len();
    place.span.clone().unwrap_or((place.text.len() - place.text.trim_start().len()).min(end)..end)
}

/// The form for programs: one line.
pub fn json(diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Note => "note",
    };
    let place = diagnostic.place.as_ref();
    serde_json::json!({
        "level": level,
        "code": diagnostic.code.name(),
        "message": diagnostic.message,
        "file": place.map(|place| &place.file),
        "line": place.map(|place| place.line),
        "hints": diagnostic.hints.iter().chain(&diagnostic.notes).collect::<Vec<_>>(),
    })
    .to_string()
}
