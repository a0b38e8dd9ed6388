//! What all bindings share: the scene, the script's files, and the way into Lua.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use mlua::chunk::ChunkMode;
use mlua::{Function, IntoLuaMulti, Lua, MultiValue, Value};

use super::allocator::Ledger;
use super::errors;
use crate::diagnostic::{Code, Diagnostic, Reporter, Result, Source, error};
use crate::scene::{Program, Scene, Texture};

const BYTECODE_MARK: &str = "\x1bLua";

pub struct Host {
    pub scene: Rc<Scene>,
    pub reporter: Arc<Reporter>,
    /// The folder of the main script.
    pub folder: PathBuf,
    /// What options have named by a string, so that a draw does not load it on every frame.
    pub programs: RefCell<HashMap<(PathBuf, String), Rc<Program>>>,
    pub images: RefCell<HashMap<PathBuf, Rc<Texture>>>,
    /// The last of our errors that a script caught as a string, in case it raises that again.
    pub caught: RefCell<Option<Diagnostic>>,
    /// The error that no `pcall` may catch, once there is one.
    ending: RefCell<Option<Diagnostic>>,
    /// Whether any of the script's files may speak of `render.screen`.
    pub names_screen: Cell<bool>,
    ledger: Rc<Ledger>,
    /// The bytes that scene objects have taken since the last full collection.
    uncollected: Cell<usize>,
    trusted: bool,
    sources: RefCell<Vec<Rc<Source>>>,
    /// Each warning's text, with the file and line that it came from.
    warned: RefCell<HashSet<(String, PathBuf, u32)>>,
    // Taken before the script can replace them.
    xpcall: Function,
    collectgarbage: Function,
    explain: Function,
}

/// A line of a script that is running.
#[derive(Clone)]
pub struct Caller {
    pub source: Rc<Source>,
    pub line: u32,
}

impl Host {
    pub fn new(
        lua: &Lua,
        path: &Path,
        trusted: bool,
        scene: Rc<Scene>,
        reporter: Arc<Reporter>,
        ledger: Rc<Ledger>,
    ) -> Result<Self> {
        let (programs, images, caught, ending, sources, warned) = Default::default();
        let explain = |lua: &Lua, raised: Value| {
            let diagnostic = errors::explain(lua, &*Self::of(lua)?, raised);
            Ok(Value::Error(Box::new(mlua::Error::external(diagnostic))))
        };
        Ok(Self {
            scene,
            reporter,
            folder: path.parent().unwrap_or(Path::new("")).to_owned(),
            programs,
            images,
            caught,
            ending,
            names_screen: Cell::new(false),
            ledger,
            uncollected: Cell::new(0),
            trusted,
            sources,
            warned,
            xpcall: lua.globals().get("xpcall")?,
            collectgarbage: lua.globals().get("collectgarbage")?,
            explain: lua.create_function(explain)?,
        })
    }

    pub fn of(lua: &Lua) -> mlua::Result<Rc<Self>> {
        lua.app_data_ref::<Rc<Self>>()
            .map(|host| host.clone())
            .ok_or_else(|| mlua::Error::runtime("the scene has ended"))
    }

    /// Fails with an error that the script cannot recover from.
    pub fn end(&self, failure: Diagnostic) -> Result<()> {
        Err(self.ending.borrow_mut().get_or_insert(failure).clone())
    }

    pub fn check_ended(&self) -> Result<()> {
        self.ending.borrow().clone().map_or(Ok(()), Err)
    }

    pub fn sources(&self) -> Vec<Rc<Source>> {
        self.sources.borrow().clone()
    }

