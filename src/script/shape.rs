//! `render.shape`.

use glam::{DVec2, DVec3, Vec2, Vec3};
use mlua::{Lua, Table};

use super::arg::Arg;
use super::call::{Call, function};
use super::fields::Fields;
use super::mesh;
use crate::asset::model::Model;
use crate::asset::shape;
use crate::diagnostic::{Result, error};

/// In one sheet of a shape. Four million cells are eight million triangles.
const MAX_CELLS: u64 = 2048 * 2048;

/// Reads the options, and gives what makes the shape once they are all known to be right.
type Reader = fn(&mut Fields) -> Result<Box<dyn FnOnce() -> Model>>;

const SHAPES: [(&str, Reader); 10] = [
    ("quad", |fields| sheet(fields, shape::quad)),
    ("plane", |fields| sheet(fields, shape::plane)),
    ("cube", |fields| {
        let size =
            fields.read("size", |size| size.spread("a number, or {x, y, z}", length))?.map_or(Vec3::ONE, Vec3::from);
        let cells = cells(fields, 1, [1, 1], |segments| segments)?;
        Ok(Box::new(move || shape::cube(size, cells)))
    }),
    ("sphere", |fields| {
        let (radius, cells) =
            (length_or(fields, "radius", 1.0)?, cells(fields, 64, [3, 2], |around| around.div_ceil(2))?);
        Ok(Box::new(move || shape::sphere(radius, cells)))
    }),
    ("icosphere", |fields| {
        let radius = length_or(fields, "radius", 1.0)?;
        let subdivisions = fields.read("subdivisions", |count| count.integer_in(0..=8))?.unwrap_or(3) as u32;
        Ok(Box::new(move || shape::icosphere(radius, subdivisions)))
    }),
    ("cylinder", |fields| tube(fields, "cylinder", 1.0)),
    ("cone", |fields| tube(fields, "cone", 0.0)),
    ("disk", |fields| {
        let radius = length_or(fields, "radius", 1.0)?;
        let inner = fields.read("inner_radius", |inner| inner.number_in(0.0..=radius.into()))?.unwrap_or(0.0) as f32;
        let segments = fields.read("segments", |count| count.integer_in(3..=1 << 20))?.unwrap_or(64) as u32;
        Ok(Box::new(move || shape::disk(inner, radius, segments)))
    }),
    ("torus", |fields| {
        let radius = length_or(fields, "radius", 0.75)?;
        let (tube, cells) =
            (length_or(fields, "tube", radius / 3.0)?, cells(fields, 64, [3, 3], |around| around.div_ceil(2))?);
        Ok(Box::new(move || shape::torus(radius, tube, cells)))
    }),
    ("teapot", |fields| {
        let radius = length_or(fields, "radius", 1.0)?;
        let segments = fields
            .read("segments", |count| count.integer_in(2..=256))?
            .map_or(shape::TEAPOT_SEGMENTS, |count| count as u32);
        Ok(Box::new(move || shape::teapot(radius, segments)))
    }),
];

pub fn table(lua: &Lua) -> Result<Table> {
    let shapes = lua.create_table()?;
    for (name, read) in SHAPES {
        let owner = format!("render.shape.{name}");
        let create = move |call: &Call| {
            let mut fields = call.arg(0, &owner).options()?;
            let make = read(&mut fields)?;
            fields.finish()?;
            mesh::give(call, call.scene.shape(&make())?)
        };
        shapes.set(name, function(lua, create)?)?;
    }
    shapes.set("surface", function(lua, |call| mesh::give(call, call.scene.shape(&surface(call)?)?))?)?;
    let unknown = function(lua, |call| -> Result<()> {
        let name = call.arg(1, "render.shape[...]").text()?;
        let known = SHAPES.iter().map(|(name, _)| *name).chain(["surface"]);
        Err(error!(UnknownOption, "there is no shape `{name}`").choices(&name, "shapes", known))
    })?;
    shapes.set_metatable(Some(lua.create_table_from([("__index", unknown)])?))?;
    Ok(shapes)
}

