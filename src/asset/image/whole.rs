//! Whether an image file holds all that it claims. Some decoders fill in what is missing, without a word.

use image::ImageFormat;

use crate::diagnostic::{Diagnostic, Result, error};

pub fn cut_short() -> Diagnostic {
    error!(BadImage, "it is cut short").hint("save or download it again")
}

/// For the formats whose decoders do not notice an early end.
pub fn check_end(format: ImageFormat, bytes: &[u8]) -> Result<()> {
    let is_whole = match (format, bytes) {
        (ImageFormat::Jpeg, _) => has_end_of_image(bytes),
        (ImageFormat::WebP, [_, _, _, _, a, b, c, d, rest @ ..]) => {
            // The last chunk may lack its padding.
            u32::from_le_bytes([*a, *b, *c, *d]) as usize <= rest.len() + 1
        }
        _ => true,
    };
    if is_whole { Ok(()) } else { Err(cut_short()) }
}

/// Steps over the segments, since a thumbnail inside one has an end of its own.
fn has_end_of_image(mut rest: &[u8]) -> bool {
    loop {
        let skipped = match rest {
            [] => return false,
            [0xff, 0xd9, ..] => return true,
            [0xff, 0xc0..=0xcf | 0xda..=0xfe, high, low, ..] => 2 + usize::from(u16::from_be_bytes([*high, *low])),
            _ => 1,
        };
        rest = rest.get(skipped..).unwrap_or_default();
    }
}

/// Fails if even the format's best compression could not fit so many pixels into the file.
pub fn check_room(format: ImageFormat, bytes: &[u8], [width, height]: [usize; 2]) -> Result<()> {
    let pixels_a_byte = match (format, bytes) {
        // Deflate shrinks by 1032 at most, and a pixel has a bit at least.
        (ImageFormat::Png, _) => 1032 * 8,
        // Each block of 8x8 takes a bit.
        (ImageFormat::Jpeg, _) => 64 * 8,
        (ImageFormat::Tga, _) => 64,
        (ImageFormat::Pnm, _) => 8,
        (ImageFormat::Bmp, _) if !is_run_length_bmp(bytes) => 8,
        // A code of 12 bits stands for 4096 pixels at most. Both may skip pixels, but no writer skips nearly all.
        (ImageFormat::Gif | ImageFormat::Bmp, _) => 4096,
        // The others have no such bound, and their decoders stop at the end of the data with little memory touched.
        _ => return Ok(()),
    };
    if width * height / pixels_a_byte <= bytes.len() {
        return Ok(());
    }
    Err(cut_short().note(format!("its header claims {width}x{height} pixels, which {} bytes cannot hold", bytes.len())))
}

fn is_run_length_bmp(bytes: &[u8]) -> bool {
    matches!(bytes.get(30..34), Some([1 | 2, 0, 0, 0]))
}
