//! `render.param`, and `--set` for params and uniforms.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use super::knob::written;
use super::{Knob, Overrides, Scene, Texture, Value, Vector, parse_color};
use crate::diagnostic::{Diagnostic, Result, error, quoted_list};

/// What a param allows.
#[derive(Default)]
pub struct Control {
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// It guides a slider; any value in the range may be set.
    pub step: Option<f64>,
    pub is_integer: bool,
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
    sets: RefCell<Vec<Rc<Set>>>,
    /// In the order in which they were met, each with whether the set-up read it.
    knobs: RefCell<Vec<(Knob, bool)>>,
    forgives: Cell<bool>,
}

impl Params {
    pub fn new(overrides: &Overrides) -> Self {
        let params =
            Self { sets: RefCell::default(), knobs: RefCell::default(), forgives: overrides.forgives_sets.into() };
        params.replace(&overrides.sets);
        params
    }

    /// Gives the names whose values have changed.
    fn replace(&self, sets: &[(String, String)]) -> Vec<String> {
        let old = self.sets.take();
        let is_last = |index: usize| !sets[index + 1..].iter().any(|(later, _)| *later == sets[index].0);
        let set = |(name, text): &(String, String)| {
            old.iter().find(|set| (&set.name, &set.text) == (name, text)).cloned().unwrap_or_else(|| {
                let value = Value::from_command_line(text);
                Rc::new(Set { name: name.clone(), text: text.clone(), value, texture: OnceCell::new() })
            })
        };
        let new: Vec<_> = (0..sets.len()).filter(|&index| is_last(index)).map(|index| set(&sets[index])).collect();
        let is_in = |all: &[Rc<Set>], set| all.iter().any(|known| Rc::ptr_eq(known, set));
        let changed = old.iter().chain(&new).filter(|set| !is_in(&old, set) || !is_in(&new, set));
        let changed = changed.map(|set| set.name.clone()).collect();
        self.sets.replace(new);
        changed
    }

    /// The name of a param sets only that: the script may hand a uniform of the same name something derived from it.
    pub fn for_uniforms(&self) -> Vec<Rc<Set>> {
        let knobs = self.knobs.borrow();
        let is_param = |set: &Set| knobs.iter().any(|(knob, _)| knob.is_param && knob.name == set.name);
        self.sets.borrow().iter().filter(|set| !is_param(set)).cloned().collect()
    }

    pub fn forget_uniforms(&self) {
        self.knobs.borrow_mut().retain(|(knob, in_set_up)| knob.is_param || *in_set_up);
    }
}

impl Scene {
    /// The params come first.
    pub fn knobs(&self) -> Vec<Knob> {
        let mut knobs: Vec<Knob> = self.params.knobs.borrow().iter().map(|(knob, _)| knob.clone()).collect();
        knobs.sort_by_key(|knob| !knob.is_param);
        knobs
    }

    /// Takes other values in place of those of `--set`, and tells whether the set-up has to run again for them.
    pub fn change_sets(&self, sets: &[(String, String)]) -> bool {
        self.params.forgives.set(true);
        let changed = self.params.replace(sets);
        self.params.knobs.borrow().iter().any(|(knob, in_set_up)| *in_set_up && changed.contains(&knob.name))
    }

    /// A param takes the place of a uniform of its name.
    pub(super) fn offer(&self, name: &str, is_param: bool, knob: impl FnOnce() -> Knob) {
        let mut knobs = self.params.knobs.borrow_mut();
        match knobs.iter_mut().find(|(known, _)| known.name == name) {
            Some((known, _)) if is_param && !known.is_param => *known = knob(),
            Some(_) => {}
            None => knobs.push((knob(), self.is_setting_up())),
        }
    }

    /// Fails for a value that does not fit, or only warns of it.
    pub(super) fn refuse_set(&self, set: &Set, failure: Diagnostic) -> Result<()> {
        if !self.params.forgives.get() {
            return Err(set.blame(failure));
        }
        self.warn(set.blame(failure).into_warning());
        Ok(())
    }

    /// The current value of a param.
    pub fn param(&self, name: &str, default: &Value, control: &Control) -> Result<Value> {
        let Some(default) = in_usual_form(default, control.is_color) else {
            return Err(error!(BadValue, "a param cannot be {}", default.describe())
                .note("a param is a number, a boolean, a string, a vector or a colour"));
        };
        control.check(name, &default)?;
        self.offer(name, true, || Knob::of_param(name, &default, control));
        let Some(set) = self.params.sets.borrow().iter().find(|set| set.name == name).cloned() else {
            return Ok(default);
        };
        let value = like(&default, &set).and_then(|value| control.check(name, &value).map(|()| value));
        value.or_else(|failure| self.refuse_set(&set, failure).map(|()| default))
    }

    /// Fails for a `--set` whose name is no param or uniform so far, unless it `may_come` later.
    pub fn check_sets(&self, may_come: impl Fn(&str) -> bool) -> Result<()> {
        let is_unknown = |set: &Rc<Set>| !self.programs.declare(&set.name) && !may_come(&set.name);
        let Some(set) = self.params.for_uniforms().into_iter().find(is_unknown).filter(|_| !self.params.forgives.get())
        else {
            return Ok(());
        };
        let mut known: BTreeSet<String> = self.knobs().into_iter().map(|knob| knob.name).collect();
        known.extend(self.programs.uniform_names());
        let unknown = error!(SetUnknown, "`--set {}`: the scene has no param or uniform of that name", set.name);
        Err(unknown.choices(&set.name, "names that can be set", known))
    }
}

/// The value of a `--set`, as the kind of value that a param's default is.
fn like(default: &Value, set: &Set) -> Result<Value> {
    Ok(match (default, in_usual_form(&set.value, false)) {
        (Value::Text(_), _) => Value::Text(set.text.as_str().into()),
        (Value::Number(_), Some(number @ Value::Number(_))) => number,
        (Value::Bool(_), Some(truth @ Value::Bool(_))) => truth,
        (Value::Bool(_), Some(Value::Number(number))) if number == 0.0 || number == 1.0 => Value::Bool(number == 1.0),
        (Value::Vector(default), Some(Value::Vector(given)))
            if default.length == given.length || (default.length, given.length) == (4, 3) =>
        {
            Value::Vector(Vector {
                is_color: default.is_color,
                ..Vector::new(&given.rgba().as_ref()[..default.length])
            })
        }
        _ => return Err(error!(BadValue, "the param `{}` needs {}", set.name, kind_of(default)).about(&set.name)),
    })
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
