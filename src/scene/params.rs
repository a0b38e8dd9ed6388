//! `render.param`, and `--set` for params and uniforms.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Scene, Texture, Value, Vector, parse_color};
use crate::diagnostic::{Diagnostic, Result, error, quoted_list};

/// What a param allows.
#[derive(Default)]
pub struct Control {
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub choices: Option<Vec<Value>>,
    pub is_color: bool,
}

/// One `--set`.
pub struct Set {
    pub name: String,
    pub text: String,
    pub value: Value,
    /// The picture at the path, once a sampler has asked for it.
    pub texture: OnceCell<Rc<Texture>>,
}

impl Set {
    pub fn blame(&self, mut failure: Diagnostic) -> Diagnostic {
        failure.code = crate::diagnostic::Code::SetValue;
        failure.note(format!("the value comes from `--set {}={}`", self.name, self.text))
    }
}

pub struct Params {
    sets: Vec<Set>,
    declared: RefCell<BTreeSet<String>>,
}

impl Params {
    pub fn new(sets: &[(String, String)]) -> Self {
        let is_last = |index: usize| !sets[index + 1..].iter().any(|(later, _)| *later == sets[index].0);
        let set = |(name, text): &(String, String)| Set {
            name: name.clone(),
            text: text.clone(),
            value: Value::from_command_line(text),
            texture: OnceCell::new(),
        };
        Self {
            sets: (0..sets.len()).filter(|&index| is_last(index)).map(|index| set(&sets[index])).collect(),
            declared: RefCell::default(),
        }
    }

    /// The name of a param sets only that: the script may hand a uniform of the same name something derived from it.
    pub fn for_uniforms(&self) -> impl Iterator<Item = &Set> {
        self.sets.iter().filter(|set| !self.declared.borrow().contains(&set.name))
    }
}

impl Scene {
    /// The current value of a param.
    pub fn param(&self, name: &str, default: &Value, control: &Control) -> Result<Value> {
        let Some(default) = in_usual_form(default, control.is_color) else {
            return Err(error!(BadValue, "a param cannot be {}", default.describe())
                .note("a param is a number, a boolean, a string, a vector or a colour"));
        };
        control.check(name, &default)?;
        if !self.params.declared.borrow().contains(name) {
            self.params.declared.borrow_mut().insert(name.to_owned());
        }
        let Some(set) = self.params.sets.iter().find(|set| set.name == name) else { return Ok(default) };
        let value = match (&default, in_usual_form(&set.value, false)) {
            (Value::Text(_), _) => Value::Text(set.text.as_str().into()),
            (Value::Number(_), Some(number @ Value::Number(_))) => number,
            (Value::Bool(_), Some(truth @ Value::Bool(_))) => truth,
            (Value::Bool(_), Some(Value::Number(number))) if number == 0.0 || number == 1.0 => {
                Value::Bool(number == 1.0)
            }
            (Value::Vector(default), Some(Value::Vector(given)))
                if default.length == given.length || (default.length, given.length) == (4, 3) =>
            {
                Value::Vector(Vector {
                    is_color: default.is_color,
                    ..Vector::new(&given.rgba().as_ref()[..default.length])
                })
            }
            _ => return Err(set.blame(error!(BadValue, "the param `{name}` needs {}", kind_of(&default)).about(name))),
        };
        control.check(name, &value).map_err(|failure| set.blame(failure))?;
        Ok(value)
    }

    /// Fails for a `--set` whose name is no param or uniform so far, unless it `may_come` later.
    pub fn check_sets(&self, may_come: impl Fn(&str) -> bool) -> Result<()> {
        let Some(set) =
            self.params.for_uniforms().find(|set| !self.programs.declare(&set.name) && !may_come(&set.name))
        else {
            return Ok(());
        };
        let mut known = self.params.declared.borrow().clone();
        known.extend(self.programs.uniform_names());
        let unknown = error!(SetUnknown, "`--set {}`: the scene has no param or uniform of that name", set.name);
        Err(unknown.choices(&set.name, "names that can be set", known))
    }
}

/// Lists and colours as vectors; `None` for what no param can be.
fn in_usual_form(value: &Value, is_color: bool) -> Option<Value> {
    let number = |item: &Value| if let Value::Number(number) = item { Some(*number) } else { None };
    match value {
        Value::Number(_) | Value::Bool(_) => Some(value.clone()),
        Value::Text(text) => Some(parse_color(text).map_or_else(|| value.clone(), Value::Vector)),
        Value::Vector(vector) => Some(Value::Vector(Vector { is_color: is_color || vector.is_color, ..*vector })),
        Value::List(items) if (2..=4).contains(&items.len()) => Some(Value::Vector(Vector {
            is_color,
            ..Vector::new(&items.iter().map(number).collect::<Option<Vec<_>>>()?)
        })),
        _ => None,
    }
}

fn kind_of(value: &Value) -> String {
    match value {
        Value::Bool(_) => "`true` or `false`".to_owned(),
        Value::Vector(vector) if vector.is_color => "a colour, such as `#ff8800` or `1,0.5,0`".to_owned(),
        Value::Vector(vector) => format!("{} numbers with commas between them", vector.length),
        _ => "a number".to_owned(),
    }
}

fn written(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Text(text) => text.to_string(),
        other => other.describe(),
    }
}

impl Control {
    fn check(&self, name: &str, value: &Value) -> Result<()> {
        if let Some(choices) = &self.choices {
            let (word, choices): (_, Vec<String>) = (written(value), choices.iter().map(written).collect());
            if !choices.contains(&word) {
                let unknown = error!(BadValue, "`{word}` is not a choice for the param `{name}`").about(name);
                return Err(unknown
                    .suggest(&word, &choices)
                    .note(format!("the choices are {}", quoted_list(&choices))));
            }
        }
        let numbers = match value {
            Value::Number(number) => std::slice::from_ref(number),
            Value::Vector(vector) => vector.components(),
            _ => &[],
        };
        let (min, max) = (self.min.unwrap_or(f64::NEG_INFINITY), self.max.unwrap_or(f64::INFINITY));
        match numbers.iter().find(|number| !(min..=max).contains(*number)) {
            Some(number) => {
                Err(error!(BadValue, "the param `{name}` runs from {min} to {max}, so it cannot be {number}")
                    .about(name))
            }
            None => Ok(()),
        }
    }
}
