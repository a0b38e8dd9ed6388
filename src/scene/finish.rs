//! From an attachment to the picture that a window shows and a file holds.

use std::rc::Rc;

use super::{AttachmentSpec, Framebuffer, FramebufferSpec, Options, Plane, SamplingSpec, Scene, Texture, Value};
use crate::diagnostic::Result;
use crate::gpu::{Class, Format, TextureKind};

/// How a picture is to be finished.
#[derive(Clone, Copy, Default)]
pub struct Finish {
    pub keeps_alpha: bool,
    /// Whether the file holds light as it is, with no sRGB curve.
    pub is_linear: bool,
}

/// A finished picture.
pub enum Finished {
    /// A flat texture of colours, at the output's size.
    Texture(Rc<Texture>),
    /// What the driver cannot hand over as colours: RGBA, bottom row first.
    Values { size: [u32; 2], values: Vec<f32> },
}

impl Scene {
    /// The screen, as a window shows it.
    pub fn picture(&self) -> Result<Rc<Texture>> {
        self.finish_texture(self.screen.first_color()?, Finish::default())
    }

    pub fn finish(&self, plane: &Plane, finish: Finish) -> Result<Finished> {
        let format = plane.format;
        let is_flat_color = plane.texture.shape().kind == TextureKind::D2
            && plane.level == 0
            && format.is_color()
            && !format.is_integer();
        let finished = is_flat_color.then(|| self.finish_texture(plane.texture.clone(), finish)).transpose()?;
        let decodes = format.class == Class::Srgb && finish.is_linear;
        let texels = match finished {
            Some(texture) if format.channels > 1 && !decodes => return Ok(Finished::Texture(texture)),
            Some(texture) => texture.current()?.read_all()?,
            None => plane.texels(self, plane.size)?,
        };
        // In a file of whole numbers, a whole number is a level.
        let levels = if format.has_more_than_8_bits() { 65535.0 } else { 255.0 };
        let unit = if format.is_integer() && !finish.is_linear { levels } else { 1.0 };
        let color = |texel: [f64; 4]| {
            let alpha = if format.is_color() && format.channels == 4 { texel[3] / unit } else { 1.0 };
            let channel = |at: usize| texel[if format.channels == 1 || !format.is_color() { 0 } else { at }] / unit;
            let [red, green, blue] =
                [0, 1, 2].map(channel).map(|value| if decodes { super::texture::srgb_to_linear(value) } else { value });
            [red, green, blue, alpha].map(|value| value as f32)
        };
        Ok(Finished::Values { size: plane.size, values: texels.into_iter().flat_map(color).collect() })
    }

    fn finish_texture(&self, mut texture: Rc<Texture>, finish: Finish) -> Result<Rc<Texture>> {
        let (format, size, density) = (texture.shape().format, texture.output_size(), texture.density());
        // Only 8-bit formats encode sRGB as they are drawn to.
        let encodes = self.screen.holds(&texture)
            && self.settings.borrow().srgb
            && format.class != Class::Srgb
            && !finish.is_linear;
        if density > 1 {
            let uniforms = [
                ("render_large", Value::Texture(texture)),
                ("render_factor", Value::Number(density.into())),
                ("render_weighs_by_alpha", Value::Bool(finish.keeps_alpha)),
            ];
            texture = self.filter("shrink", format, size, &uniforms)?;
        }
        if encodes {
            self.filter("encode_srgb", Format::RGBA16, size, &[("render_linear", Value::Texture(texture))])
        } else {
            Ok(texture)
        }
    }

    /// The result lasts until the next call for the same program and format.
    fn filter(
        &self,
        program: &'static str,
        format: Format,
        size: [u32; 2],
        uniforms: &[(&str, Value)],
    ) -> Result<Rc<Texture>> {
        let mut targets = self.stock.finished.borrow_mut();
        let target = match targets.get(&(program, format.name)).filter(|target| target.size() == size) {
            Some(target) => target.clone(),
            None => {
                let color =
                    vec![AttachmentSpec::New { name: None, format: Some(format), sampling: SamplingSpec::default() }];
                let spec = FramebufferSpec { size: Some(size), color, depth: None, ..Default::default() };
                Rc::new(Framebuffer::new(&self.gpu, spec, size, 1, &mut Vec::new())?)
            }
        };
        targets.insert((program, format.name), target.clone());
        let mut options = Options {
            target: Some(target.clone()),
            program: Some(self.internal_program(program)?),
            ..Default::default()
        };
        options.own.uniforms.extend(uniforms.iter().map(|(name, value)| ((*name).into(), value.clone())));
        let examination = self.examine(None);
        let drawn = self.draw(options);
        self.examine(examination);
        drawn.and_then(|_| target.first_color())
    }
}
