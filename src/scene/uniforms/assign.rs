//! Matches a script's values against the types in the shader.

use std::path::Path;
use std::rc::Rc;

use super::layout::{Kind, Layout, Node, Slot};
use super::{Facts, Resource, Values, fit};
use crate::diagnostic::{Diagnostic, Result, counted, error, warning};
use crate::glsl::names::{self, Meaning};
use crate::gpu::{Base, Numeric, Scalar, Storage};
use crate::scene::params::Set;
use crate::scene::{Buffer, Scene, Value, parse_color};

pub struct Assigner<'a> {
    pub scene: &'a Scene,
    pub layout: &'a Layout,
    pub facts: &'a Facts<'a>,
    pub values: &'a mut Values,
    /// The `--set` that the value comes from, which may name an image, or give a colour without alpha.
    pub set: Option<&'a Set>,
    /// Whether a name that is not declared is worth a warning. An inherited one may be meant for another program.
    pub warns: bool,
}

/// Writes numbers as the words of `base`, until the words are full.
pub fn store(base: Base, numbers: impl IntoIterator<Item = f64>, words: &mut [u32]) {
    if base == Base::Float {
        return words.iter_mut().zip(numbers).for_each(|(word, number)| *word = (number as f32).to_bits());
    }
    for (number, words) in numbers.into_iter().zip(words.chunks_mut(if base == Base::Double { 2 } else { 1 })) {
        match base {
            Base::Double => words.copy_from_slice(&bytemuck::cast::<f64, [u32; 2]>(number)),
            Base::Uint => words[0] = number as u32,
            _ => words[0] = number as i32 as u32,
        }
    }
}

fn scalar(base: Base, value: &Value) -> Option<f64> {
    match (base, value) {
        (Base::Bool, Value::Bool(truth)) => Some(f64::from(*truth)),
        (_, Value::Number(number)) => Some(*number),
        _ => None,
    }
}

fn holds(base: Base, number: f64) -> bool {
    match base {
        Base::Int => Scalar::I32.holds(number),
        Base::Uint => Scalar::U32.holds(number),
        Base::Bool => number == 0.0 || number == 1.0,
        Base::Float | Base::Double => true,
    }
}

fn wrong_type(slot: &Slot, value: &Value) -> Diagnostic {
    let is =
        if slot.is_array { format!("an array, each element {}", slot.kind.describe()) } else { slot.kind.describe() };
    let failure = error!(UniformType, "`{}` is {is}, but is given {}", slot.name, value.describe());
    match (&slot.kind, value) {
        (Kind::Sampler(_), Value::Text(text)) => {
            failure.hint(format!("load the image once, with `render.texture \"{text}\"`"))
        }
        (Kind::Sampler(_) | Kind::Image(..), Value::Number(_)) => {
            failure.hint("give the texture itself: units are chosen for you")
        }
        (Kind::Number(Numeric { columns: 3, rows: 3, .. }, _), Value::Mat4(_)) => {
            failure.hint("`mat3(m)` takes the upper left of a mat4")
        }
        (Kind::Number(Numeric { columns: 1, rows: 4, .. }, _), _) if has_three_numbers(value) && !slot.is_array => {
            failure.hint("add a fourth number: 1 for an opaque colour or a point, 0 for a direction")
        }
        (Kind::StorageBlock(..) | Kind::Counter(..), _) => failure.hint("give it a `render.buffer`"),
        _ => failure,
    }
}

fn has_three_numbers(value: &Value) -> bool {
    match value {
        Value::Vector(vector) => vector.length == 3,
        Value::List(items) => matches!(items[..], [Value::Number(_), Value::Number(_), Value::Number(_)]),
        _ => false,
    }
}

