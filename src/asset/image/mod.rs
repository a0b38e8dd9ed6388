//! Image files to rows of RGBA.

mod exr;
mod signature;
mod tiff;
mod whole;

use std::fmt::Display;
use std::io::{Cursor, ErrorKind};
use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::{Files, impostor};
use crate::diagnostic::{Code, Diagnostic, Result, error};

/// Checked against the header, before any memory is taken. Drivers may allow less.
const MAX_SIDE: usize = 32_768;
/// What some decoders say of a file that ends early.
const WORDS_FOR_CUT: [&str; 3] = ["Not enough data", "Unexpected End of File", "not have enough data"];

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
        let format = signature::format_of(bytes, path);
        let decoded = format.and_then(|format| Encoded { files, path, bytes, format }.decode());
        let decoded = decoded.map_err(|mut failure| {
            if failure.code == Code::BadImage {
                failure.message = format!("cannot read `{}` as an image: {}", path.display(), failure.message);
            }
            failure
        })?;
        let size = [decoded.width(), decoded.height()];
        let (depth, bytes) = match decoded.color().bytes_per_pixel() / decoded.color().channel_count() {
            1 => (Depth::Byte, decoded.into_rgba8().into_raw()),
            2 => (Depth::Short, bytemuck::cast_slice(decoded.into_rgba16().as_raw()).to_vec()),
            _ => (Depth::Float, bytemuck::cast_slice(decoded.into_rgba32f().as_raw()).to_vec()),
        };
        Ok(Self { size, depth, bytes })
    }

    pub fn has_image_extension(path: &Path) -> bool {
        ImageFormat::from_path(path).is_ok()
    }

    /// Whether a file is an image by its name, or else by how it starts.
    pub fn is_at(files: &Files, path: &Path) -> bool {
        Self::has_image_extension(path) || signature::is_of_an_image(&files.start_of(path))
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

/// A file whose format is known.
struct Encoded<'a> {
    files: &'a Files,
    path: &'a Path,
    bytes: &'a [u8],
    format: ImageFormat,
}

impl Encoded<'_> {
    fn decode(&self) -> Result<DynamicImage> {
        whole::check_end(self.format, self.bytes)?;
        let _loading = self.files.loading(self.path, self.bytes.len());
        let by_other_means = match self.format {
            ImageFormat::OpenExr => Some(exr::decode(self)?),
            ImageFormat::Tiff => tiff::decode_unless_colour(self)?,
            _ => None,
        };
        by_other_means.map_or_else(|| self.decode_upright(), Ok)
    }

    fn decode_upright(&self) -> Result<DynamicImage> {
        let explain = |cause| match cause {
            ImageError::IoError(cause) if cause.kind() == ErrorKind::UnexpectedEof => whole::cut_short(),
            ImageError::Decoding(cause) if WORDS_FOR_CUT.iter().any(|words| cause.to_string().contains(words)) => {
                whole::cut_short()
            }
            ImageError::Limits(_) => self.too_large(),
            cause => unreadable(cause),
        };
        let mut reader = ImageReader::with_format(Cursor::new(self.bytes), self.format);
        reader.no_limits();
        let mut decoder = reader.into_decoder().map_err(explain)?;
        let (color, (width, height)) = (decoder.color_type(), decoder.dimensions());
        self.admit([width as usize, height as usize], (color.bytes_per_pixel() / color.channel_count()).into())?;
        let orientation = decoder.orientation().map_err(explain)?;
        let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
        image.apply_orientation(orientation);
        Ok(image)
    }

    /// Judges what the header says, before any memory is taken for it.
    fn admit(&self, size: [usize; 2], channel_bytes: usize) -> Result<()> {
        if size.iter().any(|side| *side > MAX_SIDE) {
            return Err(self.too_large().note(format!("its header says {}x{}", size[0], size[1])));
        }
        whole::check_room(self.format, self.bytes, size)?;
        match size[0] * size[1] * 4 * channel_bytes {
            0 => Err(unreadable("it has no pixels")),
            needed if needed > self.files.max_bytes => Err(self.files.too_large(self.path, needed)),
            _ => Ok(()),
        }
    }

    fn too_large(&self) -> Diagnostic {
        error!(Limit, "`{}` is larger than the limit of {MAX_SIDE} pixels a side", self.path.display())
    }
}

fn unreadable(cause: impl Display) -> Diagnostic {
    error!(BadImage, "{cause}")
}
