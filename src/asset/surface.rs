//! Vertices and primitives as a file has them, on their way to being a part of a model.

use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::model::{Material, Model, Part, Shading, Topology};
use super::normals::{self, Smoothing};
use crate::diagnostic::{Result, counted, error};

/// The vertex lists are as long as `positions`, or empty.
#[derive(Default)]
pub struct Surface {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub colors: Vec<Vec3>,
    pub indices: Vec<u32>,
}

impl Model {
    /// Adds a part, and gives the surface's vertex that each new one is made of. Where it has no normals and no
    /// `shading` is asked for, they are computed as `usual`.
    pub(super) fn add(
        &mut self,
        surface: &Surface,
        topology: Topology,
        part: (String, Material),
        shading: Option<Shading>,
        usual: Smoothing,
    ) -> Result<Vec<u32>> {
        let Surface { positions, indices, .. } = surface;
        if let Some(index) = indices.iter().find(|index| **index as usize >= positions.len()) {
            return Err(error!(
                BadModel,
                "there is no vertex {index}: it has {}, counted from 0",
                counted(positions.len(), "vertex")
            ));
        }
        if let Some(index) = indices.iter().find(|index| !positions[**index as usize].is_finite()) {
            return Err(error!(BadModel, "the position of vertex {index} is not a number"));
        }
        let mut assembly = Assembly::new(surface, shading);
        let needs_normals = topology == Topology::Triangles && assembly.lacks_normals(indices);
        let computed =
            if needs_normals { normals::by_corner(positions, indices, usual.unless(shading)) } else { Vec::new() };
        Ok(assembly.add(self, indices, &computed, topology, part))
    }
}

/// Makes parts of a surface, with one vertex for each of the surface's and each normal that it has there.
pub struct Assembly<'a> {
    surface: &'a Surface,
    /// The surface's own, of unit length; zero where it has none to keep.
    normals: Vec<Vec3>,
    /// For each of the surface's vertices, the first that was made of it in the latest part that uses it.
    first_made: Vec<Option<u32>>,
}

impl<'a> Assembly<'a> {
    pub fn new(surface: &'a Surface, shading: Option<Shading>) -> Self {
        let kept = surface.normals.iter().take_while(|_| shading.is_none());
        let normals = kept.map(|normal| normal.normalize_or_zero()).collect();
        Self { surface, normals, first_made: vec![None; surface.positions.len()] }
    }

    fn normal(&self, index: u32) -> Option<Vec3> {
        self.normals.get(index as usize).copied().filter(|normal| *normal != Vec3::ZERO)
    }

    pub fn lacks_normals(&self, indices: &[u32]) -> bool {
        indices.iter().any(|&index| self.normal(index).is_none())
    }

    /// `computed` has a normal for each of the `indices`, or none. Gives the surface's vertex that each new one is made of.
    pub fn add(
        &mut self,
        model: &mut Model,
        indices: &[u32],
        computed: &[Vec3],
        topology: Topology,
        (name, material): (String, Material),
    ) -> Vec<u32> {
        let Surface { positions, uvs, colors, .. } = self.surface;
        let (first_index, first_vertex, mut sources) = (model.indices.len(), model.positions.len(), Vec::new());
        // Most vertices have one normal, so only their further ones are hashed.
        let mut further = FxHashMap::default();
        model.indices.reserve(indices.len());
        for (corner, &index) in indices.iter().enumerate() {
            let normal = self.normal(index).or_else(|| computed.get(corner).copied()).unwrap_or_default();
            let (first, next) = (&mut self.first_made[index as usize], model.normals.len() as u32);
            let vertex = match first.filter(|made| *made as usize >= first_vertex) {
                None => *first.insert(next),
                Some(made) if model.normals[made as usize] == normal => made,
                Some(_) => *further.entry((index, normal.to_array().map(f32::to_bits))).or_insert(next),
            };
            if vertex == next {
                model.normals.push(normal);
                sources.push(index);
            }
            model.indices.push(vertex);
        }
        extend(&mut model.positions, first_vertex, &sources, positions, Vec3::ZERO);
        extend(&mut model.uvs, first_vertex, &sources, uvs, Vec2::ZERO);
        extend(&mut model.colors, first_vertex, &sources, colors, Vec3::ONE);
        let (indices, vertices) = (first_index..model.indices.len(), first_vertex..model.positions.len());
        model.parts.extend((!indices.is_empty()).then_some(Part { name, topology, indices, vertices, material }));
        sources
    }
}

/// What only some parts have is `absent` in the others.
fn extend<T: Copy>(all: &mut Vec<T>, start: usize, sources: &[u32], own: &[T], absent: T) {
    if !all.is_empty() || !own.is_empty() {
        all.resize(start, absent);
        all.extend(sources.iter().map(|&index| own.get(index as usize).copied().unwrap_or(absent)));
    }
}