impl Assigner<'_> {
    pub fn assign_path(&mut self, path: &str, value: &Value) -> Result<()> {
        let layout = self.layout;
        let result = match layout.find(path) {
            Some((Node { slot: Some(index), .. }, Some(element))) => self.assign_element(*index, element, value),
            Some((node, _)) => self.assign(node, path, value),
            None if self.warns => {
                let owner = path.rsplit_once('.').and_then(|(owner, member)| Some((layout.find(owner)?.0, member)));
                let unknown = warning!(UniformUnknown, "the program declares no uniform `{path}`").about(path);
                self.scene.warn(match owner {
                    Some((owner, member)) => unknown.suggest(member, owner.members.keys()),
                    None => unknown.suggest(path, layout.names()),
                });
                Ok(())
            }
            None => Ok(()),
        };
        result.map_err(|failure| failure.about(path))
    }

    fn assign(&mut self, node: &Node, name: &str, value: &Value) -> Result<()> {
        let slot = node.slot.map(|index| (index, &self.layout.slots[index]));
        match (slot, value) {
            (Some((_, Slot { kind: Kind::UniformBlock(..), .. })), Value::Table(..) | Value::Light(_)) => {
                self.assign_members(node, name, value)
            }
            (Some((index, slot)), _) if slot.is_array => self.assign_array(index, node.length, value),
            (Some((index, _)), _) => self.assign_element(index, 0, value),
            (None, _) if node.slots().is_empty() && node.members.is_empty() => Ok(()),
            (None, _) if !node.members.is_empty() => self.assign_members(node, name, value),
            (None, Value::List(items)) => {
                check_length(name, items.len(), node.length)?;
                let mut elements =
                    node.elements.iter().filter_map(|(index, element)| Some((element, items.get(*index)?)));
                elements.try_for_each(|(element, item)| self.assign(element, name, item))
            }
            (None, _) => {
                Err(error!(UniformType, "`{name}` is an array, but is given {}", value.describe())
                    .hint("give it a list"))
            }
        }
    }

    fn assign_members(&mut self, node: &Node, name: &str, value: &Value) -> Result<()> {
        let is_member = |(key, _): &(Rc<str>, Value)| node.members.contains_key(&**key);
        match value {
            Value::Light(light) => self.fill(node, names::light_member_meanings, &self.facts.with(Some(**light), None)),
            Value::Table(fields, Some(material)) if !fields.iter().all(is_member) => {
                self.fill(node, names::material_member_meanings, &self.facts.with(None, Some(material)));
            }
            Value::Table(fields, _) => {
                for (key, field) in fields {
                    match node.members.get(&**key) {
                        Some(member) => self.assign(member, key, field).map_err(|failure| failure.about(&**key))?,
                        None if self.warns => {
                            let mut members: Vec<&String> = node.members.keys().collect();
                            members.sort();
                            self.scene.warn(
                                warning!(UniformUnknown, "`{name}` has no member `{key}`")
                                    .choices(key, "members", members),
                            );
                        }
                        None => {}
                    }
                }
            }
            Value::List(items) if items.is_empty() => {}
            _ if node.slots().is_empty() => {}
            _ => {
                return Err(error!(UniformType, "`{name}` is a struct, but is given {}", value.describe())
                    .hint("give it a table of its members"));
            }
        }
        Ok(())
    }

    /// Feeds the members of a struct whose names mean something of a light or a material.
    fn fill(&mut self, node: &Node, meanings: fn(&str) -> Vec<Meaning>, facts: &Facts) {
        for (name, index) in node.members.iter().filter_map(|(name, member)| Some((name, member.slot?))) {
            if let Some(meaning) =
                meanings(name).into_iter().find(|meaning| fit::fits(meaning.quantity, &self.layout.slots[index].kind))
            {
                self.values.feed(self.layout, index, meaning, facts);
            }
        }
    }

    fn assign_array(&mut self, index: usize, declared_length: Option<usize>, value: &Value) -> Result<()> {
        let slot = &self.layout.slots[index];
        let Value::List(items) = value else {
            return if self.set.is_some() {
                self.assign_element(index, 0, value)
            } else {
                Err(wrong_type(slot, value))
            };
        };
        self.values.is_set[index] = true;
        match slot.kind {
            // A flat list of numbers, for an array of vectors or matrices.
            Kind::Number(numeric, _)
                if numeric.components() > 1 && items.iter().all(|item| scalar(numeric.base, item).is_some()) =>
            {
                if !items.len().is_multiple_of(numeric.components()) {
                    return Err(wrong_type(slot, value));
                }
                check_length(&slot.name, items.len() / numeric.components(), declared_length)?;
                let mut elements = items.chunks(numeric.components()).enumerate();
                elements.try_for_each(|(element, numbers)| {
                    self.assign_element(index, element, &Value::List(numbers.to_vec()))
                })
            }
            _ => {
                check_length(&slot.name, items.len(), declared_length)?;
                items.iter().enumerate().try_for_each(|(element, item)| self.assign_element(index, element, item))
            }
        }
    }

    fn assign_element(&mut self, index: usize, element: usize, value: &Value) -> Result<()> {
        let slot = &self.layout.slots[index];
        // The driver trims the elements at the end of an array that the shader never reads.
        if element >= slot.length {
            return Ok(());
        }
        self.values.is_set[index] = true;
        let resource = match (&slot.kind, value) {
            (Kind::Number(numeric, _), _) => return self.assign_numbers(slot, *numeric, element, value),
            (Kind::Subroutine(choices), Value::Text(name)) => {
                let unknown = || {
                    error!(UniformType, "`{}` cannot call `{name}`", slot.name).choices(
                        name,
                        "subroutines that fit",
                        choices.iter().map(|(name, _)| name),
                    )
                };
                self.values.words[slot.start + element] =
                    choices.iter().find(|(known, _)| **known == **name).ok_or_else(unknown)?.1;
                return Ok(());
            }
            (Kind::Sampler(_) | Kind::Image(..), Value::Texture(texture)) => texture.clone().into(),
            (Kind::Sampler(_), _) if self.set.is_some() => self.image_from_command_line()?,
            (Kind::Image(..), Value::Table(fields, _)) => image_part(fields)
                .ok_or_else(|| wrong_type(slot, value).hint("give `{ texture = t, level = 0, layer = 0 }`"))?,
            (Kind::UniformBlock(..) | Kind::StorageBlock(..) | Kind::Counter(..), Value::Buffer(buffer)) => {
                Resource::Buffer(buffer.clone())
            }
            _ => return Err(wrong_type(slot, value)),
        };
        if let (Resource::Buffer(buffer), Some(element_type)) = (&resource, &slot.element_type) {
            misread_list(&slot.name, element_type, buffer).into_iter().for_each(|warning| self.scene.warn(warning));
        }
        self.values.resources[slot.start + element] = Some(resource);
        if let Kind::UniformBlock(block, _) = slot.kind {
            let is_inside = |member: &Slot| matches!(member.kind, Kind::Number(_, Storage::Block(owner, _)) if owner == block as usize);
            self.layout
                .slots
                .iter()
                .zip(&mut self.values.is_set)
                .for_each(|(member, is_set)| *is_set |= is_inside(member));
        }
        Ok(())
    }

    fn image_from_command_line(&self) -> Result<Resource> {
        let Some(set) = self.set else { return Err(error!(UniformType, "a sampler needs a texture")) };
        if let Some(texture) = set.texture.get() {
            return Ok(texture.clone().into());
        }
        let texture = self.scene.load_texture(Path::new(&set.text))?;
        Ok(set.texture.get_or_init(|| texture).clone().into())
    }

    fn assign_numbers(&mut self, slot: &Slot, numeric: Numeric, element: usize, value: &Value) -> Result<()> {
        let mut numbers = [0.0; 16];
        let count = numeric.components();
        if !self.read_numbers(numeric, value, &mut numbers[..count]) {
            return Err(wrong_type(slot, value));
        }
        if let Some(number) = numbers[..count].iter().find(|number| !holds(numeric.base, **number)) {
            return Err(error!(UniformType, "`{}` is {}, which cannot hold {number}", slot.name, slot.kind.describe()));
        }
        store(
            numeric.base,
            numbers,
            &mut self.values.words[slot.start + element * numeric.words()..][..numeric.words()],
        );
        Ok(())
    }

    /// Fills `out` with the components of `value`, if it has the shape of `numeric`.
    fn read_numbers(&self, numeric: Numeric, value: &Value, out: &mut [f64]) -> bool {
        let Numeric { base, columns, rows } = numeric;
        let mut copy = |numbers: &[f64]| (numbers.len() == out.len()).then(|| out.copy_from_slice(numbers)).is_some();
        match value {
            Value::Number(_) | Value::Bool(_) => scalar(base, value).is_some_and(|number| copy(&[number])),
            Value::Vector(vector) if vector.is_color && rows == 4 && columns == 1 => copy(vector.rgba().as_ref()),
            Value::Vector(vector) => columns == 1 && copy(vector.components()),
            Value::Mat3(matrix) => copy(matrix.as_ref()),
            Value::Mat4(matrix) => copy(matrix.as_ref()),
            Value::Text(text) => {
                parse_color(text).is_some_and(|color| self.read_numbers(numeric, &Value::Vector(color), out))
            }
            Value::List(items) if columns > 1 && items.len() == columns => {
                let column = Numeric { columns: 1, ..numeric };
                items.iter().zip(out.chunks_mut(rows)).all(|(item, out)| self.read_numbers(column, item, out))
            }
            Value::List(items) => {
                let lacks_alpha = self.set.is_some() && (columns, rows, items.len()) == (1, 4, 3);
                out.fill(1.0);
                let fill = |(item, out): (&Value, &mut f64)| scalar(base, item).map(|number| *out = number).is_some();
                (lacks_alpha || (items.len() == out.len() && items.len() > 1)) && items.iter().zip(out).all(fill)
            }
            _ => false,
        }
    }
}

