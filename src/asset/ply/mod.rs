//! Stanford PLY, as text and in both byte orders.

mod header;

use std::path::Path;
use std::str::SplitAsciiWhitespace;

use glam::{Vec2, Vec3};

use super::model::{Map, Material, Model, Shading, Topology};
use super::normals::Smoothing;
use super::surface::Surface;
use super::{Files, polygon, text};
use crate::diagnostic::{Diagnostic, Loading, Result, Source, counted, error};
use header::{Element, Header, Kind};

const END: &[u8] = b"end_header";

/// The numbers after the header.
enum Body<'a> {
    /// With the last word that was read.
    Text(&'a Source, SplitAsciiWhitespace<'a>, &'a str),
    Bytes(&'a [u8], bool),
}

impl Body<'_> {
    fn number(&mut self, kind: Kind) -> Result<f64> {
        let cut = || error!(BadModel, "it is cut short: its header claims more than it holds");
        let (rest, is_big_endian) = match self {
            Self::Bytes(rest, is_big_endian) => (rest, *is_big_endian),
            Self::Text(_, words, last) => {
                *last = words.next().ok_or_else(cut)?;
                // Scanners write NaN for what they have not measured.
                return last.parse().or_else(|_| text::number(last));
            }
        };
        let bytes = rest.split_off(..kind.size()).ok_or_else(cut)?;
        let add = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if is_big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) };
        Ok(match kind {
            Kind::Unsigned(_) => bits as f64,
            Kind::Signed(size) => ((bits << (64 - 8 * size)).cast_signed() >> (64 - 8 * size)) as f64,
            Kind::Float(4) => f32::from_bits(bits as u32).into(),
            Kind::Float(_) => f64::from_bits(bits),
        })
    }

    fn locate(&self, failure: Diagnostic) -> Diagnostic {
        let Self::Text(source, _, last) = self else { return failure };
        let offset = last.as_ptr() as usize - source.text.as_ptr() as usize;
        failure.at(source.place(source.line_at(offset)).pointing_at(last))
    }

    /// Hands `take` each number of each record, with its property; a list comes whole.
    fn read(
        &mut self,
        element: &Element,
        loading: &Loading,
        mut take: impl FnMut(usize, &[f64]) -> Result<()>,
    ) -> Result<()> {
        let mut numbers = Vec::new();
        for _ in (0..element.count).take_while(|_| !element.properties.is_empty()) {
            if let Self::Text(source, _, last) = self {
                loading.reach(last, &source.text);
            }
            for (index, property) in element.properties.iter().enumerate() {
                numbers.clear();
                for _ in 0..property.length.map_or(Ok(1.0), |kind| self.number(kind))? as usize {
                    numbers.push(self.number(property.kind)?);
                }
                take(index, &numbers)?;
            }
        }
        Ok(())
    }
}

/// What the elements hold.
#[derive(Default)]
struct Contents {
    /// Each property of the vertices.
    columns: Vec<(String, Kind, Vec<f32>)>,
    /// The corners of all polygons, where each one ends, and a UV for each corner.
    corners: Vec<u32>,
    ends: Vec<u32>,
    corner_uvs: Vec<Vec2>,
    edges: Vec<u32>,
}

