//! `render.mesh`.

use std::rc::Rc;

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::object::{Method, Object, strict};
use super::{data, material};
use crate::diagnostic::{Result, counted};
use crate::gpu::Primitive;
use crate::scene::{AttributeSpec, IndexSpec, Mesh, Vector};

pub fn create(call: &Call) -> Result<Value> {
    let first = call.arg(0, "render.mesh");
    match first.value {
        Value::String(_) => {
            let mut fields = call.arg(1, "render.mesh").options()?;
            let (fit, shading) = (fields.read("fit", Arg::boolean)?, fields.read("normals", Arg::word)?);
            fields.finish()?;
            give(call, call.scene.load_mesh(&call.path(&first)?, fit.unwrap_or(false), shading)?)
        }
        Value::Table(_) => give(call, from_table(call, &first)?),
        _ => Err(first.wrong("a path, or a table with `attributes`")),
    }
}

pub fn give(call: &Call, mesh: Rc<Mesh>) -> Result<Value> {
    call.host.count_memory(mesh.memory())?;
    call.wrap(mesh)
}

pub fn read(mesh: &Arg) -> Result<Rc<Mesh>> {
    mesh.object().map_err(|failure| match &mesh.value {
        Value::String(path) => failure.hint(format!("load it once, with `render.mesh \"{}\"`", path.display())),
        Value::Function(_) => failure.hint("call the function, as in `render.shape.cube()`"),
        _ => failure,
    })
}

fn from_table(call: &Call, table: &Arg) -> Result<Rc<Mesh>> {
    let mut fields = table.fields()?;
    let named = |(name, value): (Rc<str>, Value)| {
        Ok((name.clone(), attribute(&Arg { value, name: &name }).map_err(|failure| failure.about(&*name))?))
    };
    let attributes =
        fields.read("attributes", |all| all.entries()?.into_iter().map(named).collect::<Result<Vec<_>>>())?;
    let (indices, primitive) = (fields.read("indices", indices)?, fields.read("primitive", Arg::word)?);
    fields
        .finish()
        .map_err(|failure| failure.note("`position`, `normal` and the like go into `attributes = { ... }`"))?;
    let attributes = fields.require("attributes", attributes.or(indices.as_ref().map(|_| Vec::new())))?;
    call.scene.mesh(attributes, indices, primitive.unwrap_or(Primitive::Triangles))
}

/// Whether it is a table that describes data, as opposed to the data itself.
fn is_described(arg: &Arg) -> bool {
    arg.value.as_table().is_some_and(|table| table.raw_len() == 0 && !table.is_empty())
}

fn attribute(attribute: &Arg) -> Result<AttributeSpec> {
    if !is_described(attribute) {
        return data::read(attribute).map(AttributeSpec::from);
    }
    let mut fields = attribute.fields()?;
    let data = fields.read("data", data::read)?;
    let components = fields.read("components", |count| count.integer_in(1..=64))?.map(|count| count as usize);
    let (scalar, normalized) =
        (fields.read("type", Arg::word)?, fields.read("normalized", Arg::boolean)?.unwrap_or(false));
    let stride = fields.read("stride", Arg::count)?.map(|bytes| bytes as usize);
    let offset = fields.read("offset", Arg::count)?.unwrap_or(0) as usize;
    let divisor = fields
        .read("per_instance", |each| each.value.as_boolean().map_or_else(|| each.count(), |each| Ok(each.into())))?;
    fields.finish()?;
    Ok(AttributeSpec {
        data: fields.require("data", data)?,
        components,
        scalar,
        normalized,
        stride,
        offset,
        divisor: divisor.unwrap_or(0),
    })
}

fn indices(indices: &Arg) -> Result<IndexSpec> {
    if !is_described(indices) {
        return Ok(IndexSpec { data: data::read(indices)?, scalar: None });
    }
    let mut fields = indices.fields()?;
    let (data, scalar) = (fields.read("data", data::read)?, fields.read("type", Arg::word)?);
    fields.finish()?;
    Ok(IndexSpec { data: fields.require("data", data)?, scalar })
}

fn update(mesh: &Rc<Mesh>, call: &Call) -> Result<Value> {
    let name = call.arg(1, "the attribute's name").text()?;
    let given = call.arg(2, &name);
    match is_described(&given) {
        true if name == "indices" => {
            Err(given.wrong("a list or a byte string, of the type that the mesh was made with"))
        }
        true => call.scene.set_attribute(mesh, &name, attribute(&given)?),
        false => call.scene.update_mesh(mesh, &name, data::read(&given)?),
    }
    .map(|()| Value::Nil)
}

impl Object for Rc<Mesh> {
    const NAME: &'static str = "mesh";
    const FIELDS: &'static [&'static str] = &["bounds", "vertex_count", "triangle_count", "parts", "name", "material"];
    const METHODS: &'static [Method<Self>] = &[
        ("attribute", |mesh, call| {
            let (numbers, width) = mesh.attribute(&call.arg(1, "the attribute's name").text()?)?;
            data::grouped(call, &numbers, width)
        }),
        ("indices", |mesh, call| call.give(mesh.indices())),
        ("update", update),
    ];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        Ok(Some(match name {
            "bounds" => {
                let (min, max) = self.bounds();
                let corners = [("min", call.wrap(Vector::from(min))?), ("max", call.wrap(Vector::from(max))?)];
                strict(call, call.lua.create_table_from(corners)?, "`bounds`".to_owned())?
            }
            "vertex_count" => call.give(self.vertex_count())?,
            "triangle_count" => call.give(self.triangle_count())?,
            "parts" => call.list(self.split().into_iter().map(|part| call.wrap(part)))?,
            "name" => call.give(self.name())?,
            "material" => material::table(call, self.material())?,
            _ => return Ok(None),
        }))
    }

    fn equals(&self, other: &Self) -> bool {
        Rc::ptr_eq(self, other)
    }

    fn show(&self) -> String {
        format!("mesh of {} and {}", counted(self.vertex_count(), "vertex"), counted(self.triangle_count(), "triangle"))
    }
}
