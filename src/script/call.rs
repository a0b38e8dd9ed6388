//! A call from Lua into a binding. Every binding is wrapped here, so that all report faults and warnings alike.

use std::cell::Cell;
use std::path::PathBuf;

use mlua::{Function, IntoLua, IntoLuaMulti, Lua, MultiValue, Value};

use super::arg::{Arg, describe};
use super::errors;
use super::host::{Caller, Host};
use super::object::Object;
use crate::diagnostic::{Result, error};
use crate::scene::Scene;
use crate::scene::examine::Site;

pub struct Call<'a> {
    pub lua: &'a Lua,
    pub host: &'a Host,
    pub scene: &'a Scene,
    arguments: MultiValue,
    /// How many arguments the binding has looked at. One more would be lost in silence, so it is an error.
    read: Cell<usize>,
}

pub fn function<R: IntoLuaMulti>(lua: &Lua, body: impl Fn(&Call) -> Result<R> + 'static) -> Result<Function> {
    Ok(lua.create_function(move |lua, arguments| run(lua, arguments, &body))?)
}

pub fn run<R>(lua: &Lua, arguments: MultiValue, body: impl FnOnce(&Call) -> Result<R>) -> mlua::Result<R> {
    let host = Host::of(lua)?;
    let call = Call { lua, host: &host, scene: &host.scene, arguments, read: Cell::new(0) };
    let result = body(&call).and_then(|result| call.refuse_more().map(|()| result));
    host.report_warnings(lua);
    result.map_err(|failure| mlua::Error::external(errors::locate(lua, &host, failure)))
}

impl Call<'_> {
    /// The argument at `index`, counted from 0. `name` is what a message calls it.
    pub fn arg<'name>(&self, index: usize, name: &'name str) -> Arg<'name> {
        self.read.update(|read| read.max(index + 1));
        Arg { value: self.arguments.get(index).cloned().unwrap_or_default(), name }
    }

    /// The arguments from `index` on.
    pub fn rest<'name>(&self, index: usize, name: &'name str) -> impl ExactSizeIterator<Item = Arg<'name>> {
        self.read.set(usize::MAX);
        self.arguments.iter().skip(index).map(move |value| Arg { value: value.clone(), name })
    }

    /// Fails if there are more arguments than have been read.
    fn refuse_more(&self) -> Result<()> {
        match self.arguments.iter().skip(self.read.get()).find(|value| !value.is_nil()) {
            Some(extra) => Err(error!(BadValue, "this call has an argument too many: {}", describe(extra))),
            None => Ok(()),
        }
    }

    pub fn caller(&self) -> Option<Caller> {
        self.host.callers(self.lua).next()
    }

    /// Lets what examines the scene know which line the next draws and clears come from.
    pub fn mark_site(&self) {
        self.scene.mark_site(|| {
            let mut here = errors::locate(self.lua, self.host, error!(NothingDrawn, ""));
            Site { place: here.place.take(), notes: std::mem::take(&mut here.notes) }
        });
    }

    /// The folder of the file that makes this call.
    pub fn folder(&self) -> PathBuf {
        self.caller().map_or_else(|| self.host.folder.clone(), |caller| caller.source.folder().to_owned())
    }

    pub fn path(&self, arg: &Arg) -> Result<PathBuf> {
        Ok(self.folder().join(arg.text().map_err(|_| arg.wrong("a path"))?))
    }

    pub fn wrap<T: Object>(&self, object: T) -> Result<Value> {
        object.wrap(self.lua)
    }

    pub fn give(&self, value: impl IntoLua) -> Result<Value> {
        Ok(value.into_lua(self.lua)?)
    }

    pub fn list<T: IntoLua>(&self, items: impl IntoIterator<Item = Result<T>>) -> Result<Value> {
        let list = self.lua.create_table()?;
        for (index, item) in items.into_iter().enumerate() {
            list.raw_seti(index + 1, item?)?;
        }
        Ok(Value::Table(list))
    }
}
