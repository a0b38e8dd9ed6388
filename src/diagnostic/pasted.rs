//! Characters that slides and word processors put in place of those that code needs.

use super::Diagnostic;

/// Its name, and what should stand there.
fn replacement(letter: char) -> Option<(&'static str, &'static str)> {
    Some(match letter {
        '\u{201c}' | '\u{201d}' | '\u{201e}' => ("a curly quote", "\""),
        '\u{2018}' | '\u{2019}' | '\u{201a}' => ("a curly quote", "'"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a long dash", "-"),
        '\u{a0}' | '\u{202f}' => ("a non-breaking space", " "),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ("a typesetter's space", " "),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => ("a character of zero width", ""),
        '\u{d7}' | '\u{2217}' => ("a multiplication sign", "*"),
        '\u{2026}' => ("an ellipsis", "..."),
        '\u{fb01}' => ("a ligature", "fi"),
        '\u{fb02}' => ("a ligature", "fl"),
        _ => return None,
    })
}

impl Diagnostic {
    /// If the code of its line has such a character, that is the fault. `comments` are what start one.
    pub fn blaming_pasted_text(mut self, comments: &[&str]) -> Self {
        let Some(place) = &mut self.place else { return self };
        let mut quote = None;
        let code = place.text.char_indices().take_while(|&(at, letter)| {
            let is_comment = quote.is_none() && comments.iter().any(|start| place.text[at..].starts_with(start));
            quote = match quote {
                None => Some(letter).filter(|letter| ['"', '\''].contains(letter)),
                open => open.filter(|open| *open != letter),
            };
            !is_comment
        });
        let is_quoted = |at: usize| {
            ['"', '\'']
                .iter()
                .any(|&quote| place.text[..at].matches(quote).count() % 2 == 1 && place.text[at..].contains(quote))
        };
        let Some((at, letter, (name, plain))) = code
            .filter(|(at, letter)| !letter.is_ascii() && !is_quoted(*at))
            .find_map(|(at, letter)| Some((at, letter, replacement(letter)?)))
        else {
            return self;
        };
        place.span = Some(at..at + letter.len_utf8());
        self.message =
            format!("this is {name}, U+{:04X}, as comes with text that is pasted from a document", u32::from(letter));
        self.hints = vec![match plain {
            "" => "delete it".to_owned(),
            " " => "replace it with a plain space".to_owned(),
            plain => format!("replace it with `{plain}`"),
        }];
        self.others.clear();
        self
    }
}
