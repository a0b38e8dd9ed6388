//! Hands tobj one checked statement at a time, so that every fault has a line number.
//!
//! tobj sees only `v`, `vt`, `vn` and `f`, with absolute indices and the same fields at every corner: it misaligns
//! data that only some faces have. Objects, materials, smoothing groups, lines and points go into the [`Outline`].

use std::fmt::Write;
use std::io::{self, BufRead, Read};
use std::str::{Lines, SplitAsciiWhitespace};

use rustc_hash::FxHashMap;

use crate::asset::model::Topology;
use crate::diagnostic::{Diagnostic, Result, Source, counted, error};

/// What tobj is not told.
#[derive(Default)]
pub struct Outline {
    pub pieces: Vec<Piece>,
    /// In the order of the file, which is that of tobj's corners.
    pub elements: Vec<Element>,
    /// The line and the text of each `mtllib`.
    pub libraries: Vec<(u32, String)>,
    pub has_smoothing_groups: bool,
}

/// Everything of one topology under one name and material.
pub struct Piece {
    pub name: String,
    pub topology: Topology,
    /// The line and the name of the `usemtl`.
    pub material: Option<(u32, String)>,
}

/// A face, a polyline or some points.
pub struct Element {
    pub piece: u32,
    pub corners: u32,
    pub smoothing_group: u32,
}

const LIST_NAMES: [&str; 3] = ["vertex", "texture coordinate", "normal"];

pub struct Cleaner<'a> {
    source: &'a Source,
    lines: Lines<'a>,
    line: u32,
    /// The statement that tobj is reading, and how much of it was read.
    out: String,
    consumed: usize,
    failure: Option<Diagnostic>,
    /// How many positions, UVs and normals the file has, and how many of each came so far.
    totals: [usize; 3],
    counts: [usize; 3],
    has_colors: bool,
    name: String,
    material: Option<(u32, String)>,
    smoothing_group: u32,
    piece: Option<u32>,
    pieces: FxHashMap<(String, Option<String>, u8), u32>,
    outline: Outline,
}

