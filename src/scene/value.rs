//! The values that a script gives to uniforms and params.

use std::rc::Rc;

use glam::{DMat3, DMat4, DVec3, DVec4};

use super::{Buffer, Light, Material, Texture};
use crate::diagnostic::counted;

/// Two to four numbers. Those that are not used are zero.
#[derive(Clone, Copy, Debug)]
pub struct Vector {
    pub values: DVec4,
    pub length: usize,
    /// A colour of three numbers may stand for one of four.
    pub is_color: bool,
    /// A size, whose components a script gets as integers.
    pub is_whole: bool,
}

impl Vector {
    pub fn new(components: &[f64]) -> Self {
        let values = DVec4::from_array(std::array::from_fn(|index| components.get(index).copied().unwrap_or(0.0)));
        Self { values, length: components.len().min(4), is_color: false, is_whole: false }
    }

    pub fn components(&self) -> &[f64] {
        &self.values.as_ref()[..self.length]
    }

    /// With an alpha of 1, if it has none.
    pub fn rgba(&self) -> DVec4 {
        if self.length == 4 { self.values } else { self.values.with_w(1.0) }
    }
}

impl From<DVec3> for Vector {
    fn from(vector: DVec3) -> Self {
        Self::new(vector.as_ref())
    }
}

impl From<DVec4> for Vector {
    fn from(vector: DVec4) -> Self {
        Self::new(vector.as_ref())
    }
}

/// Reads `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`.
pub fn parse_color(text: &str) -> Option<Vector> {
    let digits: Vec<u32> = text.strip_prefix('#')?.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let levels: Vec<u32> = match digits.len() {
        3 | 4 => digits.iter().map(|digit| digit * 17).collect(),
        6 | 8 => digits.chunks(2).map(|pair| pair[0] * 16 + pair[1]).collect(),
        _ => return None,
    };
    let channels: Vec<f64> = levels.into_iter().map(|level| f64::from(level) / 255.0).collect();
    Some(Vector { is_color: true, ..Vector::new(&channels) })
}

#[derive(Clone)]
pub enum Value {
    Number(f64),
    Bool(bool),
    Vector(Vector),
    Mat3(DMat3),
    Mat4(DMat4),
    Text(Rc<str>),
    List(Vec<Value>),
    /// The fields, sorted by name; and the same as a material, if they make one.
    Table(Vec<(Rc<str>, Value)>, Option<Box<Material>>),
    Texture(Rc<Texture>),
    Buffer(Rc<Buffer>),
    Light(Box<Light>),
}

impl Value {
    /// Reads the value of a `--set`.
    pub fn from_command_line(text: &str) -> Self {
        let numbers: Option<Vec<f64>> =
            text.split(',').map(|part| part.trim().parse().ok().filter(|n: &f64| n.is_finite())).collect();
        match (text, numbers.as_deref()) {
            ("true" | "false", _) => Self::Bool(text == "true"),
            (_, Some([number])) => Self::Number(*number),
            (_, Some(numbers)) => Self::List(numbers.iter().copied().map(Self::Number).collect()),
            _ => Self::Text(text.into()),
        }
    }

    /// What it is, for a message.
    pub fn describe(&self) -> String {
        match self {
            Self::Number(number) => format!("the number {number}"),
            Self::Bool(truth) => format!("`{truth}`"),
            Self::Vector(vector) => format!("a vec{}", vector.length),
            Self::Mat3(_) => "a mat3".to_owned(),
            Self::Mat4(_) => "a mat4".to_owned(),
            Self::Text(text) => format!("the string \"{text}\""),
            Self::List(items) if items.iter().all(|item| matches!(item, Self::Number(_))) => {
                format!("a list of {}", counted(items.len(), "number"))
            }
            Self::List(items) => format!("a list of {}", counted(items.len(), "value")),
            Self::Table(..) => "a table with named fields".to_owned(),
            Self::Texture(texture) => texture.describe(),
            Self::Buffer(_) => "a buffer".to_owned(),
            Self::Light(_) => "a light".to_owned(),
        }
    }
}
