//! From what Lua raises to a diagnostic at the user's own line.

use std::rc::Rc;

use mlua::{Lua, Table, Value};

use super::arg::describe;
use super::host::{Caller, Host};
use crate::diagnostic::{Diagnostic, Place, Source, error, find_word};

/// Enough to find the way from a helper function back to the scene.
const MAX_CALLERS_SHOWN: usize = 4;

impl From<mlua::Error> for Diagnostic {
    fn from(failure: mlua::Error) -> Self {
        match &failure {
            mlua::Error::CallbackError { cause, .. } => Self::from((**cause).clone()),
            mlua::Error::MemoryError(_) => error!(OutOfMemory, "the script ran out of memory"),
            mlua::Error::RuntimeError(text) => {
                error!(LuaRuntime, "{}", text.split("\nstack traceback:").next().unwrap_or(text))
            }
            _ => failure.downcast_ref::<Self>().cloned().unwrap_or_else(|| error!(LuaRuntime, "{failure}")),
        }
    }
}

/// Gives a diagnostic the place of the call that is running, and there of the word that it is about.
pub fn locate(lua: &Lua, host: &Host, mut diagnostic: Diagnostic) -> Diagnostic {
    if let Some(declared_at) = diagnostic.declared_at.take() {
        diagnostic = diagnostic.note(format!("the shader has it at {declared_at}"));
    }
    if diagnostic.place.is_some() {
        return diagnostic;
    }
    let mut callers = host.callers(lua);
    let Some(caller) = callers.next() else { return diagnostic };
    let place = place_in_call(&caller, &diagnostic.subjects);
    let diagnostic = match place.line == caller.line {
        true => diagnostic,
        false => diagnostic.note(format!("in the call at {}", caller.source.place(caller.line))),
    };
    with_callers(diagnostic.at(place), callers)
}

fn with_callers(diagnostic: Diagnostic, callers: impl Iterator<Item = Caller>) -> Diagnostic {
    let mut places: Vec<Place> =
        callers.take(MAX_CALLERS_SHOWN).map(|caller| caller.source.place(caller.line)).collect();
    places.dedup();
    places
        .retain(|place| diagnostic.place.as_ref().is_none_or(|own| (&own.file, own.line) != (&place.file, place.line)));
    places.iter().fold(diagnostic, |diagnostic, place| diagnostic.note(format!("called from {place}")))
}

/// Lua knows only the first line of a call. It goes on until its brackets close.
fn place_in_call(caller: &Caller, subjects: &[String]) -> Place {
    let mut depth = 0;
    let mut lines = Vec::new();
    for (line, text) in (caller.line..).zip(caller.source.text.lines().skip(caller.line.saturating_sub(1) as usize)) {
        let code = text.split("--").next().unwrap_or(text);
        lines.push((line, code));
        depth += code.matches(['(', '{']).count() as i64 - code.matches([')', '}']).count() as i64;
        if depth <= 0 {
            break;
        }
    }
    // As a key, a word is more likely the one meant than in a shader's text or in a value.
    let as_key =
        |code: &str, subject: &str| find_word(code, &format!("{subject} =")).map(|span| span.start..span.end - 2);
    let find = |search: &dyn Fn(&str) -> Option<std::ops::Range<usize>>| {
        lines.iter().find_map(|(line, code)| Some((*line, search(code)?)))
    };
    let found = subjects
        .iter()
        .find_map(|subject| find(&|code| as_key(code, subject)).or_else(|| find(&|code| find_word(code, subject))));
    found.map_or_else(|| caller.source.place(caller.line), |(line, span)| caller.source.place_of(line, Some(span)))
}

/// Splits `name:12: rest`.
fn split_position(text: &str) -> Option<(&str, u32, &str)> {
    text.lines().next()?.match_indices(": ").find_map(|(end, _)| {
        let (name, line) = text[..end].rsplit_once(':')?;
        Some((name, line.parse().ok()?, &text[end + 2..]))
    })
}

/// Lua shortens a long name to "..." and its end, maybe in the middle of a character.
fn is_named(source: &Source, name: &str) -> bool {
    let path = source.path.to_string_lossy();
    path == name || name.strip_prefix("...").is_some_and(|end| path.ends_with(end.trim_start_matches('\u{fffd}')))
}