    /// Reads a Lua file, and gives the function that runs it.
    pub fn compile(&self, lua: &Lua, path: &Path) -> Result<Function> {
        let source = self.scene.files.read_text(path)?;
        let name = format!("@{}", path.display());
        if source.text.starts_with(BYTECODE_MARK) {
            if !self.trusted {
                return Err(error!(NotTrusted, "`{}` is Lua bytecode, which needs `--trust`", path.display()));
            }
            return Ok(lua
                .load(self.scene.files.read(path)?)
                .set_name(name)
                .set_mode(ChunkMode::Binary)
                .into_function()?);
        }
        let names_screen = [".screen", "\"screen\"", "'screen'"].iter().any(|word| source.text.contains(word));
        // In a frame that is being hurried through it is too late, which the use of the screen tells.
        self.names_screen.update(|names| names || (names_screen && !self.scene.hurries.get()));
        self.sources.borrow_mut().retain(|known| known.path != source.path);
        self.sources.borrow_mut().push(source.clone());
        let comments_out_shebang = if source.text.starts_with('#') { "--" } else { "" };
        let chunk = lua.load(format!("{comments_out_shebang}{}", source.text)).set_name(name).set_mode(ChunkMode::Text);
        chunk.into_function().map_err(|failure| errors::syntax(&source, failure))
    }

    /// Calls into the script. An error is explained while the stack that raised it still stands.
    pub fn call(&self, function: &Function, arguments: impl IntoLuaMulti) -> Result<MultiValue> {
        let called = self.xpcall.call((function, &self.explain, arguments)).map_err(Diagnostic::from);
        let outcome = called.and_then(|(succeeded, mut results): (bool, MultiValue)| match succeeded {
            true => Ok(results),
            false => Err(errors::unexplained(results.pop_front().unwrap_or_default())),
        });
        self.check_ended().and(outcome).map_err(|failure| self.with_memory_place(failure))
    }

    fn with_memory_place(&self, failure: Diagnostic) -> Diagnostic {
        if failure.code != Code::OutOfMemory || !failure.hints.is_empty() {
            return failure;
        }
        let mut explained = self.scene.gpu.budget.refusal("Lua's tables and strings do not fit");
        let refused = self.ledger.refused_at.take().and_then(|(name, line)| {
            Some(self.sources().iter().find(|source| source.path.to_string_lossy() == name[1..])?.place(line))
        });
        explained.place = failure.place.clone().or(refused);
        explained
    }

    /// The lines of the user's files that are running, the innermost first.
    pub fn callers(&self, lua: &Lua) -> impl Iterator<Item = Caller> {
        let at_level = |level| {
            lua.inspect_stack(level, |frame| {
                let name = frame.source().source?;
                let path = name.strip_prefix('@')?;
                let source = self.sources.borrow().iter().find(|source| source.path.to_string_lossy() == path)?.clone();
                Some(Caller { source, line: frame.current_line()? as u32 })
            })
        };
        // Finding a level takes time in proportion to its depth, and runaway recursion is 200,000 deep.
        (0..200).map_while(at_level).flatten()
    }

    /// Reports the scene's warnings at the line that is running, each once.
    pub fn report_warnings(&self, lua: &Lua) {
        for warning in self.scene.take_warnings() {
            let caller = self.callers(lua).next().map(|caller| (caller.source.path.clone(), caller.line));
            let (file, line) = caller.unwrap_or_default();
            if self.warned.borrow_mut().insert((warning.to_string(), file, line)) {
                self.reporter.report(&errors::locate(lua, self, warning));
            }
        }
    }

    pub fn forget_warnings(&self) {
        self.warned.take();
    }

    /// Tells the collector of memory that it cannot see, so that what a frame makes and forgets is freed in time.
    pub fn count_memory(&self, bytes: usize) -> Result<()> {
        self.uncollected.update(|sum| sum.saturating_add(bytes));
        if 2 * self.uncollected.get() > self.scene.gpu.budget.room() {
            self.uncollected.set(0);
            return Ok(self.collectgarbage.call("collect")?);
        }
        Ok(self.collectgarbage.call(("step", (bytes / 1024).clamp(1, 1 << 20)))?)
    }
}
