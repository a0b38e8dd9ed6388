//! A frame in memory.

/// Its number is its size in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Byte = 1,
    Short = 2,
    Float = 4,
}

#[derive(PartialEq)]
pub struct Picture {
    pub size: [u32; 2],
    pub channel: Channel,
    /// RGBA in the machine's byte order, bottom row first, as OpenGL gives it.
    pub pixels: Vec<u8>,
}

/// Copies the first `KEPT` bytes of each pixel of `SIZE` bytes.
fn copy_channels<const SIZE: usize, const KEPT: usize>(from: &[u8], to: &mut [u8]) {
    for (from, to) in from.as_chunks::<SIZE>().0.iter().zip(to.as_chunks_mut::<KEPT>().0) {
        to.copy_from_slice(&from[..KEPT]);
    }
}

/// As `copy_channels::<4, 3>`, in half the time: two pixels are written as eight bytes, of which the next cover two.
fn drop_alpha(from: &[u8], to: &mut [u8]) {
    let ((pairs, _), mut written) = (from[..from.len() - 4].as_chunks::<8>(), 0);
    for pair in pairs.iter().map(|pair| u64::from_le_bytes(*pair)) {
        to[written..written + 8].copy_from_slice(&(pair & 0xff_ffff | pair >> 32 << 24).to_le_bytes());
        written += 6;
    }
    copy_channels::<4, 3>(&from[8 * pairs.len()..], &mut to[written..]);
}

impl Picture {
    pub fn of_bytes(size: [u32; 2], pixels: Vec<u8>) -> Self {
        Self { size, channel: Channel::Byte, pixels }
    }

    /// Whole-number channels take 0 to 1, and clamp the rest.
    pub fn of_values(size: [u32; 2], channel: Channel, values: &[f32]) -> Self {
        let pixels = match channel {
            Channel::Byte => values.iter().map(|value| (value * 255.0).round() as u8).collect(),
            Channel::Short => {
                values.iter().flat_map(|value| ((value * 65535.0).round() as u16).to_ne_bytes()).collect()
            }
            Channel::Float => bytemuck::cast_slice(values).to_vec(),
        };
        Self { size, channel, pixels }
    }

    /// Whether all pixels have one colour, whatever their alpha. A lone pixel does not count. For any other picture it
    /// is quick.
    pub fn is_flat(&self) -> bool {
        let color = 3 * self.channel as usize;
        self.size != [1, 1]
            && self.pixels.chunks(4 * self.channel as usize).all(|pixel| pixel[..color] == self.pixels[..color])
    }

    pub fn rows_from_top(&self) -> impl Iterator<Item = &[u8]> {
        self.pixels.chunks(self.size[0] as usize * 4 * self.channel as usize).rev()
    }

    /// Puts it into `rows` from the top, as RGBA or RGB.
    pub fn upright(&self, keeps_alpha: bool, rows: &mut Vec<u8>) {
        let length = self.size[0] as usize * (3 + usize::from(keeps_alpha)) * self.channel as usize;
        rows.resize(length * self.size[1] as usize, 0);
        for (from, to) in self.rows_from_top().zip(rows.chunks_mut(length)) {
            match self.channel {
                _ if keeps_alpha => to.copy_from_slice(from),
                Channel::Byte => drop_alpha(from, to),
                Channel::Short => copy_channels::<8, 6>(from, to),
                Channel::Float => copy_channels::<16, 12>(from, to),
            }
        }
    }
}