/// The word in the last quotes of one of Lua's messages.
fn quoted_word(message: &str) -> Option<&str> {
    let mut parts = message.rsplit('\'').skip(1);
    parts.next().filter(|_| parts.next().is_some())
}

pub fn syntax(source: &Rc<Source>, failure: mlua::Error) -> Diagnostic {
    let mlua::Error::SyntaxError { message, .. } = &failure else { return failure.into() };
    let Some((_, line, message)) = split_position(message) else {
        return error!(LuaSyntax, "{message}").at(source.place(1));
    };
    let last_line = source.text.trim_end().lines().count().max(1) as u32;
    let place = source.place(line.min(last_line));
    let near = quoted_word(message).filter(|_| message.ends_with('\'')).unwrap_or_default();
    let hint = match near {
        "!" => Some("Lua writes `~=` for \"not equal\", and `not` for `!`"),
        "&" | "|" => Some("Lua writes `and` and `or`"),
        "+" | "-" | "*" | "/" if place.text.contains(&format!("{near}=")) => Some("Lua has no `+=`: write `x = x + 1`"),
        "//" | "/" => Some("a comment in Lua starts with `--`"),
        _ if message.starts_with("'}' expected") => Some("is a comma missing before this?"),
        _ => None,
    };
    hint.into_iter()
        .fold(error!(LuaSyntax, "{message}").at(place.pointing_at(near)), Diagnostic::hint)
        .blaming_pasted_text(&["--"])
}

/// What was raised where no handler could run, or what the handler made of it.
pub fn unexplained(raised: Value) -> Diagnostic {
    match raised {
        Value::Error(failure) => Diagnostic::from(*failure),
        Value::String(text) if text == "not enough memory" => error!(OutOfMemory, "the script ran out of memory"),
        Value::String(text) => error!(LuaRuntime, "{}", text.display()),
        Value::Table(ref table)
            if table.metatable().is_some_and(|meta| meta.contains_key("__tostring").unwrap_or(false)) =>
        {
            raised.to_string().map_or_else(Diagnostic::from, |text| error!(LuaRuntime, "{text}"))
        }
        other => error!(LuaRuntime, "the script raised {} as an error", describe(&other)),
    }
}

/// Call while the stack that raised the error stands.
pub fn explain(lua: &Lua, host: &Host, raised: Value) -> Diagnostic {
    let Value::String(text) = &raised else { return locate(lua, host, unexplained(raised)) };
    let text = text.to_string_lossy();
    if let Some(caught) = host.caught.take().filter(|caught| text.ends_with(&caught.to_string())) {
        return caught;
    }
    // An error that passes through a coroutine or is raised again gains a position each time; the last is its own.
    let (mut message, mut position) = (text.as_str(), None);
    while let Some((name, line, rest)) = split_position(message) {
        match host.sources().into_iter().find(|source| is_named(source, name)) {
            Some(source) => position = Some(Caller { source, line }),
            None if name == super::library::CHUNK_NAME => {}
            None => break,
        }
        message = rest;
    }
    let mut callers: Vec<Caller> = host.callers(lua).take(2 * MAX_CALLERS_SHOWN).collect();
    let failure = with_advice(lua, message, error!(LuaRuntime, "{message}"));
    let Some(position) = position.or(callers.first().cloned()) else { return failure };
    let own =
        callers.iter().position(|caller| caller.line == position.line && Rc::ptr_eq(&caller.source, &position.source));
    let place = position.source.place(position.line).pointing_at(quoted_word(message).unwrap_or_default());
    with_callers(failure.at(place), callers.drain(own.map_or(0, |own| own + 1)..))
}

fn with_advice(lua: &Lua, message: &str, failure: Diagnostic) -> Diagnostic {
    let Some(name) = quoted_word(message).filter(|_| message.contains("a nil value (global '")) else { return failure };
    let names_in = |table: Table| table.pairs::<String, Value>().flatten().map(|(name, _)| name).collect::<Vec<_>>();
    let owns = |library: &&str| {
        lua.globals().raw_get(*library).is_ok_and(|table| names_in(table).iter().any(|known| known == name))
    };
    match ["math", "render", "table"].into_iter().find(owns) {
        Some(library) => failure.hint(format!("did you mean `{library}.{name}`?")),
        None => failure.suggest(name, names_in(lua.globals())),
    }
}
