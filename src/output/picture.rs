//! A frame in memory, and its form as a PNG.

use crate::diagnostic::{Result, error};

pub struct Picture {
    pub size: [u32; 2],
    /// Whether a channel has 16 bits, in the machine's byte order, and not 8.
    pub is_deep: bool,
    /// RGBA, bottom row first, as OpenGL gives it.
    pub pixels: Vec<u8>,
}

impl Picture {
    /// Whether all pixels have one colour, whatever their alpha. A lone pixel does not count. For any other picture it is quick.
    pub fn is_flat(&self) -> bool {
        let channel = 1 + usize::from(self.is_deep);
        self.size != [1, 1]
            && self.pixels.chunks(4 * channel).all(|pixel| pixel[..3 * channel] == self.pixels[..3 * channel])
    }
}

/// Encodes one picture after another with the same memory.
#[derive(Default)]
pub struct PngEncoder {
    rows: Vec<u8>,
    file: Vec<u8>,
}

/// Copies the first `KEPT` bytes of each pixel of `SIZE` bytes.
fn copy_channels<const SIZE: usize, const KEPT: usize>(from: &[u8], to: &mut [u8]) {
    for (from, to) in from.as_chunks::<SIZE>().0.iter().zip(to.as_chunks_mut::<KEPT>().0) {
        to.copy_from_slice(&from[..KEPT]);
    }
}

impl PngEncoder {
    pub fn encode(&mut self, picture: &Picture, keeps_alpha: bool) -> Result<&[u8]> {
        let [width, height] = picture.size;
        let (channel, channels) = (1 + usize::from(picture.is_deep), 3 + usize::from(keeps_alpha));
        let row_length = width as usize * channels * channel;
        self.rows.resize(row_length * height as usize, 0);
        for (from, to) in
            picture.pixels.chunks(width as usize * 4 * channel).rev().zip(self.rows.chunks_mut(row_length))
        {
            match (keeps_alpha, picture.is_deep) {
                (true, _) => to.copy_from_slice(from),
                (false, false) => copy_channels::<4, 3>(from, to),
                (false, true) => copy_channels::<8, 6>(from, to),
            }
        }
        if picture.is_deep {
            self.rows.as_chunks_mut().0.iter_mut().for_each(|value| *value = u16::from_ne_bytes(*value).to_be_bytes());
        }

        self.file.clear();
        let mut encoder = png::Encoder::new(&mut self.file, width, height);
        encoder.set_color(if keeps_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_depth(if picture.is_deep { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
        // The balanced mode takes more than ten times as long, for a file that is a tenth smaller.
        encoder.set_compression(png::Compression::Fast);
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&self.rows).and_then(|()| writer.finish()));
        written.map_err(|cause| error!(OutputFailed, "cannot encode a PNG: {cause}"))?;
        Ok(&self.file)
    }
}
