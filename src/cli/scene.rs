//! The arguments of every command that runs a scene.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use clap::ValueHint;

use super::values;
use crate::diagnostic::{Reporter, Result, error};
use crate::run::{Frames, Limits, Request, Selection, Timeout, Watch};
use crate::scene::{FrameRate, Overrides};
use crate::script::Launch;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// A Lua script; or shaders or builtin:NAME, a model and images
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Handed to the script as `arg`
    #[arg(value_name = "ARG", last = true)]
    arguments: Vec<OsString>,

    /// 12, 0-239, 0-239x2 or 0,10,20-30; both ends included
    #[arg(short, long, value_name = "RANGE", allow_hyphen_values = true, help_heading = "Frames")]
    frames: Option<Frames>,
    /// Frames 0 to round(SECONDS * fps) - 1
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, conflicts_with = "frames", help_heading = "Frames")]
    duration: Option<f64>,
    /// Frames a second: 60, 29.97 or 30000/1001
    #[arg(long, value_name = "RATE", value_parser = values::frame_rate, help_heading = "Frames")]
    fps: Option<FrameRate>,
    /// The picture's size in pixels
    #[arg(short, long, value_name = "WxH", value_parser = values::size, help_heading = "Frames")]
    size: Option<[u32; 2]>,
    /// Multisampling: N samples a pixel
    #[arg(long, value_name = "N", help_heading = "Frames")]
    samples: Option<u32>,
    /// Draw at N times the size, and average down
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16), help_heading = "Frames")]
    supersample: Option<u8>,

    /// Set a param or a uniform: 0.5, 1,0,0, #ff8800, a.png
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = values::setting, help_heading = "Scene")]
    sets: Vec<(String, String)>,
    /// Define a macro in every shader
    #[arg(short = 'D', value_name = "NAME[=VALUE]", value_parser = values::define, help_heading = "Scene")]
    defines: Vec<(String, String)>,
    /// Look here too for what shaders include
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Scene")]
    include_folders: Vec<PathBuf>,
    /// The seed of math.random
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true, help_heading = "Scene")]
    seed: i64,
    /// Let the script write files, start programs and more
    #[arg(long, help_heading = "Limits")]
    trust: bool,
    /// Let the scene read only what lies in DIR
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Limits")]
    root: Option<PathBuf>,
    /// End the run after so long, with status 124
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, help_heading = "Limits")]
    pub timeout: Option<f64>,
    /// For Lua, meshes and textures together
    #[arg(long, value_name = "SIZE", default_value = "4GiB", value_parser = values::memory, help_heading = "Limits")]
    max_memory: usize,
    /// A device from `render info`, or `software`
    #[arg(long, value_name = "NAME", help_heading = "Scene")]
    device: Option<String>,
}

impl Arguments {
    pub fn selection(&self) -> Selection {
        let listed = self.frames.clone().map(Selection::Listed);
        listed.or(self.duration.map(Selection::Duration)).unwrap_or(Selection::Unspecified)
    }

    pub fn into_request(self, watch: Option<Watch>, reporter: Arc<Reporter>) -> Result<Request> {
        if let Some(missing) = self.include_folders.iter().find(|folder| !folder.is_dir()) {
            return Err(error!(Usage, "`-I {}`: there is no such folder", missing.display()));
        }
        let resolve = |root: PathBuf| {
            let real = root.canonicalize().ok().filter(|real| real.is_dir());
            real.ok_or_else(|| error!(Usage, "`--root {}`: there is no such folder", root.display()))
        };
        let limits = Limits {
            root: self.root.map(resolve).transpose()?,
            max_memory: self.max_memory,
            timeout: self.timeout.map_or(Ok(None), |seconds| Timeout::start(seconds, reporter.clone()))?,
        };
        let Self { size, fps, sets, defines, include_folders, .. } = self;
        Ok(Request {
            inputs: self.inputs,
            launch: Launch { arguments: self.arguments, seed: self.seed, trusted: self.trust },
            overrides: Overrides {
                size,
                fps,
                samples: self.samples.map(|samples| samples.max(1)),
                supersample: self.supersample.map(u32::from),
                sets,
                defines,
                include_folders,
                ..Overrides::default()
            },
            device: self.device,
            limits,
            watch,
            reporter,
        })
    }
}
