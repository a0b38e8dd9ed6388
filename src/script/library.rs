//! Lua's standard library as scripts get it: confined unless trusted, and the same on every run. The changes are made
//! by the Lua files in `prelude/`, with the functions here.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use mlua::{Lua, Table, Value};

use super::Launch;
use super::allocator::Ledger;
use super::call::{Call, function};

use crate::diagnostic::{Code, Diagnostic, Reporter, Result, error, quoted_list};

/// What Lua's messages call the prelude.
pub const CHUNK_NAME: &str = "[render]";

/// The sandbox is last, since it takes away what the others use.
const PRELUDE: [&str; 4] = [
    include_str!("prelude/repeatable.lua"),
    include_str!("prelude/errors.lua"),
    include_str!("prelude/files.lua"),
    include_str!("prelude/sandbox.lua"),
];

pub fn install(lua: &Lua, path: &Path, launch: &Launch, ledger: Rc<Ledger>) -> Result<()> {
    let host: Table = lua.create_table()?;
    host.set("trusted", launch.trusted)?;
    host.set("seed", launch.seed)?;
    host.set("rank", lua.create_function(move |_, object: Value| Ok(ledger.rank(&object)))?)?;
    host.set("as_text", function(lua, as_text)?)?;
    host.set("check_ended", function(lua, |call| call.host.check_ended())?)?;
    host.set("refuse", function(lua, refuse)?)?;
    host.set("note_fixed_seed", function(lua, note_fixed_seed)?)?;
    host.set("write", function(lua, write)?)?;
    host.set("resolve", function(lua, |call| call.give(call.path(&call.arg(0, "path"))?))?)?;
    host.set("admit", function(lua, admit)?)?;
    host.set("compile", function(lua, compile)?)?;
    host.set("find_module", function(lua, find_module)?)?;
    host.set("no_module", function(lua, no_module)?)?;
    host.set("folder", path.with_file_name(""))?;
    PRELUDE.iter().try_for_each(|text| lua.load(*text).set_name(format!("={CHUNK_NAME}")).call(&host))?;
    Ok(())
}

/// One of our errors as the string that a script expects of an error. Anything else stays as it is.
fn as_text(call: &Call) -> Result<Value> {
    match call.arg(0, "error").value {
        Value::Error(failure) => call.give(call.host.caught.borrow_mut().insert((*failure).into()).to_string()),
        other => Ok(other),
    }
}

fn refuse(call: &Call) -> Result<()> {
    let (what, name) = (call.arg(0, "what").text()?, call.arg(1, "name").text()?);
    Err(error!(NotTrusted, "{what} needs `--trust`")
        .about(name)
        .note("without it, a script can only read ordinary files"))
}

fn note_fixed_seed(call: &Call) -> Result<()> {
    let note =
        Diagnostic::remark(Code::FixedSeed, "a seed from the clock would make each run differ, so `--seed` is used");
    call.host.reporter.report(&super::errors::locate(call.lua, call.host, note.about("randomseed")));
    Ok(())
}

fn write(call: &Call) -> Result<()> {
    let (text, reporter) = (call.arg(0, "text").value, &call.host.reporter);
    let write = if call.arg(1, "is_stderr").value.is_nil() { Reporter::output } else { Reporter::aside };
    text.as_string().into_iter().for_each(|text| write(reporter, &text.as_bytes()));
    Ok(())
}

/// Fails for a file that is closed to the script. Any other fault is left for Lua to report in its own way.
fn admit(call: &Call) -> Result<Value> {
    let path = call.path(&call.arg(0, "path"))?;
    match call.scene.files.admit(&path) {
        Err(refusal) if matches!(refusal.code, Code::NotTrusted | Code::OutsideRoot) => Err(refusal),
        _ => call.give(path),
    }
}

/// Takes a path that is resolved already.
fn compile(call: &Call) -> Result<Value> {
    let chunk = call.host.compile(call.lua, Path::new(&call.arg(0, "path").text()?))?;
    if let Some(environment) = call.arg(1, "environment").value.as_table() {
        chunk.set_environment(environment.clone())?;
    }
    Ok(Value::Function(chunk))
}

/// Where a module may be: beside the script, and then beside the file that asks for it.
fn module_paths(call: &Call) -> Result<Vec<PathBuf>> {
    let (name, templates) = (call.arg(0, "name").text()?, call.arg(1, "package.path").text()?);
    // A dot parts folders, but not in the `./` and `../` that people write as well.
    let own = name.trim_start_matches(['.', '/']);
    let name = format!("{}{}", &name[..name.len() - own.len()], own.replace('.', "/"));
    let mut paths = Vec::new();
    for folder in [call.host.folder.clone(), call.folder()] {
        for path in templates
            .split(';')
            .filter(|template| !template.is_empty())
            .map(|template| folder.join(template.replace('?', &name)))
        {
            if !paths.contains(&path) {
                paths.push(path);
            }
        }
    }
    Ok(paths)
}

fn find_module(call: &Call) -> Result<Option<PathBuf>> {
    Ok(module_paths(call)?.into_iter().find(|path| call.scene.files.exists(path)))
}

fn no_module(call: &Call) -> Result<()> {
    let (name, paths) = (call.arg(0, "name").text()?, module_paths(call)?);
    let neighbours = call.scene.files.names_in(&call.host.folder);
    let missing = error!(FileMissing, "module '{name}' not found").about(&name);
    let missing = missing.suggest(&name, neighbours.iter().filter_map(|file| file.strip_suffix(".lua")));
    Err(missing.note(format!("looked for {}", quoted_list(paths.iter().map(|path| path.to_string_lossy())))))
}
