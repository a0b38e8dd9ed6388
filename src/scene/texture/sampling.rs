//! How a texture is filtered and wrapped: what a script asks for, and the defaults.

use crate::diagnostic::{Result, error};
use crate::gpu::{Compare, Filter, Sampling, Shape, TextureKind, Wrap};
use crate::words::Word;

#[derive(Clone, Debug, Default)]
pub struct SamplingSpec {
    pub minify: Option<Filter>,
    pub magnify: Option<Filter>,
    pub between_levels: Option<Filter>,
    pub wrap: Option<[Wrap; 3]>,
    pub mipmaps: Option<bool>,
    pub anisotropy: Option<f32>,
    pub border: Option<[f64; 4]>,
    pub compare: Option<Compare>,
}

impl SamplingSpec {
    /// The sampling for `shape`, whose levels are set to suit it.
    pub fn resolve(&self, shape: &mut Shape, default_wrap: Wrap, default_mipmaps: bool) -> Result<Sampling> {
        let (format, is_rect) = (shape.format, shape.kind == TextureKind::Rect);
        let filter = if format.is_integer() { Filter::Nearest } else { Filter::Linear };
        let (minify, magnify) = (self.minify.unwrap_or(filter), self.magnify.unwrap_or(filter));
        if format.is_integer() && [minify, magnify, self.between_levels.unwrap_or(filter)].contains(&Filter::Linear) {
            return Err(error!(BadValue, "the integer format {} cannot have a `linear` filter", format.name)
                .about("filter")
                .hint("use `filter = \"nearest\"`, or leave it out"));
        }
        if self.compare.is_some() && !format.has_depth() {
            return Err(
                error!(BadValue, "`compare` needs a depth format, but this one is {}", format.name).about("compare")
            );
        }
        let default_wrap = if is_rect { Wrap::Clamp } else { default_wrap };
        let wrap = self.wrap.unwrap_or([if self.border.is_some() { Wrap::Border } else { default_wrap }; 3]);
        if is_rect && wrap.iter().any(|wrap| matches!(wrap, Wrap::Repeat | Wrap::Mirror)) {
            return Err(
                error!(BadValue, "a rect texture cannot repeat; its `wrap` is `clamp` or `border`").about("wrap")
            );
        }
        let can_have_levels = !is_rect && shape.kind != TextureKind::Buffer;
        let mipmaps = self.mipmaps.unwrap_or((default_mipmaps || self.between_levels.is_some()) && can_have_levels);
        if mipmaps && !can_have_levels {
            return Err(error!(BadValue, "a {} texture cannot have mipmaps", shape.kind.word()).about("mipmaps"));
        }
        shape.levels = if mipmaps { shape.full_levels() } else { 1 };
        Ok(Sampling {
            minify,
            magnify,
            mipmap: mipmaps.then_some(self.between_levels.unwrap_or(minify)),
            wrap,
            // Outside a shadow map, nothing should be in shadow.
            border: self.border.unwrap_or(if format.has_depth() { [1.0; 4] } else { [0.0; 4] }),
            is_integer: format.is_integer(),
            anisotropy: if format.is_integer() { 1.0 } else { self.anisotropy.unwrap_or(1.0) },
            compare: self.compare,
        })
    }
}
