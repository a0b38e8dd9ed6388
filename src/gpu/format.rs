//! Texture formats.

use glow::*;

use super::Scalar::{self, F16, F32, I8, I16, I32, U8, U16, U32};
use crate::diagnostic::{Result, error};

/// What a shader reads from a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// 0 to 1.
    Unorm,
    /// -1 to 1.
    Snorm,
    Srgb,
    Float,
    Int,
    Uint,
    Depth,
    DepthStencil,
    Stencil,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Texel {
    /// One number for each channel.
    Plain(Scalar),
    /// OpenGL's name for the packing, and its size in bytes.
    Packed(u32, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub name: &'static str,
    pub channels: usize,
    pub class: Class,
    pub(super) internal: u32,
    texel: Texel,
}

const fn plain(name: &'static str, internal: u32, channels: usize, class: Class, scalar: Scalar) -> Format {
    Format { name, channels, class, internal, texel: Texel::Plain(scalar) }
}

const fn packed(name: &'static str, internal: u32, channels: usize, class: Class, packing: u32, size: usize) -> Format {
    Format { name, channels, class, internal, texel: Texel::Packed(packing, size) }
}

/// The formats of one to four channels whose names end in `suffix`.
macro_rules! family {
    ($suffix:literal, $class:ident, $scalar:ident, $r:ident, $rg:ident, $rgb:ident, $rgba:ident) => {
        &[
            plain(concat!("r", $suffix), $r, 1, Class::$class, $scalar),
            plain(concat!("rg", $suffix), $rg, 2, Class::$class, $scalar),
            plain(concat!("rgb", $suffix), $rgb, 3, Class::$class, $scalar),
            plain(concat!("rgba", $suffix), $rgba, 4, Class::$class, $scalar),
        ]
    };
}

const FORMATS: &[&[Format]] = &[
    family!("8", Unorm, U8, R8, RG8, RGB8, RGBA8),
    family!("16", Unorm, U16, R16, RG16, RGB16, RGBA16),
    family!("16f", Float, F16, R16F, RG16F, RGB16F, RGBA16F),
    family!("32f", Float, F32, R32F, RG32F, RGB32F, RGBA32F),
    family!("8_snorm", Snorm, I8, R8_SNORM, RG8_SNORM, RGB8_SNORM, RGBA8_SNORM),
    family!("16_snorm", Snorm, I16, R16_SNORM, RG16_SNORM, RGB16_SNORM, RGBA16_SNORM),
    family!("8i", Int, I8, R8I, RG8I, RGB8I, RGBA8I),
    family!("16i", Int, I16, R16I, RG16I, RGB16I, RGBA16I),
    family!("32i", Int, I32, R32I, RG32I, RGB32I, RGBA32I),
    family!("8ui", Uint, U8, R8UI, RG8UI, RGB8UI, RGBA8UI),
    family!("16ui", Uint, U16, R16UI, RG16UI, RGB16UI, RGBA16UI),
    family!("32ui", Uint, U32, R32UI, RG32UI, RGB32UI, RGBA32UI),
    &[
        plain("srgb8", SRGB8, 3, Class::Srgb, U8),
        Format::SRGB8_ALPHA8,
        packed("r3_g3_b2", R3_G3_B2, 3, Class::Unorm, UNSIGNED_BYTE_3_3_2, 1),
        plain("rgb4", RGB4, 3, Class::Unorm, U8),
        plain("rgb5", RGB5, 3, Class::Unorm, U8),
        packed("rgb565", RGB565, 3, Class::Unorm, UNSIGNED_SHORT_5_6_5, 2),
        plain("rgb10", RGB10, 3, Class::Unorm, U16),
        plain("rgb12", RGB12, 3, Class::Unorm, U16),
        plain("rgba2", RGBA2, 4, Class::Unorm, U8),
        packed("rgba4", RGBA4, 4, Class::Unorm, UNSIGNED_SHORT_4_4_4_4, 2),
        packed("rgb5_a1", RGB5_A1, 4, Class::Unorm, UNSIGNED_SHORT_5_5_5_1, 2),
        packed("rgb10_a2", RGB10_A2, 4, Class::Unorm, UNSIGNED_INT_2_10_10_10_REV, 4),
        packed("rgb10_a2ui", RGB10_A2UI, 4, Class::Uint, UNSIGNED_INT_2_10_10_10_REV, 4),
        plain("rgba12", RGBA12, 4, Class::Unorm, U16),
        packed("r11f_g11f_b10f", R11F_G11F_B10F, 3, Class::Float, UNSIGNED_INT_10F_11F_11F_REV, 4),
        packed("rgb9_e5", RGB9_E5, 3, Class::Float, UNSIGNED_INT_5_9_9_9_REV, 4),
        plain("depth16", DEPTH_COMPONENT16, 1, Class::Depth, U16),
        Format::DEPTH24,
        plain("depth32", DEPTH_COMPONENT32, 1, Class::Depth, U32),
        plain("depth32f", DEPTH_COMPONENT32F, 1, Class::Depth, F32),
        Format::DEPTH24_STENCIL8,
        packed("depth32f_stencil8", DEPTH32F_STENCIL8, 1, Class::DepthStencil, FLOAT_32_UNSIGNED_INT_24_8_REV, 8),
        plain("stencil8", STENCIL_INDEX8, 1, Class::Stencil, U8),
    ],
];

impl Format {
    pub const R8: Self = plain("r8", R8, 1, Class::Unorm, U8);
    pub const RGBA8: Self = plain("rgba8", RGBA8, 4, Class::Unorm, U8);
    pub const RGBA16: Self = plain("rgba16", RGBA16, 4, Class::Unorm, U16);
    pub const RGBA32F: Self = plain("rgba32f", RGBA32F, 4, Class::Float, F32);
    pub const SRGB8_ALPHA8: Self = plain("srgb8_alpha8", SRGB8_ALPHA8, 4, Class::Srgb, U8);
    pub const DEPTH24: Self = plain("depth24", DEPTH_COMPONENT24, 1, Class::Depth, U32);
    pub const DEPTH24_STENCIL8: Self =
        packed("depth24_stencil8", DEPTH24_STENCIL8, 1, Class::DepthStencil, UNSIGNED_INT_24_8, 4);

    pub fn named(name: &str) -> Result<Self> {
        let short = name.replace("_component", "").replace("_index", "");
        let all = || FORMATS.iter().copied().flatten();
        all().find(|format| format.name == short).copied().ok_or_else(|| {
            error!(BadValue, "`{name}` is not a texture format")
                .about(name)
                .suggest(name, all().map(|format| format.name))
                .note("formats have OpenGL's names in lower case, such as `rgba8`, `rgba16f`, `r32ui` and `depth24`")
        })
    }

    pub fn is_integer(self) -> bool {
        matches!(self.class, Class::Int | Class::Uint | Class::Stencil)
    }

    pub fn is_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    pub fn has_depth(self) -> bool {
        matches!(self.class, Class::Depth | Class::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self.class, Class::Stencil | Class::DepthStencil)
    }

    pub fn has_more_than_8_bits(self) -> bool {
        self.texel_size() > self.channels || self.internal == RGB10_A2
    }

    /// Whether its channels are whole bytes, as opposed to packed bits or odd sizes.
    fn is_regular(self) -> bool {
        let is_number = matches!(self.class, Class::Unorm | Class::Snorm | Class::Float | Class::Int | Class::Uint);
        is_number && self.scalar().is_some_and(|scalar| self.name.contains(&(8 * scalar.size()).to_string()))
    }

    pub fn suits_images(self) -> bool {
        (self.is_regular() && self.channels != 3) || matches!(self.internal, R11F_G11F_B10F | RGB10_A2 | RGB10_A2UI)
    }

    pub fn suits_buffers(self) -> bool {
        self.is_regular() && self.class != Class::Snorm && (self.channels != 3 || self.texel_size() == 12)
    }

    /// The type of each channel in raw bytes, unless several share a word.
    pub fn scalar(self) -> Option<Scalar> {
        match self.texel {
            Texel::Plain(scalar) => Some(scalar),
            Texel::Packed(..) => None,
        }
    }

    pub fn texel_size(self) -> usize {
        match self.texel {
            Texel::Plain(scalar) => scalar.size() * self.channels,
            Texel::Packed(_, size) => size,
        }
    }

    /// The 32-bit type that holds what a shader reads.
    pub fn value_scalar(self) -> Scalar {
        match self.class {
            Class::Int => I32,
            Class::Uint | Class::Stencil => U32,
            _ => F32,
        }
    }

    /// OpenGL's format and type for raw bytes.
    pub(super) fn raw_transfer(self) -> (u32, u32) {
        match self.texel {
            Texel::Packed(packing, _) if self.class == Class::DepthStencil => (DEPTH_STENCIL, packing),
            Texel::Packed(packing, _) => (self.transfer_channels(self.channels), packing),
            Texel::Plain(scalar) => (self.transfer_channels(self.channels), scalar as u32),
        }
    }

    pub(super) fn transfer_channels(self, channels: usize) -> u32 {
        match self.class {
            Class::Depth | Class::DepthStencil => DEPTH_COMPONENT,
            Class::Stencil => STENCIL_INDEX,
            Class::Int | Class::Uint => [RED_INTEGER, RG_INTEGER, RGB_INTEGER, RGBA_INTEGER][channels - 1],
            _ => [RED, RG, RGB, RGBA][channels - 1],
        }
    }
}
