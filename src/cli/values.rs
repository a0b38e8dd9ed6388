//! The values of options. A message goes after clap's "invalid value".

use crate::run::export::Share;
use crate::scene::FrameRate;

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |digits: &str| digits.trim().parse().ok().filter(|side| *side > 0);
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| "write a size in pixels as 1280x720".to_owned())
}

pub fn frame_rate(text: &str) -> Result<FrameRate, String> {
    FrameRate::parse(text).ok_or_else(|| "write a rate above 0 as 60, 29.97 or 30000/1001".to_owned())
}

pub fn seconds(text: &str) -> Result<f64, String> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds > 0.0);
    seconds.ok_or_else(|| "write a number of seconds above 0, as 4 or 2.5".to_owned())
}

pub fn setting(text: &str) -> Result<(String, String), String> {
    let parts = text.split_once('=').filter(|(name, _)| !name.trim().is_empty());
    parts
        .map(|(name, value)| (name.trim().to_owned(), value.to_owned()))
        .ok_or_else(|| "write NAME=VALUE, as speed=0.5".to_owned())
}

/// Without a value it is 1, as for a C compiler.
pub fn define(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    let own_name = name.split('(').next().unwrap_or(name);
    let is_name = own_name.starts_with(|first: char| !first.is_ascii_digit())
        && own_name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if is_name {
        Ok((name.to_owned(), value.to_owned()))
    } else {
        Err("write NAME or NAME=VALUE, with a name that GLSL allows".to_owned())
    }
}

pub fn pixel(text: &str) -> Result<[u32; 2], String> {
    let both = text.split_once(',').and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]));
    both.ok_or_else(|| "write the pixel first, as 640,360".to_owned())
}

pub fn levels(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|levels| *levels >= 0.0).ok_or_else(|| "write a number of levels, as 2".to_owned())
}

/// Units count in 1024s, however they are spelt.
pub fn memory(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_lowercase();
    let is_spelt = |letter: &&str| unit.strip_prefix(letter).is_some_and(|rest| ["", "b", "ib"].contains(&rest));
    let factor = ["", "k", "m", "g", "t"].iter().position(is_spelt).map(|power| 1024_f64.powi(power as i32));
    let bytes = number.trim().parse::<f64>().ok().zip(factor).map(|(number, factor)| number * factor);
    bytes
        .filter(|bytes| *bytes >= 1_048_576.0)
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "write a size of 1M or more, as 512M or 4GiB".to_owned())
}

pub fn share(text: &str) -> Result<Share, String> {
    let both = text
        .split_once('/')
        .and_then(|(number, count)| Some(Share { number: number.parse().ok()?, count: count.parse().ok()? }));
    both.filter(|share| (1..=share.count).contains(&share.number))
        .ok_or_else(|| "write a part from 1/N to N/N, as 2/8".to_owned())
}
