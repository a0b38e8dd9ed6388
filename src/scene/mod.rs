//! Cameras, lights, materials and resources; the inheritance of options, the binding of names, and every check that
//! comes before a GL call. Knows no Lua.

mod buffer;
mod camera;
mod compute;
mod data;
mod draw;
pub mod examine;
mod finish;
mod framebuffer;
mod input;
mod kept;
mod knob;
mod light;
mod material;
mod mesh;
mod options;
mod params;
mod program;
mod screen;
mod settings;
mod survey;
mod text;
mod texture;
mod uniforms;
mod value;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use crate::asset::Files;
use crate::diagnostic::{Diagnostic, Result, error};
use crate::gpu::Gpu;
pub use buffer::Buffer;
pub use camera::Camera;
pub use data::Data;
pub use finish::{Finish, Finished};
pub use framebuffer::{AttachmentSpec, Framebuffer, FramebufferSpec};
pub use input::{Input, KEY_NAMES};
pub use kept::Kept;
pub use knob::{Knob, KnobKind, Scale};
pub use light::Light;
pub use material::{Fog, FogMode, Material};
pub use mesh::{AttributeSpec, IndexSpec, Mesh};
pub use options::{AlphaTest, Binding, Clear, ClearColor, DrawRange, Indirect, Options};
pub use params::Control;
pub use program::{Program, ProgramSpec, StageText, builtin_stages, stage_of};
pub use settings::{FrameRate, Overrides, Settings};
pub use survey::{Likeness, Plane};
pub use text::TextStyle;
pub use texture::{SamplingSpec, Texture, TextureSpec};
pub use value::{Value, Vector, parse_color};

/// Deep enough for any scene graph, and well inside what Lua allows for calls through Rust.
const MAX_PASS_DEPTH: usize = 64;

/// One run of a scene: what it has made, and where it stands. Its methods take `&self`, since a pass calls back into
/// the script that called it.
pub struct Scene {
    pub gpu: Rc<Gpu>,
    pub files: Arc<Files>,
    pub overrides: Rc<Overrides>,
    pub input: RefCell<Input>,
    /// Set for a frame that runs only for the sake of later ones: draws that change nothing but the screen are left out.
    pub hurries: Cell<bool>,
    /// As the script gives them, and as they hold.
    own_settings: RefCell<Settings>,
    settings: RefCell<Settings>,
    /// The size of the window, which wins over any other.
    shown_size: Cell<Option<[u32; 2]>>,
    /// `None` during the set-up.
    frame: Cell<Option<u64>>,
    frames_begun: Cell<u64>,
    has_drawn: Cell<bool>,
    has_late_camera: Cell<bool>,
    examination: RefCell<Option<examine::Examination>>,
    site: RefCell<examine::Site>,
    kept: Option<Rc<Kept>>,
    shader_files: program::ShaderFiles,
    screen: Rc<Framebuffer>,
    /// Those that may have to follow the screen's size, oldest first.
    framebuffers: RefCell<Vec<Weak<Framebuffer>>>,
    /// The latest of each name that is asked for from outside.
    named: RefCell<HashMap<Rc<str>, Rc<Framebuffer>>>,
    /// The scene's options, and then those of each open pass.
    scopes: RefCell<Vec<Options>>,
    programs: program::Programs,
    params: params::Params,
    stock: draw::Stock,
    labels: text::Labels,
    /// The names of the attributes of all meshes so far, which `bind` may use.
    attribute_names: RefCell<Vec<Rc<str>>>,
    warnings: RefCell<Vec<Diagnostic>>,
}

