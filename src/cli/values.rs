//! The values of options. A message goes after clap's "invalid value".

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
