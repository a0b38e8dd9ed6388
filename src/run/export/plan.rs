//! What an export is to write: which frames, and into which files.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::diagnostic::{Result, error};
use crate::output::ffmpeg::Film;
use crate::output::{Encoding, Format, ImageFormat, Pattern, VideoFormat};
use crate::run::{Frames, Selection};
use crate::scene::Settings;

/// Part `number`, from 1, of `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    pub number: u64,
    pub count: u64,
}

impl Share {
    /// Parts are runs of neighbours, since a scene that is not seekable runs all frames up to its last anyway.
    pub fn of<T>(self, all: &[T]) -> &[T] {
        let bound = |number: u64| (all.len() as u128 * u128::from(number) / u128::from(self.count)) as usize;
        &all[bound(self.number - 1)..bound(self.number)]
    }
}

/// What a process is to another of ours that started it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Alone,
    /// A task of a job array. A later job makes the video.
    Task,
    /// One of the processes of `-j`.
    Worker(Share),
}

pub struct Export {
    pub pattern: Pattern,
    pub format: Format,
    pub selection: Selection,
    /// At least one.
    pub attachments: Vec<String>,
    pub keeps_alpha: bool,
    pub quality: Option<u8>,
    pub ffmpeg_arguments: Vec<String>,
    pub resumes: bool,
    pub shard: Option<Share>,
    /// `-j`, if it is given.
    pub jobs: Option<u64>,
    pub role: Role,
    /// The options and the inputs, to run it again with.
    pub words: Vec<OsString>,
}

/// One attachment, and where it goes.
pub struct Track {
    pub attachment: String,
    /// `None` where the frames go straight into a pipe.
    pub files: Option<Pattern>,
    pub video: Option<PathBuf>,
}

/// A list of more frames than this is a slip, and would not fit into memory.
const MAX_FRAMES: u64 = 10_000_000;

impl Export {
    pub fn video_format(&self) -> Option<VideoFormat> {
        if let Format::Video(format) = self.format { Some(format) } else { None }
    }

    /// A video that several processes make, or one after another, is gathered as PNG files first.
    pub fn gathers_video(&self) -> bool {
        self.video_format().is_some()
            && (self.resumes || self.shard.is_some() || self.processes() > 1 || self.role != Role::Alone)
    }

    pub fn tracks(&self) -> Vec<Track> {
        let track = |attachment: &String| {
            let pattern = self.pattern.for_attachment(attachment);
            let video = self.video_format().map(|_| pattern.path(0));
            let files = match (&video, self.format) {
                (Some(video), _) => self.gathers_video().then(|| Pattern::of_frames_for(video)),
                (_, Format::Raw) => None,
                _ => Some(pattern),
            };
            Track { attachment: attachment.clone(), files, video }
        };
        self.attachments.iter().map(track).collect()
    }

    pub fn encoding(&self) -> Encoding {
        let format = if let Format::Image(format) = self.format { format } else { ImageFormat::Png };
        Encoding { format, keeps_alpha: self.keeps_alpha, quality: self.quality }
    }

    pub fn film(&self, settings: &Settings, frames: u64) -> Option<Film> {
        let (rate, &Self { keeps_alpha, quality, .. }) =
            (format!("{}/{}", settings.fps.frames, settings.fps.seconds), self);
        let arguments = self.ffmpeg_arguments.clone();
        self.video_format().map(|format| Film { format, rate, frames, keeps_alpha, quality, arguments, stamp: None })
    }

    fn holds_several(&self) -> bool {
        self.pattern.is_numbered() || !matches!(self.format, Format::Image(_))
    }

    /// Those of the whole export, whatever the shard.
    pub fn frames(&self, settings: &Settings) -> Result<Vec<u64>> {
        let frames = match (self.selection.frames(settings.fps)?, settings.duration) {
            (Some(frames), _) => frames,
            (None, Some(seconds)) if self.holds_several() => Frames::lasting(seconds, settings.fps)?,
            (None, None) if self.holds_several() && self.format != Format::Raw => {
                let kind = if self.pattern.is_numbered() { "is numbered" } else { "is a video" };
                return Err(error!(Usage, "`{}` {kind}, but nothing says which frames to write", self.pattern)
                    .hint("add `-f 0-119` or `--duration 2`, or give the scene a `duration`"));
            }
            (None, _) => Frames::only(0),
        };
        self.check_room_for(&frames).map(|()| frames.iter().collect())
    }

    pub fn check_room_for(&self, frames: &Frames) -> Result<()> {
        match frames.count() {
            count if count > 1 && !self.holds_several() => {
                Err(error!(Usage, "{count} frames cannot go into the one image `{}`", self.pattern)
                    .hint(format!("put the frame's number into the name: `-o {}`", self.pattern.with_number())))
            }
            count if count > MAX_FRAMES => {
                Err(error!(Usage, "{count} frames are above the limit of {MAX_FRAMES} for one export"))
            }
            _ => Ok(()),
        }
    }

    pub fn processes(&self) -> u64 {
        self.jobs.unwrap_or(1)
    }

    /// Those of `all` that fall to this process.
    pub fn own_frames<'a>(&self, all: &'a [u64]) -> &'a [u64] {
        self.shard.map_or(all, |shard| shard.of(all))
    }
}

/// As `-f` takes them. `frames` rise.
pub fn as_ranges(frames: &[u64]) -> String {
    let step = frames.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap_or(1);
    let range = |run: &[u64]| match (run, step) {
        ([first, .., last], 1) => format!("{first}-{last}"),
        ([first, .., last], _) => format!("{first}-{last}x{step}"),
        _ => run[0].to_string(),
    };
    frames.chunk_by(|a, b| b - a == step).map(range).collect::<Vec<_>>().join(",")
}
