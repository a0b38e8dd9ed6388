//! The `render` table.

use mlua::{Lua, Table, Value};

use super::call::{Call, function};
use super::host::Caller;
use super::input::Input;
use super::{buffer, camera, draw, framebuffer, light, mesh, param, program, shape, text, texture};
use crate::diagnostic::{Diagnostic, Result, error, warning};

type Binding = (&'static str, fn(&Call) -> Result<Value>);

const FUNCTIONS: [Binding; 13] = [
    ("scene", draw::scene),
    ("pass", draw::pass),
    ("draw", draw::draw),
    ("compute", draw::compute),
    ("mesh", mesh::create),
    ("program", program::create),
    ("texture", texture::create),
    ("framebuffer", framebuffer::create),
    ("buffer", buffer::create),
    ("camera", camera::create),
    ("light", light::create),
    ("param", param::read),
    ("text", text::draw),
];

/// Fields that are worked out whenever they are read.
const FIELDS: [Binding; 5] = [
    ("width", |call| call.give(call.scene.screen().output_size()[0])),
    ("height", |call| call.give(call.scene.screen().output_size()[1])),
    ("fps", |call| Ok(super::data::plain_number(call.scene.settings().fps.per_second()))),
    ("screen", screen),
    ("input", |call| call.wrap(Input)),
];

/// The functions that a script may define.
const CALLBACKS: [&str; 2] = ["frame", "key"];

pub fn install(lua: &Lua) -> Result<Table> {
    let render = lua.create_table()?;
    for (name, binding) in FUNCTIONS {
        render.set(name, function(lua, binding)?)?;
    }
    render.set("shape", shape::table(lua)?)?;
    render.set_metatable(Some(
        lua.create_table_from([("__index", function(lua, read)?), ("__newindex", function(lua, define)?)])?,
    ))?;
    lua.globals().set("render", &render)?;
    Ok(render)
}

fn screen(call: &Call) -> Result<Value> {
    if !call.host.names_screen.replace(true) && call.scene.hurries.get() {
        let late = warning!(
            BadValue,
            "`render.screen` is first used in a frame that is replayed without its draws to the screen"
        );
        call.scene.warn(late.hint("take it in the set-up: `local screen = render.screen`"));
    }
    call.wrap(call.scene.screen().clone())
}

fn unknown(name: &str) -> Diagnostic {
    let known = FUNCTIONS.iter().chain(&FIELDS).map(|(name, _)| *name).chain(CALLBACKS).chain(["shape"]);
    error!(UnknownOption, "`render` has no `{name}`").choices(name, "names", known)
}

fn read(call: &Call) -> Result<Value> {
    let name = call.arg(1, "render[...]").text()?;
    match FIELDS.iter().find(|(known, _)| *known == name) {
        Some((_, field)) => field(call),
        None if CALLBACKS.contains(&name.as_str()) => Ok(Value::Nil),
        None => Err(unknown(&name)),
    }
}

fn define(call: &Call) -> Result<()> {
    let name = call.arg(1, "render[...]").text()?;
    if FIELDS.iter().any(|(known, _)| *known == name) {
        let failure = error!(BadValue, "`render.{name}` cannot be assigned").about(&name);
        return Err(failure.hint("`render.scene { size = ..., fps = ... }` sets the screen up"));
    }
    if !CALLBACKS.contains(&name.as_str()) {
        return Err(unknown(&name));
    }
    let has_colon = |caller: Caller| caller.source.line(caller.line).contains(&format!("render:{name}"));
    if call.caller().is_some_and(has_colon) {
        let failure = error!(BadValue, "with a colon, the first argument of `{name}` would go to `self`").about(&name);
        return Err(failure.hint(format!("write `function render.{name}`")));
    }
    let callback = call.arg(2, &name).optional(|callback| callback.function())?;
    call.arg(0, "render").value.as_table().map_or(Ok(()), |render| Ok(render.raw_set(name, callback)?))
}
