//! Textures from image files.

use std::path::PathBuf;

use super::Texture;
use super::TextureSpec;
use super::spec::with_srgb;
use crate::asset::image::{Depth, Image};
use crate::diagnostic::{Result, counted, error};
use crate::gpu::{Format, Pixels, Scalar, Shape, TextureKind, Wrap};
use crate::scene::Scene;
use crate::words::Word;

impl Scene {
    pub(super) fn texture_from_files(&self, kind: TextureKind, spec: TextureSpec) -> Result<Texture> {
        use TextureKind::*;
        if spec.data.is_some() || spec.size.is_some() {
            return Err(error!(BadValue, "a texture from files takes its `size` and its `data` from them"));
        }
        let count = spec.files.len() as u32;
        let (fits, needed) = match kind {
            Cube => (count == 6, "6 files: +x, -x, +y, -y, +z, -z"),
            CubeArray => (count.is_multiple_of(6), "6 files for each cube"),
            D3 | D2Array => (true, ""),
            Buffer => (false, "`data`"),
            _ => (count == 1, "1 file"),
        };
        if !fits {
            return Err(error!(
                BadValue,
                "a {} texture needs {needed}; it is given {}",
                kind.word(),
                counted(count, "file")
            )
            .about("files"));
        }
        let is_cube = matches!(kind, Cube | CubeArray);
        let image = self.stack_images(&spec.files, spec.embedded.as_deref(), spec.flip.unwrap_or(!is_cube))?;
        let (scalar, own_format) = match image.depth {
            Depth::Byte => (Scalar::U8, Format::RGBA8),
            Depth::Short => (Scalar::U16, Format::RGBA16),
            Depth::Float => (Scalar::F32, Format::RGBA32F),
        };
        let format = match (spec.format, spec.srgb) {
            (None, true) if image.depth != Depth::Float => Format::SRGB8_ALPHA8,
            (Some(format), true) => with_srgb(format)?,
            (format, _) => format.unwrap_or(own_format),
        };
        if !format.is_color() || (format.is_integer() && image.depth == Depth::Float) {
            return Err(error!(BadValue, "this image cannot be stored as {}", format.name).about("format"));
        }
        let [width, height] = image.size;
        if (is_cube && width != height) || (kind == D1 && height != 1) {
            let needs = if is_cube { "square images" } else { "an image that is one pixel high" };
            return Err(error!(
                BadImage,
                "a {} texture needs {needs}, but `{}` is {width}x{height}",
                kind.word(),
                spec.files[0].display()
            ));
        }
        let mut shape = Shape { kind, format, size: [width, height, count], levels: 1, samples: 1 };
        let sampling = spec.sampling.resolve(
            &mut shape,
            if is_cube { Wrap::Clamp } else { Wrap::Repeat },
            !format.is_integer(),
        )?;
        let texture = Texture::allocate(&self.gpu, shape, sampling)?;
        texture.make_blank(1)?;
        let kept = format.channels * scalar.size();
        let bytes = match format.channels {
            4 => image.bytes,
            _ => image.bytes.chunks(4 * scalar.size()).flat_map(|pixel| &pixel[..kept]).copied().collect(),
        };
        texture.object(false).write(0, Pixels::Converted(scalar, &bytes))?;
        texture.mark_written(false);
        Ok(texture)
    }

    /// The first image, with the bytes of the others after its own.
    fn stack_images(&self, files: &[PathBuf], embedded: Option<&[u8]>, flip: bool) -> Result<Image> {
        let load = |path: &PathBuf| -> Result<Image> {
            let mut image = embedded
                .map_or_else(|| Image::load(&self.files, path), |bytes| Image::decode(&self.files, path, bytes))?;
            if flip {
                image.flip();
            }
            Ok(image)
        };
        files[1..].iter().try_fold(load(&files[0])?, |mut stack, path| {
            let image = load(path)?;
            if (image.size, image.depth) != (stack.size, stack.depth) {
                let [ours, first] = [&image, &stack].map(|image| format!("{}x{}", image.size[0], image.size[1]));
                return Err(error!(
                    BadImage,
                    "`{}` ({ours}) differs from `{}` ({first}) in size or bit depth",
                    path.display(),
                    files[0].display()
                ));
            }
            stack.bytes.extend(image.bytes);
            Ok(stack)
        })
    }
}
