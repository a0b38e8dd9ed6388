//! Texture objects of every kind.

use std::cell::Cell;
use std::rc::Rc;

use glow::{HasContext, PixelPackData, PixelUnpackData};

use super::{Buffer, Class, Format, Gpu, Scalar, created};
use crate::diagnostic::{Result, error};
use crate::words::words;

words! {
    TextureKind {
        D1 "1d" = glow::TEXTURE_1D, D2 "2d" = glow::TEXTURE_2D, D3 "3d" = glow::TEXTURE_3D,
        Cube "cube" = glow::TEXTURE_CUBE_MAP, Rect "rect" = glow::TEXTURE_RECTANGLE,
        D1Array "1d_array" = glow::TEXTURE_1D_ARRAY, D2Array "2d_array" = glow::TEXTURE_2D_ARRAY,
        CubeArray "cube_array" = glow::TEXTURE_CUBE_MAP_ARRAY, Buffer "buffer" = glow::TEXTURE_BUFFER,
    }
}

impl TextureKind {
    pub(super) fn target(self, multisampled: bool) -> u32 {
        match (self, multisampled) {
            (Self::D2Array, true) => glow::TEXTURE_2D_MULTISAMPLE_ARRAY,
            (_, true) => glow::TEXTURE_2D_MULTISAMPLE,
            (_, false) => self as u32,
        }
    }

    pub fn has_layers(self) -> bool {
        matches!(self, Self::D3 | Self::Cube | Self::D1Array | Self::D2Array | Self::CubeArray)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub kind: TextureKind,
    pub format: Format,
    /// Width, height and depth as OpenGL counts them: a cube is 6 deep, and the layers of a 1D array are its height.
    pub size: [u32; 3],
    pub levels: u32,
    pub samples: u32,
}

impl Shape {
    pub fn flat(format: Format, [width, height]: [u32; 2]) -> Self {
        Self { kind: TextureKind::D2, format, size: [width, height, 1], levels: 1, samples: 1 }
    }

    pub fn flat_size(&self) -> [u32; 2] {
        [self.size[0], self.size[1]]
    }

    pub fn size_at(&self, level: u32) -> [u32; 3] {
        let shrinks = [true, self.kind != TextureKind::D1Array, self.kind == TextureKind::D3];
        [0, 1, 2].map(|axis| if shrinks[axis] { (self.size[axis] >> level).max(1) } else { self.size[axis] })
    }

    pub fn layers_at(&self, level: u32) -> u32 {
        self.size_at(level)[if self.kind == TextureKind::D1Array { 1 } else { 2 }]
    }

    pub fn texels_at(&self, level: u32) -> usize {
        self.size_at(level).iter().map(|&side| side as usize).product()
    }

    /// In bytes. A buffer texture has none of its own.
    pub fn memory(&self) -> usize {
        let levels = (0..self.levels).filter(|_| self.kind != TextureKind::Buffer);
        levels.map(|level| self.texels_at(level)).sum::<usize>() * self.format.texel_size() * self.samples as usize
    }

