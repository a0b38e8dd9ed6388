//! What draws fall back on when they are given nothing.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use glam::Vec2;

use crate::asset::pattern::Pattern;
use crate::asset::shape;
use crate::diagnostic::Result;
use crate::gpu::{Filter, Format, Gpu, Sampling, Shape, TextureKind, Wrap};
use crate::scene::{Camera, Data, Framebuffer, Mesh, SamplingSpec, Scene, Texture, TextureSpec};

pub struct Stock {
    pub camera: Rc<RefCell<Camera>>,
    /// From -1 to 1 in x and y.
    pub quad: Rc<Mesh>,
    pub white: Rc<Texture>,
    pub flat_normal: Rc<Texture>,
    /// Each is made when it is first needed.
    patterns: RefCell<HashMap<(Pattern, TextureKind), Rc<Texture>>>,
    /// The targets of the last steps of a picture, by program and format.
    pub finished: RefCell<HashMap<(&'static str, &'static str), Rc<Framebuffer>>>,
}

impl Stock {
    pub fn new(gpu: &Rc<Gpu>) -> Result<Self> {
        let texel = |format, values: [f64; 4]| -> Result<Rc<Texture>> {
            let texture =
                Texture::allocate(gpu, Shape::flat(format, [1, 1]), Sampling::plain(Filter::Nearest, Wrap::Repeat))?;
            texture.update(Data::Numbers { values: values.to_vec(), width: None })?;
            Ok(Rc::new(texture))
        };
        Ok(Self {
            camera: Rc::default(),
            quad: Mesh::from_model(gpu, &shape::quad(Vec2::splat(2.0), [1, 1]), Vec::new())?,
            white: texel(Format::RGBA8, [1.0; 4])?,
            // Eight bits cannot hold one half exactly.
            flat_normal: texel(Format::RGBA32F, [0.5, 0.5, 1.0, 1.0])?,
            patterns: RefCell::default(),
            finished: RefCell::default(),
        })
    }
}

impl Scene {
    /// `None` for a kind of texture that has no such picture.
    pub(in crate::scene) fn pattern(&self, pattern: Pattern, kind: TextureKind) -> Result<Option<Rc<Texture>>> {
        if let Some(known) = self.stock.patterns.borrow().get(&(pattern, kind)) {
            return Ok(Some(known.clone()));
        }
        let side = pattern.side(kind == TextureKind::D3);
        let (size, texels) = match kind {
            TextureKind::D1 => (vec![side], [side, 1, 1]),
            TextureKind::D2 | TextureKind::Rect => (vec![side; 2], [side, side, 1]),
            TextureKind::D2Array => (vec![side, side, 1], [side, side, 1]),
            TextureKind::D3 => (vec![side; 3], [side; 3]),
            TextureKind::Cube => (vec![side; 2], [side, side, 6]),
            _ => return Ok(None),
        };
        let filter = (pattern == Pattern::Checker).then_some(Filter::Nearest);
        let sampling = SamplingSpec { minify: filter, magnify: filter, ..SamplingSpec::default() };
        let data = Some(Data::Bytes(pattern.bytes(texels)));
        let texture =
            self.texture(TextureSpec { kind: Some(kind), size: Some(size), data, sampling, ..TextureSpec::default() })?;
        self.stock.patterns.borrow_mut().insert((pattern, kind), texture.clone());
        Ok(Some(texture))
    }
}
