//! What draws fall back on when they are given nothing.

use std::cell::RefCell;
use std::rc::Rc;

use glam::Vec2;

use crate::asset::shape;
use crate::diagnostic::Result;
use crate::gpu::{Filter, Format, Gpu, Sampling, Shape, Wrap};
use crate::scene::{Camera, Data, Framebuffer, Mesh, Texture};

pub struct Stock {
    pub camera: Rc<RefCell<Camera>>,
    /// From -1 to 1 in x and y.
    pub quad: Rc<Mesh>,
    pub white: Rc<Texture>,
    pub flat_normal: Rc<Texture>,
    pub checker: Rc<Texture>,
    /// The screen in sRGB, where its own format cannot hold that.
    pub encoded_screen: RefCell<Option<Rc<Framebuffer>>>,
}

impl Stock {
    pub fn new(gpu: &Rc<Gpu>) -> Result<Self> {
        let texture = |format, side: u32, values: Vec<f64>| -> Result<Rc<Texture>> {
            let texture =
                Texture::allocate(gpu, Shape::flat(format, [side; 2]), Sampling::plain(Filter::Nearest, Wrap::Repeat))?;
            texture.update(Data::Numbers { values, width: None })?;
            Ok(Rc::new(texture))
        };
        let square = |index: u32| {
            if (index + index / 8).is_multiple_of(2) { [0.4, 0.4, 0.4, 1.0] } else { [0.8, 0.8, 0.8, 1.0] }
        };
        Ok(Self {
            camera: Rc::default(),
            quad: Mesh::from_model(gpu, &shape::quad(Vec2::splat(2.0), [1, 1]), Vec::new())?,
            white: texture(Format::RGBA8, 1, vec![1.0; 4])?,
            // Eight bits cannot hold one half exactly.
            flat_normal: texture(Format::RGBA32F, 1, vec![0.5, 0.5, 1.0, 1.0])?,
            checker: texture(Format::RGBA8, 8, (0..64).flat_map(square).collect())?,
            encoded_screen: RefCell::default(),
        })
    }
}
