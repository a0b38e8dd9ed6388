//! Bulk data between Lua and meshes, textures and buffers.

use mlua::Value;

use super::arg::{Arg, number_of};
use super::call::Call;
use super::object::peek;
use crate::diagnostic::{Result, counted, error};
use crate::scene::{Data, Vector};

/// A flat list, a list of vectors or matrices of one size, a byte string, or a buffer.
pub fn read(data: &Arg) -> Result<Data> {
    read_with(data, false)
}

/// As [`read`], but numbers and vectors may be mixed, as the members of a struct are.
pub fn read_mixed(data: &Arg) -> Result<Data> {
    read_with(data, true)
}

fn read_with(data: &Arg, may_mix: bool) -> Result<Data> {
    match &data.value {
        Value::String(bytes) => return Ok(Data::Bytes(bytes.as_bytes().to_vec())),
        Value::Table(_) => {}
        other => return peek(other).map(Data::Buffer).ok_or_else(|| data.wrong("a list, a byte string or a buffer")),
    }
    let items = data.items()?;
    let (mut values, mut first_width, mut is_mixed) = (Vec::with_capacity(items.len()), None, false);
    for (index, item) in items.enumerate() {
        let before = values.len();
        item.flatten_into(&mut values)
            .map_err(|failure| failure.note(format!("that is in item {} of the list", index + 1)))?;
        let width = number_of(&item.value).is_none().then_some(values.len() - before);
        let first = *first_width.get_or_insert(width);
        is_mixed |= width != first;
        if (is_mixed && !may_mix) || width == Some(0) {
            let [own, first] = [width, first].map(|width| {
                width.map_or("one number".to_owned(), |width| format!("a list of {}", counted(width, "number")))
            });
            let but = if index == 0 { String::new() } else { format!(", but item 1 is {first}") };
            return Err(error!(BadValue, "item {} of `{}` is {own}{but}", index + 1, data.name).about(data.name));
        }
    }
    Ok(Data::Numbers { values, width: first_width.flatten().filter(|_| !is_mixed) })
}

/// A whole number as a Lua integer, so that it prints without a point and can index a string.
pub fn plain_number(number: f64) -> Value {
    if number.fract() == 0.0 && number.abs() < 9e15 { Value::Integer(number as i64) } else { Value::Number(number) }
}

/// A list of numbers, of vectors, or of lists where `width` is above four.
pub fn grouped(call: &Call, numbers: &[f64], width: usize) -> Result<Value> {
    call.list(numbers.chunks(width).map(|group| match group {
        [number] => Ok(Value::Number(*number)),
        _ if width <= 4 => call.wrap(Vector::new(group)),
        _ => call.give(group.to_vec()),
    }))
}
