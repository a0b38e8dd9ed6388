//! The number types of buffers, and their bytes.

use half::f16;

use crate::words::words;

words! {
    Scalar {
        F32 "f32" = glow::FLOAT, F64 "f64" = glow::DOUBLE, F16 "f16" = glow::HALF_FLOAT,
        I8 "i8" = glow::BYTE, U8 "u8" = glow::UNSIGNED_BYTE, I16 "i16" = glow::SHORT, U16 "u16" = glow::UNSIGNED_SHORT,
        I32 "i32" = glow::INT, U32 "u32" = glow::UNSIGNED_INT,
    }
}

impl Scalar {
    pub const fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::F16 | Self::I16 | Self::U16 => 2,
            Self::F32 | Self::I32 | Self::U32 => 4,
            Self::F64 => 8,
        }
    }

    /// The least and greatest value of an integer type.
    pub fn range(self) -> Option<(f64, f64)> {
        let count = 2_f64.powi(8 * self.size() as i32);
        match self {
            Self::U8 | Self::U16 | Self::U32 => Some((0.0, count - 1.0)),
            Self::I8 | Self::I16 | Self::I32 => Some((-count / 2.0, count / 2.0 - 1.0)),
            Self::F16 | Self::F32 | Self::F64 => None,
        }
    }

    pub fn holds(self, value: f64) -> bool {
        self.range().is_none_or(|(least, greatest)| value.fract() == 0.0 && (least..=greatest).contains(&value))
    }

    pub fn pack(self, values: impl IntoIterator<Item = f64>) -> Vec<u8> {
        let values = values.into_iter();
        match self {
            Self::F32 => values.flat_map(|value| (value as f32).to_ne_bytes()).collect(),
            Self::F64 => values.flat_map(f64::to_ne_bytes).collect(),
            Self::F16 => values.flat_map(|value| f16::from_f64(value).to_ne_bytes()).collect(),
            Self::I8 => values.map(|value| value as i8 as u8).collect(),
            Self::U8 => values.map(|value| value as u8).collect(),
            Self::I16 => values.flat_map(|value| (value as i16).to_ne_bytes()).collect(),
            Self::U16 => values.flat_map(|value| (value as u16).to_ne_bytes()).collect(),
            Self::I32 => values.flat_map(|value| (value as i32).to_ne_bytes()).collect(),
            Self::U32 => values.flat_map(|value| (value as u32).to_ne_bytes()).collect(),
        }
    }

    pub fn unpack(self, bytes: &[u8]) -> impl Iterator<Item = f64> {
        use bytemuck::pod_read_unaligned as read;
        bytes.chunks_exact(self.size()).map(move |bytes| match self {
            Self::F32 => read::<f32>(bytes).into(),
            Self::F64 => read(bytes),
            Self::F16 => f16::from_bits(read(bytes)).into(),
            Self::I8 => read::<i8>(bytes).into(),
            Self::U8 => bytes[0].into(),
            Self::I16 => read::<i16>(bytes).into(),
            Self::U16 => read::<u16>(bytes).into(),
            Self::I32 => read::<i32>(bytes).into(),
            Self::U32 => read::<u32>(bytes).into(),
        })
    }
}
