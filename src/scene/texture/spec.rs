//! What a script may ask of a new texture, the defaults, and the checks.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use twox_hash::XxHash3_64;

use super::{SamplingSpec, Texture, contents};
use crate::diagnostic::{Result, counted, error};
use crate::gpu::{Caps, Class, Format, Pixels, Scalar, Shape, TextureKind, Wrap};
use crate::scene::framebuffer::usable_samples;
use crate::scene::{Buffer, Data, Scene};
use crate::words::Word;

/// Beyond this a driver may try all the same, and the system then ends the process.
const MAX_BYTES: usize = 4 << 30;

#[derive(Default)]
pub struct TextureSpec {
    pub kind: Option<TextureKind>,
    pub size: Option<Vec<u32>>,
    pub format: Option<Format>,
    pub data: Option<Data>,
    pub files: Vec<PathBuf>,
    /// The bytes of the only file, where a model holds them.
    pub embedded: Option<Arc<[u8]>>,
    pub srgb: bool,
    pub flip: Option<bool>,
    pub samples: Option<u32>,
    pub sampling: SamplingSpec,
}

pub fn check_size(caps: &Caps, shape: &Shape) -> Result<()> {
    let (side, layers) = (caps.max_size, caps.max_layers);
    let limits = match shape.kind {
        TextureKind::Buffer => [caps.max_buffer_texels, 1, 1],
        TextureKind::D3 => [caps.max_3d_size; 3],
        TextureKind::Cube | TextureKind::CubeArray => [caps.max_cube_size, caps.max_cube_size, layers],
        TextureKind::D1Array => [side, layers, 1],
        _ => [side, side, layers],
    };
    let [width, height, depth] = shape.size;
    let size = if depth > 1 { format!("{width}x{height}x{depth}") } else { format!("{width}x{height}") };
    if let Some(axis) = (0..3).find(|&axis| shape.size[axis] > limits[axis]) {
        return Err(error!(Limit, "the size {size} is above the driver's limit of {}", limits[axis]).about("size"));
    }
    if shape.texels_at(0).saturating_mul(shape.format.texel_size()) > MAX_BYTES {
        return Err(error!(Limit, "{size} texels of {} are above the limit of 4 GiB for a texture", shape.format.name)
            .about("size"));
    }
    Ok(())
}

/// OpenGL's three numbers for the `size` that a script gives.
fn full_size(kind: TextureKind, size: &[u32]) -> Result<[u32; 3]> {
    use TextureKind::*;
    match (kind, size) {
        (D1 | Buffer, &[width] | &[width, 1]) => Ok([width, 1, 1]),
        (D2 | Rect, &[side]) => Ok([side, side, 1]),
        (D2 | Rect | D1Array, &[width, height]) => Ok([width, height, 1]),
        (D3, &[side]) => Ok([side; 3]),
        (D3 | D2Array, &[width, height, depth]) => Ok([width, height, depth]),
        (Cube, &[side]) => Ok([side, side, 6]),
        (Cube, &[width, height]) if width == height => Ok([width, height, 6]),
        (CubeArray, &[width, height, cubes]) if width == height => Ok([width, height, cubes.saturating_mul(6)]),
        _ => {
            let form = match kind {
                D1 | Buffer => "{width}",
                D2 | Rect => "{width, height}",
                D1Array => "{width, layers}",
                D3 => "{width, height, depth}",
                D2Array => "{width, height, layers}",
                Cube => "{side, side}",
                CubeArray => "{side, side, cubes}",
            };
            let given: Vec<String> = size.iter().map(u32::to_string).collect();
            Err(error!(BadValue, "the `size` of a {} texture is {form}, not {{{}}}", kind.word(), given.join(", "))
                .about("size"))
        }
    }
}

pub(super) fn with_srgb(format: Format) -> Result<Format> {
    match format.name {
        _ if format.class == Class::Srgb => Ok(format),
        "rgba8" => Ok(Format::SRGB8_ALPHA8),
        "rgb8" => Format::named("srgb8"),
        name => Err(error!(BadValue, "`srgb` needs the format rgba8 or rgb8, not {name}").about("srgb")),
    }
}

impl Scene {
    pub fn load_texture(&self, path: &Path) -> Result<Rc<Texture>> {
        self.texture(TextureSpec { files: vec![path.to_owned()], ..TextureSpec::default() })
    }

    pub fn texture(&self, spec: TextureSpec) -> Result<Rc<Texture>> {
        let TextureSpec { kind, size: None, format, data: None, files, embedded, srgb, flip, samples: None, sampling } =
            &spec
        else {
            return self.make_texture(spec);
        };
        let contents = embedded.as_ref().filter(|_| self.kept.is_some()).map(|bytes| XxHash3_64::oneshot(bytes));
        let key = format!("{:?}", (kind, format, files, contents, srgb, flip, sampling));
        let load = || self.make_texture(spec).inspect(|texture| texture.is_as_loaded.set(true));
        self.reuse(|kept| &kept.textures, &key, |texture| texture.is_as_loaded.get() && texture.samples() == 1, load)
    }

