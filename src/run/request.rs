//! What is asked of a scene: by the command line, and for one run of it.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::{Limits, Watch};
use crate::asset::{Ahead, Files};
use crate::diagnostic::{Reporter, Result, Style, Verbosity};
use crate::gpu::{self, Gpu};
use crate::scene::examine::Examination;
use crate::scene::{Input, Kept, Overrides};
use crate::script::{Heartbeat, Launch};

/// What the command line asks of a scene, whichever way it is shown.
#[derive(Clone)]
pub struct Request {
    /// A script, or loose files. There is at least one.
    pub inputs: Vec<PathBuf>,
    pub launch: Launch,
    pub overrides: Overrides,
    pub device: Option<String>,
    pub limits: Limits,
    pub watch: Option<Watch>,
    pub reporter: Arc<Reporter>,
}

impl Request {
    pub fn new_files(&self) -> Arc<Files> {
        Arc::new(self.files())
    }

    fn files(&self) -> Files {
        let Limits { root, max_memory, .. } = &self.limits;
        Files::new(self.launch.trusted, root.clone(), *max_memory, Some(self.reporter.clone()))
    }

    /// As [`Self::new_files`], for a run whose context is yet to be opened.
    pub fn first_files(&self) -> Arc<Files> {
        let (files, arguments) = (self.new_files(), self.launch.arguments.iter().map(PathBuf::from));
        files.expect(Ahead::start(self.files(), &self.inputs, arguments));
        files
    }

    /// A context that needs no display.
    pub fn open_gpu(&self) -> Result<Rc<Gpu>> {
        gpu::open_headless(self.device.as_deref()).inspect(|gpu| self.take_up(gpu))
    }

    pub fn take_up(&self, gpu: &Gpu) {
        gpu.budget.limit.set(self.limits.max_memory);
        self.reporter.detail(&format!("drawing with {}, OpenGL {}", gpu.caps.renderer, gpu.caps.version_text));
    }

    /// For a scene that runs once, as the command line has it.
    pub fn setting(&self) -> Setting {
        let (input, kept, heartbeat, examination) = Default::default();
        Setting {
            overrides: self.overrides.clone(),
            input,
            kept,
            heartbeat,
            examination,
            reporter: self.reporter.clone(),
        }
    }
}

/// What differs from one run of a request to the next.
pub struct Setting {
    pub overrides: Overrides,
    pub input: Input,
    pub kept: Option<Rc<Kept>>,
    pub heartbeat: Option<Heartbeat>,
    /// It sees the set-up too.
    pub examination: Option<Examination>,
    pub reporter: Arc<Reporter>,
}

impl Setting {
    pub fn muted(mut self) -> Self {
        // Whatever a `--set` does not fit has been said by the run that is heard.
        self.overrides.forgives_sets = true;
        Self { reporter: Arc::new(Reporter::new(Style::Human, Verbosity::Mute)), ..self }
    }
}