impl<'a> Cleaner<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (mut totals, mut has_colors) = ([0; 3], false);
        for line in source.text.lines() {
            let mut words = without_comment(line).split_ascii_whitespace();
            match words.next() {
                Some("v") => (totals[0], has_colors) = (totals[0] + 1, has_colors || words.count() >= 6),
                Some("vt") => totals[1] += 1,
                Some("vn") => totals[2] += 1,
                _ => {}
            }
        }
        Self {
            source,
            lines: source.text.lines(),
            line: 0,
            // The first UV and the first normal stand in for those that a corner lacks.
            out: "vt 0 0\nvn 0 0 0\n".to_owned(),
            consumed: 0,
            failure: None,
            totals,
            counts: [0; 3],
            has_colors,
            name: String::new(),
            material: None,
            smoothing_group: 0,
            piece: None,
            pieces: FxHashMap::default(),
            outline: Outline::default(),
        }
    }

    pub fn into_outline(self) -> Outline {
        self.outline
    }

    /// Why tobj stopped, at the line where it did.
    pub fn explain(&mut self, cause: tobj::LoadError) -> Diagnostic {
        let failure = self.failure.take().unwrap_or_else(|| error!(BadModel, "cannot read this line: {cause}"));
        let place = self.source.place(self.line);
        let place = failure.subjects.iter().fold(place, |place, subject| place.pointing_at(subject));
        failure.at(place).blaming_pasted_text(&["#"])
    }

    /// Fills `out` with the next statement for tobj; leaves it empty at the end.
    fn advance(&mut self) -> Result<()> {
        while self.out.is_empty() {
            let Some(line) = self.lines.next() else { return self.finish() };
            self.line += 1;
            if is_continued(line) {
                let mut joined = line.to_owned();
                while is_continued(&joined) {
                    joined.truncate(joined.trim_end().len() - 1);
                    joined.extend([" ", self.lines.next().unwrap_or("")]);
                    self.line += 1;
                }
                self.statement(joined.trim())?;
            } else {
                self.statement(line.trim())?;
            }
        }
        Ok(())
    }

    /// A file of nothing but vertices is a point cloud.
    fn finish(&mut self) -> Result<()> {
        if self.outline.elements.is_empty() && self.counts[0] > 0 {
            let all: String = (1..=self.counts[0]).map(|index| format!("{index} ")).collect();
            self.element(Topology::Points, all.split_ascii_whitespace())?;
        }
        Ok(())
    }

    fn statement(&mut self, line: &str) -> Result<()> {
        let (keyword, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let words = || without_comment(rest).split_ascii_whitespace();
        match keyword {
            "v" => self.position(words())?,
            "vt" => self.numbers(1, "vt", words().chain(["0"]).take(2), 2)?,
            // Exporters write NaN for the normal of an empty face. A zero normal is computed later.
            "vn" if words().any(|word| !is_number(word) && !word.contains(',')) || rest.contains(".#") => {
                self.numbers(2, "vn", ["0"; 3].into_iter(), 3)?;
            }
            "vn" => self.numbers(2, "vn", words().take(3), 3)?,
            "f" | "fo" => self.element(Topology::Triangles, words())?,
            "l" => self.element(Topology::Lines, words())?,
            "p" => self.element(Topology::Points, words())?,
            "o" | "g" if !rest.trim().is_empty() => (self.name, self.piece) = (rest.trim().to_owned(), None),
            "usemtl" => {
                let name = Some(rest.trim()).filter(|name| !["", "(null)", "None"].contains(name));
                (self.material, self.piece) = (name.map(|name| (self.line, name.to_owned())), None);
            }
            "mtllib" => self.outline.libraries.push((self.line, rest.trim().to_owned())),
            "s" => {
                self.smoothing_group = words().next().map_or(0, |word| word.parse().unwrap_or(u32::from(word == "on")));
                self.outline.has_smoothing_groups = true;
            }
            _ if keyword.starts_with(['v', 'f']) && keyword.contains(['\u{a0}', '\u{200b}']) => {
                return Err(error!(BadModel, "this statement cannot be read"));
            }
            "surf" | "curv" => {
                return Err(error!(BadModel, "free-form curves and surfaces are not supported")
                    .hint("export the model as polygons"));
            }
            _ => {}
        }
        Ok(())
    }

    fn position(&mut self, words: SplitAsciiWhitespace) -> Result<()> {
        match words.clone().count() {
            6.. => self.numbers(0, "v", words.take(6), 6),
            // A fourth number is a weight, which only free-form surfaces use.
            3.. if self.has_colors => self.numbers(0, "v", words.take(3).chain(["1"; 3]), 6),
            _ => self.numbers(0, "v", words.take(3), 3),
        }
    }

    fn numbers<'w>(
        &mut self,
        list: usize,
        keyword: &str,
        words: impl Iterator<Item = &'w str>,
        wanted: usize,
    ) -> Result<()> {
        self.counts[list] += 1;
        self.out.push_str(keyword);
        let mut found = 0;
        for word in words {
            if !is_number(word) {
                let bad = error!(BadModel, "`{word}` is not a number").about(word);
                return Err(if word.contains(',') { bad.hint("OBJ needs a decimal point, not a comma") } else { bad });
            }
            self.out.extend([" ", word]);
            found += 1;
        }
        self.out.push('\n');
        if found < wanted {
            return Err(error!(BadModel, "a {} needs {wanted} numbers, but this one has {found}", LIST_NAMES[list]));
        }
        Ok(())
    }

    fn element(&mut self, topology: Topology, words: SplitAsciiWhitespace) -> Result<()> {
        self.out.push('f');
        let mut corners = 0;
        for word in words {
            let mut fields = word.split('/');
            let position = self.index(0, fields.next().unwrap_or(""), word)?;
            let uv = self.index(1, fields.next().unwrap_or(""), word)? + 1;
            let normal = self.index(2, fields.next().unwrap_or(""), word)? + 1;
            let _ = match (self.totals[1], self.totals[2]) {
                (0, 0) => write!(self.out, " {position}"),
                (_, 0) => write!(self.out, " {position}/{uv}"),
                (0, _) => write!(self.out, " {position}//{normal}"),
                _ => write!(self.out, " {position}/{uv}/{normal}"),
            };
            corners += 1;
        }
        self.out.push('\n');
        let topology = match corners {
            0 => return Err(error!(BadModel, "this statement names no vertex").hint("the file may be cut short")),
            1 => Topology::Points,
            2 if topology == Topology::Triangles => Topology::Lines,
            _ => topology,
        };
        let piece = self.piece_for(topology);
        self.outline.elements.push(Element { piece, corners, smoothing_group: self.smoothing_group });
        Ok(())
    }

    /// The absolute index, from 1, that `field` means; 0 for a UV or a normal that is left out.
    fn index(&self, list: usize, field: &str, corner: &str) -> Result<usize> {
        if list > 0 && (field.is_empty() || self.totals[list] == 0) {
            return Ok(0);
        }
        let written: i64 = field.parse().map_err(|_| error!(BadModel, "`{corner}` is not an index").about(corner))?;
        let index = if written < 0 { written + self.counts[list] as i64 + 1 } else { written };
        if (1..=self.totals[list] as i64).contains(&index) {
            return Ok(index as usize);
        }
        let (name, total) = (LIST_NAMES[list], counted(self.totals[list], LIST_NAMES[list]));
        Err(error!(BadModel, "there is no {name} {written}: the file has {total}, counted from 1").about(corner))
    }

    fn piece_for(&mut self, topology: Topology) -> u32 {
        let pieces = &mut self.outline.pieces;
        if let Some(piece) = self.piece.filter(|&piece| pieces[piece as usize].topology == topology) {
            return piece;
        }
        let key = (self.name.clone(), self.material.as_ref().map(|(_, name)| name.clone()), topology as u8);
        *self.piece.insert(*self.pieces.entry(key).or_insert_with(|| {
            pieces.push(Piece { name: self.name.clone(), topology, material: self.material.clone() });
            pieces.len() as u32 - 1
        }))
    }
}

fn is_continued(line: &str) -> bool {
    line.trim_end().ends_with('\\') && !line.trim_start().starts_with('#')
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(before, _)| before)
}

/// tobj checks the rest, but would accept `nan` and `inf`.
fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E'))
}

impl BufRead for Cleaner<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.out.len() {
            self.out.clear();
            self.consumed = 0;
            if let Err(failure) = self.advance() {
                self.failure = Some(failure);
                return Err(io::ErrorKind::InvalidData.into());
            }
        }
        Ok(&self.out.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for Cleaner<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
