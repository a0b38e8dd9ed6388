//! `render.scene`, `render.pass`, `render.draw` and `render.compute`, and the options that they share.

use std::rc::Rc;

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::fields::Fields;
use super::{camera, light, material, mesh, program, state, texture, uniforms};
use crate::diagnostic::{Result, error};
use crate::scene::{DrawRange, FrameRate, Indirect, Options};

pub fn scene(call: &Call) -> Result<Value> {
    let mut fields = call.arg(0, "render.scene").fields()?;
    let mut settings = call.scene.own_settings();
    fields.set("size", &mut settings.size, |size| size.array("{width, height}", Arg::size))?;
    fields.set("fps", &mut settings.fps, frame_rate)?;
    fields.switch("duration", &mut settings.duration, Arg::positive)?;
    fields.set("samples", &mut settings.samples, |samples| samples.count().map(|samples| samples.max(1)))?;
    fields.set("background", &mut settings.background, Arg::color)?;
    fields.set("format", &mut settings.format, texture::format)?;
    fields.set("srgb", &mut settings.srgb, Arg::boolean)?;
    fields.switch("title", &mut settings.title, Arg::text)?;
    fields.set("seekable", &mut settings.seekable, Arg::boolean)?;
    let options = options(call, fields)?;
    call.scene.configure(settings)?;
    call.scene.set_defaults(options).map(|()| Value::Nil)
}

pub fn pass(call: &Call) -> Result<Value> {
    let options = options(call, call.arg(0, "render.pass").fields()?)?;
    // A nil here is what is left of a draw that ran too early, for want of a `function` around it.
    let body = call.rest(1, "the body of `render.pass`").next().map(|body| body.function()).transpose()?;
    // What the options gave rise to belongs to this line, not to the first draw inside.
    call.host.report_warnings(call.lua);
    call.mark_site();
    call.scene.pass(options, || body.map(|body| call.host.call(&body, ())).transpose())??;
    Ok(Value::Nil)
}

pub fn draw(call: &Call) -> Result<Value> {
    let options = options(call, call.arg(0, "render.draw").options()?)?;
    call.mark_site();
    call.give(call.scene.draw(options)?)
}

pub fn compute(call: &Call) -> Result<Value> {
    let mut fields = call.arg(0, "render.compute").fields()?;
    let groups = fields.read("groups", |groups| match groups.parts(Arg::count)?[..] {
        [x] => Ok([x, 1, 1]),
        [x, y] => Ok([x, y, 1]),
        [x, y, z] => Ok([x, y, z]),
        _ => Err(groups.wrong("one to three whole numbers")),
    })?;
    let mut options = call.scene.inherited();
    read_usual(call, &mut fields, &mut options)?;
    read_shading(call, &mut fields, &mut options)?;
    fields.finish()?;
    call.mark_site();
    call.scene.compute(&options, groups.unwrap_or([1; 3])).map(|()| Value::Nil)
}

fn frame_rate(rate: &Arg) -> Result<FrameRate> {
    let read = match rate.text() {
        Ok(text) => FrameRate::parse(&text),
        Err(_) => FrameRate::new(rate.positive()?, 1.0),
    };
    read.ok_or_else(|| rate.wrong("a number above 0, or a string such as \"30000/1001\""))
}

/// The inherited options, with those of `fields` laid over them.
fn options(call: &Call, mut fields: Fields) -> Result<Options> {
    let mut options = call.scene.inherited();
    fields.switch("mesh", &mut options.mesh, mesh::read)?;
    read_usual(call, &mut fields, &mut options)?;
    // Most draws have no more, and asking for the other forty would take a tenth of a draw's time.
    if !fields.is_spent() {
        read_geometry(&mut fields, &mut options)?;
        read_shading(call, &mut fields, &mut options)?;
        options.own.target = fields.switch("target", &mut options.target, Arg::object)?;
        state::read(call, &mut fields, &mut options)?;
    }
    fields.finish().map(|()| options)
}

