//! The GLSL types of uniforms and attributes.

use std::fmt;

use glow::*;

use super::TextureKind::{self, Cube, CubeArray, D1, D1Array, D2, D2Array, D3, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Float,
    Double,
    Int,
    Uint,
    Bool,
}

/// A scalar, a vector (one column) or a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numeric {
    pub base: Base,
    pub columns: usize,
    pub rows: usize,
}

impl Numeric {
    pub fn components(self) -> usize {
        self.columns * self.rows
    }

    /// The 32-bit words in one column.
    pub fn column_words(self) -> usize {
        self.rows * if self.base == Base::Double { 2 } else { 1 }
    }

    pub fn words(self) -> usize {
        self.columns * self.column_words()
    }
}

/// What a sampler or an image needs of its texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opaque {
    pub kind: TextureKind,
    pub base: Base,
    pub multisampled: bool,
    pub shadow: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Numeric(Numeric),
    Sampler(Opaque),
    Image(Opaque),
    AtomicCounter,
}

/// By rows, from 1.
const VECTORS: [(Base, [u32; 4]); 5] = [
    (Base::Float, [FLOAT, FLOAT_VEC2, FLOAT_VEC3, FLOAT_VEC4]),
    (Base::Double, [DOUBLE, DOUBLE_VEC2, DOUBLE_VEC3, DOUBLE_VEC4]),
    (Base::Int, [INT, INT_VEC2, INT_VEC3, INT_VEC4]),
    (Base::Uint, [UNSIGNED_INT, UNSIGNED_INT_VEC2, UNSIGNED_INT_VEC3, UNSIGNED_INT_VEC4]),
    (Base::Bool, [BOOL, BOOL_VEC2, BOOL_VEC3, BOOL_VEC4]),
];

/// By columns and then rows, from 2.
#[rustfmt::skip]
const MATRICES: [(Base, [u32; 9]); 2] = [
    (Base::Float, [
        FLOAT_MAT2, FLOAT_MAT2x3, FLOAT_MAT2x4, FLOAT_MAT3x2, FLOAT_MAT3, FLOAT_MAT3x4, FLOAT_MAT4x2, FLOAT_MAT4x3, FLOAT_MAT4,
    ]),
    (Base::Double, [
        DOUBLE_MAT2, DOUBLE_MAT2x3, DOUBLE_MAT2x4, DOUBLE_MAT3x2, DOUBLE_MAT3, DOUBLE_MAT3x4, DOUBLE_MAT4x2, DOUBLE_MAT4x3,
        DOUBLE_MAT4,
    ]),
];

/// The kind, whether it is multisampled, and the float, signed and unsigned sampler. OpenGL numbers the image types
/// in this order, for each of the three in turn.
#[rustfmt::skip]
const SAMPLERS: [(TextureKind, bool, [u32; 3]); 11] = [
    (D1, false, [SAMPLER_1D, INT_SAMPLER_1D, UNSIGNED_INT_SAMPLER_1D]),
    (D2, false, [SAMPLER_2D, INT_SAMPLER_2D, UNSIGNED_INT_SAMPLER_2D]),
    (D3, false, [SAMPLER_3D, INT_SAMPLER_3D, UNSIGNED_INT_SAMPLER_3D]),
    (Rect, false, [SAMPLER_2D_RECT, INT_SAMPLER_2D_RECT, UNSIGNED_INT_SAMPLER_2D_RECT]),
    (Cube, false, [SAMPLER_CUBE, INT_SAMPLER_CUBE, UNSIGNED_INT_SAMPLER_CUBE]),
    (TextureKind::Buffer, false, [SAMPLER_BUFFER, INT_SAMPLER_BUFFER, UNSIGNED_INT_SAMPLER_BUFFER]),
    (D1Array, false, [SAMPLER_1D_ARRAY, INT_SAMPLER_1D_ARRAY, UNSIGNED_INT_SAMPLER_1D_ARRAY]),
    (D2Array, false, [SAMPLER_2D_ARRAY, INT_SAMPLER_2D_ARRAY, UNSIGNED_INT_SAMPLER_2D_ARRAY]),
    (CubeArray, false, [SAMPLER_CUBE_MAP_ARRAY, INT_SAMPLER_CUBE_MAP_ARRAY, UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY]),
    (D2, true, [SAMPLER_2D_MULTISAMPLE, INT_SAMPLER_2D_MULTISAMPLE, UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE]),
    (D2Array, true, [SAMPLER_2D_MULTISAMPLE_ARRAY, INT_SAMPLER_2D_MULTISAMPLE_ARRAY, UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY]),
];

