//! `render.param`.

use mlua::Value as LuaValue;

use super::arg::Arg;
use super::call::Call;
use super::{data, uniforms};
use crate::diagnostic::Result;
use crate::scene::{Control, Value};

pub fn read(call: &Call) -> Result<LuaValue> {
    let (name, default) = (call.arg(0, "the param's name").text()?, call.arg(1, "the param's default"));
    let mut fields = call.arg(2, "render.param").options()?;
    let control = Control {
        min: fields.read("min", Arg::number)?,
        max: fields.read("max", Arg::number)?,
        step: fields.read("step", Arg::positive)?,
        is_integer: default.value.is_integer(),
        choices: fields
            .read("choices", |choices| choices.items()?.map(|choice| uniforms::read_one(call, &choice)).collect())?,
        is_color: fields.read("color", Arg::boolean)?.unwrap_or(false),
    };
    fields.finish()?;
    match call.scene.param(&name, &uniforms::read_one(call, &default)?, &control)? {
        Value::Number(number) if default.value.is_integer() => Ok(data::plain_number(number)),
        Value::Number(number) => Ok(LuaValue::Number(number)),
        Value::Bool(truth) => Ok(LuaValue::Boolean(truth)),
        Value::Text(text) => call.give(&*text),
        Value::Vector(vector) => call.wrap(vector),
        _ => Ok(default.value),
    }
}
