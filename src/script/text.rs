//! `render.text`.

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::texture;
use crate::diagnostic::Result;
use crate::scene::TextStyle;

/// Gives the label's size.
pub fn draw(call: &Call) -> Result<Value> {
    let text = call.arg(0, "render.text");
    let text = match &text.value {
        Value::Integer(_) | Value::Number(_) | Value::UserData(_) => text.value.to_string()?,
        _ => text.text()?,
    };
    let (mut fields, mut style) = (call.arg(1, "render.text").options()?, TextStyle::default());
    fields.set("position", &mut style.position, |position| position.array("{x, y}", Arg::number).map(Into::into))?;
    fields.set("size", &mut style.size, |size| size.positive().map(|size| size as f32))?;
    fields.set("color", &mut style.color, Arg::color)?;
    fields.set("align", &mut style.align, Arg::word)?;
    fields.finish()?;
    call.mark_site();
    texture::size(call, &call.scene.text(&text, &style)?)
}