    fn make_texture(&self, mut spec: TextureSpec) -> Result<Rc<Texture>> {
        let kind = *spec.kind.get_or_insert(if spec.size.as_ref().is_some_and(|size| size.len() == 3) {
            TextureKind::D3
        } else {
            TextureKind::D2
        });
        if kind == TextureKind::CubeArray {
            self.gpu.caps.require((4, 0), "a cube_array texture")?;
        }
        if spec.format.is_some_and(|format| format.class == Class::Stencil) {
            self.gpu.caps.require((4, 4), "a stencil8 texture")?;
        }
        let samples = spec.samples;
        let texture = match kind {
            _ if !spec.files.is_empty() => self.texture_from_files(kind, spec)?,
            TextureKind::Buffer => self.buffer_texture(spec)?,
            _ => self.texture_from_data(kind, spec)?,
        };
        if let Some(samples) = samples {
            texture.set_samples(usable_samples(
                &self.gpu.caps,
                samples,
                [texture.shape().format],
                &mut self.warnings.borrow_mut(),
            ))?;
        }
        Ok(Rc::new(texture))
    }

    fn texture_from_data(&self, kind: TextureKind, spec: TextureSpec) -> Result<Texture> {
        let default_format = if spec.sampling.compare.is_some() { Format::DEPTH24 } else { Format::RGBA8 };
        let format = Ok(spec.format.unwrap_or(default_format))
            .and_then(|format| if spec.srgb { with_srgb(format) } else { Ok(format) })?;
        let size = match (spec.size, &spec.data) {
            (Some(size), _) => size,
            (None, Some(Data::Numbers { values, width })) if kind == TextureKind::D1 => {
                vec![(values.len() / width.unwrap_or(format.channels)).max(1) as u32]
            }
            _ => {
                return Err(
                    error!(BadValue, "a texture needs a `size`, or `files`").hint("for example `size = {256, 256}`")
                );
            }
        };
        let mut shape = Shape { kind, format, size: full_size(kind, &size)?, levels: 1, samples: 1 };
        let is_cube = matches!(kind, TextureKind::Cube | TextureKind::CubeArray);
        let sampling = spec.sampling.resolve(
            &mut shape,
            if is_cube || format.has_depth() { Wrap::Clamp } else { Wrap::Repeat },
            false,
        )?;
        if kind == TextureKind::D3 && !format.is_color() {
            return Err(error!(BadValue, "a 3d texture cannot have the format {}", format.name).about("format"));
        }
        let texture = Texture::allocate(&self.gpu, shape, sampling)?;
        texture.make_blank(u32::from(spec.data.is_some()))?;
        spec.data.into_iter().try_for_each(|data| texture.update(data))?;
        Ok(texture)
    }

    fn buffer_texture(&self, spec: TextureSpec) -> Result<Texture> {
        if spec.format.is_none() && matches!(&spec.data, Some(Data::Buffer(buffer)) if buffer.scalar != Scalar::U8) {
            return Err(error!(BadValue, "a texture that shows a buffer needs a `format`")
                .about("data")
                .hint("for floats, `r32f` or `rgba32f`"));
        }
        let format = spec.format.unwrap_or(Format::RGBA8);
        if !format.suits_buffers() || spec.srgb {
            return Err(error!(BadValue, "a buffer texture cannot have the format {}", format.name)
                .about("format")
                .note("it takes one, two or four channels of 8, 16 or 32 bits, or three of 32"));
        }
        if format.channels == 3 {
            self.gpu.caps.require((4, 0), "a buffer texture of three channels")?;
        }
        let texels = spec.size.map(|size| full_size(TextureKind::Buffer, &size)).transpose()?.map(|size| size[0]);
        let mut shape = Shape { kind: TextureKind::Buffer, ..Shape::flat(format, [texels.unwrap_or(1), 1]) };
        check_size(&self.gpu.caps, &shape)?;
        let scalar = format.scalar().unwrap_or(Scalar::U8);
        let buffer = match spec.data {
            Some(Data::Buffer(buffer)) => buffer,
            Some(data) => Buffer::from_bytes(&self.gpu, &contents::buffer_bytes(format, data)?, scalar)?,
            None if texels.is_some() => {
                Buffer::from_bytes(&self.gpu, &vec![0; shape.texels_at(0) * format.texel_size()], scalar)?
            }
            None => return Err(error!(BadValue, "a buffer texture needs `data` or a `size`")),
        };
        let found = buffer.size() / format.texel_size();
        if let Some(texels) = texels.filter(|&texels| texels as usize != found) {
            return Err(
                error!(BadValue, "`data` makes {}, but `size` says {texels}", counted(found, "texel")).about("data")
            );
        }
        shape.size[0] = found as u32;
        let sampling = spec.sampling.resolve(&mut shape, Wrap::Clamp, false)?;
        let texture = Texture::allocate(&self.gpu, shape, sampling)?;
        texture.object(false).view(&buffer.object);
        Ok(Texture { buffer: Some(buffer), ..texture })
    }
}

impl Texture {
    /// Gives the levels from `first` on that are not made from the first level a known value: 0, or 1 for depths.
    pub(in crate::scene) fn make_blank(&self, first: u32) -> Result<()> {
        let object = self.object(false);
        let Shape { format, levels, .. } = object.shape;
        let makes_mipmaps = format.is_color() && !format.is_integer();
        self.has_own_mipmaps.set(!makes_mipmaps);
        self.has_stale_mipmaps.set(true);
        let texel = match (format.class, format.texel_size()) {
            (Class::DepthStencil, 4) => 0xffff_ff00_u32.to_ne_bytes().to_vec(),
            (Class::DepthStencil, _) => Scalar::F32.pack([1.0, 0.0]),
            (Class::Depth, _) if format.scalar() == Some(Scalar::F32) => Scalar::F32.pack([1.0]),
            (class, size) => vec![if class == Class::Depth { 0xff } else { 0 }; size],
        };
        let mut blank = first..if makes_mipmaps { 1 } else { levels };
        blank.try_for_each(|level| object.write(level, Pixels::Raw(&texel.repeat(object.shape.texels_at(level)))))
    }
}
