//! Meshes: vertices, and the parts that draw them.

mod attribute;
mod geometry;
mod indices;
mod model;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use glam::{DVec3, Vec3};

use super::{Data, Material, Scene};
use crate::asset::model::bounds;
use crate::diagnostic::{Diagnostic, Result, counted, error};
use crate::glsl::names::Quantity;
use crate::gpu::{Gpu, Primitive};
use crate::words::Word;
pub use attribute::{Attribute, AttributeSpec};
pub use geometry::{Geometry, triangles_of};
pub use indices::{IndexSpec, Indices};

#[derive(Clone)]
pub struct Part {
    pub name: Rc<str>,
    pub primitive: Primitive,
    /// Its indices and its vertices; `None` where it is the whole geometry, however that changes.
    pub ranges: Option<(Range<usize>, Range<usize>)>,
    pub material: Rc<Material>,
}

pub struct Mesh {
    pub(super) geometry: Rc<Geometry>,
    /// At least one, in the order of their indices and vertices.
    pub(super) parts: Vec<Part>,
}

impl Mesh {
    fn assemble(gpu: &Rc<Gpu>, attributes: Vec<Attribute>, indices: Option<Indices>, parts: Vec<Part>) -> Rc<Self> {
        let surfaces =
            parts.iter().map(|part| (part.primitive, part.ranges.clone().map(|(indices, _)| indices))).collect();
        let attributes = RefCell::new(attributes.into_iter().map(Rc::new).collect());
        let (computed_at, was_changed) = Default::default();
        let geometry = Rc::new(Geometry { gpu: gpu.clone(), attributes, indices, surfaces, computed_at, was_changed });
        Rc::new(Self { geometry, parts })
    }

    /// The indices and the vertices of all its parts, if that is less than the whole geometry.
    fn ranges(&self) -> Option<(Range<usize>, Range<usize>)> {
        let (first, last) = (self.parts.first()?.ranges.as_ref()?, self.parts.last()?.ranges.as_ref()?);
        (self.parts.len() < self.geometry.surfaces.len())
            .then_some((first.0.start..last.0.end, first.1.start..last.1.end))
    }

    pub(super) fn element_range(&self) -> Range<usize> {
        self.ranges().map_or_else(|| 0..self.geometry.element_count(), |(indices, _)| indices)
    }

    fn vertex_range(&self) -> Range<usize> {
        self.ranges().map_or_else(|| 0..self.geometry.vertex_count(), |(_, vertices)| vertices)
    }

    pub fn name(&self) -> &str {
        &self.parts[0].name
    }

    pub fn material(&self) -> &Material {
        &self.parts[0].material
    }

    pub fn vertex_count(&self) -> usize {
        self.vertex_range().len()
    }

    pub fn triangle_count(&self) -> usize {
        let elements = |part: &Part| {
            part.ranges.as_ref().map_or_else(|| self.geometry.element_count(), |(indices, _)| indices.len())
        };
        self.parts
            .iter()
            .filter(|part| part.primitive.is_surface())
            .map(|part| part.primitive.count_in(elements(part)))
            .sum()
    }

    /// The size of its buffers, in bytes.
    pub fn memory(&self) -> usize {
        let attributes = self.geometry.attributes.borrow();
        attributes
            .iter()
            .map(|attribute| attribute.buffer.size())
            .chain(self.geometry.indices.iter().map(|all| all.buffer.size()))
            .sum()
    }

    pub fn bounds(&self) -> (DVec3, DVec3) {
        let all = self.geometry.given_as(Quantity::Position).map(|positions| positions.vectors()).unwrap_or_default();
        let own: Vec<Vec3> =
            all.get(self.vertex_range()).unwrap_or(&all).iter().map(|position| position.truncate()).collect();
        let (min, max) = bounds(&own);
        (min.as_dvec3(), max.as_dvec3())
    }

    /// Each part as a mesh of its own, which shares this one's vertices.
    pub fn split(&self) -> Vec<Rc<Self>> {
        self.parts
            .iter()
            .map(|part| Rc::new(Self { geometry: self.geometry.clone(), parts: vec![part.clone()] }))
            .collect()
    }

    fn named(&self, name: &str) -> Result<Option<Rc<Attribute>>> {
        match (self.geometry.given(name), Quantity::from_word(name)) {
            (None, Some(quantity)) if quantity.is_attribute() => self.geometry.find(quantity),
            (given, _) => Ok(given),
        }
    }

    pub(super) fn attribute_names(&self) -> Vec<Rc<str>> {
        self.geometry.attributes.borrow().iter().map(|attribute| attribute.name.clone()).collect()
    }

    fn no_attribute(&self, name: &str) -> Diagnostic {
        error!(AttributeMissing, "this mesh has no attribute `{name}`").choices(
            name,
            "attributes",
            self.attribute_names(),
        )
    }

