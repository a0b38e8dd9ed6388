//! Buffer objects.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use glow::HasContext;

use super::{Gpu, created};
use crate::diagnostic::{Result, error};

/// Offsets into buffers are 32-bit numbers in some of OpenGL's calls.
const MAX_BYTES: usize = i32::MAX as usize;

/// The kinds of numbered binding point.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum BufferSlot {
    UniformBlock = glow::UNIFORM_BUFFER,
    Storage = glow::SHADER_STORAGE_BUFFER,
    AtomicCounter = glow::ATOMIC_COUNTER_BUFFER,
    Capture = glow::TRANSFORM_FEEDBACK_BUFFER,
}

pub struct Buffer {
    gpu: Rc<Gpu>,
    pub(super) id: glow::Buffer,
    /// Unlike `id`, never given to another buffer.
    pub(super) serial: u64,
    size: Cell<usize>,
}

impl Buffer {
    pub fn new(gpu: &Rc<Gpu>, bytes: &[u8]) -> Result<Self> {
        gpu.last_buffer_serial.update(|serial| serial + 1);
        let id = created(unsafe { gpu.gl.create_buffer() })?;
        let buffer = Self { gpu: gpu.clone(), id, serial: gpu.last_buffer_serial.get(), size: Cell::new(0) };
        buffer.store(bytes, glow::STATIC_DRAW)?;
        Ok(buffer)
    }

    pub fn check_size(bytes: usize) -> Result<()> {
        match bytes {
            0..=MAX_BYTES => Ok(()),
            _ => Err(error!(Limit, "a buffer of {bytes} bytes is above the limit of {MAX_BYTES}")),
        }
    }

    pub fn size(&self) -> usize {
        self.size.get()
    }

    /// Replaces the contents and the size. The driver need not wait for draws that still read the old ones.
    pub fn replace(&self, bytes: &[u8]) -> Result<()> {
        self.store(bytes, glow::DYNAMIC_DRAW)
    }

    pub fn read(&self, range: Range<usize>) -> Vec<u8> {
        let mut bytes = vec![0; range.len()];
        if !bytes.is_empty() {
            unsafe { self.bound().get_buffer_sub_data(glow::COPY_WRITE_BUFFER, range.start as i32, &mut bytes) };
        }
        bytes
    }

    pub fn bind(&self, slot: BufferSlot, index: u32) {
        unsafe { self.gpu.gl.bind_buffer_base(slot as u32, index, Some(self.id)) };
    }

    /// Makes room for what the driver is to write, and we are to read.
    pub(super) fn reserve(&self, size: usize) -> Result<()> {
        self.resize(size, |gl| unsafe { gl.buffer_data_size(glow::COPY_WRITE_BUFFER, size as i32, glow::STREAM_READ) })
    }

    fn store(&self, bytes: &[u8], usage: u32) -> Result<()> {
        self.resize(bytes.len(), |gl| unsafe { gl.buffer_data_u8_slice(glow::COPY_WRITE_BUFFER, bytes, usage) })
    }

    fn resize(&self, size: usize, allocate: impl FnOnce(&glow::Context)) -> Result<()> {
        Self::check_size(size)?;
        self.gpu.budget.admit(size.saturating_sub(self.size()), "a buffer")?;
        allocate(self.bound());
        let stored = self.gpu.check();
        let size = if stored.is_ok() { size } else { 0 };
        self.gpu.budget.change(self.size.replace(size), size);
        stored
    }

    /// The copy binding belongs to no draw state, so using it disturbs nothing.
    fn bound(&self) -> &glow::Context {
        unsafe { self.gpu.gl.bind_buffer(glow::COPY_WRITE_BUFFER, Some(self.id)) };
        &self.gpu.gl
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.gpu.budget.change(self.size(), 0);
        unsafe { self.gpu.gl.delete_buffer(self.id) };
    }
}
