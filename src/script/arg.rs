//! The readers that every binding shares, so that all calls take the same forms and refuse the same slips.

use std::ops::RangeInclusive;

use glam::{DMat3, DMat4, DQuat, DVec3, DVec4};
use mlua::{Function, Table, Value};

use super::object::{Object, peek};
use crate::diagnostic::{Diagnostic, Result, counted, error};
use crate::scene::{Vector, parse_color};
use crate::words::Word;

/// A value from a script, and the name that it was given under.
#[derive(Clone)]
pub struct Arg<'a> {
    pub value: Value,
    pub name: &'a str,
}

/// What a value is, for a message.
pub fn describe(value: &Value) -> String {
    match value {
        Value::Nil => "nil".to_owned(),
        Value::Boolean(truth) => format!("`{truth}`"),
        Value::Integer(number) => format!("the number {number}"),
        Value::Number(number) if number.is_nan() => "NaN".to_owned(),
        Value::Number(number) => format!("the number {number}"),
        Value::String(text) if text.as_bytes().len() <= 60 => format!("the string {:?}", text.to_string_lossy()),
        Value::String(text) => format!("a string of {} bytes", text.as_bytes().len()),
        Value::Table(table) if table.is_empty() => "an empty table".to_owned(),
        Value::Table(table) if table.raw_len() == 0 => "a table with named fields".to_owned(),
        Value::Table(table) => format!("a list of {}", counted(table.raw_len(), "value")),
        Value::UserData(_) if peek::<DMat4>(value).is_some() => "a mat4".to_owned(),
        Value::UserData(object) => match peek::<Vector>(value) {
            Some(vector) => format!("a vec{}", vector.length),
            None => format!("a {}", object.type_name().map_or("userdata".to_owned(), |name| name.to_string_lossy())),
        },
        other => format!("a {}", other.type_name()),
    }
}

pub fn number_of(value: &Value) -> Option<f64> {
    match value {
        Value::Integer(number) => Some(*number as f64),
        Value::Number(number) => Some(*number),
        _ => None,
    }
}

impl<'a> Arg<'a> {
    pub fn wrong(&self, needs: &str) -> Diagnostic {
        error!(BadValue, "`{}` needs {needs}, but is given {}", self.name, describe(&self.value)).about(self.name)
    }

    pub fn is_false(&self) -> bool {
        matches!(self.value, Value::Boolean(false))
    }

