//! Wavefront OBJ. `clean` feeds tobj only what it reads correctly, and notes the rest; this file joins the two.

mod clean;
mod mtl;

use std::path::Path;

use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::model::{Material, Model, Part, Shading, Topology};
use super::normals::{self, Smoothing};
use super::{Files, polygon, text};
use crate::diagnostic::{Diagnostic, Result, Source, warning};
use clean::{Cleaner, Outline};

pub fn load(
    files: &Files,
    path: &Path,
    bytes: Vec<u8>,
    shading: Option<Shading>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Model> {
    let source = Source::new(path, text::decode(bytes));
    let mut cleaner = Cleaner::new(&source);
    let options =
        tobj::LoadOptions { single_index: false, triangulate: false, ignore_points: false, ignore_lines: false };
    let parsed = tobj::load_obj_buf(&mut cleaner, &options, |_| Ok(Default::default()));
    let (mut models, _) = parsed.map_err(|cause| cleaner.explain(cause))?;
    let outline = cleaner.into_outline();
    let Some(mesh) = models.pop().map(|model| model.mesh).filter(|mesh| !mesh.indices.is_empty()) else {
        return Ok(Model::default());
    };

    let mut library = FxHashMap::default();
    for (line, names) in &outline.libraries {
        mtl::load_libraries(files, &source, *line, names, &mut library, warnings)?;
    }
    let library_failed =
        warnings.iter().any(|warning| warning.place.as_ref().is_some_and(|at| at.text.contains("mtllib")));
    let mut materials = Vec::new();
    for piece in &outline.pieces {
        let found = piece.material.as_ref().and_then(|(line, name)| {
            if !library.contains_key(name) && !library_failed && !outline.libraries.is_empty() {
                let unknown = warning!(BadModel, "no material library has `{name}`").suggest(name, library.keys());
                warnings.push(unknown.at(source.place(*line).pointing_at(name)));
            }
            library.get(name).cloned().or_else(|| Some(Material { name: Some(name.clone()), ..Material::default() }))
        });
        materials.push(found.unwrap_or_default());
    }
    drop(source);
    Ok(assemble(&mesh, outline, materials, shading))
}

/// For each piece, the corners that make its primitives, as indices into tobj's lists of corners.
fn cut_into_primitives(mesh: &tobj::Mesh, outline: &Outline) -> (Vec<Vec<u32>>, Vec<Vec<u32>>) {
    let positions: &[Vec3] = bytemuck::cast_slice(&mesh.positions);
    let mut corners = vec![Vec::new(); outline.pieces.len()];
    let mut groups = vec![Vec::new(); outline.pieces.len()];
    let mut first = 0;
    for element in &outline.elements {
        let out = &mut corners[element.piece as usize];
        let own = first..first + element.corners;
        match outline.pieces[element.piece as usize].topology {
            Topology::Points => out.extend(own),
            Topology::Lines => out.extend((first + 1..own.end).flat_map(|corner| [corner - 1, corner])),
            Topology::Triangles => {
                polygon::triangulate(own, |corner| positions[mesh.indices[corner as usize] as usize], out);
                groups[element.piece as usize].resize(out.len() / 3, element.smoothing_group);
            }
        }
        first += element.corners;
    }
    (corners, groups)
}

/// A normal for each corner of each piece: the file's where it has one, else computed.
fn corner_normals(
    mesh: &tobj::Mesh,
    outline: &Outline,
    corners: &[Vec<u32>],
    groups: &[Vec<u32>],
    shading: Option<Shading>,
) -> Vec<Vec<Vec3>> {
    let given: &[Vec3] = bytemuck::cast_slice(&mesh.normals);
    let from_file = |&corner: &u32| match mesh.normal_indices.get(corner as usize) {
        Some(&index) if shading.is_none() => given[index as usize].normalize_or_zero(),
        _ => Vec3::ZERO,
    };
    let mut normals: Vec<Vec<Vec3>> = corners.iter().map(|piece| piece.iter().map(from_file).collect()).collect();
    let surfaces: Vec<usize> =
        (0..corners.len()).filter(|&at| outline.pieces[at].topology == Topology::Triangles).collect();
    if surfaces.iter().any(|&piece| normals[piece].contains(&Vec3::ZERO)) {
        let triangles: Vec<u32> =
            surfaces.iter().flat_map(|&piece| &corners[piece]).map(|&corner| mesh.indices[corner as usize]).collect();
        let groups = groups.concat();
        let smoothing = match shading {
            Some(Shading::Smooth) => Smoothing::All,
            Some(Shading::Flat) => Smoothing::None,
            None if outline.has_smoothing_groups => Smoothing::Groups(&groups),
            None => Smoothing::CREASED,
        };
        let mut computed = normals::by_corner(bytemuck::cast_slice(&mesh.positions), &triangles, smoothing).into_iter();
        for &piece in &surfaces {
            for (normal, computed) in normals[piece].iter_mut().zip(&mut computed) {
                *normal = if *normal == Vec3::ZERO { computed } else { *normal };
            }
        }
    }
    normals
}

/// Makes one vertex of each distinct position, UV and normal in a piece.
fn assemble(mesh: &tobj::Mesh, outline: Outline, materials: Vec<Material>, shading: Option<Shading>) -> Model {
    let (corners, groups) = cut_into_primitives(mesh, &outline);
    let normals = corner_normals(mesh, &outline, &corners, &groups, shading);
    let positions: &[Vec3] = bytemuck::cast_slice(&mesh.positions);
    let colors: &[Vec3] = bytemuck::cast_slice(&mesh.vertex_color);
    let uvs: &[Vec2] = bytemuck::cast_slice(&mesh.texcoords);

    let mut model = Model::default();
    for (((piece, corners), normals), material) in outline.pieces.into_iter().zip(corners).zip(normals).zip(materials) {
        let (first_index, first_vertex) = (model.indices.len(), model.positions.len());
        let mut vertices: FxHashMap<(u32, Option<u32>, [u32; 3]), u32> = FxHashMap::default();
        for (corner, normal) in corners.into_iter().zip(normals) {
            let (position, uv) = (mesh.indices[corner as usize], mesh.texcoord_indices.get(corner as usize).copied());
            let index = *vertices.entry((position, uv, normal.to_array().map(f32::to_bits))).or_insert_with(|| {
                model.positions.push(positions[position as usize]);
                model.normals.push(normal);
                model.colors.extend(colors.get(position as usize));
                model.uvs.extend(uv.map(|uv| uvs[uv as usize]));
                model.positions.len() as u32 - 1
            });
            model.indices.push(index);
        }
        let (indices, vertices) = (first_index..model.indices.len(), first_vertex..model.positions.len());
        model.parts.push(Part { name: piece.name, topology: piece.topology, indices, vertices, material });
    }
    model
}
