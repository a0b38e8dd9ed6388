//! Output paths with a place for the frame number.

use std::fmt;
use std::path::{Path, PathBuf, is_separator};

const ATTACHMENT: &str = "{attachment}";
/// More digits than a frame number has, and fewer than a file name may.
const MAX_DIGITS: usize = 32;

#[derive(Clone, Debug)]
pub struct Pattern {
    written: String,
    /// Each text that comes before a number, with the least number of digits.
    numbered: Vec<(String, usize)>,
    end: String,
}

/// The length and the digits of a placeholder at the start of `text`. Those that ordinary names have too, as in
/// `C#/` and `100%done/`, count only in the file's own name, and `take#2.png` has none.
fn placeholder(text: &str) -> Option<(usize, usize)> {
    let is_in_name = !text.contains(is_separator);
    let hashes = text.len() - text.trim_start_matches('#').len();
    if hashes > 0 {
        let counts = hashes > 1 || (is_in_name && !text[1..].starts_with(|next: char| next.is_ascii_digit()));
        return counts.then_some((hashes, hashes));
    }
    let (digits, _) = text.strip_prefix('%')?.split_once('d')?;
    match digits {
        "" => is_in_name.then_some((2, 1)),
        _ if !digits.bytes().all(|digit| digit.is_ascii_digit()) || !(is_in_name || digits.starts_with('0')) => None,
        _ => digits.parse().ok().filter(|width| *width <= MAX_DIGITS).map(|width| (digits.len() + 2, width)),
    }
}

impl Pattern {
    pub fn parse(written: &str) -> Self {
        let (mut pattern, mut rest) =
            (Self { written: written.to_owned(), numbered: Vec::new(), end: String::new() }, written);
        while let Some(first) = rest.chars().next() {
            let length = match placeholder(rest) {
                Some((length, digits)) => {
                    pattern.numbered.push((std::mem::take(&mut pattern.end), digits));
                    length
                }
                None => {
                    pattern.end.push(first);
                    if rest.starts_with("%%") { 2 } else { first.len_utf8() }
                }
            };
            rest = &rest[length..];
        }
        pattern
    }

    /// The files that a video is gathered in.
    pub fn of_frames_for(video: &Path) -> Self {
        let folder = format!("{}.frames{}", video.display(), std::path::MAIN_SEPARATOR);
        Self { written: format!("{folder}%06d.png"), numbered: vec![(folder, 6)], end: ".png".to_owned() }
    }

    pub fn has_attachment(&self) -> bool {
        self.written.contains(ATTACHMENT)
    }

    pub fn for_attachment(&self, name: &str) -> Self {
        let fill = |text: &String| text.replace(ATTACHMENT, &name.replace(is_separator, "_"));
        let numbered = self.numbered.iter().map(|(text, digits)| (fill(text), *digits)).collect();
        Self { written: fill(&self.written), numbered, end: fill(&self.end) }
    }

    pub fn is_numbered(&self) -> bool {
        !self.numbered.is_empty()
    }

    pub fn path(&self, frame: u64) -> PathBuf {
        let numbered = self.numbered.iter().map(|(text, digits)| format!("{text}{frame:0digits$}"));
        numbered.chain([self.end.clone()]).collect::<String>().into()
    }

    /// The same path with a number in it.
    pub fn with_number(&self) -> String {
        self.written
            .rsplit_once('.')
            .map_or_else(|| self.written.clone(), |(stem, extension)| format!("{stem}-%04d.{extension}"))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.written)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_stand_only_where_they_are_meant() {
        for (written, expected) in [
            ("f/%04d.png", "f/0012.png"),
            ("f/%d.png", "f/12.png"),
            ("f_###.PNG", "f_012.PNG"),
            ("f#.png", "f12.png"),
            ("%03d/é-%d.png", "012/é-12.png"),
            ("take#2.png", "take#2.png"),
            ("C#/100%done/my%20dog/a.png", "C#/100%done/my%20dog/a.png"),
            ("50%%d.png", "50%d.png"),
        ] {
            assert_eq!(Pattern::parse(written).path(12), Path::new(expected));
        }
    }
}