pub fn load(files: &Files, path: &Path, bytes: &[u8], shading: Option<Shading>, loading: &Loading) -> Result<Model> {
    let is_end = |&at: &usize| bytes[at..].starts_with(END) && matches!(bytes[at - 1], b'\n' | b'\r');
    let end = (1..bytes.len().min(1 << 20)).find(is_end).map_or(bytes.len(), |at| at + END.len());
    let head = Source::new(path, text::decode(bytes[..end].to_vec()));
    if !head.text.trim_start().to_lowercase().starts_with("ply") || !head.text.contains("end_header") {
        return Err(error!(BadModel, "it is cut short, or no PLY file: there is no header from `ply` to `end_header`"));
    }
    let (header, whole) = (Header::parse(&head)?, std::cell::OnceCell::new());
    let mut body = match header.is_big_endian {
        Some(is_big_endian) => {
            Body::Bytes(bytes[end..].strip_prefix(b"\r\n").or(bytes.get(end + 1..)).unwrap_or_default(), is_big_endian)
        }
        None => {
            let source = &**whole.get_or_init(|| Source::new(path, text::decode(bytes.to_vec())));
            let start = source.text.find("\nend_header").map_or(0, |at| at + 1 + END.len());
            Body::Text(source, source.text[start..].split_ascii_whitespace(), &source.text[start..start])
        }
    };
    if let Some(element) =
        header.elements.iter().find(|element| element.count.saturating_mul(element.properties.len()) > bytes.len())
    {
        let claimed = counted(element.count, &element.name);
        return Err(error!(
            BadModel,
            "it is cut short: its header claims {claimed}, more than its {} bytes can hold",
            bytes.len()
        ));
    }
    let vertices = header.elements.iter().find(|element| element.name == "vertex").map_or(0, |element| element.count);
    let mut contents = Contents::default();
    for element in &header.elements {
        contents.read(&mut body, element, vertices, loading).map_err(|failure| body.locate(failure))?;
    }
    let diffuse_map = header.texture.map(|(line, name)| Map::of_file(files, head.folder(), &name, head.place(line)));
    contents.into_model(Material { diffuse_map, ..Material::default() }, shading)
}

impl Contents {
    fn read(&mut self, body: &mut Body, element: &Element, vertices: usize, loading: &Loading) -> Result<()> {
        let index = |number: &f64| match number.fract() == 0.0 && (0.0..vertices as f64).contains(number) {
            true => Ok(*number as u32),
            false => Err(error!(
                BadModel,
                "there is no vertex {number}: the file has {}, counted from 0",
                counted(vertices, "vertex")
            )),
        };
        let properties = &element.properties;
        let has_corners =
            properties.iter().any(|property| ["vertex_indices", "vertex_index"].contains(&&*property.name));
        if element.name == "face" && element.count > 0 && !has_corners {
            return Err(error!(BadModel, "its faces have no property `vertex_indices`"));
        }
        if element.name == "vertex" {
            self.columns =
                properties.iter().map(|property| (property.name.clone(), property.kind, Vec::new())).collect();
        }
        body.read(element, loading, |at, numbers| {
            match (element.name.as_str(), properties[at].name.as_str()) {
                ("vertex", _) => self.columns[at].2.push(numbers.first().map_or(0.0, |number| *number as f32)),
                ("face", "vertex_indices" | "vertex_index") => {
                    numbers.iter().try_for_each(|number| index(number).map(|corner| self.corners.push(corner)))?;
                    self.ends.push(self.corners.len() as u32);
                }
                ("face", "texcoord") => {
                    self.corner_uvs.extend(numbers.as_chunks().0.iter().map(|&[u, v]| Vec2::new(u as f32, v as f32)))
                }
                ("tristrips", "vertex_indices") => {
                    for (turn, corners) in
                        numbers.split(|number| *number < 0.0).flat_map(|strip| strip.windows(3).enumerate())
                    {
                        self.corners.extend([
                            index(&corners[turn % 2])?,
                            index(&corners[1 - turn % 2])?,
                            index(&corners[2])?,
                        ]);
                        self.ends.push(self.corners.len() as u32);
                    }
                }
                ("edge", "vertex1" | "vertex2") => self.edges.push(index(numbers.first().unwrap_or(&-1.0))?),
                _ => {}
            }
            Ok(())
        })
    }

