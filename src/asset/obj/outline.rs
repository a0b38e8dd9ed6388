//! What tobj is not told of an OBJ file: its objects, materials and smoothing groups, and which corners make which
//! face, line or point. tobj fans concave faces, fills polylines, and misaligns data that only some faces have.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::lists::{KEYWORDS, NAMES};
use super::statement::{self, Statement};
use crate::asset::model::Topology;
use crate::diagnostic::{Loading, Result, Source, counted, error};

/// The indices of a position, a UV and a normal, from 1; 0 for one that is left out.
type Corner = [u32; 3];

#[derive(Default)]
pub struct Outline {
    pub pieces: Vec<Piece>,
    /// The line and the text of each `mtllib`.
    pub libraries: Vec<(u32, String)>,
    pub has_smoothing_groups: bool,
    /// Each distinct corner. tobj makes a vertex of each, in this order.
    vertices: Vec<Corner>,
}

/// Everything of one topology under one name and material.
pub struct Piece {
    pub name: String,
    pub topology: Topology,
    /// The line and the name of the `usemtl`.
    pub material: Option<(u32, String)>,
    /// The vertices of all its elements.
    pub corners: Vec<u32>,
    pub elements: Vec<Element>,
}

/// A face, a polyline or some points.
pub struct Element {
    pub corners: u32,
    pub smoothing_group: u32,
}

#[derive(Default)]
struct Reader {
    /// How many positions, UVs and normals the file has, and how many of each came so far.
    totals: [usize; 3],
    counts: [usize; 3],
    name: String,
    material: Option<(u32, String)>,
    smoothing_group: u32,
    piece: Option<usize>,
    pieces: FxHashMap<(String, Option<String>, u8), usize>,
    /// Most positions have one vertex, so only their further ones are hashed.
    first_vertices: Vec<Option<u32>>,
    further_vertices: FxHashMap<Corner, u32>,
    corners: Vec<u32>,
    outline: Outline,
}

impl Outline {
    pub fn read(source: &Source, totals: [usize; 3], loading: &Loading) -> Result<Self> {
        let mut reader = Reader { totals, first_vertices: vec![None; totals[0] + 1], ..Reader::default() };
        statement::each(source, loading, |statement| reader.take(statement))?;
        // A file of nothing but vertices is a point cloud.
        if reader.outline.pieces.is_empty() && totals[0] > 0 {
            reader.corners = (1..=totals[0] as u32).map(|position| reader.vertex([position, 0, 0])).collect();
            reader.end_element(Topology::Points);
        }
        Ok(reader.outline)
    }

    /// Writes the distinct corners as the faces of an OBJ file, each with all the fields that the file has data for.
    pub fn write_vertices(&self, totals: [usize; 3], mut out: impl Write) -> io::Result<()> {
        for vertices in self.vertices.chunks(1024) {
            out.write_all(b"f")?;
            for [position, uv, normal] in vertices {
                match totals {
                    [_, 0, 0] => write!(out, " {position}"),
                    [_, _, 0] => write!(out, " {position}/{}", uv + 1),
                    [_, 0, _] => write!(out, " {position}//{}", normal + 1),
                    _ => write!(out, " {position}/{}/{}", uv + 1, normal + 1),
                }?;
            }
            out.write_all(b"\n")?;
        }
        out.flush()
    }
}

