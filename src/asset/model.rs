//! A model as plain data, whichever file or formula it came from.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{Affine2, Vec2, Vec3, Vec4};

use super::{Files, gltf, impostor, normals, obj, ply, stl, text};
use crate::diagnostic::{Code, Diagnostic, Place, Result, Source, error};
use crate::words::words;

pub const WHERE_LOOKED: &str = "it was also looked for beside the model and in `textures` there, in any letter case";

const EXTENSIONS: [&str; 5] = ["obj", "gltf", "glb", "ply", "stl"];

words! {
    /// Normals to compute, in place of those that a model has.
    Shading { Smooth "smooth", Flat "flat" }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Points,
    Lines,
    Triangles,
}

/// The vertex lists are equally long, or empty where the model has no such data.
#[derive(Default)]
pub struct Model {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub colors: Vec<Vec3>,
    pub tangents: Vec<Vec4>,
    /// Further numbers for each vertex, by name.
    pub properties: Vec<(String, Vec<f32>)>,
    pub indices: Vec<u32>,
    pub parts: Vec<Part>,
}

/// A run of indices with one material. It uses only its own run of vertices.
pub struct Part {
    pub name: String,
    pub topology: Topology,
    pub indices: Range<usize>,
    pub vertices: Range<usize>,
    pub material: Material,
}

/// What a file says of a surface.
#[derive(Clone, Default)]
pub struct Material {
    pub name: Option<String>,
    pub ambient: Option<Vec3>,
    pub diffuse: Option<Vec3>,
    pub specular: Option<Vec3>,
    pub emission: Option<Vec3>,
    pub shininess: Option<f32>,
    pub opacity: Option<f32>,
    pub diffuse_map: Option<Map>,
    pub specular_map: Option<Map>,
    pub normal_map: Option<Map>,
}

/// A texture file, and the line that names it.
#[derive(Clone)]
pub struct Map {
    pub path: PathBuf,
    /// The image itself, where the model holds it. `path` is then only a name.
    pub embedded: Option<Arc<[u8]>>,
    /// In u and in v.
    pub repeat: [Repeat; 2],
    /// What a material library says of its scale and offset.
    pub(super) placement: Option<Affine2>,
    pub named_at: Place,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Repeat {
    #[default]
    Plain,
    Mirrored,
    Never,
}

impl Map {
    pub(super) fn of_file(files: &Files, folder: &Path, name: &str, named_at: Place) -> Self {
        Self { path: files.locate(folder, name), embedded: None, repeat: Default::default(), placement: None, named_at }
    }
}

impl Model {
    /// Reads a model. What is missing around it, such as a material library, goes to `warnings`.
    pub fn load(files: &Files, path: &Path, shading: Option<Shading>, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let ahead = files.take_ahead(path).filter(|_| shading.is_none());
        if let Some(model) = ahead.and_then(|ahead| ahead.finish(files, warnings)) {
            return Ok(model);
        }
        let (bytes, extension) =
            (files.read(path)?, path.extension().unwrap_or_default().to_string_lossy().to_lowercase());
        impostor::refuse(Code::BadModel, path, &bytes)?;
        let loading = files.loading(path, bytes.len());
        let model = match extension.as_str() {
            "obj" => obj::load(files, Source::new(path, text::decode(bytes)), shading, &loading, warnings),
            "gltf" | "glb" => gltf::load(files, path, &bytes, shading, warnings),
            "ply" => ply::load(files, path, &bytes, shading, &loading),
            "stl" => stl::load(path, bytes, shading, &loading),
            _ => Err(error!(BadModel, "it is in no known model format")
                .hint("export it as OBJ, glTF, GLB, PLY or STL, with that extension")),
        };
        let model = model.and_then(|model| {
            if model.parts.is_empty() { Err(error!(BadModel, "it holds no faces, lines or points")) } else { Ok(model) }
        });
        model.map_err(|mut failure| {
            if failure.place.is_none() && failure.code == Code::BadModel {
                failure.message = format!("cannot read `{}`: {}", path.display(), failure.message);
            }
            failure
        })
    }

    pub fn has_model_extension(path: &Path) -> bool {
        path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)))
    }

    /// Makes the whole model one part of triangles.
    pub fn into_one_part(mut self, name: &str) -> Self {
        let (indices, vertices) = (0..self.indices.len(), 0..self.positions.len());
        let material = Material::default();
        self.parts = vec![Part { name: name.to_owned(), topology: Topology::Triangles, indices, vertices, material }];
        self
    }

    /// Centres the bounding box on the origin, and scales the farthest vertex onto the unit sphere.
    pub fn fit(&mut self) {
        let (min, max) = bounds(&self.positions);
        let centre = (min.as_dvec3() + max.as_dvec3()) / 2.0;
        let radius = self.positions.iter().map(|position| position.as_dvec3().distance(centre)).fold(0.0, f64::max);
        let scale = if radius > 0.0 { radius.recip() } else { 1.0 };
        self.positions.iter_mut().for_each(|position| *position = ((position.as_dvec3() - centre) * scale).as_vec3());
    }

    /// Gives each vertex that has no normal the smooth one of its triangles.
    pub fn fill_normals(&mut self) {
        let smooth = normals::by_vertex(&self.positions, &self.indices);
        for (normal, smooth) in self.normals.iter_mut().zip(smooth) {
            *normal = normal.try_normalize().unwrap_or(smooth);
        }
    }
}

/// The least and greatest coordinates; both zero for no positions.
pub fn bounds(positions: &[Vec3]) -> (Vec3, Vec3) {
    let first = positions.first().copied().unwrap_or_default();
    positions.iter().fold((first, first), |(min, max), &position| (min.min(position), max.max(position)))
}
