//! Textures as scripts see them: one object that resolves its samples and renews its mipmaps when it is read.

mod contents;
mod files;
mod sampling;
mod spec;

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use super::{Buffer, Data};
use crate::diagnostic::{Result, error};
use crate::gpu::{self, Class, Gpu, Sampling, Shape, TextureKind};
use crate::words::Word;
pub(super) use contents::srgb_to_linear;
pub use sampling::SamplingSpec;
pub use spec::{TextureSpec, check_size};

pub struct Texture {
    gpu: Rc<Gpu>,
    plain: RefCell<gpu::Texture>,
    /// What a multisampled framebuffer draws into.
    multisampled: RefCell<Option<gpu::Texture>>,
    /// What a buffer texture shows.
    buffer: Option<Rc<Buffer>>,
    pub(super) sampling: Sampling,
    /// Under `--supersample`, the texels along a side of one of the pixels that a script counts in.
    pub(super) density: Cell<u32>,
    /// Whether a script has given it to a framebuffer, after which it must keep its size.
    is_attached: Cell<bool>,
    is_unresolved: Cell<bool>,
    /// Whether `plain` has been written to since the samples were.
    has_stale_samples: Cell<bool>,
    has_stale_mipmaps: Cell<bool>,
    /// Set once a script writes a level itself: from then on no level is made from the first.
    has_own_mipmaps: Cell<bool>,
    /// Whether it holds what its files hold.
    is_as_loaded: Cell<bool>,
}

impl Texture {
    /// The contents are undefined.
    pub(super) fn allocate(gpu: &Rc<Gpu>, shape: Shape, sampling: Sampling) -> Result<Self> {
        check_size(&gpu.caps, &shape)?;
        let (multisampled, is_unresolved, has_stale_samples, has_stale_mipmaps, has_own_mipmaps) = Default::default();
        let plain = RefCell::new(gpu::Texture::new(gpu, shape)?);
        Ok(Self {
            gpu: gpu.clone(),
            plain,
            multisampled,
            buffer: None,
            sampling,
            density: Cell::new(1),
            is_attached: Cell::new(false),
            is_unresolved,
            has_stale_samples,
            has_stale_mipmaps,
            has_own_mipmaps,
            is_as_loaded: Cell::new(false),
        })
    }

    pub fn shape(&self) -> Shape {
        let shape = self.plain.borrow().shape;
        let texels = self.buffer.as_ref().map(|buffer| (buffer.size() / shape.format.texel_size()) as u32);
        Shape { size: texels.map_or(shape.size, |texels| [texels, 1, 1]), ..shape }
    }

    pub(super) fn density(&self) -> u32 {
        self.density.get()
    }

    pub(super) fn output_size(&self) -> [u32; 2] {
        self.shape().flat_size().map(|side| side / self.density())
    }

    /// The size as a script gives it.
    pub fn size(&self) -> Vec<u32> {
        let Shape { kind, size: [width, height, depth], .. } = self.shape();
        match kind {
            TextureKind::D3 | TextureKind::D2Array => vec![width, height, depth],
            TextureKind::CubeArray => vec![width, height, depth / 6],
            _ => self.output_size().into(),
        }
    }

    /// About how many bytes it takes.
    pub fn memory(&self) -> usize {
        let shape = self.shape();
        shape.texels_at(0) * shape.format.texel_size() * self.samples() as usize
    }

    pub fn describe(&self) -> String {
        let shape = self.shape();
        format!("a {} texture of format {}", shape.kind.word(), shape.format.name)
    }

    pub(super) fn samples(&self) -> u32 {
        self.multisampled.borrow().as_ref().map_or(1, |texture| texture.shape.samples)
    }

    pub(super) fn buffer(&self) -> Option<&Rc<Buffer>> {
        self.buffer.as_ref()
    }

