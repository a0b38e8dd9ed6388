//! The globals `vec2`, `vec3`, `vec4`, `mat3`, `mat4` and `quat`: immutable values in double precision.

mod bare;
mod matrix;
mod quaternion;
mod vector;

use glam::DVec3;
use mlua::{Lua, Value};

use super::arg::{Arg, describe};
use super::call::{Call, function};
use crate::diagnostic::{Diagnostic, Result, counted, error};

type Constructor = (&'static str, fn(&Call) -> Result<Value>);

pub fn install(lua: &Lua) -> Result<()> {
    for (name, length) in [("vec2", 2), ("vec3", 3), ("vec4", 4)] {
        lua.globals().set(name, function(lua, move |call| vector::create(call, name, length))?)?;
    }
    install_type(lua, ("mat3", matrix::create_mat3), &[])?;
    install_type(lua, ("mat4", matrix::create_mat4), matrix::CONSTRUCTORS)?;
    bare::install(lua, &lua.globals().get("mat4")?)?;
    install_type(lua, ("quat", quaternion::create), quaternion::CONSTRUCTORS)
}

/// A table of named constructors that can be called itself. In that call, argument 0 is the table.
fn install_type(lua: &Lua, (name, create): Constructor, named: &'static [Constructor]) -> Result<()> {
    let table = lua.create_table()?;
    for &(name, constructor) in named {
        table.set(name, function(lua, constructor)?)?;
    }
    let unknown = function(lua, move |call| -> Result<()> {
        let wanted = call.arg(1, name).text()?;
        Err(error!(UnknownOption, "`{name}` has no `{wanted}`").choices(
            &wanted,
            "constructors",
            named.iter().map(|(name, _)| name),
        ))
    })?;
    table.set_metatable(Some(lua.create_table_from([("__call", function(lua, create)?), ("__index", unknown)])?))?;
    Ok(lua.globals().set(name, table)?)
}

/// All the numbers in the arguments from `first` on.
fn numbers_from(call: &Call, first: usize, name: &str) -> Result<Vec<f64>> {
    let mut numbers = Vec::with_capacity(16);
    call.rest(first, name).try_for_each(|arg| arg.flatten_into(&mut numbers)).map(|()| numbers)
}

fn wrong_count(name: &str, needs: &str, numbers: &[f64]) -> Diagnostic {
    error!(BadValue, "`{name}` needs {needs}, but is given {}", counted(numbers.len(), "number")).about(name)
}

/// A vec3, or its three numbers one by one.
fn vec3_from(call: &Call, first: usize, name: &str) -> Result<DVec3> {
    let numbers = numbers_from(call, first, name)?;
    <[f64; 3]>::try_from(&numbers[..])
        .map(DVec3::from)
        .map_err(|_| wrong_count(name, "a vec3 or three numbers", &numbers))
}

/// The angle and the unit axis of a rotation.
fn angle_and_axis(call: &Call) -> Result<(f64, DVec3)> {
    let angle = call.arg(0, "angle").any_number()?;
    let axis = vec3_from(call, 1, "axis")?
        .try_normalize()
        .ok_or_else(|| error!(BadValue, "the axis of a rotation has no direction"))?;
    Ok((angle, axis))
}

fn operands(call: &Call) -> [Arg<'static>; 2] {
    [call.arg(0, "operand"), call.arg(1, "operand")]
}

fn no_operator(sign: &str, [left, right]: &[Arg; 2]) -> Diagnostic {
    error!(BadValue, "`{sign}` does not work on {} and {}", describe(&left.value), describe(&right.value))
}

fn immutable(value: &Arg, what: &str) -> Diagnostic {
    error!(BadValue, "a {what} cannot be changed")
        .about(value.name)
        .hint("make a new one, as in `v = vec3(1, v.y, v.z)`")
}

/// Item `index` of `length`, counted from 1. One past the end is nil, which is where `ipairs` stops.
fn item_of(index: i64, length: usize, item: impl FnOnce(usize) -> Result<Value>) -> Result<Value> {
    match usize::try_from(index) {
        Ok(index) if (1..=length).contains(&index) => item(index - 1),
        Ok(index) if index == length + 1 => Ok(Value::Nil),
        _ => Err(error!(OutOfRange, "there is no [{index}]: as in a Lua list, the index runs from 1 to {length}")),
    }
}

/// `name(1, 0.5)`, to seven digits: what a shader would get.
fn shown(name: &str, numbers: &[f64]) -> String {
    let short = |&number: &f64| match format!("{number:.6e}").parse().unwrap_or(number) {
        number if number.abs() < 1e-15 => "0".to_owned(),
        number if number.abs() < 1e-5 || number.abs() >= 1e15 => format!("{number:e}"),
        number => number.to_string(),
    };
    format!("{name}({})", numbers.iter().map(short).collect::<Vec<_>>().join(", "))
}
