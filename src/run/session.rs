//! One run of a scene, from its set-up through its frames.

use std::path::PathBuf;
use std::rc::Rc;

use super::loose::{self, Loose};
use crate::asset::Files;
use crate::diagnostic::{Reporter, Result, warning};
use crate::gpu::Gpu;
use crate::scene::{Overrides, Scene, Texture};
use crate::script::{Launch, Script};

/// What the command line asks of a scene, whichever way it is shown.
pub struct Request {
    /// A script, or loose files. There is at least one.
    pub inputs: Vec<PathBuf>,
    pub launch: Launch,
    pub overrides: Overrides,
    pub device: Option<String>,
    pub watches: bool,
    pub reporter: Rc<Reporter>,
}

impl Request {
    pub fn new_files(&self) -> Rc<Files> {
        Rc::new(Files::new(self.launch.trusted))
    }
}

/// What makes the draws.
enum Author {
    Script(Script),
    Loose(Loose),
}

pub struct Session {
    pub scene: Rc<Scene>,
    author: Author,
    reporter: Rc<Reporter>,
    /// The frame that was drawn last.
    drawn: Option<u64>,
}

impl Session {
    /// Runs the set-up. `files` learns what it reads, even if it fails. `size` wins over any other.
    pub fn start(request: &Request, gpu: &Rc<Gpu>, files: &Rc<Files>, size: Option<[u32; 2]>) -> Result<Self> {
        let overrides = Overrides { size: size.or(request.overrides.size), ..request.overrides.clone() };
        let scene = Rc::new(Scene::new(gpu.clone(), files.clone(), Rc::new(overrides))?);
        scene.take_warnings().iter().for_each(|warning| request.reporter.report(warning));
        let reporter = request.reporter.clone();
        let author = match &request.inputs[..] {
            [path] if loose::is_script(path, files) => {
                Author::Script(Script::run(path, &request.launch, scene.clone(), reporter.clone())?)
            }
            paths => Author::Loose(Loose::build(paths, scene.clone(), reporter.clone())?),
        };
        Ok(Self { scene, author, reporter, drawn: None })
    }

    fn script(&self) -> Option<&Script> {
        match &self.author {
            Author::Script(script) => Some(script),
            Author::Loose(_) => None,
        }
    }

    /// Whether the set-up's picture is all that there is.
    pub fn is_still(&self) -> bool {
        self.script().is_some_and(|script| !script.has_frame())
    }

    pub fn is_seekable(&self) -> bool {
        self.scene.settings().seekable || self.is_still()
    }

    /// The frames that have yet to run before `frame` comes out right.
    pub fn frames_before(&self, frame: u64) -> std::ops::Range<u64> {
        if self.is_seekable() { frame..frame } else { self.drawn.map_or(0, |drawn| drawn + 1)..frame }
    }

    pub fn draw(&mut self, frame: u64) -> Result<()> {
        self.scene.begin_frame(frame, !self.is_still())?;
        let drawn = match &self.author {
            Author::Script(script) => script.frame(self.scene.time(), frame),
            Author::Loose(loose) => loose.frame(),
        };
        self.scene.input.borrow_mut().end_frame();
        drawn?;
        if self.drawn.replace(frame).is_none() {
            self.scene.check_sets(|name| self.script().is_some_and(|script| script.may_ask_for_param(name)))?;
            self.warn_of_empty_script();
        }
        Ok(())
    }

    pub fn picture(&self) -> Result<Rc<Texture>> {
        self.scene.picture()
    }

    pub fn key(&self, name: &str, down: bool) -> Result<()> {
        self.script().map_or(Ok(()), |script| script.key(name, down))
    }

    fn warn_of_empty_script(&self) {
        if !self.is_still() || self.scene.screen().was_drawn_to() {
            return;
        }
        let empty =
            warning!(NothingDrawn, "the script has no `render.frame`, and its set-up draws nothing to the screen");
        let meant = ["frame", "draw", "update", "main"]
            .into_iter()
            .find(|name| self.script().is_some_and(|script| script.has_global_function(name)));
        self.reporter.report(&match meant {
            Some(name) => empty.hint(format!("nothing calls `{name}`: write `function render.frame(time)`")),
            None => empty.hint("add `function render.frame(time) render.draw { mesh = ... } end`"),
        });
    }
}
