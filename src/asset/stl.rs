//! STL, as text and as bytes. Its normals are often missing or wrong, so they are computed from the winding.

use std::path::Path;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::model::{Material, Model, Shading, Topology};
use super::normals::Smoothing;
use super::polygon;
use super::surface::Surface;
use crate::diagnostic::{Loading, Result, Source, counted, error};

const HEADER: usize = 84;
const FACET: usize = 50;

pub fn load(path: &Path, bytes: Vec<u8>, shading: Option<Shading>, loading: &Loading) -> Result<Model> {
    let claimed =
        bytes.get(80..HEADER).and_then(|count| count.try_into().ok()).map(|count| u32::from_le_bytes(count) as usize);
    let start = super::text::decode(bytes[..bytes.len().min(1024)].to_vec());
    // A binary file may start with `solid` too, but has bytes that no text has.
    let is_text = start.trim_start().to_lowercase().starts_with("solid") && !start.contains('\0');
    let solids = match claimed.filter(|count| bytes.len() >= HEADER + FACET * count) {
        Some(count) if !is_text || bytes.len() == HEADER + FACET * count => {
            vec![(String::new(), corners_of(&bytes[HEADER..][..FACET * count]))]
        }
        _ if is_text => solids_of(&Source::new(path, super::text::decode(bytes)), loading)?,
        _ => {
            let (claimed, held) =
                (counted(claimed.unwrap_or(1), "triangle"), bytes.len().saturating_sub(HEADER) / FACET);
            return Err(error!(BadModel, "it is cut short: its header claims {claimed}, and it holds {held}"));
        }
    };
    let mut model = Model::default();
    for (name, corners) in solids {
        let (mut surface, mut known) = (Surface::default(), FxHashMap::default());
        for corner in corners {
            let index = *known.entry(corner.to_array().map(f32::to_bits)).or_insert(surface.positions.len() as u32);
            surface.positions.extend((index as usize == surface.positions.len()).then_some(corner));
            surface.indices.push(index);
        }
        model.add(&surface, Topology::Triangles, (name, Material::default()), shading, Smoothing::CREASED)?;
    }
    Ok(model)
}

fn corners_of(facets: &[u8]) -> Vec<Vec3> {
    let corner =
        |bytes: &[u8; 12]| Vec3::from_array(std::array::from_fn(|axis| f32::from_le_bytes(bytes.as_chunks().0[axis])));
    facets.chunks(FACET).flat_map(|facet| facet[12..48].as_chunks().0.iter().map(corner)).collect()
}

fn solids_of(source: &Source, loading: &Loading) -> Result<Vec<(String, Vec<Vec3>)>> {
    let (mut solids, mut corners, mut name, mut facet, mut last) = (Vec::new(), Vec::new(), None, Vec::new(), 1);
    let mut picked = Vec::new();
    for (text, line) in source.text.lines().zip(1..) {
        loading.reach(text, &source.text);
        let mut words = text.split_whitespace();
        let Some(keyword) = words.next() else { continue };
        let is = |word: &str| keyword.eq_ignore_ascii_case(word);
        if is("vertex") {
            let mut number = || {
                let word = words.next().unwrap_or("");
                super::text::number(word)
                    .map(|number| number as f32)
                    .map_err(|failure| failure.at(source.place(line).pointing_at(word)))
            };
            facet.push(Vec3::new(number()?, number()?, number()?));
        } else if is("endloop") {
            picked.clear();
            polygon::triangulate(0..facet.len() as u32, |corner| facet[corner as usize], &mut picked);
            corners.extend(picked.iter().map(|&corner| facet[corner as usize]));
            facet.clear();
        } else if is("solid") {
            name = Some(words.collect::<Vec<_>>().join(" "));
        } else if is("endsolid") || (is("end") && text.contains("solid")) {
            solids.push((name.take().unwrap_or_default(), std::mem::take(&mut corners)));
        }
        last = line;
    }
    match name.is_some() || !corners.is_empty() {
        true => Err(error!(BadModel, "the file is cut short: it has no `endsolid`").at(source.place(last))),
        false => Ok(solids),
    }
}
