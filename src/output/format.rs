//! The kinds of file that can be written.

use std::path::{Path, is_separator};

use super::Channel;
use crate::diagnostic::{Result, error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageFormat {
    Png,
    Jpeg,
    Ppm,
    Tga,
    Bmp,
    Exr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VideoFormat {
    Mp4,
    WebM,
    Mov,
    Gif,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Image(ImageFormat),
    Video(VideoFormat),
    /// RGBA bytes on stdout.
    Raw,
}

const EXTENSIONS: [(&str, Format); 11] = [
    ("png", Format::Image(ImageFormat::Png)),
    ("jpg", Format::Image(ImageFormat::Jpeg)),
    ("jpeg", Format::Image(ImageFormat::Jpeg)),
    ("ppm", Format::Image(ImageFormat::Ppm)),
    ("tga", Format::Image(ImageFormat::Tga)),
    ("bmp", Format::Image(ImageFormat::Bmp)),
    ("exr", Format::Image(ImageFormat::Exr)),
    ("mp4", Format::Video(VideoFormat::Mp4)),
    ("webm", Format::Video(VideoFormat::WebM)),
    ("mov", Format::Video(VideoFormat::Mov)),
    ("gif", Format::Video(VideoFormat::Gif)),
];

impl Format {
    /// `written` is what follows `-o`.
    pub fn of(written: &str) -> Result<Self> {
        let extension = Path::new(written).extension().filter(|_| !written.ends_with(is_separator));
        let known =
            extension.and_then(|extension| EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)));
        let failure = match (known, extension) {
            _ if written == "-" => return Ok(Self::Raw),
            (Some((_, format)), _) => return Ok(*format),
            (_, Some(other)) => error!(Usage, "`-o` cannot write `.{}` files", other.display()),
            (_, None) => error!(Usage, "`-o {written}` has no extension to tell the format by"),
        };
        let failure = failure.choices(
            &extension.unwrap_or_default().to_string_lossy(),
            "formats",
            EXTENSIONS.map(|(name, _)| name),
        );
        Err(failure.hint("write `-o shot.png` for one frame, or `-o frames/%04d.png` for several"))
    }

    pub fn has_alpha(self) -> bool {
        !matches!(self, Self::Image(ImageFormat::Jpeg | ImageFormat::Ppm) | Self::Video(VideoFormat::Mp4))
    }

    pub fn has_quality(self) -> bool {
        matches!(self, Self::Image(ImageFormat::Jpeg) | Self::Video(_))
    }

    /// What it takes of a source that `is_deep`, with more than 8 bits a channel, or is not.
    pub fn channel(self, is_deep: bool) -> Channel {
        match self {
            Self::Image(ImageFormat::Exr) => Channel::Float,
            Self::Image(ImageFormat::Png) | Self::Video(VideoFormat::Mov) if is_deep => Channel::Short,
            _ => Channel::Byte,
        }
    }
}
