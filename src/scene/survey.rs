//! The attachments of a scene's framebuffers, as pictures that a person can read.

use std::rc::{Rc, Weak};

use super::framebuffer::Attachment;
use super::{Scene, Texture};
use crate::diagnostic::{Result, error};
use crate::gpu::{self, Class, Format, Shape, TextureKind};

/// A cube's faces, or the first layers of an array.
const MAX_LAYERS: u32 = 6;
const NOT_A_NUMBER: [u8; 4] = [255, 0, 255, 255];

/// One layer of one attachment.
pub struct Plane {
    /// As `gbuffer.normal`.
    pub name: String,
    pub format: Format,
    pub size: [u32; 2],
    pub(super) texture: Rc<Texture>,
    pub(super) level: u32,
    layer: u32,
}

/// RGBA bytes, bottom row first.
pub struct Likeness {
    pub size: [u32; 2],
    pub pixels: Vec<u8>,
    /// The values that were stretched to fill the bytes, if any were.
    pub range: Option<[f64; 2]>,
}

impl Scene {
    /// A framebuffer's name alone stands for its first attachment.
    pub fn plane(&self, name: &str) -> Result<Plane> {
        let mut planes = self.planes_up_to(u32::MAX);
        let is_meant =
            |plane: &Plane| plane.name.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        match planes.iter().position(is_meant) {
            Some(index) => Ok(planes.swap_remove(index)),
            None => Err(error!(Usage, "the scene has no attachment `{name}`")
                .choices(name, "attachments", planes.iter().map(|plane| &plane.name))
                .hint("`render.framebuffer { name = ... }` names a framebuffer")),
        }
    }

    /// Those of the screen come first.
    pub fn planes(&self) -> Vec<Plane> {
        self.planes_up_to(MAX_LAYERS)
    }

    fn planes_up_to(&self, most_layers: u32) -> Vec<Plane> {
        let framebuffers = self.framebuffers.borrow();
        let mut planes: Vec<Plane> = Vec::new();
        let all: Vec<_> =
            [self.screen.clone()].into_iter().chain(framebuffers.iter().filter_map(Weak::upgrade)).collect();
        for (number, framebuffer) in all.iter().enumerate() {
            // A name is that of the latest framebuffer to have it.
            let is_taken = |name: &&str| {
                number > 0
                    && (*name == "screen" || all[number + 1..].iter().any(|later| later.name == framebuffer.name))
            };
            let owner = framebuffer.name.as_deref().filter(|name| !is_taken(name));
            let owner = owner.map_or_else(|| format!("framebuffer{number}"), str::to_owned);
            for (index, attachment) in framebuffer.attachments().enumerate() {
                let (shape, level) = (attachment.texture.shape(), attachment.level);
                let name = format!("{owner}.{}", framebuffer.attachment_name(index));
                let layers =
                    attachment.layer.map_or(0..shape.layers_at(level).min(most_layers), |layer| layer..layer + 1);
                let is_one = layers.len() == 1;
                planes.extend(layers.map(|layer| Plane {
                    name: if is_one { name.clone() } else { format!("{name}[{layer}]") },
                    format: shape.format,
                    size: attachment.size().map(|side| side / framebuffer.density),
                    texture: attachment.texture.clone(),
                    level,
                    layer,
                }));
            }
        }
        planes
    }
}

impl Plane {
    pub(super) fn is_in(&self, attachment: &Attachment) -> bool {
        Rc::ptr_eq(&attachment.texture, &self.texture)
            && attachment.level == self.level
            && attachment.layer.is_none_or(|layer| layer == self.layer)
    }

    /// What a shader would read at a pixel.
    pub fn read(&self, [x, y]: [u32; 2]) -> Result<[f64; 4]> {
        let (y, layer) =
            if self.texture.shape().kind == TextureKind::D1Array { (self.layer, 0) } else { (y, self.layer) };
        self.texture.read([x, y, layer].map(i64::from), self.level)
    }

    /// The one in the middle of a pixel.
    pub fn texel_of(&self, pixel: [u32; 2]) -> [u32; 2] {
        pixel.map(|index| index * self.texture.density() + self.texture.density() / 2)
    }

    /// The nearest stored values for a picture of `size`.
    pub(super) fn texels(&self, scene: &Scene, size: [u32; 2]) -> Result<Vec<[f64; 4]>> {
        let copy = gpu::Texture::new(&scene.gpu, Shape::flat(self.format, size))?;
        self.texture.current()?.copy_plane_to(self.level, self.layer, &copy)?;
        copy.read_all()
    }

    /// At most `side` pixels wide and high.
    pub fn likeness(&self, scene: &Scene, side: u32) -> Result<Likeness> {
        let factor = (f64::from(side) / f64::from(self.size[0].max(self.size[1]))).min(1.0);
        let size = self.size.map(|side| ((f64::from(side) * factor).round() as u32).max(1));
        let texels = self.texels(scene, size)?;
        let range = self.range_of(&texels);
        let [low, high] = range.unwrap_or([0.0, 1.0]);
        let level = |value: f64| ((value - low) / (high - low).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let byte = |level: f64| (level * 255.0).round() as u8;
        let grey = |level: f64| [byte(level), byte(level), byte(level), 255];
        let pixel = |texel: &[f64; 4]| match self.format {
            _ if texel.iter().any(|value| !value.is_finite()) => NOT_A_NUMBER,
            format if format.has_depth() && texel[0] >= 1.0 => grey(0.0),
            format if format.has_depth() => grey(1.0 - 0.8 * level(texel[0])),
            format if format.channels == 1 => grey(level(texel[0])),
            format => [0, 1, 2, 3].map(|at| {
                if at == 3 {
                    255
                } else if at < format.channels {
                    byte(level(texel[at]))
                } else {
                    0
                }
            }),
        };
        Ok(Likeness { size, pixels: texels.iter().flat_map(pixel).collect(), range })
    }

    /// Depths crowd near 1, so theirs is that of what was drawn. Colours keep their look while they fit 0 to 1.
    fn range_of(&self, texels: &[[f64; 4]]) -> Option<[f64; 2]> {
        let (format, channels) = (self.format, self.format.channels.min(3));
        let values = texels.iter().flat_map(|texel| &texel[..if format.is_color() { channels } else { 1 }]);
        let values = values.filter(|value| value.is_finite() && !(format.has_depth() && **value >= 1.0));
        let [low, high] = values.map(|&value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        match format.class {
            Class::Depth | Class::DepthStencil => Some([low, high]),
            Class::Int | Class::Uint | Class::Stencil => Some([low.min(0.0), high]),
            _ => (low < 0.0 || high > 1.0).then_some([low.min(0.0), high.max(1.0)]),
        }
    }
}
