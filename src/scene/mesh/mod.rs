//! Meshes: vertices, and the parts that draw them.

mod attribute;
mod geometry;

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use glam::{DVec3, Vec3};

use super::{Data, Material, SamplingSpec, Scene, Texture, TextureSpec};
use crate::asset::model::{self, Map, Model, Repeat, Shading, Topology};
use crate::diagnostic::{Code, Diagnostic, Result, counted, error};
use crate::glsl::names::Quantity;
use crate::gpu::{Gpu, Primitive, Wrap};
use crate::words::Word;
pub use attribute::{Attribute, AttributeSpec, IndexSpec, Indices};
pub use geometry::{Geometry, triangles_of};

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
    /// `materials` has one entry for each part of the model, or none at all.
    pub(super) fn from_model(gpu: &Rc<Gpu>, model: &Model, materials: Vec<Material>) -> Result<Rc<Self>> {
        Ok(Self::of_geometry(Self::upload(gpu, model)?, model, materials))
    }

    fn upload(gpu: &Rc<Gpu>, model: &Model) -> Result<Rc<Geometry>> {
        let mut attributes = vec![
            Attribute::from_vectors(gpu, "position", &model.positions, false)?,
            Attribute::from_vectors(gpu, "normal", &model.normals, false)?,
            Attribute::from_vectors(gpu, "uv", &model.uvs, false)?,
            Attribute::from_vectors(gpu, "color", &model.colors, false)?,
            Attribute::from_vectors(gpu, "tangent", &model.tangents, false)?,
        ];
        attributes.retain(|attribute| attribute.count() > 0);
        for (name, values) in &model.properties {
            // By its name alone, a file's `normal` or `c` would stand in for the model's own data.
            let mut attribute = Attribute::from_vectors(gpu, name, values, false)?;
            attribute.meaning = None;
            attributes.extend((!attributes.iter().any(|known| known.name == attribute.name)).then_some(attribute));
        }
        let indices = Some(Indices::from_list(gpu, &model.indices)?);
        Ok(Self::assemble(gpu, attributes, indices, Self::parts_of(model, Vec::new())).geometry.clone())
    }

    fn of_geometry(geometry: Rc<Geometry>, model: &Model, materials: Vec<Material>) -> Rc<Self> {
        Rc::new(Self { geometry, parts: Self::parts_of(model, materials) })
    }

    fn parts_of(model: &Model, materials: Vec<Material>) -> Vec<Part> {
        let mut materials = materials.into_iter();
        let part = |part: &model::Part| Part {
            name: part.name.as_str().into(),
            primitive: match part.topology {
                Topology::Points => Primitive::Points,
                Topology::Lines => Primitive::Lines,
                Topology::Triangles => Primitive::Triangles,
            },
            ranges: (model.parts.len() > 1).then(|| (part.indices.clone(), part.vertices.clone())),
            material: Rc::new(materials.next().unwrap_or_default()),
        };
        model.parts.iter().map(part).collect()
    }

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
        let (min, max) = model::bounds(&own);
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
    pub fn load_mesh(&self, path: &Path, fit: bool, shading: Option<Shading>) -> Result<Rc<Mesh>> {
        let key = format!("{path:?} {fit} {shading:?}");
        let load = || {
            let mut warnings = Vec::new();
            let mut model = Model::load(&self.files, path, shading, &mut warnings)?;
            if fit {
                model.fit();
            }
            Ok((Rc::new(model), warnings))
        };
        let (model, warnings) = self.reuse(|kept| &kept.models, &key, |_| true, load)?;
        warnings.into_iter().for_each(|warning| self.warn(warning));
        let (_, geometry) = self.reuse(
            |kept| &kept.geometries,
            &key,
            |(source, geometry)| Rc::ptr_eq(source, &model) && !geometry.was_changed.get(),
            || Ok((model.clone(), Mesh::upload(&self.gpu, &model)?)),
        )?;
        let mut textures = HashMap::new();
        let materials =
            model.parts.iter().map(|part| self.material(&part.material, &mut textures)).collect::<Result<_>>()?;
        Ok(Mesh::of_geometry(geometry, &model, materials))
    }

    pub fn shape(&self, model: &Model) -> Result<Rc<Mesh>> {
        Mesh::from_model(&self.gpu, model, Vec::new())
    }

    /// A model is drawn without a texture that cannot be read.
    fn map(&self, map: &Map) -> Result<Option<Rc<Texture>>> {
        let [across, up] = map.repeat.map(|repeat| match repeat {
            Repeat::Plain => Wrap::Repeat,
            Repeat::Mirrored => Wrap::Mirror,
            Repeat::Never => Wrap::Clamp,
        });
        let sampling = SamplingSpec { wrap: Some([across, up, Wrap::Repeat]), ..SamplingSpec::default() };
        let spec = TextureSpec {
            files: vec![map.path.clone()],
            embedded: map.embedded.clone(),
            sampling,
            ..TextureSpec::default()
        };
        match self.texture(spec).map_err(|failure| failure.at(map.named_at.clone())) {
            Err(failure) if !failure.is_refusal() => {
                let failure =
                    if failure.code == Code::FileMissing { failure.note(model::WHERE_LOOKED) } else { failure };
                self.warn(failure.into_warning().note("the model is drawn without this texture"));
                Ok(None)
            }
            loaded => loaded.map(Some),
        }
    }

    fn material(
        &self,
        found: &model::Material,
        textures: &mut HashMap<(PathBuf, [Repeat; 2]), Option<Rc<Texture>>>,
    ) -> Result<Material> {
        let mut load = |map: &Map| -> Result<_> {
            let key = (map.path.clone(), map.repeat);
            if !textures.contains_key(&key) {
                textures.insert(key.clone(), self.map(map)?);
            }
            Ok(textures[&key].clone())
        };
        let [diffuse, specular, normal] = [&found.diffuse_map, &found.specular_map, &found.normal_map]
            .map(|map| map.as_ref().map_or(Ok(None), &mut load));
        let color = |color: Option<Vec3>| color.map(|color| color.as_dvec3());
        Ok(Material {
            name: found.name.as_deref().map(Rc::from),
            ambient: color(found.ambient),
            diffuse: color(found.diffuse).map(|diffuse| diffuse.extend(1.0)),
            specular: color(found.specular),
            emission: color(found.emission),
            shininess: found.shininess.map(f64::from),
            opacity: found.opacity.map(f64::from),
            maps: [diffuse?, specular?, normal?],
        })
    }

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
            (Some(attribute), _) => attribute.update(data, has_parts.then(|| mesh.vertex_range())),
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