    /// Reads the value, unless it is nil.
    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        if self.value.is_nil() { Ok(None) } else { read(self).map(Some) }
    }

    /// Reads the value, unless it is `false`, which turns an option off.
    pub fn or_off<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        if self.is_false() { Ok(None) } else { read(self).map(Some) }
    }

    pub fn boolean(&self) -> Result<bool> {
        self.value.as_boolean().ok_or_else(|| self.wrong("`true` or `false`"))
    }

    /// Infinities and NaN too, as arithmetic has them.
    pub fn any_number(&self) -> Result<f64> {
        number_of(&self.value).ok_or_else(|| self.wrong("a number"))
    }

    pub fn number(&self) -> Result<f64> {
        self.number_where("a number", |_| true)
    }

    pub fn positive(&self) -> Result<f64> {
        self.number_where("a number above 0", |number| number > 0.0)
    }

    pub fn not_negative(&self) -> Result<f64> {
        self.number_where("a number from 0 up", |number| number >= 0.0)
    }

    pub fn number_in(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let fitting = number_of(&self.value).filter(|number| range.contains(number));
        fitting.ok_or_else(|| self.wrong(&format!("a number from {} to {}", range.start(), range.end())))
    }

    pub fn number_where(&self, needs: &str, fits: impl FnOnce(f64) -> bool) -> Result<f64> {
        number_of(&self.value).filter(|&number| number.is_finite() && fits(number)).ok_or_else(|| self.wrong(needs))
    }

    /// A number with a fraction is refused, never cut.
    pub fn integer_in(&self, range: RangeInclusive<i64>) -> Result<i64> {
        let (least, most) = (*range.start(), *range.end());
        match number_of(&self.value).filter(|number| number.is_finite()) {
            Some(number) if number.fract() != 0.0 => {
                Err(self.wrong("a whole number").hint("round it with `math.floor`, or divide with `//`"))
            }
            Some(number) if range.contains(&(number as i64)) => Ok(number as i64),
            Some(number) if number < least as f64 && most >= i32::MAX.into() => {
                Err(self.wrong(&format!("a whole number from {least} up")))
            }
            Some(_) => Err(self.wrong(&format!("a whole number from {least} to {most}"))),
            None => Err(self.wrong("a whole number")),
        }
    }

    pub fn integer(&self) -> Result<i32> {
        self.integer_in(i32::MIN.into()..=i32::MAX.into()).map(|number| number as i32)
    }

    /// A whole number from 0 up.
    pub fn count(&self) -> Result<u32> {
        self.integer_in(0..=i32::MAX.into()).map(|number| number as u32)
    }

    /// A whole number from 1 up.
    pub fn size(&self) -> Result<u32> {
        self.integer_in(1..=i32::MAX.into()).map(|number| number as u32)
    }

    pub fn byte(&self) -> Result<u8> {
        self.integer_in(0..=255).map(|number| number as u8)
    }

    pub fn text(&self) -> Result<String> {
        self.value.as_string().map(|text| text.to_string_lossy()).ok_or_else(|| self.wrong("a string"))
    }

    pub fn word<W: Word>(&self) -> Result<W> {
        match &self.value {
            Value::String(word) => {
                W::parse(&word.to_string_lossy(), self.name).map_err(|failure| failure.about(self.name))
            }
            _ => Err(self.wrong("a word").choices(self.name, "choices", W::WORDS.iter().map(|(word, _)| word))),
        }
    }

    pub fn function(&self) -> Result<Function> {
        self.value.as_function().cloned().ok_or_else(|| self.wrong("a function"))
    }

    pub fn object<T: Object>(&self) -> Result<T> {
        peek(&self.value).ok_or_else(|| self.wrong(&format!("a {}", T::NAME)))
    }

    /// Whether it is a table with a first item, as opposed to one of named fields.
    pub fn is_list(&self) -> bool {
        self.value.as_table().is_some_and(|table| table.raw_len() > 0)
    }

    /// The items of a list. An item that `ipairs` would pass over is an error.
    pub fn items(&self) -> Result<impl ExactSizeIterator<Item = Arg<'a>> + use<'a>> {
        let table = self.value.as_table().ok_or_else(|| self.wrong("a list"))?.clone();
        self.check_list(&table)?;
        let name = self.name;
        Ok((0..table.raw_len()).map(move |index| Arg { value: table.raw_get(index + 1).unwrap_or_default(), name }))
    }

    fn check_list(&self, table: &Table) -> Result<()> {
        let (length, mut found, mut strays) = (table.raw_len() as i64, 0, Vec::new());
        table.for_each(|key: Value, _: Value| {
            match key.as_integer() {
                Some(index) if (1..=length).contains(&index) => found += 1,
                index if strays.len() < 1000 => strays.push((index.is_none(), index, key.to_string()?)),
                _ => {}
            }
            Ok(())
        })?;
        let name = self.name;
        Err(match strays.into_iter().min() {
            None if found == length => return Ok(()),
            Some((_, Some(..=0), key)) => {
                error!(BadValue, "`{name}` has an item at [{key}], but Lua lists count from 1")
            }
            Some((_, None, key)) => {
                error!(BadValue, "`{name}` needs a list, but this table has the field `{key}`").about(key)
            }
            _ => {
                let hole = (1..).find(|&index: &i64| table.raw_get::<Value>(index).is_ok_and(|item| item.is_nil()));
                error!(BadValue, "item {} of `{name}` is nil", hole.unwrap_or(1))
            }
        }
        .about(name))
    }

    /// A list's items, or the value itself as the only one.
    pub fn one_or_list<T>(&self, read: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        match &self.value {
            Value::Table(table) if table.raw_len() > 0 || table.is_empty() => {
                self.items()?.map(|item| read(&item)).collect()
            }
            _ => read(self).map(|only| vec![only]),
        }
    }

    /// The components of a vector or the items of a list; a lone value is the only one.
    pub fn parts<T>(&self, read: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        match peek::<Vector>(&self.value) {
            Some(vector) => vector
                .components()
                .iter()
                .map(|&number| read(&Arg { value: Value::Number(number), name: self.name }))
                .collect(),
            None => self.one_or_list(read),
        }
    }

    /// Exactly `N` parts. `form` shows them in a message.
    pub fn array<T, const N: usize>(&self, form: &str, read: impl Fn(&Self) -> Result<T>) -> Result<[T; N]> {
        let is_listed = self.is_list() || self.value.is_userdata();
        let parts = if is_listed { self.parts(read)? } else { Vec::new() };
        parts.try_into().map_err(|_| self.wrong(form))
    }

    /// `N` parts, or one value for all of them.
    pub fn spread<T: Copy, const N: usize>(&self, form: &str, read: impl Fn(&Self) -> Result<T>) -> Result<[T; N]> {
        if self.value.is_table() || self.value.is_userdata() {
            self.array(form, read)
        } else {
            read(self).map(|one| [one; N])
        }
    }

    /// A vector, a list of two to four numbers, or a colour in hexadecimal.
    pub fn as_vector(&self) -> Option<Vector> {
        match &self.value {
            Value::String(text) => parse_color(&text.to_str().ok()?),
            Value::Table(table) => {
                let length = Some(table.raw_len()).filter(|length| (2..=4).contains(length))?;
                let mut vector = Vector::new(&[0.0; 4][..length]);
                let mut found = 0;
                let store = |index: Value, number: Value| {
                    let index = index.as_usize().filter(|index| (1..=length).contains(index));
                    let (index, number) = index.zip(number_of(&number)).ok_or(mlua::Error::StackError)?;
                    (vector.values[index - 1], found) = (number, found + 1);
                    Ok(())
                };
                (table.for_each(store).is_ok() && found == length).then_some(vector)
            }
            other => peek(other),
        }
    }

    pub fn vector_of(&self, length: usize) -> Result<Vector> {
        let vector = self.as_vector().filter(|vector| vector.length == length);
        vector.ok_or_else(|| self.wrong_list(&format!("a vec{length} or a list of {length} numbers")))
    }

    /// As [`Self::wrong`], but names the item at fault if it is a list.
    fn wrong_list(&self, needs: &str) -> Diagnostic {
        let stray = || self.items().map(|items| items.enumerate().find(|(_, item)| number_of(&item.value).is_none()));
        match self.is_list().then(stray) {
            Some(Err(failure)) => failure,
            Some(Ok(Some((index, item)))) => {
                error!(BadValue, "`{}` needs {needs}, but item {} is {}", self.name, index + 1, describe(&item.value))
                    .about(self.name)
            }
            _ => self.wrong(needs),
        }
    }

    pub fn vec3(&self) -> Result<DVec3> {
        self.vector_of(3).map(|vector| vector.values.truncate())
    }

    /// With an alpha of 1, if it has none.
    pub fn color(&self) -> Result<DVec4> {
        let color = self.as_vector().filter(|color| color.length >= 3).map(|color| color.rgba());
        color.ok_or_else(|| self.wrong_list("a colour (3 or 4 numbers, or \"#rrggbb\")"))
    }

    /// A colour of light, for which one number is a grey.
    pub fn rgb(&self) -> Result<DVec3> {
        number_of(&self.value).map_or_else(|| self.color().map(DVec4::truncate), |grey| Ok(DVec3::splat(grey)))
    }

    pub fn mat4(&self) -> Result<DMat4> {
        let turn = || {
            peek(&self.value)
                .map(DMat4::from_mat3)
                .or(peek::<DQuat>(&self.value).map(|turn| DMat4::from_quat(turn.normalize())))
        };
        match peek(&self.value).or_else(turn) {
            Some(matrix) => Ok(matrix),
            None => self
                .array("a mat4, or a list of 16 numbers", Self::any_number)
                .map(|numbers| DMat4::from_cols_array(&numbers)),
        }
    }

    /// Adds the numbers of a number, a vector, a matrix or a list of such to `numbers`, as a GLSL constructor would.
    pub fn flatten_into(&self, numbers: &mut Vec<f64>) -> Result<()> {
        let mut add = |part: &Self| {
            if let Some(number) = number_of(&part.value) {
                numbers.push(number);
            } else if let Some(vector) = part.as_vector() {
                numbers.extend(vector.components());
            } else if let Some(matrix) = peek::<DMat4>(&part.value) {
                numbers.extend(matrix.as_ref());
            } else if let Some(matrix) = peek::<DMat3>(&part.value) {
                numbers.extend(matrix.as_ref());
            } else if let Some(turn) = peek::<DQuat>(&part.value) {
                numbers.extend(turn.to_array());
            } else {
                return Err(part.wrong("numbers or vectors"));
            }
            Ok(())
        };
        match &self.value {
            Value::Table(_) if self.as_vector().is_none() => self.items()?.try_for_each(|item| add(&item)),
            _ => add(self),
        }
    }
}