/// The usual ways in which a list is not what a storage block takes it for.
fn misread_list(name: &str, element_type: &str, buffer: &Buffer) -> Option<Diagnostic> {
    let base = element_type.trim_end_matches(['2', '3', '4']);
    let hint = match (base, buffer.scalar) {
        _ if !buffer.has_listed_values => return None,
        ("vec" | "ivec" | "uvec", _)
            if element_type.ends_with('3') && buffer.width == Some(3) && buffer.size() > 12 =>
        {
            "in a block each takes the room of four numbers: give a list of `vec4`s"
        }
        ("int" | "ivec", Scalar::F32) => "the buffer holds floats: make it with `type = \"i32\"`",
        ("uint" | "uvec", Scalar::F32) => "the buffer holds floats: make it with `type = \"u32\"`",
        _ => return None,
    };
    Some(
        warning!(UniformType, "`{name}` holds `{element_type}`s, which its buffer's list is not laid out as")
            .about(name)
            .hint(hint),
    )
}

fn check_length(name: &str, given: usize, declared: Option<usize>) -> Result<()> {
    match declared.filter(|&length| given > length) {
        Some(length) => Err(error!(UniformType, "`{name}` has {}, but is given {given}", counted(length, "element"))),
        None => Ok(()),
    }
}

/// Reads `{ texture, level, layer }`.
fn image_part(fields: &[(Rc<str>, Value)]) -> Option<Resource> {
    let (mut texture, mut level, mut layer) = (None, 0, None);
    for (key, value) in fields {
        match (&**key, value) {
            ("texture", Value::Texture(given)) => texture = Some(given.clone()),
            ("level", Value::Number(number)) if Scalar::U32.holds(*number) => level = *number as u32,
            ("layer", Value::Number(number)) if Scalar::U32.holds(*number) => layer = Some(*number as u32),
            _ => return None,
        }
    }
    Some(Resource::Texture { texture: texture?, level, layer })
}
