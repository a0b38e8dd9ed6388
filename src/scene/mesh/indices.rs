//! The indices of a mesh.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use crate::diagnostic::{Result, error};
use crate::gpu::{Gpu, Scalar};
use crate::scene::{Buffer, Data};
use crate::words::Word;

pub struct IndexSpec {
    pub data: Data,
    pub scalar: Option<Scalar>,
}

pub struct Indices {
    pub buffer: Rc<Buffer>,
    pub scalar: Scalar,
    /// The buffer's version, and the greatest index in it.
    greatest: Cell<Option<(u64, u32)>>,
}

impl Indices {
    pub fn new(gpu: &Rc<Gpu>, spec: IndexSpec) -> Result<Self> {
        let scalar = match (&spec.data, spec.scalar) {
            (_, Some(scalar)) => scalar,
            (Data::Buffer(buffer), _) => buffer.scalar,
            _ => Scalar::U32,
        };
        if ![Scalar::U8, Scalar::U16, Scalar::U32].contains(&scalar) {
            return Err(error!(BadValue, "the `type` of indices is `u8`, `u16` or `u32`, not `{}`", scalar.word())
                .about("indices"));
        }
        let buffer = match spec.data {
            Data::Buffer(buffer) => buffer,
            data => Buffer::from_bytes(gpu, &Self::pack(data, scalar)?, scalar)?,
        };
        Ok(Self { buffer, scalar, greatest: Cell::new(None) })
    }

    pub fn from_list(gpu: &Rc<Gpu>, indices: &[u32]) -> Result<Self> {
        let greatest = indices.iter().copied().max().unwrap_or(0);
        let buffer = Buffer::from_bytes(gpu, bytemuck::cast_slice(indices), Scalar::U32)?;
        Ok(Self { greatest: Cell::new(Some((buffer.version(), greatest))), buffer, scalar: Scalar::U32 })
    }

    pub fn pack(data: Data, scalar: Scalar) -> Result<Vec<u8>> {
        let bytes = data.into_bytes(scalar, "`indices`").map_err(|failure| failure.about("indices"))?;
        if !bytes.len().is_multiple_of(scalar.size()) {
            return Err(error!(
                BadValue,
                "{} bytes do not make whole indices of type `{}`",
                bytes.len(),
                scalar.word()
            )
            .about("indices"));
        }
        Ok(bytes)
    }

    pub fn count(&self) -> usize {
        self.buffer.size() / self.scalar.size()
    }

    pub fn read(&self, range: Range<usize>) -> Vec<u32> {
        let bytes = self.buffer.read(range.start * self.scalar.size()..range.end * self.scalar.size());
        self.scalar.unpack(&bytes).map(|index| index as u32).collect()
    }

    pub fn greatest(&self) -> u32 {
        let known = self.greatest.get().filter(|(version, _)| *version == self.buffer.version());
        let known =
            known.unwrap_or_else(|| (self.buffer.version(), self.read(0..self.count()).into_iter().max().unwrap_or(0)));
        self.greatest.set(Some(known));
        known.1
    }
}
