//! TIFF in grey or with a palette, of which the `image` crate takes only some kinds, and no height map of floats.

use std::io::{Cursor, ErrorKind};

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer, Rgba};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

use super::{Encoded, unreadable, whole};
use crate::diagnostic::{Diagnostic, Result};

/// Values of the tag `PhotometricInterpretation`.
const GREY: u16 = 1;
const PALETTE: u16 = 3;

pub fn decode_unless_colour(file: &Encoded) -> Result<Option<DynamicImage>> {
    let mut tags = open(file.bytes)?;
    let mut image = match tags.find_tag_unsigned(Tag::PhotometricInterpretation).map_err(explain)? {
        Some(0 | GREY) => decode(file, file.bytes, None)?,
        Some(PALETTE) => {
            let palette = tags.get_tag_u16_vec(Tag::ColorMap).map_err(explain)?;
            let start = tags.ifd_pointer().map_or(0, |pointer| pointer.0 as usize);
            decode(file, &called_grey(file.bytes, start), Some(&palette))?
        }
        _ => return Ok(None),
    };
    let orientation = tags.find_tag_unsigned(Tag::Orientation).ok().flatten().and_then(Orientation::from_exif);
    image.apply_orientation(orientation.unwrap_or(Orientation::NoTransforms));
    Ok(Some(image))
}

fn open(bytes: &[u8]) -> Result<Decoder<Cursor<&[u8]>>> {
    Decoder::new(Cursor::new(bytes)).map_err(explain)
}

/// The `tiff` crate hands out no indices of a palette, but does hand out greys. The tags begin at `start`.
fn called_grey(bytes: &[u8], start: usize) -> Vec<u8> {
    let entry = |kind: u16| match bytes[0] {
        b'I' => [262, 3, 1, 0, kind].map(u16::to_le_bytes).concat(),
        _ => [262, 3, 0, 1, kind].map(u16::to_be_bytes).concat(),
    };
    let (mut bytes, [palette, grey]) = (bytes.to_vec(), [PALETTE, GREY].map(entry));
    if let Some(at) = (start..bytes.len()).find(|&at| bytes[at..].starts_with(&palette)) {
        bytes[at..][..grey.len()].copy_from_slice(&grey);
    }
    bytes
}

/// A `palette` lists all reds, then all greens, then all blues.
fn decode(file: &Encoded, bytes: &[u8], palette: Option<&[u16]>) -> Result<DynamicImage> {
    let mut decoder = open(bytes)?;
    let (width, height) = decoder.dimensions().map_err(explain)?;
    let (bits, samples) = match decoder.colortype().map_err(explain)? {
        ColorType::Gray(bits) => (usize::from(bits), 1),
        ColorType::Multiband { bit_depth, num_samples: 2 } => (usize::from(bit_depth), 2),
        other => return Err(unreadable(format!("TIFF of the kind {other:?} is not supported"))),
    };
    file.admit([width as usize, height as usize], bits.div_ceil(8))?;
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) = (file.files.max_bytes, bytes.len());
    let stored = decoder.with_limits(limits).read_image().map_err(explain)?;
    let (row, unit) = (width as usize * samples, 2_f32.powi(bits as i32) - 1.0);
    let level = |y: usize, at: usize| match &stored {
        DecodingResult::U8(all) if 8 % bits == 0 => {
            let byte = all.get(y * (row * bits).div_ceil(8) + at * bits / 8)?;
            Some(f32::from(byte << (at * bits % 8) >> (8 - bits)) / unit)
        }
        DecodingResult::U16(all) if bits == 16 => all.get(y * row + at).map(|level| f32::from(*level) / unit),
        DecodingResult::U32(all) if bits == 32 => all.get(y * row + at).map(|level| *level as f32 / unit),
        DecodingResult::F16(all) => all.get(y * row + at).map(|level| level.to_f32()),
        DecodingResult::F32(all) => all.get(y * row + at).copied(),
        DecodingResult::F64(all) => all.get(y * row + at).map(|level| *level as f32),
        _ => None,
    };
    if level(height as usize - 1, row - 1).is_none() {
        return Err(unreadable(format!("this kind of TIFF with {bits} bits a sample is not supported")));
    }
    let pixel = |x: u32, y: u32| {
        let sample = |index: usize| level(y as usize, x as usize * samples + index).unwrap_or(0.0);
        let channel = |channel: usize| match palette {
            Some(palette) => {
                let entry = palette.get(channel * palette.len() / 3 + (sample(0) * unit).round() as usize);
                entry.map_or(0.0, |level| f32::from(*level) / 65535.0)
            }
            None => sample(0),
        };
        [channel(0), channel(1), channel(2), if samples == 2 { sample(1) } else { 1.0 }]
    };
    let levels = |x, y, greatest: f32| pixel(x, y).map(|value| (value * greatest).round());
    Ok(match stored {
        DecodingResult::U8(_) => {
            ImageBuffer::from_fn(width, height, |x, y| Rgba(levels(x, y, 255.0).map(|level| level as u8))).into()
        }
        DecodingResult::U16(_) => {
            ImageBuffer::from_fn(width, height, |x, y| Rgba(levels(x, y, 65535.0).map(|level| level as u16))).into()
        }
        _ => ImageBuffer::from_fn(width, height, |x, y| Rgba(pixel(x, y))).into(),
    })
}

fn explain(cause: TiffError) -> Diagnostic {
    match cause {
        TiffError::IoError(cause) if cause.kind() == ErrorKind::UnexpectedEof => whole::cut_short(),
        cause => unreadable(cause),
    }
}
