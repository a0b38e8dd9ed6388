//! One run of a scene, from its set-up through its frames.

use std::rc::Rc;
use std::sync::Arc;

use super::loose::{self, Loose};
use super::{Request, Setting, Timeout};
use crate::asset::{Files, Reading};
use crate::diagnostic::{Diagnostic, Place, Reporter, Result, warning};
use crate::gpu::Gpu;
use crate::output::Picture;
use crate::scene::Scene;
use crate::script::{Heartbeat, Script};

/// `heartbeat`, and a look at the clock.
fn timed(heartbeat: Option<Heartbeat>, timeout: Option<Timeout>) -> Option<Heartbeat> {
    let Some(timeout) = timeout else { return heartbeat };
    Some(Rc::new(move |locate| {
        timeout.check().map_err(locate)?;
        heartbeat.iter().try_for_each(|beat| beat(locate))
    }))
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
    heartbeat: Option<Heartbeat>,
}

impl Session {
    /// Runs the set-up. `files` learns what it reads, even if it fails.
    pub fn start(request: &Request, gpu: &Rc<Gpu>, files: &Arc<Files>, setting: Setting) -> Result<Self> {
        let scene = Rc::new(Scene::new(gpu.clone(), files.clone(), Rc::new(setting.overrides), setting.kept)?);
        scene.input.replace(setting.input);
        scene.examine(setting.examination);
        let (reporter, heartbeat) = (setting.reporter, timed(setting.heartbeat, request.limits.timeout));
        scene.take_warnings().iter().for_each(|warning| reporter.report(warning));
        let author = match &request.inputs[..] {
            [path] if loose::is_script(path, files) => {
                Author::Script(Script::run(path, &request.launch, scene.clone(), reporter.clone(), heartbeat.clone())?)
            }
            paths => Author::Loose(Loose::build(paths, scene.clone(), reporter.clone())?),
        };
        Ok(Self { scene, author, reporter, drawn: None, is_checked: false, heartbeat })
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

    pub fn promises_seekable(&self) -> bool {
        self.is_script() && self.scene.settings().seekable && !self.is_still()
    }

    /// Where the script first has `word`, or else its start.
    pub fn place_of(&self, word: &str) -> Option<Place> {
        self.script()?.place_of(word)
    }

    /// Runs the frames that lead to `frame`, unexamined.
    pub fn run_up_to(&mut self, frame: u64) -> Result<()> {
        let examination = self.scene.examine(None);
        let ran = self
            .frames_before(frame)
            .try_for_each(|earlier| self.draw(earlier).map_err(|failure| failure.in_frame(earlier)));
        self.scene.examine(examination);
        ran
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
        // The first frame shows whether a script reaches the screen in a way that its text does not.
        self.scene.hurries.set(self.script().is_none_or(|script| self.drawn.is_some() && !script.may_read_screen()));
        let drawn = self.draw(frame);
        self.scene.hurries.set(false);
        drawn
    }

    pub fn draw(&mut self, frame: u64) -> Result<()> {
        self.heartbeat.iter().try_for_each(|beat| beat(&|diagnostic| diagnostic))?;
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

    /// At 8 bits a channel.
    pub fn read_picture(&self) -> Result<Picture> {
        let texture = self.scene.picture()?;
        let pixels = texture.current()?.read_bytes()?;
        Ok(Picture::of_bytes(texture.shape().flat_size(), pixels))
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
        if !self.is_still() || self.scene.has_drawn() {
            return;
        }
        let empty = warning!(NothingDrawn, "the script has no `render.frame`, and its set-up draws nothing");
        let meant = ["frame", "draw", "update", "main"]
            .into_iter()
            .find(|name| self.script().is_some_and(|script| script.has_global_function(name)));
        let empty = self.place_of(meant.unwrap_or_default()).into_iter().fold(empty, Diagnostic::at);
        self.reporter.report(&match meant {
            Some(name) => empty.hint(format!("nothing calls `{name}`: write `function render.frame(time)`")),
            None => empty.hint("add `function render.frame(time) render.draw { mesh = ... } end`"),
        });
    }
}
