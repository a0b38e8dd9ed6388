//! `render.input`. Its objects hold nothing, so that one which a script keeps stays up to date.

use mlua::Value;

use super::call::Call;
use super::object::Object;
use crate::diagnostic::{Result, error};
use crate::scene::{KEY_NAMES, Vector};

#[derive(Clone)]
pub struct Input;

#[derive(Clone)]
struct Buttons;

#[derive(Clone, PartialEq)]
enum Keys {
    Held,
    Pressed,
}

impl Object for Input {
    const NAME: &'static str = "record of input";
    const FIELDS: &'static [&'static str] = &["mouse", "buttons", "keys", "pressed"];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        let mouse = call.scene.input.borrow().mouse;
        Ok(Some(match name {
            "mouse" => call.wrap(Vector::new(mouse.as_ref()))?,
            "buttons" => call.wrap(Buttons)?,
            "keys" => call.wrap(Keys::Held)?,
            "pressed" => call.wrap(Keys::Pressed)?,
            _ => return Ok(None),
        }))
    }

    fn equals(&self, _: &Self) -> bool {
        true
    }
}

impl Object for Buttons {
    const NAME: &'static str = "set of buttons";
    const FIELDS: &'static [&'static str] = &["left", "middle", "right"];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        let button = Self::FIELDS.iter().position(|known| *known == name);
        Ok(button.map(|button| Value::Boolean(call.scene.input.borrow().buttons[button])))
    }

    fn equals(&self, _: &Self) -> bool {
        true
    }
}

impl Object for Keys {
    const NAME: &'static str = "set of keys";

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        let is_character = name.chars().count() == 1 && name != " " && name == name.to_lowercase();
        if !is_character && !KEY_NAMES.contains(&name) {
            let unknown = error!(UnknownOption, "there is no key `{name}`").choices(name, "keys with names", KEY_NAMES);
            return Err(unknown.note("any other key is called by its character, in lower case"));
        }
        let input = call.scene.input.borrow();
        Ok(Some(Value::Boolean(if *self == Self::Held { &input.keys } else { &input.pressed }.contains(name))))
    }

    fn item(&self, call: &Call, digit: i64) -> Result<Value> {
        self.field(call, &digit.to_string()).map(Option::unwrap_or_default)
    }

    fn equals(&self, other: &Self) -> bool {
        self == other
    }
}
