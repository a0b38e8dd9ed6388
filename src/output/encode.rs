//! A frame as an image file, with a stamp that says what made it.

use std::error::Error;
use std::io::Cursor;

use image::codecs::{bmp::BmpEncoder, jpeg::JpegEncoder, tga::TgaEncoder};
use image::{ExtendedColorType, ImageEncoder};

use super::{Channel, ImageFormat, Picture};
use crate::diagnostic::{Result, error};

const JPEG_QUALITY: u8 = 92;
/// The keyword of a PNG's text.
const STAMP_NAME: &str = "render";

#[derive(Clone, Copy)]
pub struct Encoding {
    pub format: ImageFormat,
    pub keeps_alpha: bool,
    pub quality: Option<u8>,
}

impl Encoding {
    pub const OPAQUE_PNG: Self = Self { format: ImageFormat::Png, keeps_alpha: false, quality: None };
}

/// Encodes one picture after another with the same memory.
#[derive(Default)]
pub struct Encoder {
    rows: Vec<u8>,
    file: Vec<u8>,
}

impl Encoder {
    /// `picture` has the channels that the format takes. `stamp` is one line of ASCII, or empty.
    pub fn encode(&mut self, picture: &Picture, encoding: Encoding, stamp: &str) -> Result<&[u8]> {
        picture.upright(encoding.keeps_alpha, &mut self.rows);
        self.file.clear();
        let written = self.write(picture, encoding, stamp);
        written.map(|()| &self.file[..]).map_err(|cause| error!(OutputFailed, "cannot encode the picture: {cause}"))
    }

    fn write(&mut self, picture: &Picture, encoding: Encoding, stamp: &str) -> Result<(), Box<dyn Error>> {
        let (Self { rows, file }, [width, height]) = (&mut *self, picture.size);
        let color = if encoding.keeps_alpha { ExtendedColorType::Rgba8 } else { ExtendedColorType::Rgb8 };
        match encoding.format {
            ImageFormat::Png => self.png(picture, encoding.keeps_alpha, stamp)?,
            ImageFormat::Ppm => {
                file.extend([format!("P6\n# {stamp}\n{width} {height}\n255\n").as_bytes(), rows].concat())
            }
            ImageFormat::Jpeg => {
                JpegEncoder::new_with_quality(&mut *file, encoding.quality.unwrap_or(JPEG_QUALITY))
                    .write_image(rows, width, height, color)?;
                // A comment segment, after the JFIF one, which must come first.
                let after_jfif = 4 + usize::from(u16::from_be_bytes([file[4], file[5]]));
                let length = u16::try_from(stamp.len() + 2)?.to_be_bytes();
                file.splice(after_jfif..after_jfif, [&[0xff, 0xfe], &length, stamp.as_bytes()].concat());
            }
            // Readers stop at the end of the pixels. These headers have no room for a long text, and in OpenEXR's,
            // ffmpeg 5.1 loses its place after an attribute of over 255 bytes.
            ImageFormat::Exr => {
                self.exr(picture.size, encoding.keeps_alpha)?;
                self.file.extend(stamp.bytes());
            }
            ImageFormat::Tga => {
                TgaEncoder::new(&mut *file).write_image(rows, width, height, color)?;
                file.extend(stamp.bytes());
            }
            ImageFormat::Bmp => {
                BmpEncoder::new(file).write_image(rows, width, height, color)?;
                file.extend(stamp.bytes());
                let length = u32::try_from(file.len())?.to_le_bytes();
                file[2..6].copy_from_slice(&length);
            }
        }
        Ok(())
    }

    fn png(&mut self, picture: &Picture, keeps_alpha: bool, stamp: &str) -> Result<(), png::EncodingError> {
        let is_deep = picture.channel == Channel::Short;
        if is_deep {
            self.rows.as_chunks_mut().0.iter_mut().for_each(|value| *value = u16::from_ne_bytes(*value).to_be_bytes());
        }
        let mut encoder = png::Encoder::new(&mut self.file, picture.size[0], picture.size[1]);
        encoder.set_color(if keeps_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_depth(if is_deep { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
        // The balanced mode takes more than ten times as long, for a file that is a tenth smaller.
        encoder.set_compression(png::Compression::Fast);
        if !stamp.is_empty() {
            encoder.add_text_chunk(STAMP_NAME.to_owned(), stamp.to_owned())?;
        }
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.rows).and_then(|()| writer.finish())
    }

    fn exr(&mut self, size: [u32; 2], keeps_alpha: bool) -> exr::error::UnitResult {
        use exr::prelude::*;
        let (values, names) = (self.rows.as_chunks::<4>().0, &["R", "G", "B", "A"][..3 + usize::from(keeps_alpha)]);
        let channel = |(index, name): (usize, &&str)| {
            let samples = values.iter().skip(index).step_by(names.len()).map(|value| f32::from_ne_bytes(*value));
            AnyChannel::new(*name, FlatSamples::F32(samples.collect()))
        };
        let channels = AnyChannels::sort(names.iter().enumerate().map(channel).collect());
        let encoding = exr::prelude::Encoding {
            compression: Compression::ZIP16,
            blocks: Blocks::ScanLines,
            line_order: LineOrder::Increasing,
        };
        let layer = Layer::new((size[0] as usize, size[1] as usize), LayerAttributes::default(), encoding, channels);
        Image::from_layer(layer).write().non_parallel().to_unbuffered(Cursor::new(&mut self.file))
    }
}
