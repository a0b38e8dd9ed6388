//! `render.buffer`.

use std::rc::Rc;

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::data;
use super::object::{Method, Object};
use crate::diagnostic::{Result, counted, error};
use crate::gpu::Scalar;
use crate::scene::{Buffer, Data};
use crate::words::Word;

pub fn create(call: &Call) -> Result<Value> {
    let mut fields = call.arg(0, "render.buffer").fields()?;
    let (data, scalar) = (fields.read("data", data::read_mixed)?, fields.read("type", Arg::word)?);
    let bytes = fields.read("bytes", |bytes| match &bytes.value {
        Value::String(_) => data::read(bytes),
        _ => Data::zeros(bytes.integer_in(0..=i64::MAX)? as usize),
    })?;
    fields.finish()?;
    let ((Some(data), None) | (None, Some(data))) = (data, bytes) else {
        return Err(error!(BadValue, "`render.buffer` needs either `data` or `bytes`")
            .hint("`bytes = 1024` makes one of zeros"));
    };
    let buffer = Buffer::new(&call.scene.gpu, data, scalar.unwrap_or(Scalar::F32))?;
    call.host.count_memory(buffer.size())?;
    call.wrap(buffer)
}

impl Object for Rc<Buffer> {
    const NAME: &'static str = "buffer";
    const FIELDS: &'static [&'static str] = &["size", "type"];
    const METHODS: &'static [Method<Self>] = &[
        ("read", read),
        ("update", |buffer, call| buffer.update(data::read_mixed(&call.arg(1, "data"))?).map(|()| Value::Nil)),
    ];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        match name {
            "size" => call.give(self.size()).map(Some),
            "type" => call.give(self.scalar.word()).map(Some),
            _ => Ok(None),
        }
    }

    fn equals(&self, other: &Self) -> bool {
        Rc::ptr_eq(self, other)
    }

    fn show(&self) -> String {
        format!("buffer of {}", counted(self.size(), "byte"))
    }
}

fn read(buffer: &Rc<Buffer>, call: &Call) -> Result<Value> {
    let wanted = call.arg(1, "type");
    if wanted.text().is_ok_and(|word| word == "bytes") {
        return call.give(call.lua.create_string(buffer.bytes())?);
    }
    let scalar = wanted.optional(Arg::word)?.unwrap_or(buffer.scalar);
    let number = if scalar.range().is_some() { data::plain_number } else { Value::Number };
    call.list(scalar.unpack(&buffer.bytes()).map(|value| Ok(number(value))))
}