    /// The object that holds one value a pixel, or the one that holds each sample, as it is.
    pub(super) fn object(&self, multisampled: bool) -> Ref<'_, gpu::Texture> {
        let samples = Ref::filter_map(self.multisampled.borrow(), |texture| texture.as_ref().filter(|_| multisampled));
        samples.unwrap_or_else(|_| self.plain.borrow())
    }

    /// The object to read, with all that was drawn into it. This changes the GL state, so it comes before a draw's.
    pub fn current(&self) -> Result<Ref<'_, gpu::Texture>> {
        let plain = self.plain.borrow();
        if self.is_unresolved.take() {
            self.object(true).copy_to(&plain)?;
        }
        if self.has_stale_mipmaps.take() && plain.shape.levels > 1 && !self.has_own_mipmaps.get() {
            plain.make_mipmaps();
        }
        Ok(plain)
    }

    pub(super) fn mark_written(&self, multisampled: bool) {
        self.is_as_loaded.set(false);
        self.is_unresolved.set(multisampled);
        self.has_stale_samples.set(!multisampled);
        self.has_stale_mipmaps.set(true);
        self.buffer.iter().for_each(|buffer| buffer.mark_changed());
    }

    /// Brings the samples up to date with what was written to the pixels. Like [`Self::current`], it changes the GL state.
    pub(super) fn renew_samples(&self) -> Result<()> {
        let multisampled = self.multisampled.borrow();
        multisampled
            .iter()
            .filter(|_| self.has_stale_samples.take())
            .try_for_each(|samples| self.plain.borrow().copy_to(samples))
    }

    /// Leaves the mip levels to the script from now on.
    pub(super) fn take_over_mipmaps(&self) -> Result<()> {
        self.current()?;
        self.is_as_loaded.set(false);
        self.has_own_mipmaps.set(true);
        Ok(())
    }

    /// Gives the texture `samples` samples a pixel, each with the pixel's present value.
    pub(super) fn set_samples(&self, samples: u32) -> Result<()> {
        if samples == self.samples() {
            return Ok(());
        }
        let plain = self.current()?;
        if samples > 1 && !matches!(plain.shape.kind, TextureKind::D2 | TextureKind::D2Array) {
            return Err(error!(BadValue, "{} cannot be multisampled; only 2d and 2d_array can", self.describe())
                .about("samples"));
        }
        let multisampled = (samples > 1)
            .then(|| gpu::Texture::new(&self.gpu, Shape { samples, levels: 1, ..plain.shape }))
            .transpose()?;
        multisampled.iter().try_for_each(|multisampled| plain.copy_to(multisampled))?;
        self.multisampled.replace(multisampled);
        Ok(())
    }

    /// A flat texture of the screen's size is supersampled with it, once it is drawn into.
    pub(super) fn join_framebuffer(&self, screen: [u32; 2], supersample: u32) -> Result<()> {
        let (shape, is_first) = (self.shape(), !self.is_attached.replace(true));
        if is_first && supersample > self.density() && shape.kind == TextureKind::D2 && shape.flat_size() == screen {
            self.reshape(Shape { size: [screen[0] * supersample, screen[1] * supersample, 1], ..shape }, true)?;
            self.density.set(supersample);
        }
        Ok(())
    }

    /// Changes the size or the format. A picture that is kept is stretched, by a shader that the driver has to compile.
    pub(super) fn reshape(&self, shape: Shape, keeps_picture: bool) -> Result<()> {
        let shape = Shape { levels: if shape.levels > 1 { shape.full_levels() } else { 1 }, ..shape };
        if shape == self.shape() {
            return Ok(());
        }
        check_size(&self.gpu.caps, &shape)?;
        let (samples, reshaped) = (self.samples(), gpu::Texture::new(&self.gpu, shape)?);
        if keeps_picture {
            self.current()?.copy_to(&reshaped)?;
        }
        self.plain.replace(reshaped);
        self.multisampled.replace(None);
        self.mark_written(false);
        self.set_samples(samples)
    }

    /// What a shader would read at a pixel: for a supersampled one the mean of its colours, or its middle value.
    pub fn read(&self, [x, y, layer]: [i64; 3], level: u32) -> Result<[f64; 4]> {
        let (density, format, [width, height]) =
            (i64::from(self.density()), self.shape().format, self.output_size().map(i64::from));
        if density == 1 || level > 0 {
            return self.read_texel([x, y, layer], level);
        }
        if !(0..width).contains(&x) || !(0..height).contains(&y) {
            return Err(error!(OutOfRange, "there is no pixel ({x}, {y}) in {width}x{height}"));
        }
        let steps = if format.is_color() && !format.is_integer() { 0..density } else { density / 2..density / 2 + 1 };
        let places =
            steps.clone().flat_map(|up| steps.clone().map(move |right| [x * density + right, y * density + up, layer]));
        let texels = places.map(|place| self.read_texel(place, 0)).collect::<Result<Vec<_>>>()?;
        Ok([0, 1, 2, 3].map(|at| texels.iter().map(|texel| texel[at]).sum::<f64>() / texels.len() as f64))
    }

    pub(super) fn read_texel(&self, position: [i64; 3], level: u32) -> Result<[f64; 4]> {
        let shape = self.shape();
        if level >= shape.levels {
            return Err(error!(
                OutOfRange,
                "there is no level {level}: the texture has levels 0 to {}",
                shape.levels - 1
            ));
        }
        let size = shape.size_at(level);
        if let Some(axis) = (0..3).find(|&axis| !(0..i64::from(size[axis])).contains(&position[axis])) {
            let (name, last) = (["x", "y", "the layer"][axis], i64::from(size[axis]) - 1);
            return Err(error!(OutOfRange, "{name} is {}, but runs from 0 to {last} here", position[axis]));
        }
        let mut texel = match &self.buffer {
            Some(buffer) => contents::read_buffer_texel(buffer, shape.format, position[0] as usize),
            None => self.current()?.read(level, position.map(|coordinate| coordinate as u32)),
        };
        if shape.format.class == Class::Srgb {
            texel[..3].iter_mut().for_each(|channel| *channel = contents::srgb_to_linear(*channel));
        }
        self.gpu.check().map(|()| texel)
    }

    pub fn update(&self, data: Data) -> Result<()> {
        let shape = self.shape();
        match &self.buffer {
            Some(buffer) => buffer.replace(&contents::buffer_bytes(shape.format, data)?)?,
            None if self.density() > 1 => {
                let small = gpu::Texture::new(&self.gpu, Shape::flat(shape.format, self.output_size()))?;
                contents::write(&small, data)?;
                small.copy_to(&self.plain.borrow())?;
            }
            None => contents::write(&self.plain.borrow(), data)?,
        }
        self.mark_written(false);
        self.renew_samples()
    }
}