    /// Takes out the first set of columns that is there whole. Whole numbers of a colour are its levels.
    fn take<const N: usize>(&mut self, spellings: &[[&str; N]], is_color: bool) -> Vec<[f32; N]> {
        let is_there =
            |names: &&[&str; N]| names.iter().all(|name| self.columns.iter().any(|(known, ..)| known == name));
        let Some(names) = spellings.iter().find(is_there) else { return Vec::new() };
        let columns = names
            .map(|name| self.columns.iter().position(|(known, ..)| known == name).map(|at| self.columns.remove(at)));
        let columns = columns.map(|column| match column {
            Some((_, Kind::Unsigned(2), values)) if is_color => (65535.0, values),
            Some((_, Kind::Signed(1), values)) if is_color => {
                (255.0, values.iter().map(|level| level.rem_euclid(256.0)).collect())
            }
            Some((_, Kind::Unsigned(_) | Kind::Signed(_), values)) if is_color => (255.0, values),
            other => (1.0, other.map(|(.., values)| values).unwrap_or_default()),
        });
        (0..columns[0].1.len()).map(|row| columns.each_ref().map(|(unit, values)| values[row] / unit)).collect()
    }

    fn into_model(mut self, material: Material, shading: Option<Shading>) -> Result<Model> {
        let mut vectors = |spellings: &[[&str; 3]], is_color| {
            self.take(spellings, is_color).into_iter().map(Vec3::from).collect::<Vec<_>>()
        };
        let (positions, normals) = (
            vectors(&[["x", "y", "z"]], false),
            vectors(&[["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]], false),
        );
        let colors = vectors(
            &[["red", "green", "blue"], ["r", "g", "b"], ["diffuse_red", "diffuse_green", "diffuse_blue"]],
            true,
        );
        let uvs = self.take(&[["s", "t"], ["u", "v"], ["texture_u", "texture_v"], ["texture_s", "texture_t"]], false);
        let mut surface =
            Surface { positions, normals, colors, uvs: uvs.into_iter().map(Vec2::from).collect(), indices: Vec::new() };
        if surface.positions.is_empty() {
            return Err(error!(BadModel, "it has no vertices with `x`, `y` and `z`"));
        }
        let mut triangles = Vec::new();
        for (start, end) in [0].iter().chain(&self.ends).zip(&self.ends) {
            polygon::triangulate(
                *start..*end,
                |corner| surface.positions[self.corners[corner as usize] as usize],
                &mut triangles,
            );
        }
        let topology = if !triangles.is_empty() {
            Topology::Triangles
        } else if self.edges.len() > 1 {
            Topology::Lines
        } else {
            Topology::Points
        };
        if topology == Topology::Triangles && self.corner_uvs.len() == self.corners.len() {
            // Each corner becomes a vertex, to have a UV of its own.
            let spread = |values: &[Vec3]| {
                self.corners.iter().filter_map(|&vertex| values.get(vertex as usize).copied()).collect()
            };
            surface = Surface {
                positions: spread(&surface.positions),
                normals: spread(&surface.normals),
                colors: spread(&surface.colors),
                uvs: self.corner_uvs,
                indices: triangles,
            };
            self.columns.iter_mut().for_each(|(.., values)| {
                *values = self.corners.iter().map(|&vertex| values[vertex as usize]).collect()
            });
        } else {
            surface.indices = match topology {
                Topology::Triangles => triangles.into_iter().map(|corner| self.corners[corner as usize]).collect(),
                Topology::Lines => self.edges[..self.edges.len() / 2 * 2].to_vec(),
                Topology::Points => (0..surface.positions.len() as u32)
                    .filter(|&index| surface.positions[index as usize].is_finite())
                    .collect(),
            };
        }
        let mut model = Model::default();
        let sources = model.add(&surface, topology, (String::new(), material), shading, Smoothing::CREASED)?;
        let pick = |(name, _, values): (String, Kind, Vec<f32>)| {
            (name, sources.iter().map(|&index| values[index as usize]).collect())
        };
        model.properties = self.columns.into_iter().map(pick).collect();
        Ok(model)
    }
}
