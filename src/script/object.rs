//! How a Rust value shows itself to Lua: fields, methods and operators, and an error for every other name.

use mlua::{AnyUserData, Lua, MetaMethod, MultiValue, Table, UserData, UserDataFields, UserDataMethods, Value};

use super::arg::{Arg, describe};
use super::call::{self, Call};
use crate::diagnostic::{Diagnostic, Result, error};

/// Argument 0 of the call is the object.
pub type Method<T> = (&'static str, fn(&T, &Call) -> Result<Value>);
pub type Operator = (MetaMethod, fn(&Call) -> Result<Value>);

pub trait Object: Clone + 'static {
    const NAME: &'static str;
    const FIELDS: &'static [&'static str] = &[];
    const METHODS: &'static [Method<Self>] = &[];
    const OPERATORS: &'static [Operator] = &[];

    /// `None` if there is no such field.
    fn field(&self, _call: &Call, _name: &str) -> Result<Option<Value>> {
        Ok(None)
    }

    /// `object[index]`.
    fn item(&self, _call: &Call, index: i64) -> Result<Value> {
        Err(error!(BadValue, "a {} is no list, so it has no [{index}]", Self::NAME))
    }

    /// `object.name = value`, where `value` has that name.
    fn assign(&self, _call: &Call, value: &Arg) -> Result<()> {
        Err(error!(BadValue, "`{}` of a {} cannot be assigned", value.name, Self::NAME).about(value.name))
    }

    fn equals(&self, other: &Self) -> bool;

    fn show(&self) -> String {
        Self::NAME.to_owned()
    }

    fn wrap(self, lua: &Lua) -> Result<Value> {
        Ok(Value::UserData(lua.create_userdata(Handle(self))?))
    }

    fn peek(object: &AnyUserData) -> Option<Self> {
        object.is::<Handle<Self>>().then(|| object.borrow_scoped(|handle: &Handle<Self>| handle.0.clone()).ok())?
    }
}

struct Handle<T>(T);

pub fn peek<T: Object>(value: &Value) -> Option<T> {
    value.as_userdata().and_then(T::peek)
}

pub fn no_field<T: Object>(name: &str) -> Diagnostic {
    let known = T::FIELDS.iter().chain(T::METHODS.iter().map(|(name, _)| name));
    error!(UnknownOption, "a {} has no `{name}`", T::NAME).choices(name, "fields and methods", known)
}

/// Makes it an error to read a name that `table` does not have.
pub fn strict(call: &Call, table: Table, owner: String) -> Result<Value> {
    let missing = call::function(call.lua, move |call| {
        let (table, key) = (call.arg(0, "table"), call.arg(1, "key"));
        let (Some(table), Ok(name)) = (table.value.as_table(), key.text()) else { return Ok(Value::Nil) };
        let mut known: Vec<String> = table
            .pairs::<Value, Value>()
            .flatten()
            .filter_map(|(key, _)| Some(key.as_string()?.to_string_lossy()))
            .collect();
        known.sort();
        Err(error!(UnknownOption, "{owner} has no `{name}`").choices(&name, "names", known))
    })?;
    table.set_metatable(Some(call.lua.create_table_from([("__index", missing)])?))?;
    Ok(Value::Table(table))
}

fn index<T: Object>(call: &Call) -> Result<Value> {
    let (object, key) = (call.arg(0, "self").object::<T>()?, call.arg(1, "the index"));
    match &key.value {
        Value::String(name) => {
            let name = name.to_str()?;
            object.field(call, &name)?.ok_or_else(|| no_field::<T>(&name))
        }
        _ => object.item(call, key.integer()?.into()),
    }
}

fn assign<T: Object>(call: &Call) -> Result<Value> {
    let key = call.arg(1, "key").value;
    let name = key.to_string()?;
    call.arg(0, "self").object::<T>()?.assign(call, &call.arg(2, &name)).map(|()| Value::Nil)
}

fn equals<T: Object>(call: &Call) -> Result<Value> {
    let [left, right] = [0, 1].map(|side| peek::<T>(&call.arg(side, "operand").value));
    Ok(Value::Boolean(left.zip(right).is_some_and(|(left, right)| left.equals(&right))))
}

fn show<T: Object>(call: &Call) -> Result<Value> {
    call.give(call.arg(0, "self").object::<T>()?.show())
}

fn concatenate(call: &Call) -> Result<Value> {
    let text = |side: Arg| match side.value {
        Value::String(_) | Value::Integer(_) | Value::Number(_) | Value::UserData(_) => Ok(side.value.to_string()?),
        other => Err(error!(BadValue, "`..` cannot join {}", describe(&other))),
    };
    call.give(call.rest(0, "..").map(text).collect::<Result<String>>()?)
}

fn call_method<T: Object>((name, method): Method<T>, lua: &Lua, arguments: MultiValue) -> mlua::Result<Value> {
    call::run(lua, arguments, |call| match peek(&call.arg(0, "self").value) {
        Some(object) => method(&object, call),
        None => Err(error!(BadValue, "`{name}` is a method of a {}", T::NAME)
            .about(name)
            .hint(format!("call it with a colon: `:{name}(...)`"))),
    })
}

fn operators<T: Object>() -> impl Iterator<Item = Operator> {
    let common: [Operator; 5] = [
        (MetaMethod::Index, index::<T>),
        (MetaMethod::NewIndex, assign::<T>),
        (MetaMethod::Eq, equals::<T>),
        (MetaMethod::ToString, show::<T>),
        (MetaMethod::Concat, concatenate),
    ];
    common.into_iter().chain(T::OPERATORS.iter().copied())
}

fn call_operator((name, operator): Operator, lua: &Lua, mut arguments: MultiValue) -> mlua::Result<Value> {
    // Lua hands the operand of these over twice.
    if matches!(name, MetaMethod::Unm | MetaMethod::Len) {
        arguments.truncate(1);
    }
    call::run(lua, arguments, operator)
}

impl<T: Object> UserData for Handle<T> {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_meta_field(MetaMethod::Type, T::NAME);
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        for &method in T::METHODS {
            methods.add_function(method.0, move |lua, arguments| call_method(method, lua, arguments));
        }
        for operator in operators::<T>() {
            methods.add_meta_function(operator.0, move |lua, arguments| call_operator(operator, lua, arguments));
        }
    }
}

/// For a type that keeps its values in a way of its own.
pub fn metatable_of<T: Object>(lua: &Lua) -> Result<Table> {
    let (metatable, methods) = (lua.create_table_from([(MetaMethod::Type.name(), T::NAME)])?, lua.create_table()?);
    metatable.raw_set("__metatable", false)?;
    for &method in T::METHODS {
        methods.raw_set(method.0, lua.create_function(move |lua, arguments| call_method(method, lua, arguments))?)?;
    }
    for operator in operators::<T>() {
        let methods = methods.clone();
        let function = lua.create_function(move |lua, arguments: MultiValue| {
            let key = arguments.get(1).filter(|_| operator.0 == MetaMethod::Index);
            match key.map(|key| methods.raw_get(key)).transpose()? {
                None | Some(Value::Nil) => call_operator(operator, lua, arguments),
                Some(method) => Ok(method),
            }
        });
        metatable.raw_set(operator.0.name(), function?)?;
    }
    Ok(metatable)
}
