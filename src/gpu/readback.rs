//! Reading pictures back through a pixel buffer, so that the driver can draw the next frame meanwhile.

use std::rc::Rc;

use glow::{HasContext, PixelPackData};

use super::{Buffer, Gpu, Scalar, Texture};
use crate::diagnostic::Result;

/// Room for one picture on its way from the driver.
pub struct Readback {
    gpu: Rc<Gpu>,
    buffer: Buffer,
    /// In place of the buffer. A software driver finishes and copies a picture at once, and a buffer would add a copy.
    pixels: Vec<u8>,
}

impl Readback {
    pub fn new(gpu: &Rc<Gpu>) -> Result<Self> {
        Ok(Self { gpu: gpu.clone(), buffer: Buffer::new(gpu, &[])?, pixels: Vec::new() })
    }

    /// Starts to read a colour texture as RGBA, bottom row first, with `scalar` channels.
    pub fn start(&mut self, texture: &Texture, scalar: Scalar) -> Result<()> {
        let (gl, size) = (&self.gpu.gl, texture.shape.texels_at(0) * 4 * scalar.size());
        let [width, height] = texture.shape.flat_size().map(|side| side as i32);
        if self.gpu.caps.is_software {
            Buffer::check_size(size)?;
            if self.pixels.len() != size {
                self.pixels = vec![0; size];
            }
            return texture.read_into([0, 0, width, height], scalar, PixelPackData::Slice(Some(&mut self.pixels)));
        }
        if self.buffer.size() != size {
            self.buffer.reserve(size)?;
        }
        unsafe { gl.bind_buffer(glow::PIXEL_PACK_BUFFER, Some(self.buffer.id)) };
        let read = texture.read_into([0, 0, width, height], scalar, PixelPackData::BufferOffset(0));
        unsafe { gl.bind_buffer(glow::PIXEL_PACK_BUFFER, None) };
        read
    }

    /// Waits for the picture, and puts it in `pixels`.
    pub fn finish(&mut self, pixels: &mut Vec<u8>) -> Result<()> {
        if self.gpu.caps.is_software {
            std::mem::swap(&mut self.pixels, pixels);
            return Ok(());
        }
        pixels.resize(self.buffer.size(), 0);
        unsafe {
            self.gpu.gl.bind_buffer(glow::COPY_READ_BUFFER, Some(self.buffer.id));
            self.gpu.gl.get_buffer_sub_data(glow::COPY_READ_BUFFER, 0, pixels);
        }
        self.gpu.check()
    }
}

impl Texture {
    /// A flat colour texture as RGBA bytes, bottom row first. It waits for the driver.
    pub fn read_bytes(&self) -> Result<Vec<u8>> {
        let [width, height] = self.shape.flat_size().map(|side| side as i32);
        self.read_area([0, 0, width, height], Scalar::U8)
    }

    /// One pixel of a flat colour texture. Unlike [`Self::read`], it is quick on every version.
    pub fn read_pixel(&self, [x, y]: [i32; 2]) -> Result<Vec<f64>> {
        let scalar = self.shape.format.value_scalar();
        Ok(scalar.unpack(&self.read_area([x, y, 1, 1], scalar)?).collect())
    }

    fn read_area(&self, area: [i32; 4], scalar: Scalar) -> Result<Vec<u8>> {
        let mut bytes = vec![0; area[2] as usize * area[3] as usize * 4 * scalar.size()];
        self.read_into(area, scalar, PixelPackData::Slice(Some(&mut bytes))).map(|()| bytes)
    }

    /// `place` must have room for four channels of each pixel.
    fn read_into(&self, [x, y, width, height]: [i32; 4], scalar: Scalar, place: PixelPackData) -> Result<()> {
        let (gl, channels, source) = (&self.gpu.gl, self.shape.format.transfer_channels(4), self.alone(0, 0)?);
        source.bind_for_reading();
        unsafe {
            gl.disable(glow::FRAMEBUFFER_SRGB);
            gl.read_pixels(x, y, width, height, channels, scalar as u32, place);
            gl.enable(glow::FRAMEBUFFER_SRGB);
        }
        self.gpu.check()
    }
}
