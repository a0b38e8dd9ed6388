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
        (name, material): (String, Material),
        shading: Option<Shading>,
        usual: Smoothing,
    ) -> Result<Vec<u32>> {
        let Surface { positions, uvs, colors, indices, .. } = surface;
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
        let given = |index: u32| {
            surface.normals.get(index as usize).filter(|_| shading.is_none()).and_then(|normal| normal.try_normalize())
        };
        let smoothing =
            shading.map_or(usual, |shading| if shading == Shading::Flat { Smoothing::None } else { Smoothing::All });
        let needs_normals = topology == Topology::Triangles && indices.iter().any(|&index| given(index).is_none());
        let computed = if needs_normals { normals::by_corner(positions, indices, smoothing) } else { Vec::new() };

        let (first_index, first_vertex, mut sources) = (self.indices.len(), self.positions.len(), Vec::new());
        // Most vertices have one normal, so only their further ones are hashed.
        let (mut first, mut further) = (vec![u32::MAX; positions.len()], FxHashMap::default());
        for (corner, &index) in indices.iter().enumerate() {
            let (normal, next) =
                (given(index).or(computed.get(corner).copied()).unwrap_or_default(), self.positions.len() as u32);
            let vertex = match &mut first[index as usize] {
                unmade @ &mut u32::MAX => {
                    *unmade = next;
                    next
                }
                made if self.normals[*made as usize] == normal => *made,
                _ => *further.entry((index, normal.to_array().map(f32::to_bits))).or_insert(next),
            };
            if vertex == next {
                self.positions.push(positions[index as usize]);
                self.normals.push(normal);
                sources.push(index);
            }
            self.indices.push(vertex);
        }
        extend(&mut self.uvs, first_vertex, &sources, uvs, Vec2::ZERO);
        extend(&mut self.colors, first_vertex, &sources, colors, Vec3::ONE);
        let (indices, vertices) = (first_index..self.indices.len(), first_vertex..self.positions.len());
        self.parts.extend((!indices.is_empty()).then_some(Part { name, topology, indices, vertices, material }));
        Ok(sources)
    }
}

/// What only some parts have is `absent` in the others.
fn extend<T: Copy>(all: &mut Vec<T>, start: usize, sources: &[u32], own: &[T], absent: T) {
    if !all.is_empty() || !own.is_empty() {
        all.resize(start, absent);
        all.extend(sources.iter().map(|&index| own.get(index as usize).copied().unwrap_or(absent)));
    }
}
