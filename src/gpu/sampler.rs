//! How textures are sampled. This lives in sampler objects, so that one texture can be read in two ways at once.

use glow::HasContext;

use super::{Compare, Gpu, Opaque, Texture, created};
use crate::diagnostic::Result;
use crate::words::words;

words! {
    Filter { Nearest "nearest" = glow::NEAREST, Linear "linear" = glow::LINEAR }
}

words! {
    Wrap {
        Repeat "repeat" = glow::REPEAT, Mirror "mirror" = glow::MIRRORED_REPEAT, Clamp "clamp" = glow::CLAMP_TO_EDGE,
        Border "border" = glow::CLAMP_TO_BORDER,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    pub minify: Filter,
    pub magnify: Filter,
    /// The filter between mip levels, if they are used.
    pub mipmap: Option<Filter>,
    pub wrap: [Wrap; 3],
    pub border: [f64; 4],
    /// Whether the format, and so the border, holds integers.
    pub is_integer: bool,
    pub anisotropy: f32,
    pub compare: Option<Compare>,
}

impl Sampling {
    pub fn plain(filter: Filter, wrap: Wrap) -> Self {
        Self {
            minify: filter,
            magnify: filter,
            mipmap: None,
            wrap: [wrap; 3],
            border: [0.0; 4],
            is_integer: false,
            anisotropy: 1.0,
            compare: None,
        }
    }
}

impl Texture {
    /// Binds the first `levels` levels to `unit`; with `stencil`, the stencil of a depth and stencil texture.
    pub fn bind(&self, unit: u32, sampling: &Sampling, levels: u32, stencil: bool) -> Result<()> {
        let sampler = self.gpu.sampler(sampling)?;
        unsafe { self.gpu.gl.active_texture(glow::TEXTURE0 + unit) };
        unsafe { self.bound().bind_sampler(unit, Some(sampler)) };
        self.expose(levels, stencil);
        Ok(())
    }

    /// Whether a depth fills green and blue as well as red. It lasts until it is set again.
    pub fn show_depth_as_grey(&self, is_grey: bool) {
        if self.shape.format.has_depth() && self.shape.samples == 1 && self.is_grey.replace(is_grey) != is_grey {
            for (name, own) in [(glow::TEXTURE_SWIZZLE_G, glow::GREEN), (glow::TEXTURE_SWIZZLE_B, glow::BLUE)] {
                unsafe {
                    self.bound().tex_parameter_i32(self.target(), name, if is_grey { glow::RED } else { own } as i32)
                };
            }
        }
    }
}

impl Gpu {
    /// Leaves a sampler with no texture, so that it reads black and not what an earlier draw bound.
    pub fn unbind_texture(&self, unit: u32, sampler: Opaque) {
        unsafe {
            self.gl.active_texture(glow::TEXTURE0 + unit);
            self.gl.bind_texture(sampler.kind.target(sampler.multisampled), None);
            self.gl.bind_sampler(unit, None);
        }
    }

    fn sampler(&self, sampling: &Sampling) -> Result<glow::Sampler> {
        let mut samplers = self.samplers.borrow_mut();
        if let Some((_, sampler)) = samplers.iter().find(|(known, _)| known == sampling) {
            return Ok(*sampler);
        }
        let sampler = created(unsafe { self.gl.create_sampler() })?;
        let set = |name, value: u32| unsafe { self.gl.sampler_parameter_i32(sampler, name, value as i32) };
        let minify = match (sampling.minify, sampling.mipmap) {
            (filter, None) => filter as u32,
            (Filter::Nearest, Some(Filter::Nearest)) => glow::NEAREST_MIPMAP_NEAREST,
            (Filter::Nearest, Some(Filter::Linear)) => glow::NEAREST_MIPMAP_LINEAR,
            (Filter::Linear, Some(Filter::Nearest)) => glow::LINEAR_MIPMAP_NEAREST,
            (Filter::Linear, Some(Filter::Linear)) => glow::LINEAR_MIPMAP_LINEAR,
        };
        set(glow::TEXTURE_MIN_FILTER, minify);
        set(glow::TEXTURE_MAG_FILTER, sampling.magnify as u32);
        for (axis, wrap) in
            [glow::TEXTURE_WRAP_S, glow::TEXTURE_WRAP_T, glow::TEXTURE_WRAP_R].into_iter().zip(sampling.wrap)
        {
            set(axis, wrap as u32);
        }
        if let Some(compare) = sampling.compare {
            set(glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE);
            set(glow::TEXTURE_COMPARE_FUNC, compare as u32);
        }
        let anisotropy = sampling.anisotropy.min(self.caps.max_anisotropy);
        if anisotropy > 1.0 {
            unsafe { self.gl.sampler_parameter_f32(sampler, glow::TEXTURE_MAX_ANISOTROPY, anisotropy) };
        }
        if sampling.is_integer {
            let border = sampling.border.map(|channel| channel as i64 as u32);
            unsafe { self.extra.sampler_parameter_u32(sampler.0.get(), glow::TEXTURE_BORDER_COLOR, border.as_ptr()) };
        } else {
            let border = sampling.border.map(|channel| channel as f32);
            unsafe { self.gl.sampler_parameter_f32_slice(sampler, glow::TEXTURE_BORDER_COLOR, &border) };
        }
        samplers.push((*sampling, sampler));
        Ok(sampler)
    }
}
