//! glTF 2 and GLB: the default scene at rest, with its base colours and normal maps.

mod document;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use glam::{DAffine2, DMat3, DMat4, DQuat, DVec2, DVec3};
use serde_json::Value;

use super::Files;
use super::model::{Map, Material, Model, Repeat, Shading, Topology};
use super::normals::Smoothing;
use super::surface::Surface;
use crate::diagnostic::{Code, Diagnostic, Result, error};
use document::{Document, embedded, items, unescaped, whole};

/// About what a vertex takes, with its share of the indices.
const VERTEX_BYTES: usize = 64;

/// Whether a model that requires this extension comes out in its right shape.
fn is_understood(extension: &str) -> bool {
    let known = ["KHR_mesh_quantization", "KHR_texture_transform", "KHR_lights_punctual", "EXT_texture_webp"];
    known.contains(&extension) || extension.starts_with("KHR_materials_")
}

fn numbers<const N: usize>(value: &Value) -> Option<[f64; N]> {
    items(value).iter().map(Value::as_f64).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

struct Reader<'a> {
    document: &'a Document<'a>,
    shading: Option<Shading>,
    model: Model,
    /// By texture, so that an embedded image is copied once.
    maps: HashMap<usize, Map>,
}

pub fn load(
    files: &Files,
    path: &Path,
    bytes: &[u8],
    shading: Option<Shading>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Model> {
    let document = &Document::parse(files, path, bytes)?;
    let json = &document.json;
    if let Some(needed) =
        items(&json["extensionsRequired"]).iter().filter_map(Value::as_str).find(|name| !is_understood(name))
    {
        let what = if needed.contains("draco") { "Draco compression" } else { "an extension" };
        return Err(error!(BadModel, "it needs {what}, `{needed}`, which is not supported")
            .hint("export it again without that"));
    }
    let has_targets =
        items(&json["meshes"]).iter().flat_map(|mesh| items(&mesh["primitives"])).any(|one| !one["targets"].is_null());
    let left_out = [
        ("skins", !json["skins"].is_null()),
        ("animations", !json["animations"].is_null()),
        ("morph targets", has_targets),
    ];
    let left_out: Vec<&str> = left_out.into_iter().filter_map(|(name, has)| has.then_some(name)).collect();
    if !left_out.is_empty() {
        warnings.push(Diagnostic::remark(
            Code::BadModel,
            format!("`{}` is drawn at rest, without its {}", path.display(), left_out.join(" and ")),
        ));
    }

    let nodes = items(&json["nodes"]);
    let children: HashSet<usize> = nodes.iter().flat_map(|node| items(&node["children"])).map(whole).collect();
    let roots: Vec<Value> = match items(&json["scenes"]).get(whole(&json["scene"])) {
        Some(scene) => items(&scene["nodes"]).to_vec(),
        None => (0..nodes.len()).filter(|index| !children.contains(index)).map(Value::from).collect(),
    };
    let mut reader = Reader { document, shading, model: Model::default(), maps: HashMap::new() };
    let (mut pending, mut seen): (Vec<_>, _) =
        (roots.iter().rev().map(|root| (root, DMat4::IDENTITY)).collect(), HashSet::new());
    while let Some((index, outer)) = pending.pop() {
        let node = document.get("nodes", index)?;
        if !seen.insert(whole(index)) {
            return Err(error!(BadModel, "node {index} has two parents, or is its own"));
        }
        let matrix = outer * matrix_of(node);
        pending.extend(items(&node["children"]).iter().rev().map(|child| (child, matrix)));
        if !node["mesh"].is_null() {
            // A skinned mesh is placed by its joints, and not by its node.
            reader.mesh(
                document.get("meshes", &node["mesh"])?,
                &node["name"],
                if node["skin"].is_null() { matrix } else { DMat4::IDENTITY },
            )?;
        }
    }
    items(&json["meshes"])
        .iter()
        .filter(|_| nodes.is_empty())
        .try_for_each(|mesh| reader.mesh(mesh, &Value::Null, DMat4::IDENTITY))?;
    Ok(reader.model)
}

fn matrix_of(node: &Value) -> DMat4 {
    let rotation = numbers(&node["rotation"]).map_or(DQuat::IDENTITY, DQuat::from_array).normalize();
    let [scale, translation] = [("scale", 1.0), ("translation", 0.0)]
        .map(|(key, usual)| DVec3::from(numbers(&node[key]).unwrap_or([usual; 3])));
    numbers(&node["matrix"]).map_or_else(
        || DMat4::from_scale_rotation_translation(scale, rotation, translation),
        |all| DMat4::from_cols_array(&all),
    )
}

/// Strips, fans and loops as plain lists.
fn as_list(mode: u64, indices: Vec<u32>) -> (Topology, Vec<u32>) {
    let (at, count) = (|index: usize| indices[index % indices.len()], indices.len());
    match mode {
        0 => (Topology::Points, indices),
        1 => (Topology::Lines, indices[..count / 2 * 2].to_vec()),
        2 | 3 => {
            (Topology::Lines, (usize::from(mode == 3)..count).flat_map(|end| [at(end + count - 1), at(end)]).collect())
        }
        5 => (
            Topology::Triangles,
            (2..count).flat_map(|end| [at(end - 2), at(end - 1 + end % 2), at(end - end % 2)]).collect(),
        ),
        6 => (Topology::Triangles, (2..count).flat_map(|end| [at(end - 1), at(end), at(0)]).collect()),
        _ => (Topology::Triangles, indices[..count / 3 * 3].to_vec()),
    }
}

impl Reader<'_> {
    fn mesh(&mut self, mesh: &Value, node_name: &Value, matrix: DMat4) -> Result<()> {
        let (document, name) = (self.document, node_name.as_str().or(mesh["name"].as_str()).unwrap_or(""));
        for primitive in
            items(&mesh["primitives"]).iter().filter(|primitive| !primitive["attributes"]["POSITION"].is_null())
        {
            let described = if primitive["material"].is_null() {
                &Value::Null
            } else {
                document.get("materials", &primitive["material"])?
            };
            let (material, texture) = self.material(described)?;
            let (topology, surface) = self.surface(primitive, matrix, texture)?;
            let needed =
                VERTEX_BYTES * (self.model.positions.len() + surface.positions.len()) + 4 * self.model.indices.len();
            if needed > document.files.max_bytes {
                return Err(document.files.too_large(&document.source.path, needed));
            }
            self.model.add(&surface, topology, (name.to_owned(), material), self.shading, Smoothing::None)?;
        }
        Ok(())
    }

    /// `texture` says which UVs are meant, and how they are moved.
    fn surface(&self, primitive: &Value, matrix: DMat4, texture: &Value) -> Result<(Topology, Surface)> {
        fn attribute<const N: usize>(
            document: &Document,
            index: &Value,
            count: usize,
        ) -> Result<impl Iterator<Item = [f64; N]> + use<N>> {
            match if index.is_null() { Vec::new() } else { document.read(index)? } {
                all if all.is_empty() || all.len() == count => Ok(all.into_iter()),
                all => Err(error!(BadModel, "accessor {index} has {} elements for {count} vertices", all.len())),
            }
        }
        let (document, attributes, moved) =
            (self.document, &primitive["attributes"], &texture["extensions"]["KHR_texture_transform"]);
        let positions = document.read::<3>(&attributes["POSITION"])?;
        let (count, for_normals) = (positions.len(), DMat3::from_mat4(matrix).inverse().transpose());
        let [scale, offset] = [("scale", 1.0), ("offset", 0.0)]
            .map(|(key, usual)| DVec2::from(numbers(&moved[key]).unwrap_or([usual; 2])));
        let for_uvs = DAffine2::from_scale_angle_translation(scale, -moved["rotation"].as_f64().unwrap_or(0.0), offset);
        // glTF counts v from the top.
        let uv = |uv: [f64; 2]| (for_uvs.transform_point2(uv.into()) * DVec2::new(1.0, -1.0) + DVec2::Y).as_vec2();
        let set = format!("TEXCOORD_{}", moved["texCoord"].as_u64().or(texture["texCoord"].as_u64()).unwrap_or(0));
        let indices = match &primitive["indices"] {
            Value::Null => (0..count as u32).collect(),
            index => document.read(index)?.into_iter().map(|[index]| index as u32).collect(),
        };
        let (topology, mut indices) = as_list(primitive["mode"].as_u64().unwrap_or(4), indices);
        if topology == Topology::Triangles && matrix.determinant() < 0.0 {
            indices.chunks_mut(3).for_each(|triangle| triangle.swap(1, 2));
        }
        let surface = Surface {
            positions: positions
                .into_iter()
                .map(|position| matrix.transform_point3(position.into()).as_vec3())
                .collect(),
            normals: attribute::<3>(document, &attributes["NORMAL"], count)?
                .map(|normal| (for_normals * DVec3::from(normal)).as_vec3())
                .collect(),
            uvs: attribute(document, &attributes[&set], count)?.map(uv).collect(),
            colors: attribute::<3>(document, &attributes["COLOR_0"], count)?
                .map(|color| DVec3::from(color).as_vec3())
                .collect(),
            indices,
        };
        Ok((topology, surface))
    }

    /// Also gives the texture whose UVs the mesh takes.
    fn material<'v>(&mut self, described: &'v Value) -> Result<(Material, &'v Value)> {
        let (usual, older) =
            (&described["pbrMetallicRoughness"], &described["extensions"]["KHR_materials_pbrSpecularGlossiness"]);
        let (factor, texture) = if older.is_null() {
            (&usual["baseColorFactor"], &usual["baseColorTexture"])
        } else {
            (&older["diffuseFactor"], &older["diffuseTexture"])
        };
        let color = (!described.is_null()).then(|| numbers(factor).unwrap_or([1.0; 4]));
        let emission = numbers::<3>(&described["emissiveFactor"]).filter(|_| described["emissiveTexture"].is_null());
        let material = Material {
            name: described["name"].as_str().map(str::to_owned),
            diffuse: color.map(|color| DVec3::from_slice(&color).as_vec3()),
            opacity: color.filter(|_| described["alphaMode"] == "BLEND").map(|color| color[3] as f32),
            emission: emission.map(|emission| DVec3::from(emission).as_vec3()),
            diffuse_map: self.map(texture)?,
            normal_map: self.map(&described["normalTexture"])?,
            ..Material::default()
        };
        Ok((material, if texture.is_null() { &described["normalTexture"] } else { texture }))
    }

    fn map(&mut self, used: &Value) -> Result<Option<Map>> {
        let (document, index) = (self.document, &used["index"]);
        if index.is_null() || self.maps.contains_key(&whole(index)) {
            return Ok(self.maps.get(&whole(index)).filter(|_| !index.is_null()).cloned());
        }
        let (texture, source) = (document.get("textures", index)?, &document.source);
        let Some(number) = [&texture["source"], &texture["extensions"]["EXT_texture_webp"]["source"]]
            .into_iter()
            .find(|number| !number.is_null())
        else {
            return Ok(None);
        };
        let image = document.get("images", number)?;
        let (uri, mut named_at) = (image["uri"].as_str(), source.place(1));
        let bytes =
            uri.map_or_else(|| Some(document.view(&image["bufferView"]).map(<[u8]>::to_vec)), embedded).transpose()?;
        if let Some(offset) = uri.filter(|_| bytes.is_none()).and_then(|uri| source.text.find(uri)) {
            named_at = source.place(source.line_at(offset));
        }
        // A file of one line would fill the screen.
        named_at.text = named_at.text.chars().take(100).collect();
        let mut map = match bytes {
            Some(bytes) => Map {
                path: format!("{}#image{number}", source.path.display()).into(),
                embedded: Some(bytes.into()),
                placement: None,
                repeat: Default::default(),
                named_at,
            },
            None => Map::of_file(document.files, source.folder(), &unescaped(uri.unwrap_or("")), named_at),
        };
        let sampler =
            texture["sampler"].as_u64().map_or(&Value::Null, |index| &document.json["samplers"][index as usize]);
        map.repeat = ["wrapS", "wrapT"].map(|key| match whole(&sampler[key]) {
            33071 => Repeat::Never,
            33648 => Repeat::Mirrored,
            _ => Repeat::Plain,
        });
        self.maps.insert(whole(index), map.clone());
        Ok(Some(map))
    }
}