fn read_geometry(fields: &mut Fields, options: &mut Options) -> Result<()> {
    fields.switch("primitive", &mut options.primitive, Arg::word)?;
    fields.switch("patch_size", &mut options.patch_size, Arg::size)?;
    fields.switch("count", &mut options.count, Arg::count)?;
    fields.set("first", &mut options.first, Arg::count)?;
    fields.switch("instances", &mut options.instances, Arg::count)?;
    fields.switch("ranges", &mut options.ranges, |ranges| ranges.items()?.map(|item| range(&item)).collect())?;
    fields.switch("indirect", &mut options.indirect, indirect)?;
    fields.switch("capture", &mut options.capture, |buffers| buffers.one_or_list(Arg::object).map(Rc::from))?;
    fields.set("rasterize", &mut options.rasterize, Arg::boolean).map(drop)
}

fn read_usual(call: &Call, fields: &mut Fields, options: &mut Options) -> Result<()> {
    fields.switch("program", &mut options.program, |program| program::read(call, program))?;
    fields.switch("transform", &mut options.own.transform, Arg::mat4)?;
    fields.switch("material", &mut options.material, |given| material::read(call, given).map(Rc::new))?;
    fields.set("uniforms", &mut options.own.uniforms, |given| uniforms::read_all(call, given)).map(drop)
}

/// The other options that feed a program, which a dispatch has too.
fn read_shading(call: &Call, fields: &mut Fields, options: &mut Options) -> Result<()> {
    fields.switch("camera", &mut options.camera, camera::read)?;
    fields.switch("lights", &mut options.lights, |lights| lights.one_or_list(light::read).map(Rc::from))?;
    fields.set("ambient", &mut options.ambient, Arg::rgb)?;
    fields.switch("back_material", &mut options.back_material, |given| material::read(call, given).map(Rc::new))?;
    fields.set("bind", &mut options.own.bindings, |given| uniforms::read_bindings(call, given))?;
    fields.switch("fog", &mut options.fog, material::fog)?;
    fields.switch("texture_matrices", &mut options.texture_matrices, |all| all.one_or_list(Arg::mat4).map(Rc::from))?;
    let plane = |plane: Arg| plane.vector_of(4).map(|plane| plane.values);
    fields.switch("clip_planes", &mut options.clip_planes, |planes| match planes.as_vector() {
        Some(_) => plane(planes.clone()).map(|only| Rc::from([only])),
        None => planes.items()?.map(plane).collect(),
    })?;
    Ok(())
}

fn range(range: &Arg) -> Result<DrawRange> {
    if !range.value.is_table() || range.is_list() {
        let [first, count] = range.array("a list of `{first, count}`", Arg::count)?;
        return Ok(DrawRange { first, count, ..DrawRange::default() });
    }
    let mut fields = range.fields()?;
    let (first, count) = (fields.read("first", Arg::count)?.unwrap_or(0), fields.read("count", Arg::count)?);
    let instances = fields.read("instances", Arg::count)?;
    let base_vertex = fields.read("base_vertex", Arg::integer)?.unwrap_or(0);
    let base_instance = fields.read("base_instance", Arg::count)?.unwrap_or(0);
    fields.finish()?;
    Ok(DrawRange { first, count: fields.require("count", count)?, instances, base_vertex, base_instance })
}

fn indirect(indirect: &Arg) -> Result<Indirect> {
    if !indirect.value.is_table() {
        return Ok(Indirect { buffer: indirect.object()?, offset: 0, count: None });
    }
    let mut fields = indirect.fields()?;
    let (buffer, count) = (fields.read("buffer", Arg::object)?, fields.read("count", Arg::count)?);
    let offset = fields.read("offset", Arg::count)?.unwrap_or(0) as usize;
    fields.finish()?;
    if !offset.is_multiple_of(4) {
        return Err(
            error!(BadValue, "the `offset` of `indirect` is {offset} bytes, which is no multiple of 4").about("offset")
        );
    }
    Ok(Indirect { buffer: fields.require("buffer", buffer)?, offset, count: count.map(|count| count as usize) })
}