const SHADOW_SAMPLERS: [(TextureKind, u32); 7] = [
    (D1, SAMPLER_1D_SHADOW),
    (D2, SAMPLER_2D_SHADOW),
    (Rect, SAMPLER_2D_RECT_SHADOW),
    (Cube, SAMPLER_CUBE_SHADOW),
    (D1Array, SAMPLER_1D_ARRAY_SHADOW),
    (D2Array, SAMPLER_2D_ARRAY_SHADOW),
    (CubeArray, SAMPLER_CUBE_MAP_ARRAY_SHADOW),
];

impl Type {
    pub(super) fn from_gl(name: u32) -> Option<Self> {
        let position = |names: &[u32]| names.iter().position(|known| *known == name);
        let opaque = |(kind, multisampled, _): (TextureKind, bool, [u32; 3]), base: usize| Opaque {
            kind,
            base: [Base::Float, Base::Int, Base::Uint][base],
            multisampled,
            shadow: false,
        };
        let vector =
            VECTORS.iter().find_map(|&(base, names)| Some(Numeric { base, columns: 1, rows: position(&names)? + 1 }));
        let matrix = MATRICES.iter().find_map(|&(base, names)| {
            position(&names).map(|at| Numeric { base, columns: at / 3 + 2, rows: at % 3 + 2 })
        });
        let sampler = SAMPLERS.iter().find_map(|&row| Some(opaque(row, position(&row.2)?)));
        let shadow = SHADOW_SAMPLERS.iter().find(|(_, known)| *known == name);
        let shadow = shadow.map(|&(kind, _)| Opaque { kind, base: Base::Float, multisampled: false, shadow: true });
        match name {
            UNSIGNED_INT_ATOMIC_COUNTER => Some(Self::AtomicCounter),
            IMAGE_1D..=UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY => {
                let index = (name - IMAGE_1D) as usize;
                Some(Self::Image(opaque(SAMPLERS[index % SAMPLERS.len()], index / SAMPLERS.len())))
            }
            _ => vector.or(matrix).map(Self::Numeric).or(sampler.or(shadow).map(Self::Sampler)),
        }
    }
}

impl Base {
    fn prefix(self) -> &'static str {
        ["", "d", "i", "u", "b"][self as usize]
    }
}

impl fmt::Display for Numeric {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.columns, self.rows, self.base.prefix()) {
            (1, 1, _) => out.write_str(["float", "double", "int", "uint", "bool"][self.base as usize]),
            (1, rows, prefix) => write!(out, "{prefix}vec{rows}"),
            (columns, rows, prefix) if columns == rows => write!(out, "{prefix}mat{rows}"),
            (columns, rows, prefix) => write!(out, "{prefix}mat{columns}x{rows}"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (noun, opaque) = match self {
            Self::Numeric(numeric) => return numeric.fmt(out),
            Self::AtomicCounter => return out.write_str("atomic_uint"),
            Self::Sampler(opaque) => ("sampler", opaque),
            Self::Image(opaque) => ("image", opaque),
        };
        let (dimensions, array) = match opaque.kind {
            D1 | D1Array => ("1D", opaque.kind == D1Array),
            D2 | D2Array => ("2D", opaque.kind == D2Array),
            Cube | CubeArray => ("Cube", opaque.kind == CubeArray),
            D3 => ("3D", false),
            Rect => ("2DRect", false),
            TextureKind::Buffer => ("Buffer", false),
        };
        write!(out, "{}{noun}{dimensions}", opaque.base.prefix())?;
        let suffixes = [(opaque.multisampled, "MS"), (array, "Array"), (opaque.shadow, "Shadow")];
        suffixes.iter().filter(|(has, _)| *has).try_for_each(|(_, suffix)| out.write_str(suffix))
    }
}
