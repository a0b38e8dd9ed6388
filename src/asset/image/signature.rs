//! Which format an image file is in, told by its first bytes.

use std::path::Path;

use image::ImageFormat;

use crate::diagnostic::{Result, error};

const HINT: &str = "save it as PNG, JPEG, TGA, BMP, PNM, GIF, WebP, TIFF, HDR or OpenEXR";

pub fn is_of_an_image(start: &[u8]) -> bool {
    // A text may begin with `BM` or `P1` too, but has no zeros, and no size after the `P1`.
    let is_text = !start.contains(&0) && std::str::from_utf8(start).is_ok();
    match by_content(start) {
        Some(ImageFormat::Bmp) => !is_text,
        Some(ImageFormat::Pnm) => start.get(2).is_some_and(u8::is_ascii_whitespace),
        other => other.is_some(),
    }
}

/// The name counts only for a TGA that is too odd to be told as one.
pub fn format_of(bytes: &[u8], path: &Path) -> Result<ImageFormat> {
    let unsupported = |name: &str| Err(error!(BadImage, "it is {name}, which is not supported").hint(HINT));
    match (by_content(bytes), bytes) {
        (Some(format), _) if format.reading_enabled() => Ok(format),
        (Some(format), _) => unsupported(&format!("{format:?}").to_uppercase()),
        (_, [_, _, _, _, b'f', b't', b'y', b'p', ..]) => unsupported("HEIC, AVIF or a video"),
        (_, [b'8', b'B', b'P', b'S', ..]) => unsupported("a Photoshop document"),
        (_, [0xab, b'K', b'T', b'X', ..]) => unsupported("KTX"),
        (_, [b'P', b'F' | b'f', b'\n' | b'\r', ..]) => unsupported("PFM"),
        (_, [b'<', b's', b'v', b'g', ..] | [b'<', b'?', b'x', b'm', b'l', ..]) => unsupported("SVG or other XML"),
        _ if ImageFormat::from_path(path).is_ok_and(|format| format == ImageFormat::Tga) => Ok(ImageFormat::Tga),
        _ => Err(error!(BadImage, "it is in no known image format").hint(HINT)),
    }
}

fn by_content(bytes: &[u8]) -> Option<ImageFormat> {
    match bytes {
        // TGA has no signature, but few values make sense for its colour map, its kind and its depth.
        [_, 0, 2 | 3 | 10 | 11, rest @ ..] | [_, 1, 1 | 9, rest @ ..]
            if matches!(rest.get(13), Some(8 | 15 | 16 | 24 | 32)) =>
        {
            Some(ImageFormat::Tga)
        }
        [b'I', b'I', 43, 0, ..] | [b'M', b'M', 0, 43, ..] => Some(ImageFormat::Tiff),
        _ => image::guess_format(bytes).ok(),
    }
}
