//! Wavefront OBJ. tobj is given only what it reads rightly, as cleaned text, and makes the vertices; the `outline` has
//! the rest. This file joins the two.

mod lists;
mod mtl;
mod outline;
mod statement;

use std::io::{self, BufReader, BufWriter, Read};
use std::rc::Rc;
use std::thread;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::model::{Material, Model, Part, Shading, Topology};
use super::normals::{self, Smoothing};
use super::surface::{Assembly, Surface};
use super::{Files, polygon};
use crate::diagnostic::{Diagnostic, Loading, Result, Source, error, warning};
use lists::Lists;
use outline::{Outline, Piece};

pub fn load(
    files: &Files,
    source: Rc<Source>,
    shading: Option<Shading>,
    loading: &Loading,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Model> {
    let (surface, outline) = parse(&source, loading)?;
    let materials = materials_of(files, &source, &outline, warnings)?;
    drop(source);
    Ok(assemble(&surface, outline, materials, shading))
}

/// tobj reads the lists while the faces are read here, and is then told which vertices those need.
fn parse(source: &Source, loading: &Loading) -> Result<(Surface, Outline)> {
    let failed = |cause: &dyn std::fmt::Display| error!(BadModel, "{cause}");
    let Lists { text, totals, .. } = Lists::read(source)?;
    let (from_outline, to_tobj) = io::pipe().map_err(|cause| failed(&cause))?;
    let read_vertices = move || {
        let options = tobj::LoadOptions { single_index: true, ..Default::default() };
        let mut text = BufReader::new(io::Cursor::new(text).chain(from_outline));
        tobj::load_obj_buf(&mut text, &options, |_| Ok(Default::default())).map(|(mut models, _)| models.pop())
    };
    let tobj = thread::Builder::new().name("obj".to_owned()).spawn(read_vertices).map_err(|cause| failed(&cause))?;
    let outline = Outline::read(source, totals, loading)?;
    let written = outline.write_vertices(totals, BufWriter::new(to_tobj));
    let parsed = tobj.join().map_err(|_| failed(&"its reader has failed"))?.map_err(|cause| failed(&cause))?;
    written.map_err(|cause| failed(&cause))?;
    let mut mesh = parsed.map(|model| model.mesh).unwrap_or_default();
    // Some scanners count colours in levels.
    let has_levels = mesh.vertex_color.iter().any(|value| *value > 1.0)
        && mesh.vertex_color.iter().all(|value| value.fract() == 0.0);
    mesh.vertex_color.iter_mut().filter(|_| has_levels).for_each(|value| *value /= 255.0);
    let surface = Surface {
        positions: bytemuck::pod_collect_to_vec(&mesh.positions),
        normals: bytemuck::pod_collect_to_vec(&mesh.normals),
        uvs: bytemuck::pod_collect_to_vec(&mesh.texcoords),
        colors: bytemuck::pod_collect_to_vec(&mesh.vertex_color),
        indices: Vec::new(),
    };
    Ok((surface, outline))
}

/// One for each piece.
fn materials_of(
    files: &Files,
    source: &Source,
    outline: &Outline,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Material>> {
    let mut library = FxHashMap::default();
    for (line, names) in &outline.libraries {
        mtl::load_libraries(files, source, *line, names, &mut library, warnings)?;
    }
    let library_failed =
        warnings.iter().any(|warning| warning.place.as_ref().is_some_and(|at| at.text.contains("mtllib")));
    let material = |piece: &Piece| {
        // Exporters write these for a face that has no material.
        let is_meant =
            |(_, name): &&(u32, String)| library.contains_key(name) || !["", "(null)", "None"].contains(&&name[..]);
        let Some((line, name)) = piece.material.as_ref().filter(is_meant) else { return Material::default() };
        if !library.contains_key(name) && !library_failed && !outline.libraries.is_empty() {
            let unknown = warning!(BadModel, "no material library has `{name}`").suggest(name, library.keys());
            warnings.push(unknown.at(source.place(*line).pointing_at(name)));
        }
        library.get(name).cloned().unwrap_or_else(|| Material { name: Some(name.clone()), ..Material::default() })
    };
    Ok(outline.pieces.iter().map(material).collect())
}

/// Makes a piece's corners those of single points, lines or triangles. Adds each triangle's smoothing group to `groups`.
fn cut_into_primitives(piece: &mut Piece, positions: &[Vec3], groups: &mut Vec<u32>) {
    let (mut picked, mut first, earlier) = (Vec::with_capacity(piece.corners.len()), 0, groups.len());
    for element in std::mem::take(&mut piece.elements) {
        let own = first..first + element.corners;
        match piece.topology {
            Topology::Points => picked.extend(own),
            Topology::Lines => picked.extend((first + 1..own.end).flat_map(|corner| [corner - 1, corner])),
            Topology::Triangles => {
                polygon::triangulate(own, |corner| positions[piece.corners[corner as usize] as usize], &mut picked);
                groups.resize(earlier + picked.len() / 3, element.smoothing_group);
            }
        }
        first += element.corners;
    }
    piece.corners = picked.into_iter().map(|corner| piece.corners[corner as usize]).collect();
}

fn assemble(surface: &Surface, mut outline: Outline, materials: Vec<Material>, shading: Option<Shading>) -> Model {
    let mut groups = Vec::new();
    outline.pieces.iter_mut().for_each(|piece| cut_into_primitives(piece, &surface.positions, &mut groups));
    let mut assembly = Assembly::new(surface, shading);
    // Normals are smooth across pieces, so they are computed for all at once.
    let faces = || outline.pieces.iter().filter(|piece| piece.topology == Topology::Triangles);
    let mut computed = Vec::new();
    if faces().any(|piece| assembly.lacks_normals(&piece.corners)) {
        let usual = if outline.has_smoothing_groups { Smoothing::Groups(&groups) } else { Smoothing::CREASED };
        let triangles = faces().map(|piece| &piece.corners[..]).collect::<Vec<_>>().concat();
        computed = normals::by_corner(&surface.positions, &triangles, usual.unless(shading));
    }
    let (mut model, mut computed) = (Model::default(), &computed[..]);
    for (Piece { name, topology, corners, .. }, material) in outline.pieces.into_iter().zip(materials) {
        let own = if topology == Topology::Triangles { computed.split_off(..corners.len()) } else { None };
        assembly.add(&mut model, &corners, own.unwrap_or_default(), topology, (name, material));
    }
    for Part { vertices, material, .. } in &model.parts {
        let Some(placement) = material.diffuse_map.as_ref().and_then(|map| map.placement) else { continue };
        for uv in model.uvs.get_mut(vertices.clone()).unwrap_or_default() {
            *uv = placement.transform_point2(*uv);
        }
    }
    model
}
