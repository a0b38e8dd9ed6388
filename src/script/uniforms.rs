//! The tables `uniforms` and `bind`, and Lua values as a scene's.

use std::cell::RefCell;
use std::rc::Rc;

use glam::DQuat;
use mlua::Value as LuaValue;

use super::arg::{Arg, number_of};
use super::call::Call;
use super::material;
use super::object::peek;
use crate::diagnostic::{Result, error};
use crate::scene::{Binding, Framebuffer, Light, Value, Vector};

/// Deeper than any struct, so only a table that holds itself gets here.
const MAX_DEPTH: usize = 16;

pub fn read_all(call: &Call, table: &Arg) -> Result<Vec<(Rc<str>, Value)>> {
    entries(call, table, 0)
}

pub fn read_one(call: &Call, value: &Arg) -> Result<Value> {
    read(call, value, 0)
}

pub fn read_bindings(call: &Call, table: &Arg) -> Result<Vec<Binding>> {
    let binding = |(name, value): (Rc<str>, LuaValue)| {
        let word = Arg { value, name: &name }.text()?;
        call.scene.binding(name.clone(), word.into()).map_err(|failure| failure.about(&*name))
    };
    table.entries()?.into_iter().map(binding).collect()
}

fn entries(call: &Call, table: &Arg, depth: usize) -> Result<Vec<(Rc<str>, Value)>> {
    let entry =
        |(name, value): (Rc<str>, LuaValue)| Ok((name.clone(), read(call, &Arg { value, name: &name }, depth + 1)?));
    table.entries()?.into_iter().map(entry).collect()
}

fn read(call: &Call, arg: &Arg, depth: usize) -> Result<Value> {
    if depth > MAX_DEPTH {
        return Err(
            error!(Limit, "`{}` is nested deeper than the limit of {MAX_DEPTH} tables", arg.name).about(arg.name)
        );
    }
    let value = &arg.value;
    let read = match value {
        LuaValue::Boolean(truth) => Some(Value::Bool(*truth)),
        LuaValue::String(text) => Some(Value::Text(text.to_string_lossy().into())),
        LuaValue::Table(table) if arg.is_list() || table.is_empty() => {
            Some(Value::List(arg.items()?.map(|item| read(call, &item, depth + 1)).collect::<Result<_>>()?))
        }
        LuaValue::Table(_) => {
            let fields = entries(call, arg, depth)?;
            let may_be_material = fields.iter().all(|(name, _)| material::FIELDS.contains(&&**name));
            Some(Value::Table(fields, may_be_material.then(|| material::read(call, arg).ok().map(Box::new)).flatten()))
        }
        LuaValue::UserData(_) => object(value)?,
        _ => number_of(value).map(Value::Number),
    };
    read.ok_or_else(|| arg.wrong("a value that a shader can hold"))
}

fn object(value: &LuaValue) -> Result<Option<Value>> {
    if let Some(framebuffer) = peek::<Rc<Framebuffer>>(value) {
        return framebuffer.first_color().map(|texture| Some(Value::Texture(texture)));
    }
    Ok(None
        .or_else(|| peek(value).map(Value::Vector))
        .or_else(|| peek(value).map(Value::Mat4))
        .or_else(|| peek(value).map(Value::Texture))
        .or_else(|| peek(value).map(Value::Mat3))
        .or_else(|| peek(value).map(Value::Buffer))
        .or_else(|| peek(value).map(|turn: DQuat| Value::Vector(Vector::new(&turn.to_array()))))
        .or_else(|| peek(value).map(|light: Rc<RefCell<Light>>| Value::Light(Box::new(*light.borrow())))))
}