fn length(length: &Arg) -> Result<f32> {
    length
        .number_where("a number above 0", |length| (length as f32).is_normal() && length > 0.0)
        .map(|length| length as f32)
}

fn length_or(fields: &mut Fields, name: &'static str, default: f32) -> Result<f32> {
    Ok(fields.read(name, length)?.unwrap_or(default))
}

/// `segments` in u and in v. Where only one number is given, `rows` makes the second of it.
fn cells(fields: &mut Fields, default: u32, least: [u32; 2], rows: fn(u32) -> u32) -> Result<[u32; 2]> {
    let both = |columns: u32| [columns, rows(columns).max(least[1])];
    let cells = fields.read("segments", |segments| match segments.parts(Arg::size)?[..] {
        [columns] => Ok(both(columns)),
        [columns, rows] => Ok([columns, rows]),
        _ => Err(segments.wrong("one or two whole numbers")),
    })?;
    match cells.unwrap_or(both(default)) {
        [columns, rows] if columns < least[0] || rows < least[1] => Err(error!(
            BadValue,
            "this shape needs {} by {} `segments` at least, not {columns} by {rows}", least[0], least[1]
        )
        .about("segments")),
        [columns, rows] if u64::from(columns) * u64::from(rows) > MAX_CELLS => {
            Err(error!(Limit, "{columns} by {rows} `segments` are above the limit of {MAX_CELLS} in all")
                .about("segments"))
        }
        cells => Ok(cells),
    }
}

fn sheet(fields: &mut Fields, make: fn(Vec2, [u32; 2]) -> Model) -> Result<Box<dyn FnOnce() -> Model>> {
    let size =
        fields.read("size", |size| size.spread("one or two numbers", length))?.map_or(Vec2::splat(2.0), Vec2::from);
    let cells = cells(fields, 1, [1, 1], |segments| segments)?;
    Ok(Box::new(move || make(size, cells)))
}

/// `taper` is the top's radius as a part of the bottom's, unless the script gives one.
fn tube(fields: &mut Fields, name: &'static str, taper: f32) -> Result<Box<dyn FnOnce() -> Model>> {
    let (radius, height) = (length_or(fields, "radius", 0.5)?, length_or(fields, "height", 1.0)?);
    let top = fields.read("top_radius", Arg::not_negative)?.map_or(radius * taper, |top| top as f32);
    let (cells, caps) = (cells(fields, 64, [3, 1], |_| 1)?, fields.read("caps", Arg::boolean)?.unwrap_or(true));
    Ok(Box::new(move || shape::tube(name, [radius, top], height, cells, caps)))
}

fn surface(call: &Call) -> Result<Model> {
    let first = call.arg(0, "render.shape.surface");
    let alone = first.value.is_function().then(|| first.clone());
    let mut fields = if alone.is_some() { call.arg(1, first.name) } else { first }.options()?;
    let given = alone.or(fields.take("position")?).or(fields.take_item("position"));
    let cells = cells(&mut fields, 64, [1, 1], |segments| segments)?;
    fields.finish()?;
    let position = fields
        .require("position", given)
        .map_err(|failure| failure.hint("give `position = function(u, v) return x, y, z end`"))?
        .function()?;
    shape::surface(cells, |DVec2 { x: u, y: v }| {
        let mut numbers = Vec::new();
        let mut results = call.host.call(&position, (u, v))?.into_iter();
        let are_numbers = results.all(|value| Arg { value, name: "position" }.flatten_into(&mut numbers).is_ok());
        let point =
            <[f64; 3]>::try_from(numbers).ok().map(DVec3::from).filter(|point| are_numbers && point.is_finite());
        point.ok_or_else(|| {
            error!(
                BadValue,
                "the function of a surface must give three finite numbers or a vec3, and at u = {u}, v = {v} does not"
            )
        })
    })
}
