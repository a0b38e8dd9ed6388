//! Image files to rows of RGBA.

use std::io::Cursor;
use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult, Limits};

use super::{Files, impostor};
use crate::diagnostic::{Code, Result, error};

/// Checked against the header, before any memory is taken. Drivers may allow less.
const MAX_SIDE: u32 = 32_768;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    Byte,
    Short,
    Float,
}

/// Four channels a pixel, in native byte order, top row first.
pub struct Image {
    pub size: [u32; 2],
    pub depth: Depth,
    pub bytes: Vec<u8>,
}

impl Image {
    pub fn load(files: &Files, path: &Path) -> Result<Self> {
        Self::decode(files, path, &files.read(path)?)
    }

    /// `path` names the `bytes`.
    pub fn decode(files: &Files, path: &Path, bytes: &[u8]) -> Result<Self> {
        impostor::refuse(Code::BadImage, path, bytes)?;
        let explain = |cause| match cause {
            image::ImageError::Limits(_) => {
                error!(Limit, "`{}` is larger than the limit of {MAX_SIDE} pixels a side", path.display())
            }
            cause => error!(BadImage, "cannot read `{}` as an image: {cause}", path.display()),
        };
        let decoder = decoder(bytes, ImageFormat::from_path(path).ok()).map_err(explain)?;
        let needed = (decoder.total_bytes() * 4 / u64::from(decoder.color_type().channel_count())) as usize;
        if needed > files.max_bytes {
            return Err(files.too_large(path, needed));
        }
        let decoded = upright(decoder).map_err(explain)?;
        let size = [decoded.width(), decoded.height()];
        let (depth, bytes) = match decoded.color().bytes_per_pixel() / decoded.color().channel_count() {
            1 => (Depth::Byte, decoded.into_rgba8().into_raw()),
            2 => (Depth::Short, bytemuck::cast_slice(decoded.into_rgba16().as_raw()).to_vec()),
            _ => (Depth::Float, bytemuck::cast_slice(decoded.into_rgba32f().as_raw()).to_vec()),
        };
        if bytes.is_empty() {
            return Err(error!(BadImage, "`{}` has no pixels", path.display()));
        }
        Ok(Self { size, depth, bytes })
    }

    pub fn has_image_extension(path: &Path) -> bool {
        ImageFormat::from_path(path).is_ok()
    }

    /// Turns the picture upside down, since OpenGL wants the bottom row first.
    pub fn flip(&mut self) {
        let row = self.bytes.len() / self.size[1] as usize;
        let mut rows = self.bytes.chunks_exact_mut(row);
        while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
            top.swap_with_slice(bottom);
        }
    }
}

/// The content decides the format. The extension only serves those with no signature, such as TGA.
fn decoder(bytes: &[u8], by_extension: Option<ImageFormat>) -> ImageResult<impl ImageDecoder> {
    let mut reader = ImageReader::new(Cursor::new(bytes));
    if let Some(format) = by_extension {
        reader.set_format(format);
    }
    let mut limits = Limits::no_limits();
    (limits.max_image_width, limits.max_image_height) = (Some(MAX_SIDE), Some(MAX_SIDE));
    reader.limits(limits);
    reader.with_guessed_format()?.into_decoder()
}

fn upright(mut decoder: impl ImageDecoder) -> ImageResult<DynamicImage> {
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image)
}
