//! `render.framebuffer`.

use std::rc::Rc;

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::object::{Method, Object, strict};
use super::texture;
use crate::diagnostic::{Result, error};
use crate::scene::{AttachmentSpec, Framebuffer, FramebufferSpec, SamplingSpec};

pub fn create(call: &Call) -> Result<Value> {
    let (mut fields, mut spec) = (call.arg(0, "render.framebuffer").options()?, FramebufferSpec::default());
    spec.name = fields.read("name", Arg::text)?.map(Into::into);
    spec.size = fields.read("size", |size| size.spread("{width, height}", Arg::size))?;
    spec.scale = fields.read("scale", Arg::positive)?;
    spec.samples = fields.read("samples", Arg::count)?.map(|samples| samples.max(1));
    fields.set("color", &mut spec.color, |all| {
        all.or_off(|all| all.one_or_list(attachment)).map(Option::unwrap_or_default)
    })?;
    fields.switch("depth", &mut spec.depth, attachment)?;
    fields.set("stencil", &mut spec.stencil, Arg::boolean)?;
    fields.set("history", &mut spec.history, Arg::boolean)?;
    fields.finish()?;
    if spec.name.as_deref() == Some("screen") {
        return Err(error!(BadValue, "the name `screen` is the screen's own").about("name"));
    }
    let framebuffer = call.scene.framebuffer(spec)?;
    call.host.count_memory(framebuffer.memory())?;
    call.wrap(framebuffer)
}

fn attachment(entry: &Arg) -> Result<AttachmentSpec> {
    let mut fields = match entry.value {
        Value::Boolean(true) => return Ok(AttachmentSpec::default()),
        Value::String(_) => {
            return Ok(AttachmentSpec::New {
                name: None,
                format: Some(texture::format(entry)?),
                sampling: SamplingSpec::default(),
            });
        }
        Value::Table(_) => entry.fields()?,
        _ => {
            return Ok(AttachmentSpec::Existing {
                name: None,
                texture: texture::read(entry)?,
                layer: None,
                level: None,
            });
        }
    };
    let name = fields.read("name", Arg::text)?.map(Into::into);
    let spec = match fields.take("texture")?.or_else(|| fields.take_item("texture")) {
        Some(texture) => {
            let (layer, level) = (fields.read("layer", Arg::count)?, fields.read("level", Arg::count)?);
            AttachmentSpec::Existing { name, texture: texture::read(&texture)?, layer, level }
        }
        None => AttachmentSpec::New {
            name,
            format: fields.read("format", texture::format)?,
            sampling: texture::sampling(&mut fields)?,
        },
    };
    fields.finish().map(|()| spec)
}

/// By number and by name.
fn colors(framebuffer: &Framebuffer, call: &Call) -> Result<Value> {
    let colors = call.lua.create_table()?;
    for color in &framebuffer.colors {
        let texture = call.wrap(color.texture.clone())?;
        color.name.iter().try_for_each(|name| colors.raw_set(&**name, &texture))?;
        colors.raw_push(texture)?;
    }
    strict(call, colors, format!("the `color` of {}", framebuffer.describe()))
}

impl Object for Rc<Framebuffer> {
    const NAME: &'static str = "framebuffer";
    const FIELDS: &'static [&'static str] = &["color", "depth", "size", "name", "samples"];
    const METHODS: &'static [Method<Self>] = &[("read", |framebuffer, call| {
        let first = framebuffer.first()?;
        texture::texel(call, first.texture.shape().format, first.read(texture::position(call)?)?)
    })];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        Ok(Some(match name {
            "color" => colors(self, call)?,
            "depth" => self.depth().map_or(Ok(Value::Nil), |depth| call.wrap(depth.texture.clone()))?,
            "size" => texture::size(call, &self.output_size())?,
            "name" => call.give(self.name.as_deref())?,
            "samples" => call.give(self.samples())?,
            _ => return Ok(None),
        }))
    }

    fn equals(&self, other: &Self) -> bool {
        Rc::ptr_eq(self, other)
    }

    fn show(&self) -> String {
        self.describe().trim_start_matches("the ").to_owned()
    }
}
