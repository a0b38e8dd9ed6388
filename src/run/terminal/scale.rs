//! A picture at the size that a terminal has room for.

use crate::output::Picture;

/// Opaque RGBA, top row first.
pub struct Scaled {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 4]>,
}

/// Each pixel is the mean of those that it covers.
pub fn scale(picture: &Picture, size: [u32; 2]) -> Scaled {
    let spans = |axis: usize| {
        let (from, to) = (picture.size[axis] as usize, size[axis] as usize);
        (0..to).map(move |index| index * from / to..((index + 1) * from / to).max(index * from / to + 1))
    };
    let rows: Vec<&[[u8; 4]]> = picture.pixels.as_chunks().0.chunks(picture.size[0] as usize).rev().collect();
    let mut pixels = Vec::with_capacity(size[0] as usize * size[1] as usize);
    for down in spans(1) {
        pixels.extend(spans(0).map(|across| {
            let covered = rows[down.clone()].iter().flat_map(|row| &row[across.clone()]);
            let sums = covered.fold([0_usize; 3], |sums, pixel| [0, 1, 2].map(|at| sums[at] + usize::from(pixel[at])));
            let count = down.len() * across.len();
            let [red, green, blue] = sums.map(|sum| ((sum + count / 2) / count) as u8);
            [red, green, blue, 255]
        }));
    }
    Scaled { size, pixels }
}