    /// How many levels it takes to shrink to one texel.
    pub fn full_levels(&self) -> u32 {
        (1..32).find(|&levels| self.size_at(levels - 1) == self.size_at(levels)).unwrap_or(1)
    }
}

/// The first level of a texture, bottom row first.
#[derive(Clone, Copy)]
pub enum Pixels<'a> {
    /// In the format's own layout.
    Raw(&'a [u8]),
    /// One number of this type for each channel, which the driver converts.
    Converted(Scalar, &'a [u8]),
}

pub struct Texture {
    pub(super) gpu: Rc<Gpu>,
    pub(super) id: glow::Texture,
    pub shape: Shape,
    /// The number of levels that samplers see, and whether they read the stencil of a depth and stencil texture.
    pub(super) exposed: Cell<(u32, bool)>,
    pub(super) is_grey: Cell<bool>,
}

impl Texture {
    /// The contents are undefined.
    pub fn new(gpu: &Rc<Gpu>, shape: Shape) -> Result<Self> {
        gpu.budget.admit(shape.memory(), "a texture")?;
        let id = created(unsafe { gpu.gl.create_texture() })?;
        gpu.budget.change(0, shape.memory());
        let texture =
            Self { gpu: gpu.clone(), id, shape, exposed: Cell::new((shape.levels, false)), is_grey: Cell::new(false) };
        let (gl, target) = (texture.bound(), texture.target());
        let [width, height, depth] = shape.size.map(|side| side as i32);
        let (samples, internal) = (shape.samples as i32, shape.format.internal);
        match shape.kind {
            TextureKind::Buffer => {}
            TextureKind::D2Array if samples > 1 => unsafe {
                gpu.extra.tex_image_3d_multisample(target, samples, internal, width, height, depth, 1);
            },
            _ if samples > 1 => unsafe {
                gl.tex_image_2d_multisample(target, samples, internal as i32, width, height, true)
            },
            _ => {
                (0..shape.levels).for_each(|level| texture.specify(level, shape.format.raw_transfer(), None));
                unsafe { gl.tex_parameter_i32(target, glow::TEXTURE_MAX_LEVEL, shape.levels as i32 - 1) };
                // Images ignore sampler objects, and would find an integer texture incomplete with the default filters.
                for filter in [glow::TEXTURE_MIN_FILTER, glow::TEXTURE_MAG_FILTER] {
                    unsafe { gl.tex_parameter_i32(target, filter, glow::NEAREST as i32) };
                }
            }
        }
        gpu.check().map(|()| texture)
    }

    /// Makes a buffer texture show `buffer`.
    pub fn view(&self, buffer: &Buffer) {
        unsafe { self.bound().tex_buffer(glow::TEXTURE_BUFFER, self.shape.format.internal, Some(buffer.id)) };
    }

    pub fn write(&self, level: u32, pixels: Pixels) -> Result<()> {
        let format = self.shape.format;
        let (transfer, texel_size, bytes) = match pixels {
            Pixels::Raw(bytes) => (format.raw_transfer(), format.texel_size(), bytes),
            Pixels::Converted(scalar, bytes) => {
                ((format.transfer_channels(format.channels), scalar as u32), scalar.size() * format.channels, bytes)
            }
        };
        // The driver reads as many bytes as the level holds.
        if bytes.len() != self.shape.texels_at(level) * texel_size {
            return Err(error!(BadValue, "{} bytes do not fill this texture", bytes.len()));
        }
        self.bound();
        self.specify(level, transfer, Some(bytes));
        self.gpu.check()
    }

    /// Allocates a level of the bound texture; with `bytes`, fills the one that is there.
    fn specify(&self, level: u32, (channels, kind): (u32, u32), bytes: Option<&[u8]>) {
        let (gl, target, internal) = (&self.gpu.gl, self.target(), self.shape.format.internal as i32);
        let [width, height, depth] = self.shape.size_at(level).map(|side| side as i32);
        let (level, data) = (level as i32, PixelUnpackData::Slice);
        let flat = |target, bytes: Option<&[u8]>| match bytes {
            Some(_) => unsafe {
                gl.tex_sub_image_2d(target, level, 0, 0, width, height, channels, kind, PixelUnpackData::Slice(bytes))
            },
            None => unsafe { gl.tex_image_2d(target, level, internal, width, height, 0, channels, kind, data(None)) },
        };
        match (self.shape.kind, bytes) {
            (TextureKind::D1, _) => unsafe {
                gl.tex_image_1d(target, level, internal, width, 0, channels, kind, data(bytes))
            },
            (TextureKind::D2 | TextureKind::Rect | TextureKind::D1Array, _) => flat(target, bytes),
            (TextureKind::Cube, _) => {
                let mut faces = bytes.into_iter().flat_map(|bytes| bytes.chunks(bytes.len() / 6));
                (0..6).for_each(|face| flat(glow::TEXTURE_CUBE_MAP_POSITIVE_X + face, faces.next()));
            }
            (_, Some(_)) => unsafe {
                gl.tex_sub_image_3d(target, level, 0, 0, 0, width, height, depth, channels, kind, data(bytes))
            },
            (_, None) => unsafe {
                gl.tex_image_3d(target, level, internal, width, height, depth, 0, channels, kind, data(None))
            },
        }
    }

    pub fn make_mipmaps(&self) {
        self.bound();
        self.expose(self.shape.levels, false);
        unsafe { self.gpu.gl.generate_mipmap(self.target()) };
    }

    /// The stored channels of a texel that is inside the level, padded from (0, 0, 0, 1).
    pub fn read(&self, level: u32, [x, y, z]: [u32; 3]) -> [f64; 4] {
        let format = self.shape.format;
        let (channels, scalar) = (format.transfer_channels(format.channels), format.value_scalar());
        let texel_size = 4 * format.channels;
        let bytes = if self.gpu.caps.version >= (4, 5) {
            let mut bytes = vec![0_u8; texel_size];
            let (id, size, to) = (self.id.0.get(), texel_size as i32, bytes.as_mut_ptr().cast());
            let [level, x, y, z] = [level, x, y, z].map(|number| number as i32);
            unsafe {
                self.gpu.extra.get_texture_sub_image(id, level, x, y, z, 1, 1, 1, channels, scalar as u32, size, to)
            };
            bytes
        } else {
            let (target, z) = match self.shape.kind {
                TextureKind::Cube => (glow::TEXTURE_CUBE_MAP_POSITIVE_X + z, 0),
                _ => (self.target(), z as usize),
            };
            // Room for the whole level, which is all that these versions can read.
            let mut all = vec![0; self.shape.texels_at(level) * texel_size];
            unsafe {
                self.bound().get_tex_image(
                    target,
                    level as i32,
                    channels,
                    scalar as u32,
                    PixelPackData::Slice(Some(&mut all)),
                )
            };
            let [width, height, _] = self.shape.size_at(level).map(|side| side as usize);
            all[((z * height + y as usize) * width + x as usize) * texel_size..][..texel_size].to_vec()
        };
        let mut texel = [0.0, 0.0, 0.0, 1.0];
        texel.iter_mut().zip(scalar.unpack(&bytes)).for_each(|(channel, value)| *channel = value);
        texel
    }

    /// The stored channels of every texel of a flat texture, bottom row first, padded from (0, 0, 0, 1).
    pub fn read_all(&self) -> Result<Vec<[f64; 4]>> {
        let format = self.shape.format;
        let (channels, scalar) = (format.transfer_channels(format.channels), format.value_scalar());
        // Each channel comes as four bytes.
        let mut bytes = vec![0; self.shape.texels_at(0) * 4 * format.channels];
        let room = PixelPackData::Slice(Some(&mut bytes));
        unsafe { self.bound().get_tex_image(glow::TEXTURE_2D, 0, channels, scalar as u32, room) };
        let mut values = scalar.unpack(&bytes);
        let texel = |_| {
            let mut texel = [0.0, 0.0, 0.0, 1.0];
            texel[..format.channels].iter_mut().zip(&mut values).for_each(|(channel, value)| *channel = value);
            texel
        };
        let texels = (0..self.shape.texels_at(0)).map(texel).collect();
        self.gpu.check().map(|()| texels)
    }

    /// Binds one layer of a level, or all its layers, for `imageLoad` and `imageStore`.
    pub fn bind_image(&self, unit: u32, level: u32, layer: Option<u32>) {
        let (format, first) = (self.shape.format.internal, layer.unwrap_or(0) as i32);
        unsafe {
            self.gpu.gl.bind_image_texture(
                unit,
                Some(self.id),
                level as i32,
                layer.is_none(),
                first,
                glow::READ_WRITE,
                format,
            )
        };
    }

    /// Sets what samplers see of the bound texture.
    pub(super) fn expose(&self, levels: u32, stencil: bool) {
        let (old_levels, old_stencil) = self.exposed.replace((levels, stencil));
        if levels != old_levels {
            unsafe { self.gpu.gl.tex_parameter_i32(self.target(), glow::TEXTURE_MAX_LEVEL, levels as i32 - 1) };
        }
        if stencil != old_stencil && self.shape.format.class == Class::DepthStencil {
            let mode = if stencil { glow::STENCIL_INDEX } else { glow::DEPTH_COMPONENT };
            unsafe { self.gpu.gl.tex_parameter_i32(self.target(), glow::DEPTH_STENCIL_TEXTURE_MODE, mode as i32) };
        }
    }

    pub(super) fn target(&self) -> u32 {
        self.shape.kind.target(self.shape.samples > 1)
    }

    /// Uses whichever unit is active. That is harmless, since each draw binds all its textures last.
    pub(super) fn bound(&self) -> &glow::Context {
        unsafe { self.gpu.gl.bind_texture(self.target(), Some(self.id)) };
        &self.gpu.gl
    }
}

impl Drop for Texture {
    fn drop(&mut self) {
        self.gpu.budget.change(self.shape.memory(), 0);
        unsafe { self.gpu.gl.delete_texture(self.id) };
    }
}
