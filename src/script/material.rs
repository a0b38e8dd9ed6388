//! Materials and fog, which are plain tables.

use glam::DVec3;
use mlua::Value;

use super::arg::{Arg, number_of};
use super::call::{Call, function};
use super::texture;
use crate::diagnostic::{Result, error};
use crate::scene::{Fog, FogMode, Material, Vector};

pub const FIELDS: [&str; 10] = [
    "name",
    "ambient",
    "diffuse",
    "specular",
    "emission",
    "shininess",
    "opacity",
    "diffuse_map",
    "specular_map",
    "normal_map",
];

pub fn read(call: &Call, table: &Arg) -> Result<Material> {
    let (mut fields, mut material) = (table.fields()?, Material::default());
    let diffuse =
        |color: &Arg| number_of(&color.value).map_or_else(|| color.color(), |grey| Ok(DVec3::splat(grey).extend(1.0)));
    material.name = fields.read("name", Arg::text)?.map(Into::into);
    material.ambient = fields.read("ambient", Arg::rgb)?;
    material.diffuse = fields.read("diffuse", diffuse)?;
    material.specular = fields.read("specular", Arg::rgb)?;
    material.emission = fields.read("emission", Arg::rgb)?;
    material.shininess = fields.read("shininess", Arg::not_negative)?;
    material.opacity = fields.read("opacity", Arg::number)?;
    for (name, map) in Material::MAP_NAMES.into_iter().zip(&mut material.maps) {
        *map = fields.read(name, |map| texture::read_or_load(call, map))?;
    }
    fields.finish().map(|()| material)
}

/// The table that [`read`] would make `material` of. It has no `ambient` where that follows the diffuse colour.
pub fn table(call: &Call, material: &Material) -> Result<Value> {
    let table = call.lua.create_table()?;
    let color = |color: DVec3| call.wrap(Vector { is_color: true, ..color.into() });
    table.set("name", material.name.as_deref())?;
    table.set("ambient", material.ambient.map(color).transpose()?)?;
    table.set("diffuse", color(material.diffuse())?)?;
    table.set("specular", color(material.specular())?)?;
    table.set("emission", color(material.emission.unwrap_or_default())?)?;
    table.set("shininess", material.shininess())?;
    table.set("opacity", material.opacity())?;
    for (name, map) in Material::MAP_NAMES.into_iter().zip(&material.maps) {
        table.set(name, map.clone().map(|map| call.wrap(map)).transpose()?)?;
    }
    let absent = function(call.lua, |call| match call.arg(1, "the field").text()? {
        name if name == "name" || FIELDS.contains(&&name[..]) => Ok(()),
        name => Err(error!(UnknownOption, "a material has no `{name}`").choices(&name, "fields", FIELDS)),
    })?;
    table.set_metatable(Some(call.lua.create_table_from([("__index", absent)])?))?;
    Ok(Value::Table(table))
}

pub fn fog(table: &Arg) -> Result<Fog> {
    let (mut fields, mut fog) = (table.fields()?, Fog::default());
    let mode = fields.read("mode", Arg::word)?;
    fog.color = fields.read("color", Arg::color)?;
    let has_density = fields.set("density", &mut fog.density, Arg::not_negative)?;
    // `end` is a keyword of Lua, and must be written `["end"]`.
    let has_range = fields.set("start", &mut fog.start, Arg::number)?
        | fields.set("finish", &mut fog.end, Arg::number)?
        | fields.set("end", &mut fog.end, Arg::number)?;
    fields.finish()?;
    fog.mode = mode.unwrap_or(if has_range && !has_density { FogMode::Linear } else { fog.mode });
    if fog.mode == FogMode::Linear && fog.end <= fog.start {
        return Err(error!(BadValue, "the fog's `finish` ({}) is not beyond its `start` ({})", fog.end, fog.start)
            .about("start"));
    }
    Ok(fog)
}