    /// The numbers of an attribute, and how many of them make one value.
    pub fn attribute(&self, name: &str) -> Result<(Vec<f64>, usize)> {
        let attribute = self.named(name)?.ok_or_else(|| self.no_attribute(name))?;
        let range = self.ranges().map_or(0..attribute.count(), |(_, vertices)| vertices);
        Ok((attribute.read(range), attribute.layout.components))
    }

    /// Counted from its own first vertex.
    pub fn indices(&self) -> Vec<u32> {
        let first = self.vertex_range().start as u32;
        self.geometry.elements(self.element_range()).into_iter().map(|index| index - first).collect()
    }
}

/// Fails for an index that names no vertex.
pub fn check_index(greatest: i64, vertices: usize) -> Result<()> {
    if (0..vertices as i64).contains(&greatest) {
        return Ok(());
    }
    let failure =
        error!(OutOfRange, "the index {greatest} names no vertex: the mesh has {}", counted(vertices, "vertex"));
    Err(failure.about("indices").note("indices count from 0"))
}

impl Scene {
    pub fn mesh(
        &self,
        mut specs: Vec<(Rc<str>, AttributeSpec)>,
        indices: Option<IndexSpec>,
        primitive: Primitive,
    ) -> Result<Rc<Mesh>> {
        // Those of a known size go first, and then the positions, since their number tells how to read other flat lists.
        specs.sort_by_key(|(name, spec)| {
            let has_width = matches!(spec.data, Data::Numbers { width: Some(_), .. }) || spec.components.is_some();
            (!has_width, Attribute::meaning_of(name) != Some(Quantity::Position), name.clone())
        });
        let mut attributes = Vec::new();
        let mut first: Option<(Rc<str>, usize)> = None;
        for (name, spec) in specs {
            let is_own = !matches!(spec.data, Data::Buffer(_));
            let attribute = Attribute::new(&self.gpu, name.clone(), spec, first.as_ref().map(|(_, count)| *count))?;
            if is_own && attribute.layout.divisor == 0 {
                let (other, count) = first.get_or_insert((name.clone(), attribute.count()));
                if attribute.count() != *count {
                    let found = counted(attribute.count(), "value");
                    return Err(error!(BadValue, "the attribute `{name}` has {found}, but `{other}` has {count}")
                        .about(&*name)
                        .hint("an attribute with a value for each instance needs `per_instance = true`"));
                }
            }
            self.note_attribute_name(name);
            attributes.push(attribute);
        }
        let indices = indices.map(|spec| Indices::new(&self.gpu, spec)).transpose()?;
        if let (Some(indices), Some((_, vertices))) = (indices.as_ref().filter(|indices| indices.count() > 0), first) {
            check_index(indices.greatest().into(), vertices)?;
        }
        let part = Part { name: "".into(), primitive, ranges: None, material: Rc::default() };
        Ok(Mesh::assemble(&self.gpu, attributes, indices, vec![part]))
    }

    /// Gives a mesh an attribute, or lays one that it has out anew.
    pub fn set_attribute(&self, mesh: &Mesh, name: &str, spec: AttributeSpec) -> Result<()> {
        if mesh.ranges().is_some() {
            return Err(error!(BadValue, "a part shares its attributes, so only the whole mesh can get a new one"));
        }
        let attribute = Attribute::new(&self.gpu, name.into(), spec, Some(mesh.vertex_count()))?;
        mesh.geometry.was_changed.set(true);
        let mut attributes = mesh.geometry.attributes.borrow_mut();
        attributes.retain(|old| !old.is_computed && &*old.name != name);
        attributes.push(Rc::new(attribute));
        self.note_attribute_name(name.into());
        Ok(())
    }

    /// Replaces an attribute's values, or the indices, in the buffer that holds them.
    pub fn update_mesh(&self, mesh: &Mesh, name: &str, data: Data) -> Result<()> {
        let geometry = &mesh.geometry;
        geometry.was_changed.set(true);
        let has_parts = geometry.surfaces.len() > 1;
        match (geometry.given(name), &geometry.indices) {
            (Some(attribute), _) => {
                let is_bound_to_parts = has_parts && attribute.layout.divisor == 0;
                attribute.update(data, is_bound_to_parts.then(|| mesh.vertex_range()))
            }
            (None, Some(indices)) if name == "indices" && !has_parts => {
                indices.buffer.replace(&Indices::pack(data, indices.scalar)?)
            }
            _ if name == "indices" => {
                Err(error!(BadValue, "only a mesh of one part that was made with indices can have them updated"))
            }
            _ if Quantity::from_word(name).is_some_and(Quantity::is_attribute) => {
                self.set_attribute(mesh, name, data.into())
            }
            _ => {
                Err(mesh.no_attribute(name).hint(format!("to add one, write `:update(\"{name}\", {{ data = ... }})`")))
            }
        }
    }

    fn note_attribute_name(&self, name: Rc<str>) {
        let mut names = self.attribute_names.borrow_mut();
        if !names.contains(&name) {
            names.push(name);
        }
    }
}
