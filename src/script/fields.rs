//! Tables of options. The names that a binding asks for are the ones that it knows, so no list of them can go stale.

use std::rc::Rc;

use mlua::{BorrowedBytes, Table, Value};
use smallvec::SmallVec;

use super::arg::{Arg, describe};
use crate::diagnostic::{Result, error};

/// More named fields than any table of options or uniforms has, and fewer than Lua can hand over at once.
const MAX_FIELDS: usize = 10_000;

pub struct Fields<'a> {
    owner: &'a str,
    /// Those that are yet to be taken.
    given: Vec<(BorrowedBytes, Value)>,
    /// The first value that has no name.
    unnamed: Option<(Value, Value)>,
    /// The table, if it may inherit fields through a metatable.
    inheriting: Option<Table>,
    known: SmallVec<[&'static str; 5]>,
}

impl<'a> Arg<'a> {
    pub fn fields(&self) -> Result<Fields<'a>> {
        let table = self.value.as_table().ok_or_else(|| self.wrong("a table of named fields"))?;
        let inheriting = table.has_metatable().then(|| table.clone());
        let mut fields =
            Fields { owner: self.name, given: Vec::new(), unnamed: None, inheriting, known: SmallVec::new() };
        table.for_each(|key: Value, value: Value| {
            match &key {
                Value::String(_) if fields.given.len() > MAX_FIELDS => {}
                Value::String(name) => fields.given.push((name.as_bytes(), value)),
                _ if fields.unnamed.as_ref().is_none_or(|(first, _)| first.as_integer() == Some(1)) => {
                    fields.unnamed = Some((key, value))
                }
                _ => {}
            }
            Ok(())
        })?;
        if fields.given.len() > MAX_FIELDS {
            return Err(
                error!(Limit, "`{}` has more than the limit of {MAX_FIELDS} fields", self.name).about(self.name)
            );
        }
        Ok(fields)
    }

    /// As [`Self::fields`], where the table may be left out.
    pub fn options(&self) -> Result<Fields<'a>> {
        match self.value {
            Value::Nil => Ok(Fields {
                owner: self.name,
                given: Vec::new(),
                unnamed: None,
                inheriting: None,
                known: SmallVec::new(),
            }),
            _ => self.fields(),
        }
    }

    /// The fields of a table whose names are the user's own, sorted by name.
    pub fn entries(&self) -> Result<Vec<(Rc<str>, Value)>> {
        let fields = self.fields()?;
        fields.refuse_unnamed()?;
        let mut entries: Vec<_> = fields.given.into_iter().map(|(name, value)| (text_of(&name), value)).collect();
        entries.sort_unstable_by(|(first, _), (second, _)| first.cmp(second));
        Ok(entries)
    }
}

impl Fields<'_> {
    /// Whether nothing is left to take.
    pub fn is_spent(&self) -> bool {
        self.given.is_empty() && self.inheriting.is_none()
    }

    pub fn take(&mut self, name: &'static str) -> Result<Option<Arg<'static>>> {
        if self.is_spent() {
            return Ok(None);
        }
        self.known.push(name);
        let value = match (self.given.iter().position(|(given, _)| **given == *name.as_bytes()), &self.inheriting) {
            (Some(index), _) => self.given.swap_remove(index).1,
            (None, Some(table)) => table.get(name)?,
            (None, None) => Value::Nil,
        };
        Ok((!value.is_nil()).then_some(Arg { value, name }))
    }

    pub fn read<T>(&mut self, name: &'static str, read: impl FnOnce(&Arg<'static>) -> Result<T>) -> Result<Option<T>> {
        self.take(name)?.map(|arg| read(&arg).map_err(|failure| failure.about(name))).transpose()
    }

    /// Overwrites `place` if the field is given, and says whether it is.
    pub fn set<T>(
        &mut self,
        name: &'static str,
        place: &mut T,
        read: impl FnOnce(&Arg<'static>) -> Result<T>,
    ) -> Result<bool> {
        Ok(self.read(name, read)?.map(|value| *place = value).is_some())
    }

    /// As [`Self::set`], for an option that `false` turns off.
    pub fn switch<T>(
        &mut self,
        name: &'static str,
        place: &mut Option<T>,
        read: impl FnOnce(&Arg<'static>) -> Result<T>,
    ) -> Result<bool> {
        self.set(name, place, |arg| arg.or_off(read))
    }

    /// The table's only list item, for the few tables that may have one.
    pub fn take_item(&mut self, name: &'static str) -> Option<Arg<'static>> {
        self.unnamed.take_if(|(key, _)| key.as_integer() == Some(1)).map(|(_, value)| Arg { value, name })
    }

    /// The value of a field that must be there. Call it after [`Self::finish`], which finds a misspelt one.
    pub fn require<T>(&self, name: &str, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| error!(BadValue, "`{}` needs `{name}`", self.owner).about(self.owner))
    }

    /// Fails for a field that nothing has asked for.
    pub fn finish(&self) -> Result<()> {
        match self.given.iter().map(|(name, _)| text_of(name)).min() {
            Some(name) => Err(error!(UnknownOption, "`{}` has no option `{name}`", self.owner).choices(
                &name,
                "options",
                &self.known,
            )),
            None => self.refuse_unnamed(),
        }
    }

    fn refuse_unnamed(&self) -> Result<()> {
        let Some((_, value)) = &self.unnamed else { return Ok(()) };
        let failure =
            error!(UnknownOption, "`{}` takes named fields, but is given {} with no name", self.owner, describe(value));
        Err(failure.about(self.owner).hint("write `name = value`"))
    }
}

fn text_of(name: &[u8]) -> Rc<str> {
    String::from_utf8_lossy(name).into()
}
