//! The bulk data that a script hands to a mesh, a texture or a buffer.

use std::rc::Rc;

use super::Buffer;
use crate::diagnostic::{Result, error};
use crate::gpu::Scalar;
use crate::words::Word;

pub enum Data {
    /// `width` is the size of the vectors or matrices, if they were given as such.
    Numbers {
        values: Vec<f64>,
        width: Option<usize>,
    },
    Bytes(Vec<u8>),
    Buffer(Rc<Buffer>),
}

impl Data {
    pub fn zeros(bytes: usize) -> Result<Self> {
        crate::gpu::Buffer::check_size(bytes).map(|()| Self::Bytes(vec![0; bytes]))
    }

    /// The bytes, with numbers stored as `scalar`. `what` names the data in a message.
    pub fn into_bytes(self, scalar: Scalar, what: &str) -> Result<Vec<u8>> {
        match self {
            Self::Numbers { values, .. } => check_fit(&values, scalar, what).map(|()| scalar.pack(values)),
            Self::Bytes(bytes) => Ok(bytes),
            Self::Buffer(buffer) => Ok(buffer.bytes()),
        }
    }
}

pub fn check_fit(values: &[f64], scalar: Scalar, what: &str) -> Result<()> {
    match (values.iter().position(|value| !scalar.holds(*value)), scalar.range()) {
        (Some(index), Some((least, greatest))) => Err(error!(
            BadValue,
            "number {} of {what} is {}, which `{}` cannot hold",
            index + 1,
            values[index],
            scalar.word()
        )
        .note(format!("`{}` holds whole numbers from {least} to {greatest}", scalar.word()))),
        _ => Ok(()),
    }
}
