//! Buffers that scripts and shaders share.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::Data;
use crate::diagnostic::Result;
use crate::gpu::{self, Gpu, Scalar};

pub struct Buffer {
    pub(super) object: gpu::Buffer,
    /// The type of the numbers in lists that are written to it and read from it.
    pub scalar: Scalar,
    /// The size of the vectors that it was made from, if it was.
    pub(super) width: Option<usize>,
    /// Whether it was made from a list of numbers that are not all zero.
    pub(super) has_listed_values: bool,
    /// Counts the changes, so that what was worked out from the contents is known to be stale.
    version: Cell<u64>,
}

impl Buffer {
    pub fn new(gpu: &Rc<Gpu>, data: Data, scalar: Scalar) -> Result<Rc<Self>> {
        let width = if let Data::Numbers { width, .. } = data { width } else { None };
        let has_listed_values =
            matches!(&data, Data::Numbers { values, .. } if values.iter().any(|value| *value != 0.0));
        let object = gpu::Buffer::new(gpu, &data.into_bytes(scalar, "the buffer's data")?)?;
        Ok(Rc::new(Self { object, scalar, width, has_listed_values, version: Cell::new(0) }))
    }

    pub(super) fn from_bytes(gpu: &Rc<Gpu>, bytes: &[u8], scalar: Scalar) -> Result<Rc<Self>> {
        Ok(Rc::new(Self {
            object: gpu::Buffer::new(gpu, bytes)?,
            scalar,
            width: None,
            has_listed_values: false,
            version: Cell::new(0),
        }))
    }

    pub fn size(&self) -> usize {
        self.object.size()
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.read(0..self.size())
    }

    pub(super) fn read(&self, range: Range<usize>) -> Vec<u8> {
        self.object.read(range)
    }

    /// Replaces the contents, and with them the size.
    pub fn update(&self, data: Data) -> Result<()> {
        self.replace(&data.into_bytes(self.scalar, "the buffer's data")?)
    }

    pub(super) fn replace(&self, bytes: &[u8]) -> Result<()> {
        self.mark_changed();
        self.object.replace(bytes)
    }

    pub(super) fn mark_changed(&self) {
        self.version.update(|version| version + 1);
    }

    pub(super) fn version(&self) -> u64 {
        self.version.get()
    }
}