impl Scene {
    /// `kept` is for a scene that may be run again.
    pub fn new(gpu: Rc<Gpu>, files: Arc<Files>, overrides: Rc<Overrides>, kept: Option<Rc<Kept>>) -> Result<Self> {
        let (input, settings, frame, framebuffers, programs, labels, attribute_names, warnings) = Default::default();
        let (hurries, own_settings, frames_begun, has_drawn, has_late_camera, examination, site) = Default::default();
        kept.iter().for_each(|kept| kept.begin_run());
        let scene = Self {
            screen: screen::create(&gpu, overrides.supersample.unwrap_or(1))?,
            stock: draw::Stock::new(&gpu)?,
            params: params::Params::new(&overrides),
            scopes: RefCell::new(vec![Options::default()]),
            shader_files: program::ShaderFiles::new(files.clone(), overrides.include_folders.clone()),
            shown_size: Cell::new(overrides.shown_size),
            hurries,
            own_settings,
            frames_begun,
            has_drawn,
            has_late_camera,
            examination,
            site,
            kept,
            gpu,
            files,
            overrides,
            input,
            settings,
            frame,
            framebuffers,
            named: RefCell::default(),
            programs,
            labels,
            attribute_names,
            warnings,
        };
        scene.configure(Settings::default())?;
        Ok(scene)
    }

    pub fn settings(&self) -> Settings {
        self.settings.borrow().clone()
    }

    /// Before the command line and the window have their say.
    pub fn own_settings(&self) -> Settings {
        self.own_settings.borrow().clone()
    }

    /// The size that a window should take.
    pub fn asked_size(&self) -> [u32; 2] {
        self.overrides.size.unwrap_or(self.own_settings.borrow().size)
    }

    pub fn screen(&self) -> &Rc<Framebuffer> {
        &self.screen
    }

    pub fn has_drawn(&self) -> bool {
        self.has_drawn.get()
    }

    pub fn is_setting_up(&self) -> bool {
        self.frame.get().is_none()
    }

    pub fn time(&self) -> f64 {
        self.settings.borrow().fps.time_of(self.frame.get().unwrap_or(0))
    }

    /// Sets the clock. A scene with a picture to keep from its set-up is not cleared.
    pub fn begin_frame(&self, frame: u64, clear: bool) -> Result<()> {
        self.frame.set(Some(frame));
        self.frames_begun.update(|count| count + 1);
        if clear && !self.hurries.get() {
            self.clear_screen()?;
        }
        let scene_options = &mut self.scopes.borrow_mut()[0];
        scene_options.history = None;
        scene_options.history = scene_options.target.as_ref().map(|target| target.remember()).transpose()?.flatten();
        Ok(())
    }

    /// The options that a pass or a draw starts from.
    pub fn inherited(&self) -> Options {
        self.scopes.borrow().last().cloned().unwrap_or_default()
    }

    /// Replaces the scene's own options, which were made from [`Self::inherited`].
    pub fn set_defaults(&self, mut options: Options) -> Result<()> {
        if self.scopes.borrow().len() > 1 {
            return Err(error!(BadValue, "the scene's options cannot change inside a pass"));
        }
        if options.own.clear.is_some() {
            return Err(error!(UnknownOption, "a scene has no `clear`")
                .about("clear")
                .hint("the screen is cleared to `background`"));
        }
        // A second call replaces the transform, where a pass would multiply it.
        options.transform = options.own.transform.take().unwrap_or(options.transform);
        self.open(&mut options)?;
        self.scopes.borrow_mut()[0] = options.into_scope();
        Ok(())
    }

    /// Runs `body` with `options` as those that its draws inherit.
    pub fn pass<T>(&self, mut options: Options, body: impl FnOnce() -> T) -> Result<T> {
        if self.scopes.borrow().len() > MAX_PASS_DEPTH {
            return Err(error!(Limit, "passes are nested deeper than the limit of {MAX_PASS_DEPTH}"));
        }
        self.open(&mut options)?;
        self.scopes.borrow_mut().push(options.into_scope());
        let result = body();
        self.scopes.borrow_mut().pop();
        Ok(result)
    }

    /// What a pass and a draw do first: keep what a target with history holds, and clear.
    fn open(&self, options: &mut Options) -> Result<()> {
        let target = options.target.as_ref().unwrap_or(&self.screen);
        if options.own.target {
            options.history = target.remember()?;
        }
        match &options.own.clear {
            Some(clear) => {
                target.clear(clear, options.scissor)?;
                self.note_clear(target, clear, options.scissor.is_none(), true)
            }
            None => Ok(()),
        }
    }

    pub fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    /// The warnings and notes since the last call. The caller knows which line of the script led to them.
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        self.warnings.take()
    }
}
