//! Labels.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use glam::{DVec2, DVec4};

use super::{Data, Options, Program, Scene, Texture, Value};
use crate::asset::font;
use crate::diagnostic::Result;
use crate::gpu::{BlendPreset, Filter, Format, Sampling, Shape, Wrap};
use crate::words::words;

/// A counter makes a new label every frame, so the store is emptied when it reaches this.
const MAX_LABELS: usize = 256;

words! {
    Align { Left "left", Center "center", Right "right" }
}

pub struct TextStyle {
    /// In pixels, from the bottom left of the viewport.
    pub position: DVec2,
    /// The height of a line, in pixels.
    pub size: f32,
    pub color: DVec4,
    pub align: Align,
}

impl Default for TextStyle {
    fn default() -> Self {
        Self { position: DVec2::ZERO, size: 16.0, color: DVec4::ONE, align: Align::Left }
    }
}

#[derive(Default)]
pub struct Labels {
    program: OnceCell<Rc<Program>>,
    textures: RefCell<HashMap<(String, u32), Rc<Texture>>>,
}

impl Scene {
    /// Draws `text` over the current pass's target, and gives its size in pixels.
    pub fn text(&self, text: &str, style: &TextStyle) -> Result<[u32; 2]> {
        let Options { target, viewport, scissor, .. } = self.inherited();
        let density = target.as_ref().unwrap_or(&self.screen).density;
        // The size is that of the plain label, so that a script lays out the same under `--supersample`.
        let size = self.label(text, style.size)?.shape().flat_size();
        let label = self.label(text, style.size * density as f32)?;
        let [width, height] = label.shape().flat_size().map(f64::from);
        let shift = f64::from(size[0]) * [0.0, 0.5, 1.0][style.align as usize];
        let corner = (style.position - DVec2::X * shift).round() * f64::from(density);
        let area = DVec4::new(corner.x, corner.y, width, height);
        let program = match self.labels.program.get() {
            Some(program) => program.clone(),
            None => self.internal_program("text")?,
        };
        let program = Some(self.labels.program.get_or_init(|| program).clone());
        let mut options = Options {
            program,
            target,
            viewport,
            scissor,
            blend: Some(BlendPreset::Alpha.into()),
            ..Options::default()
        };
        options.own.uniforms = vec![
            ("render_area".into(), Value::Vector(area.into())),
            ("render_ink".into(), Value::Vector(style.color.into())),
            ("render_label".into(), Value::Texture(label)),
        ];
        self.draw(options).map(|_| size)
    }

    fn label(&self, text: &str, size: f32) -> Result<Rc<Texture>> {
        let key = (text.to_owned(), size.to_bits());
        let mut textures = self.labels.textures.borrow_mut();
        if let Some(known) = textures.get(&key) {
            return Ok(known.clone());
        }
        if textures.len() >= MAX_LABELS {
            textures.clear();
        }
        let label = font::draw_label(text, size, self.gpu.caps.max_size)?;
        let texture = Texture::allocate(
            &self.gpu,
            Shape::flat(Format::R8, label.size),
            Sampling::plain(Filter::Nearest, Wrap::Clamp),
        )?;
        texture.update(Data::Bytes(label.coverage))?;
        Ok(textures.entry(key).or_insert(Rc::new(texture)).clone())
    }
}
