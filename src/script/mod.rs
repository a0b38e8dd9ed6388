//! The Lua binding layer: one file for each exposed type. A binding reads its arguments, and calls `scene`.

mod allocator;
mod arg;
mod buffer;
mod call;
mod camera;
mod data;
mod draw;
mod errors;
mod fields;
mod framebuffer;
mod host;
mod input;
mod library;
mod light;
mod material;
mod math;
mod mesh;
mod object;
mod param;
mod program;
mod render;
mod shape;
mod state;
mod text;
mod texture;
mod uniforms;

use std::ffi::OsString;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use mlua::{Function, HookTriggers, Lua, LuaOptions, MultiValue, StdLib, Table, Value, VmState};

use crate::diagnostic::{Diagnostic, Place, Reporter, Result, Source, find_word};
use crate::scene::Scene;
use allocator::Allocator;
use host::Host;

/// What the command line says about a script.
#[derive(Clone)]
pub struct Launch {
    pub arguments: Vec<OsString>,
    pub seed: i64,
    pub trusted: bool,
}

/// Lua instructions between two beats. Few, since each may be a draw that takes milliseconds.
const BEAT: u32 = 200;

/// Called again and again while Lua runs, with a way to put a message at the running line. A failure ends the script,
/// whatever that does to catch it. Having one makes Lua itself about half as fast.
pub type Heartbeat = Rc<dyn Fn(&dyn Fn(Diagnostic) -> Diagnostic) -> Result<()>>;

/// A script whose set-up has run.
pub struct Script {
    render: Table,
    host: Rc<Host>,
    /// Dropped before the state that it watches.
    _allocator: Allocator,
    lua: Lua,
}

impl Script {
    pub fn run(
        path: &Path,
        launch: &Launch,
        scene: Rc<Scene>,
        reporter: Arc<Reporter>,
        heartbeat: Option<Heartbeat>,
    ) -> Result<Self> {
        // SAFETY: the libraries that could break memory are closed to a script in `library`, unless the user trusts it.
        let lua = unsafe { Lua::unsafe_new_with(StdLib::NONE, LuaOptions::default()) };
        let allocator = Allocator::install(&lua, scene.gpu.budget.clone())?;
        lua.load_std_libs(StdLib::ALL)?;
        let host = Rc::new(Host::new(&lua, path, launch.trusted, scene, reporter, allocator.ledger.clone())?);
        lua.set_app_data(host.clone());
        library::install(&lua, path, launch, allocator.ledger.clone())?;
        math::install(&lua)?;
        if let Some(heartbeat) = heartbeat {
            lua.set_global_hook(HookTriggers::new().every_nth_instruction(BEAT), move |lua, _| {
                let host = Host::of(lua)?;
                let beat = heartbeat(&|diagnostic| errors::locate(lua, &host, diagnostic));
                beat.or_else(|failure| host.end(failure)).map(|()| VmState::Continue).map_err(mlua::Error::external)
            })?;
        }
        let script = Self { render: render::install(&lua)?, host, _allocator: allocator, lua };

        let text = |word: &std::ffi::OsStr| script.lua.create_string(word.as_encoded_bytes()).map(Value::String);
        let arguments: Vec<Value> = launch.arguments.iter().map(|word| text(word)).collect::<mlua::Result<_>>()?;
        let listed = script.lua.create_sequence_from(arguments.clone())?;
        listed.raw_set(0, text(path.as_os_str())?)?;
        script.lua.globals().raw_set("arg", listed)?;
        let chunk = script.host.compile(&script.lua, path)?;
        script.host.call(&chunk, MultiValue::from_vec(arguments))?;
        Ok(script)
    }

    pub fn has_frame(&self) -> bool {
        self.callback("frame").is_some()
    }

    pub fn frame(&self, time: f64, frame: u64) -> Result<()> {
        self.callback("frame").map_or(Ok(()), |function| self.host.call(&function, (time, frame)).map(drop))
    }

    pub fn hears_keys(&self) -> bool {
        self.callback("key").is_some()
    }

    pub fn forget_warnings(&self) {
        self.host.forget_warnings();
    }

    pub fn key(&self, name: &str, down: bool) -> Result<()> {
        self.callback("key").map_or(Ok(()), |function| self.host.call(&function, (name, down)).map(drop))
    }

    /// Whether the script's text asks for a param of this name, which only a later frame may come to.
    pub fn may_ask_for_param(&self, name: &str) -> bool {
        let names_it = |rest: &str| rest.trim_start_matches(['(', ' ']).split(['"', '\'']).nth(1) == Some(name);
        self.host.sources().iter().any(|source| source.text.split("param").skip(1).any(names_it))
    }

    /// Where the script's code first has `word`, or else its start.
    pub fn place_of(&self, word: &str) -> Option<Place> {
        let sources = self.host.sources();
        let find = |source: &Rc<Source>| {
            let in_code = |(text, line): (&str, u32)| Some((line, find_word(text.split("--").next()?, word)?));
            source.text.lines().zip(1..).find_map(in_code).map(|(line, span)| source.place_of(line, Some(span)))
        };
        sources.iter().find_map(find).or(sources.first().map(|source| source.place(1)))
    }

    /// Whether a frame may look at what it has drawn to the screen.
    pub fn may_read_screen(&self) -> bool {
        self.host.names_screen.get()
    }

    /// Whether the script has a global function of this name, which it may have meant for `render`.
    pub fn has_global_function(&self, name: &str) -> bool {
        self.lua.globals().raw_get::<Value>(name).is_ok_and(|value| value.is_function())
    }

    fn callback(&self, name: &str) -> Option<Function> {
        self.render.raw_get(name).ok()
    }
}
