//! Meshes from models and shapes, with their materials.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use glam::Vec3;

use super::{Attribute, Geometry, Indices, Mesh, Part};
use crate::asset::model::{self, Map, Model, Repeat, Shading, Topology};
use crate::diagnostic::{Code, Result};
use crate::gpu::{Gpu, Primitive, Wrap};
use crate::scene::{Material, SamplingSpec, Scene, Texture, TextureSpec};

impl Mesh {
    /// `materials` has one entry for each part of the model, or none at all.
    pub(in crate::scene) fn from_model(gpu: &Rc<Gpu>, model: &Model, materials: Vec<Material>) -> Result<Rc<Self>> {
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
}
