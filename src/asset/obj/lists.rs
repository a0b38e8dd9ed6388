//! The positions, UVs and normals of an OBJ file, checked and written again in the one form that tobj reads rightly.

use super::statement::{self, Statement};
use crate::asset::text;
use crate::diagnostic::{Loading, Result, Source, error};

pub const KEYWORDS: [&str; 3] = ["v", "vt", "vn"];
pub const NAMES: [&str; 3] = ["vertex", "texture coordinate", "normal"];

pub struct Lists {
    pub text: String,
    /// How many of each kind the file has.
    pub totals: [usize; 3],
    /// tobj misaligns colours that only some vertices have, so if one has a colour, all are given one.
    has_colors: bool,
    lacks_colors: bool,
}

impl Lists {
    pub fn read(source: &Source) -> Result<Self> {
        let lists = Self::read_as(source, false)?;
        if lists.has_colors && lists.lacks_colors { Self::read_as(source, true) } else { Ok(lists) }
    }

    fn read_as(source: &Source, has_colors: bool) -> Result<Self> {
        // The first UV and the first normal stand in for those that a corner lacks.
        let mut lists = Self { text: "vt 0 0\nvn 0 0 0\n".to_owned(), totals: [0; 3], has_colors, lacks_colors: false };
        statement::each(source, &Loading::default(), |statement| lists.take(statement)).map(|()| lists)
    }

    fn take(&mut self, statement: &Statement) -> Result<()> {
        let Some(list) = KEYWORDS.iter().position(|known| *known == statement.keyword) else { return Ok(()) };
        let mut all = [""; 6];
        let count = all.iter_mut().zip(statement.words()).map(|(place, word)| *place = word).count();
        let (words, needed) = (&all[..count], if list == 1 { 1 } else { 3 });
        // Exporters write NaN for the normal of an empty face. A zero normal is computed later.
        let is_nan = |word: &&str| {
            !is_number(word) && ["nan", "inf", "ind"].iter().any(|sign| word.to_lowercase().contains(sign))
        };
        let (given, filler) = match list {
            0 if count == 6 => {
                self.has_colors = true;
                (words, "")
            }
            // A fourth number is a weight, which only free-form surfaces use.
            0 => {
                self.lacks_colors = true;
                (&words[..count.min(3)], if self.has_colors { " 1 1 1" } else { "" })
            }
            1 => (&words[..count.min(2)], " 0"),
            _ if words.iter().any(is_nan) || statement.rest.contains(".#") => (&["0"; 3][..], ""),
            _ => (&words[..count.min(3)], ""),
        };
        if let Some(word) = given.iter().find(|word| !is_number(word)) {
            return Err(text::not_a_number(word));
        }
        if given.len() < needed {
            let needed = needed.max(2);
            return Err(error!(BadModel, "a {} needs {needed} numbers, but this one has {count}", NAMES[list]));
        }
        self.totals[list] += 1;
        self.text.push_str(statement.keyword);
        given.iter().for_each(|word| self.text.extend([" ", word]));
        self.text.extend([filler, "\n"]);
        Ok(())
    }
}

/// tobj would accept `nan` and `inf`, and could not say where any other fault is.
fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix('-').unwrap_or(word);
    let (mut points, mut others) = (0, 0);
    for byte in digits.bytes() {
        points += usize::from(byte == b'.');
        others += usize::from(!byte.is_ascii_digit());
    }
    // Most are plain decimals, which need not be parsed twice.
    let is_plain = others == points && points <= 1 && (points + 1..32).contains(&digits.len());
    is_plain || word.parse::<f32>().is_ok_and(f32::is_finite)
}
