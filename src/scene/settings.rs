//! What holds for a whole scene, from the script and from the command line.

use std::path::PathBuf;

use glam::DVec4;

use crate::gpu::Format;

/// Frames a second, as a fraction, so that the time of a frame in 30000/1001 is rounded only once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FrameRate {
    pub frames: f64,
    pub seconds: f64,
}

impl FrameRate {
    /// Reads `60`, `29.97` or `30000/1001`.
    pub fn parse(text: &str) -> Option<Self> {
        let (frames, seconds) = text.split_once('/').unwrap_or((text, "1"));
        Self::new(frames.trim().parse().ok()?, seconds.trim().parse().ok()?)
    }

    pub fn new(frames: f64, seconds: f64) -> Option<Self> {
        (frames > 0.0 && seconds > 0.0 && (frames / seconds).is_normal()).then_some(Self { frames, seconds })
    }

    pub fn per_second(self) -> f64 {
        self.frames / self.seconds
    }

    pub fn time_of(self, frame: u64) -> f64 {
        frame as f64 * self.seconds / self.frames
    }

    pub fn frames_in(self, duration: f64) -> u64 {
        (duration * self.frames / self.seconds).round() as u64
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub size: [u32; 2],
    pub fps: FrameRate,
    pub duration: Option<f64>,
    pub samples: u32,
    pub background: DVec4,
    pub format: Format,
    pub srgb: bool,
    pub title: Option<String>,
    pub seekable: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            size: [1280, 720],
            fps: FrameRate { frames: 60.0, seconds: 1.0 },
            duration: None,
            samples: 1,
            background: DVec4::W,
            format: Format::RGBA8,
            srgb: false,
            title: None,
            seekable: false,
        }
    }
}

/// What the command line says, which wins over the script.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub size: Option<[u32; 2]>,
    pub fps: Option<FrameRate>,
    pub samples: Option<u32>,
    pub supersample: Option<u32>,
    pub sets: Vec<(String, String)>,
    pub defines: Vec<(String, String)>,
    pub include_folders: Vec<PathBuf>,
    /// Those that will be looked at from outside. Their framebuffers last, even if the script lets go of them.
    pub attachments: Vec<String>,
    /// The size of the window that shows the scene.
    pub shown_size: Option<[u32; 2]>,
    /// Whether a panel wants to know the uniforms that nothing sets.
    pub lists_uniforms: bool,
    /// Whether a `--set` that does not fit is left out with a warning, as one that an edit has outdated should be.
    pub forgives_sets: bool,
}

impl Overrides {
    pub(super) fn apply(&self, settings: Settings) -> Settings {
        Settings {
            size: self.size.unwrap_or(settings.size),
            fps: self.fps.unwrap_or(settings.fps),
            samples: self.samples.unwrap_or(settings.samples),
            ..settings
        }
    }
}