impl Reader {
    fn take(&mut self, statement: &Statement) -> Result<()> {
        let (Statement { keyword, line, .. }, name) = (*statement, || statement::name_in(statement.rest).to_owned());
        match keyword {
            "f" | "fo" => self.element(Topology::Triangles, statement)?,
            "l" => self.element(Topology::Lines, statement)?,
            "p" => self.element(Topology::Points, statement)?,
            "o" | "g" if !name().is_empty() => (self.name, self.piece) = (name(), None),
            "usemtl" => (self.material, self.piece) = (Some((line, name())), None),
            "mtllib" => self.outline.libraries.push((line, name())),
            "s" => {
                let group = statement.words().next();
                self.smoothing_group = group.map_or(0, |word| word.parse().unwrap_or(u32::from(word == "on")));
                self.outline.has_smoothing_groups = true;
            }
            "surf" | "curv" => {
                return Err(error!(BadModel, "free-form curves and surfaces are not supported")
                    .hint("export the model as polygons"));
            }
            _ => match KEYWORDS.iter().position(|known| *known == keyword) {
                Some(list) => self.counts[list] += 1,
                None if keyword.starts_with(['v', 'f', '\u{a0}', '\u{200b}'])
                    && keyword.contains(['\u{a0}', '\u{200b}']) =>
                {
                    return Err(error!(BadModel, "this statement cannot be read"));
                }
                None => {}
            },
        }
        Ok(())
    }

    fn element(&mut self, topology: Topology, statement: &Statement) -> Result<()> {
        for word in statement.words() {
            let mut corner = [0; 3];
            for (list, field) in word.as_bytes().split(|byte| *byte == b'/').take(3).enumerate() {
                corner[list] = self.index(list, field, word)?;
            }
            let vertex = self.vertex(corner);
            self.corners.push(vertex);
        }
        self.end_element(match self.corners.len() {
            0 => return Err(error!(BadModel, "this statement names no vertex").hint("the file may be cut short")),
            1 => Topology::Points,
            2 if topology == Topology::Triangles => Topology::Lines,
            _ => topology,
        });
        Ok(())
    }

    fn end_element(&mut self, topology: Topology) {
        let piece = self.piece_for(topology);
        let piece = &mut self.outline.pieces[piece];
        piece.elements.push(Element { corners: self.corners.len() as u32, smoothing_group: self.smoothing_group });
        piece.corners.append(&mut self.corners);
    }

    /// The absolute index that a `field` of a `corner` means.
    fn index(&self, list: usize, field: &[u8], corner: &str) -> Result<u32> {
        if list > 0 && (field.is_empty() || self.totals[list] == 0) {
            return Ok(0);
        }
        let written = integer(field).ok_or_else(|| error!(BadModel, "`{corner}` is not an index").about(corner))?;
        let index = if written < 0 { written + self.counts[list] as i64 + 1 } else { written };
        if (1..=self.totals[list] as i64).contains(&index) {
            return Ok(index as u32);
        }
        let (name, total) = (NAMES[list], counted(self.totals[list], NAMES[list]));
        Err(error!(BadModel, "there is no {name} {written}: the file has {total}, counted from 1").about(corner))
    }

    fn vertex(&mut self, corner: Corner) -> u32 {
        let vertices = &mut self.outline.vertices;
        let next = vertices.len() as u32;
        let vertex = match *self.first_vertices[corner[0] as usize].get_or_insert(next) {
            first if first == next || vertices[first as usize] == corner => first,
            _ => *self.further_vertices.entry(corner).or_insert(next),
        };
        vertices.extend((vertex == next).then_some(corner));
        vertex
    }

    fn piece_for(&mut self, topology: Topology) -> usize {
        let pieces = &mut self.outline.pieces;
        if let Some(piece) = self.piece.filter(|&piece| pieces[piece].topology == topology) {
            return piece;
        }
        let key = (self.name.clone(), self.material.as_ref().map(|(_, name)| name.clone()), topology as u8);
        *self.piece.insert(*self.pieces.entry(key).or_insert_with(|| {
            let (name, material) = (self.name.clone(), self.material.clone());
            pieces.push(Piece { name, topology, material, corners: Vec::new(), elements: Vec::new() });
            pieces.len() - 1
        }))
    }
}

fn integer(field: &[u8]) -> Option<i64> {
    let (sign, digits) = match field {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let add = |number: i64, digit: &u8| digit.is_ascii_digit().then(|| number * 10 + i64::from(digit - b'0'));
    (1..=18).contains(&digits.len()).then(|| digits.iter().try_fold(0, add))?.map(|number| sign * number)
}
