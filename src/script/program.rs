//! `render.program`.

use std::rc::Rc;

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::fields::Fields;
use super::object::Object;
use crate::asset::unify_line_ends;
use crate::diagnostic::{Result, Source, error};
use crate::glsl::Stage;
use crate::scene::{Program, ProgramSpec, StageText};
use crate::words::Word;

pub fn create(call: &Call) -> Result<Value> {
    let first = call.arg(0, "render.program");
    let program = match &first.value {
        Value::String(_) => {
            let options = call.arg(1, first.name);
            let hint = "name the stages: `render.program { vertex = \"a.vert\", fragment = \"b.frag\" }`";
            let fields = options.options().map_err(|failure| failure.hint(hint))?;
            make(call, stages_at(call, &first.text()?)?, fields)
        }
        Value::Table(_) => make(call, Vec::new(), first.fields()?),
        _ => Err(first.wrong("a path, or a table of stages")),
    };
    call.wrap(program?)
}

/// A program, or the string that would make one.
pub fn read(call: &Call, program: &Arg) -> Result<Rc<Program>> {
    let base = match &program.value {
        Value::String(base) => base.to_string_lossy(),
        Value::Table(_) => return Err(program.wrong("a program").hint("make it once, with `render.program { ... }`")),
        _ => return program.object(),
    };
    let key = (call.folder(), base.clone());
    if let Some(known) = call.host.programs.borrow().get(&key) {
        return Ok(known.clone());
    }
    let made = make(call, stages_at(call, &base)?, Arg { value: Value::Nil, name: "program" }.options()?)?;
    call.host.programs.borrow_mut().insert(key, made.clone());
    Ok(made)
}

fn is_source(text: &str) -> bool {
    text.contains(['{', '\n', '\r'])
}

fn embedded(call: &Call, text: &str) -> StageText {
    let text = unify_line_ends(text.trim_start_matches('\u{feff}').to_owned());
    StageText::Source(match call.caller() {
        Some(caller) => Source::embedded(text, caller.source, caller.line),
        None => Source::new("source", text),
    })
}

/// The stages at a base. Source in its place is a fragment stage.
fn stages_at(call: &Call, base: &str) -> Result<Vec<(Stage, StageText)>> {
    if is_source(base) {
        Ok(vec![(Stage::Fragment, embedded(call, base))])
    } else {
        call.scene.find_stages(&call.folder(), base)
    }
}

fn stage_text(call: &Call, stage: Stage, given: &Arg) -> Result<StageText> {
    let text = given.text().map_err(|_| given.wrong("a path, or GLSL source"))?;
    if is_source(&text) {
        return Ok(embedded(call, &text));
    }
    if !text.starts_with("builtin:") {
        return call.path(given).map(StageText::File);
    }
    let own = stages_at(call, &text)?.into_iter().find(|(found, _)| *found == stage);
    own.map(|(_, text)| text).ok_or_else(|| error!(BadValue, "`{text}` has no {} stage", stage.word()))
}

fn make(call: &Call, mut stages: Vec<(Stage, StageText)>, mut fields: Fields) -> Result<Rc<Program>> {
    for &(name, stage) in Stage::WORDS {
        if let Some(text) = fields.read(name, |given| stage_text(call, stage, given))? {
            stages.retain(|(found, _)| *found != stage);
            stages.push((stage, text));
        }
    }
    let names = |names: &Arg| names.one_or_list(Arg::text);
    let (outputs, captures) =
        (fields.read("outputs", names)?.unwrap_or_default(), fields.read("captures", names)?.unwrap_or_default());
    let defines = fields.read("defines", defines)?.unwrap_or_default();
    fields.finish()?;
    let made_at = call.caller().map(|caller| caller.source.place(caller.line));
    call.scene.program(ProgramSpec { stages, common: None, defines, outputs, captures, made_at })
}

/// Names with values, or a list of names. `true` is 1, and `false` leaves a name undefined.
fn defines(table: &Arg) -> Result<Vec<(String, String)>> {
    if table.is_list() {
        return table.items()?.map(|name| Ok((name.text()?, "1".to_owned()))).collect();
    }
    let define = |(name, value): (Rc<str>, Value)| {
        let given = Arg { value, name: &name };
        let text = match &given.value {
            Value::Boolean(_) => "1".to_owned(),
            Value::Integer(number) => number.to_string(),
            Value::Number(_) => format!("{:?}", given.number()?),
            Value::String(_) => given.text()?,
            _ => {
                let vector =
                    given.as_vector().ok_or_else(|| given.wrong("a number, a string, a vector or a boolean"))?;
                let parts: Vec<String> = vector.components().iter().map(|number| format!("{number:?}")).collect();
                format!("vec{}({})", vector.length, parts.join(", "))
            }
        };
        Ok((name.to_string(), text))
    };
    table.entries()?.into_iter().filter(|(_, value)| *value != Value::Boolean(false)).map(define).collect()
}

impl Object for Rc<Program> {
    const NAME: &'static str = "program";

    fn equals(&self, other: &Self) -> bool {
        Rc::ptr_eq(self, other)
    }
}
