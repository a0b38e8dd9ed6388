//! `render.texture`.

use std::rc::Rc;

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::data;
use super::fields::Fields;
use super::object::{Method, Object, peek};
use crate::diagnostic::Result;
use crate::gpu::{Compare, Format, Wrap};
use crate::scene::{Framebuffer, SamplingSpec, Texture, TextureSpec, Vector};
use crate::words::Word;

pub fn create(call: &Call) -> Result<Value> {
    let (first, mut spec) = (call.arg(0, "render.texture"), TextureSpec::default());
    let mut fields = match first.value {
        Value::String(_) => {
            spec.files.push(call.path(&first)?);
            call.arg(1, first.name).options()?
        }
        Value::Table(_) => {
            let mut fields = first.fields()?;
            spec.size = fields.read("size", |size| size.parts(Arg::size))?;
            spec.data = fields.read("data", data::read)?;
            fields.set("files", &mut spec.files, |files| files.one_or_list(|file| call.path(file)))?;
            spec.samples = fields.read("samples", Arg::size)?;
            fields
        }
        _ => return Err(first.wrong("a path, or a table with a `size`")),
    };
    spec.kind = fields.read("kind", Arg::word)?;
    spec.format = fields.read("format", format)?;
    fields.set("srgb", &mut spec.srgb, Arg::boolean)?;
    spec.flip = fields.read("flip", Arg::boolean)?;
    spec.sampling = sampling(&mut fields)?;
    fields.finish()?;
    let texture = call.scene.texture(spec)?;
    call.host.count_memory(texture.memory())?;
    call.wrap(texture)
}

/// A texture, or a framebuffer, which stands for its first attachment.
pub fn read(texture: &Arg) -> Result<Rc<Texture>> {
    peek::<Rc<Framebuffer>>(&texture.value).map_or_else(|| texture.object(), |framebuffer| framebuffer.first_color())
}

/// As [`read`], or the path of an image.
pub fn read_or_load(call: &Call, texture: &Arg) -> Result<Rc<Texture>> {
    if !texture.value.is_string() {
        return read(texture);
    }
    let path = call.path(texture)?;
    if let Some(known) = call.host.images.borrow().get(&path) {
        return Ok(known.clone());
    }
    let loaded = call.scene.load_texture(&path)?;
    call.host.images.borrow_mut().insert(path, loaded.clone());
    Ok(loaded)
}

pub fn format(name: &Arg) -> Result<Format> {
    Format::named(&name.text()?)
}

pub fn sampling(fields: &mut Fields) -> Result<SamplingSpec> {
    let mut spec = SamplingSpec::default();
    match fields.take("filter")? {
        Some(each) if each.value.is_table() => {
            let mut each = each.fields()?;
            (spec.minify, spec.magnify) = (each.read("min", Arg::word)?, each.read("mag", Arg::word)?);
            spec.between_levels = each.read("mip", Arg::word)?;
            each.finish()?;
        }
        Some(both) => [spec.minify, spec.magnify] = [Some(both.word()?); 2],
        None => {}
    }
    spec.wrap = fields.read("wrap", |wrap| match wrap.one_or_list(Arg::word::<Wrap>)?[..] {
        [all] => Ok([all; 3]),
        [s, t] => Ok([s, t, t]),
        [s, t, r] => Ok([s, t, r]),
        _ => Err(wrap.wrong("a word, or one for each axis")),
    })?;
    spec.mipmaps = fields.read("mipmaps", Arg::boolean)?;
    spec.anisotropy = fields
        .read("anisotropy", |most| most.number_where("a number from 1 up", |most| most >= 1.0))?
        .map(|most| most as f32);
    spec.border =
        fields.read("border", |color| color.number().map(|all| [all; 4]).or_else(|_| color.color().map(Into::into)))?;
    fields.switch("compare", &mut spec.compare, |test| {
        if test.value == Value::Boolean(true) { Ok(Compare::LessEqual) } else { test.word() }
    })?;
    Ok(spec)
}

/// The x, y and layer of a `:read`. A fraction lies inside a pixel, as in `gl_FragCoord`.
pub fn position(call: &Call) -> Result<[i64; 3]> {
    let (x, y) = (call.arg(1, "x").number()?, call.arg(2, "y").optional(Arg::number)?.unwrap_or(0.0));
    Ok([x.floor() as i64, y.floor() as i64, call.arg(3, "layer").optional(Arg::integer)?.unwrap_or(0).into()])
}

pub fn texel(call: &Call, format: Format, texel: [f64; 4]) -> Result<Value> {
    if format.is_integer() { call.give(texel.map(|value| value as i64)) } else { call.wrap(Vector::new(&texel)) }
}

/// A size as a vector, so that it has `.x` as well as `[1]`, and can be reckoned with.
pub fn size(call: &Call, size: &[u32]) -> Result<Value> {
    call.wrap(Vector { is_whole: true, ..Vector::new(&size.iter().copied().map(f64::from).collect::<Vec<_>>()) })
}

impl Object for Rc<Texture> {
    const NAME: &'static str = "texture";
    const FIELDS: &'static [&'static str] = &["size", "kind", "format", "levels"];
    const METHODS: &'static [Method<Self>] = &[
        ("read", |texture, call| {
            let level = call.arg(4, "level").optional(Arg::count)?.unwrap_or(0);
            texel(call, texture.shape().format, texture.read(position(call)?, level)?)
        }),
        ("update", |texture, call| texture.update(data::read(&call.arg(1, "data"))?).map(|()| Value::Nil)),
    ];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        Ok(Some(match name {
            "size" => size(call, &self.size())?,
            "kind" => call.give(self.shape().kind.word())?,
            "format" => call.give(self.shape().format.name)?,
            "levels" => call.give(self.shape().levels)?,
            _ => return Ok(None),
        }))
    }

    fn equals(&self, other: &Self) -> bool {
        Rc::ptr_eq(self, other)
    }

    fn show(&self) -> String {
        let (shape, sides): (_, Vec<String>) = (self.shape(), self.size().iter().map(u32::to_string).collect());
        format!("{} texture, {}, {}", shape.kind.word(), sides.join("x"), shape.format.name)
    }
}
