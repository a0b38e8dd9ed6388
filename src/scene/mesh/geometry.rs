//! The vertices that the parts of a mesh share, and the attributes that are worked out when a shader first asks.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::{Attribute, Indices};
use crate::asset::{normals, tangents};
use crate::diagnostic::Result;
use crate::glsl::names::Quantity;
use crate::gpu::{Gpu, Primitive};
use crate::words::Word;

pub struct Geometry {
    pub gpu: Rc<Gpu>,
    pub attributes: RefCell<Vec<Rc<Attribute>>>,
    pub indices: Option<Indices>,
    /// The runs of elements that are surfaces; `None` for all elements.
    pub surfaces: Vec<(Primitive, Option<Range<usize>>)>,
    /// The sum of the versions of the buffers that the computed attributes were made from.
    pub computed_at: Cell<u64>,
    pub was_changed: Cell<bool>,
}

/// The corners of the triangles that `elements` make.
pub fn triangles_of(primitive: Primitive, elements: &[u32]) -> Vec<u32> {
    let in_turn = |(number, corners): (usize, &[u32])| [corners[number % 2], corners[1 - number % 2], corners[2]];
    match primitive {
        Primitive::Triangles => elements[..elements.len() / 3 * 3].to_vec(),
        Primitive::TriangleStrip => elements.windows(3).enumerate().flat_map(in_turn).collect(),
        Primitive::TriangleFan => elements.windows(2).skip(1).flat_map(|rim| [elements[0], rim[0], rim[1]]).collect(),
        // Both triangles end in the last corner, which `flat` takes its value from.
        Primitive::Quads => {
            elements.chunks_exact(4).flat_map(|quad| [0, 1, 3, 1, 2, 3].map(|corner| quad[corner])).collect()
        }
        Primitive::TrianglesAdjacency => elements[..elements.len() / 6 * 6].iter().copied().step_by(2).collect(),
        Primitive::TriangleStripAdjacency => {
            triangles_of(Primitive::TriangleStrip, &elements.chunks_exact(2).map(|pair| pair[0]).collect::<Vec<_>>())
        }
        _ => Vec::new(),
    }
}

impl Geometry {
    /// The attribute that was given under this name.
    pub fn given(&self, name: &str) -> Option<Rc<Attribute>> {
        self.attributes.borrow().iter().find(|attribute| &*attribute.name == name && !attribute.is_computed).cloned()
    }

    /// The attribute that was given under this meaning's own name, or under a conventional one.
    pub fn given_as(&self, quantity: Quantity) -> Option<Rc<Attribute>> {
        let is_spelling = |attribute: &&Rc<Attribute>| !attribute.is_computed && attribute.meaning == Some(quantity);
        self.given(quantity.word()).or_else(|| self.attributes.borrow().iter().find(is_spelling).cloned())
    }

    pub fn has_vertices(&self) -> bool {
        self.attributes.borrow().iter().any(|attribute| attribute.layout.divisor == 0)
    }

    pub fn vertex_count(&self) -> usize {
        let attributes = self.attributes.borrow();
        let given = attributes.iter().filter(|attribute| attribute.layout.divisor == 0 && !attribute.is_computed);
        let least = || given.map(|attribute| attribute.count()).min();
        self.given("position")
            .filter(|position| position.layout.divisor == 0)
            .map(|position| position.count())
            .or_else(least)
            .unwrap_or(0)
    }

    /// The number of indices; without any, of vertices.
    pub fn element_count(&self) -> usize {
        self.indices.as_ref().map_or_else(|| self.vertex_count(), Indices::count)
    }

    pub fn elements(&self, range: Range<usize>) -> Vec<u32> {
        self.indices
            .as_ref()
            .map_or_else(|| (range.start as u32..range.end as u32).collect(), |indices| indices.read(range.clone()))
    }

    /// The attribute with this meaning: the one given, or else one worked out from the others.
    pub fn find(&self, quantity: Quantity) -> Result<Option<Rc<Attribute>>> {
        match (self.given_as(quantity), quantity) {
            (None, Quantity::Uv2) => Ok(self.given_as(Quantity::Uv)),
            (None, Quantity::Normal | Quantity::Tangent | Quantity::Bitangent) => self.computed(quantity),
            (given, _) => Ok(given),
        }
    }

    fn computed(&self, quantity: Quantity) -> Result<Option<Rc<Attribute>>> {
        let Some(positions) = self.given_as(Quantity::Position) else { return Ok(None) };
        let sources =
            [Quantity::Position, Quantity::Normal, Quantity::Uv, Quantity::Tangent].map(|source| self.given_as(source));
        let buffers = sources
            .iter()
            .flatten()
            .map(|source| &source.buffer)
            .chain(self.indices.iter().map(|indices| &indices.buffer));
        let version = buffers.map(|buffer| buffer.version()).sum();
        if self.computed_at.replace(version) != version {
            self.attributes.borrow_mut().retain(|attribute| !attribute.is_computed);
        }
        if let Some(known) = self
            .attributes
            .borrow()
            .iter()
            .find(|attribute| attribute.is_computed && attribute.meaning == Some(quantity))
        {
            return Ok(Some(known.clone()));
        }

        let positions: Vec<Vec3> = positions.vectors().into_iter().map(Vec4::truncate).collect();
        let values = |quantity| -> Result<Vec<Vec4>> {
            let mut values = self.find(quantity)?.map(|attribute| attribute.vectors()).unwrap_or_default();
            values.resize(positions.len(), Vec4::ZERO);
            Ok(values)
        };
        let name = quantity.word();
        let attribute = Rc::new(match quantity {
            Quantity::Normal => Attribute::from_vectors(
                &self.gpu,
                name,
                &normals::by_vertex(&positions, &self.triangles(positions.len())),
                true,
            )?,
            Quantity::Tangent => {
                let normals: Vec<_> = values(Quantity::Normal)?.into_iter().map(Vec4::truncate).collect();
                let uvs: Vec<_> = values(Quantity::Uv)?.into_iter().map(Vec4::xy).collect();
                Attribute::from_vectors(
                    &self.gpu,
                    name,
                    &tangents::by_vertex(&positions, &normals, &uvs, &self.triangles(positions.len())),
                    true,
                )?
            }
            _ => {
                let pairs = values(Quantity::Normal)?.into_iter().zip(values(Quantity::Tangent)?);
                let bitangents: Vec<Vec3> =
                    pairs.map(|(normal, tangent)| normal.xyz().cross(tangent.xyz()) * tangent.w).collect();
                Attribute::from_vectors(&self.gpu, name, &bitangents, true)?
            }
        });
        self.attributes.borrow_mut().push(attribute.clone());
        Ok(Some(attribute))
    }

    /// The corners of all triangles whose vertices exist. A draw reports those that do not.
    fn triangles(&self, vertices: usize) -> Vec<u32> {
        let corners = self.surfaces.iter().flat_map(|(primitive, range)| {
            triangles_of(*primitive, &self.elements(range.clone().unwrap_or(0..self.element_count())))
        });
        let corners: Vec<u32> = corners.collect();
        corners
            .chunks(3)
            .filter(|triangle| triangle.iter().all(|&index| (index as usize) < vertices))
            .flatten()
            .copied()
            .collect()
    }
}
