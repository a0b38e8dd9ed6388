//! One run of a scene, from its set-up through its frames.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::Watch;
use super::loose::{self, Loose};
use crate::asset::{Files, Reading};
use crate::diagnostic::{Reporter, Result, warning};
use crate::gpu::Gpu;
use crate::scene::{Input, Kept, Overrides, Scene, Texture};
use crate::script::{Heartbeat, Launch, Script};

/// What the command line asks of a scene, whichever way it is shown.
pub struct Request {
    /// A script, or loose files. There is at least one.
    pub inputs: Vec<PathBuf>,
    pub launch: Launch,
    pub overrides: Overrides,
    pub device: Option<String>,
    pub watch: Option<Watch>,
    pub reporter: Arc<Reporter>,
}

impl Request {
    pub fn new_files(&self) -> Arc<Files> {
        Arc::new(Files::new(self.launch.trusted))
    }

    /// For a scene that runs once, as the command line has it.
    pub fn setting(&self) -> Setting {
        Setting { overrides: self.overrides.clone(), input: Input::default(), kept: None, heartbeat: None }
    }
}

/// What differs from one run of a request to the next.
pub struct Setting {
    pub overrides: Overrides,
    pub input: Input,
    pub kept: Option<Rc<Kept>>,
    pub heartbeat: Option<Heartbeat>,
}

/// What makes the draws.
enum Author {
    Script(Script),
    Loose(Loose),
}

pub struct Session {
    pub scene: Rc<Scene>,
    author: Author,
    reporter: Arc<Reporter>,
    /// The frame that was drawn last.
    drawn: Option<u64>,
    /// Whether a frame has run in full, so that its params and uniforms are known.
    is_checked: bool,
}

impl Session {
    /// Runs the set-up. `files` learns what it reads, even if it fails.
    pub fn start(request: &Request, gpu: &Rc<Gpu>, files: &Arc<Files>, setting: Setting) -> Result<Self> {
        let scene = Rc::new(Scene::new(gpu.clone(), files.clone(), Rc::new(setting.overrides), setting.kept)?);
        scene.input.replace(setting.input);
        scene.take_warnings().iter().for_each(|warning| request.reporter.report(warning));
        let reporter = request.reporter.clone();
        let author = match &request.inputs[..] {
            [path] if loose::is_script(path, files) => {
                Author::Script(Script::run(path, &request.launch, scene.clone(), reporter.clone(), setting.heartbeat)?)
            }
            paths => Author::Loose(Loose::build(paths, scene.clone(), reporter.clone())?),
        };
        Ok(Self { scene, author, reporter, drawn: None, is_checked: false })
    }

    fn script(&self) -> Option<&Script> {
        match &self.author {
            Author::Script(script) => Some(script),
            Author::Loose(_) => None,
        }
    }

    pub fn is_script(&self) -> bool {
        self.script().is_some()
    }

    pub fn drawn(&self) -> Option<u64> {
        self.drawn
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

    /// Lets `frame` be the next, whichever ran last.
    pub fn skip_to(&mut self, frame: u64) {
        self.drawn = frame.checked_sub(1);
    }

    /// Loose files are built anew for a shader edit, since their passes follow from the text, but keep their pictures.
    /// Tells whether they did.
    pub fn inherit(&self, earlier: &Self) -> Result<bool> {
        let is_shader_edit = earlier.scene.files.changes().iter().all(Reading::is_of_shader);
        if self.is_script() || !is_shader_edit { Ok(false) } else { self.scene.take_pictures_from(&earlier.scene) }
    }

    /// Runs a frame that nobody will see, for the sake of later ones.
    pub fn hurry_through(&mut self, frame: u64) -> Result<()> {
        self.scene.hurries.set(!self.script().is_some_and(Script::may_read_screen));
        let drawn = self.draw(frame);
        self.scene.hurries.set(false);
        drawn
    }

    pub fn draw(&mut self, frame: u64) -> Result<()> {
        self.scene.begin_frame(frame, !self.is_still())?;
        let drawn = match &self.author {
            Author::Script(script) => script.frame(self.scene.time(), frame),
            Author::Loose(loose) => loose.frame(),
        };
        self.scene.input.borrow_mut().end_frame();
        drawn?;
        self.drawn = Some(frame);
        if !self.scene.hurries.get() && !std::mem::replace(&mut self.is_checked, true) {
            self.scene.check_sets(|name| self.script().is_some_and(|script| script.may_ask_for_param(name)))?;
            self.warn_of_empty_script();
        }
        Ok(())
    }

    pub fn picture(&self) -> Result<Rc<Texture>> {
        self.scene.picture()
    }

    /// Lets the script's warnings be given again.
    pub fn forget_warnings(&self) {
        self.script().into_iter().for_each(Script::forget_warnings);
    }

    pub fn hears_keys(&self) -> bool {
        self.script().is_some_and(Script::hears_keys)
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
