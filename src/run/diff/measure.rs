//! How two pictures of one size differ.

use crate::asset::image::{Depth, Image};
use crate::output::Picture;

/// RGBA in levels of 255, top row first.
pub struct Levels {
    size: [u32; 2],
    pixels: Vec<[f32; 4]>,
}

pub struct Difference {
    /// Those with a channel that is off by more than the tolerance.
    pub pixels: u64,
    /// The largest difference in a channel, and its pixel from the top left.
    pub largest: (f64, [u32; 2]),
    /// In decibels; infinite for equal pictures.
    pub psnr: f64,
}

impl Levels {
    /// The deeper picture is rounded to the other's depth, so that the same picture in two formats is the same.
    pub fn of_both(images: [&Image; 2]) -> [Self; 2] {
        let steps = [(Depth::Byte, 1.0), (Depth::Short, 257.0)]
            .into_iter()
            .find(|(depth, _)| images.iter().any(|image| image.depth == *depth));
        let round = |level: f32| steps.map_or(level, |(_, steps)| (level.clamp(0.0, 255.0) * steps).round() / steps);
        images.map(|Image { size, depth, bytes }| {
            let levels: Vec<f32> = match depth {
                Depth::Byte => bytes.iter().map(|&level| level.into()).collect(),
                Depth::Short => bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&level| round(f32::from(u16::from_ne_bytes(level)) / 257.0))
                    .collect(),
                Depth::Float => {
                    bytes.as_chunks().0.iter().map(|&level| round(f32::from_ne_bytes(level) * 255.0)).collect()
                }
            };
            Self { size: *size, pixels: levels.as_chunks().0.to_vec() }
        })
    }

    fn at(&self, [x, y]: [i64; 2]) -> Option<[f32; 4]> {
        let [width, height] = self.size.map(i64::from);
        ((0..width).contains(&x) && (0..height).contains(&y)).then(|| self.pixels[(y * width + x) as usize])
    }
}

/// NaN equals NaN, and is as far as can be from any number.
fn gaps(a: [f32; 4], b: [f32; 4]) -> [f64; 4] {
    [0, 1, 2, 3].map(|at| match f64::from((a[at] - b[at]).abs()) {
        _ if a[at] == b[at] || (a[at].is_nan() && b[at].is_nan()) => 0.0,
        gap if gap.is_nan() => f64::INFINITY,
        gap => gap,
    })
}

fn widest_gap(a: [f32; 4], b: [f32; 4]) -> f64 {
    gaps(a, b).into_iter().fold(0.0, f64::max)
}

pub fn measure(expected: &Levels, actual: &Levels, tolerance: f64) -> Difference {
    let (mut pixels, mut largest, mut squares) = (0, (0.0, 0), [0.0; 4]);
    for (index, (&a, &b)) in expected.pixels.iter().zip(&actual.pixels).enumerate().filter(|(_, (a, b))| a != b) {
        let gap = widest_gap(a, b);
        pixels += u64::from(gap > tolerance);
        largest = if gap > largest.0 { (gap, index as u32) } else { largest };
        squares.iter_mut().zip(gaps(a, b)).for_each(|(sum, gap)| *sum += gap * gap);
    }
    let channels = if expected.pixels.iter().chain(&actual.pixels).all(|pixel| pixel[3] == 255.0) { 3 } else { 4 };
    let mean = squares.iter().sum::<f64>() / (channels * expected.pixels.len()) as f64;
    let (width, psnr) = (expected.size[0], 10.0 * (255.0 * 255.0 / mean).log10());
    Difference { pixels, largest: (largest.0, [largest.1 % width, largest.1 / width]), psnr }
}

/// A flip or a shift of `actual` with which no more than `max_pixels` would differ.
pub fn remedy(expected: &Levels, actual: &Levels, tolerance: f64, max_pixels: u64) -> Option<String> {
    let [width, height] = expected.size.map(i64::from);
    let matches = |source: &dyn Fn([i64; 2]) -> [i64; 2]| {
        let places = (0..height).flat_map(|y| (0..width).map(move |x| [x, y]));
        let mut differing = places
            .filter_map(|place| expected.at(place).zip(actual.at(source(place))))
            .filter(|(a, b)| widest_gap(*a, *b) > tolerance);
        differing.nth(max_pixels as usize).is_none()
    };
    let flips = [
        ([false, true], "flipped upside down"),
        ([true, false], "flipped left to right"),
        ([true, true], "flipped both ways"),
    ];
    let flipped = |[across, down]: [bool; 2]| {
        move |[x, y]: [i64; 2]| [if across { width - 1 - x } else { x }, if down { height - 1 - y } else { y }]
    };
    if let Some((_, words)) = flips.into_iter().find(|(axes, _)| matches(&flipped(*axes))) {
        return Some(words.to_owned());
    }
    // A shift leaves an edge out, and differences on that edge alone are no sign of one.
    let is_inner = |[x, y]: [i64; 2]| (1..width - 1).contains(&x) && (1..height - 1).contains(&y);
    if matches(&|place| if is_inner(place) { place } else { [-1, -1] }) {
        return None;
    }
    let shifts = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];
    let [right, down] = shifts.into_iter().find(|[right, down]| matches(&|[x, y]| [x - right, y - down]))?;
    let ways = [(down < 0, "up"), (down > 0, "down"), (right < 0, "left"), (right > 0, "right")];
    let ways: Vec<&str> = ways.into_iter().filter_map(|(applies, way)| applies.then_some(way)).collect();
    Some(format!("shifted {} by a pixel", ways.join(" and ")))
}

/// The expected picture in dark grey. Over it, red to yellow for what differs, and blue for what the tolerance allows.
pub fn illustrate(expected: &Levels, actual: &Levels, tolerance: f64) -> Picture {
    let pixel = |(&a, &b): (&[f32; 4], &[f32; 4])| match widest_gap(a, b) {
        gap if gap > tolerance => [255, gap as u8, 0, 255],
        gap if gap > 0.0 => [0, 0, 160, 255],
        _ => {
            let grey = (a[..3].iter().map(|level| level.clamp(0.0, 255.0)).sum::<f32>() / 12.0) as u8;
            [grey, grey, grey, 255]
        }
    };
    let width = expected.size[0] as usize;
    let rows = expected.pixels.chunks(width).zip(actual.pixels.chunks(width)).rev();
    Picture::of_bytes(expected.size, rows.flat_map(|(a, b)| a.iter().zip(b).flat_map(pixel)).collect())
}
