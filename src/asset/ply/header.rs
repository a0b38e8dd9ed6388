//! What a PLY file says that it holds.

use crate::diagnostic::{Result, Source, error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub struct Property {
    pub name: String,
    pub kind: Kind,
    /// For a list, the kind of its length.
    pub length: Option<Kind>,
}

pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

#[derive(Default)]
pub struct Header {
    /// `None` for text.
    pub is_big_endian: Option<bool>,
    pub elements: Vec<Element>,
    /// The line and the name of MeshLab's `comment TextureFile`.
    pub texture: Option<(u32, String)>,
}

impl Kind {
    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "char" | "int8" => Self::Signed(1),
            "uchar" | "uint8" => Self::Unsigned(1),
            "short" | "int16" => Self::Signed(2),
            "ushort" | "uint16" => Self::Unsigned(2),
            "int" | "int32" => Self::Signed(4),
            "uint" | "uint32" => Self::Unsigned(4),
            "int64" => Self::Signed(8),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return Err(error!(BadModel, "`{name}` is no type of PLY")),
        })
    }
}

impl Header {
    pub fn parse(source: &Source) -> Result<Self> {
        let mut header = Self::default();
        for (text, line) in source.text.lines().zip(1..).take_while(|(text, _)| text.trim() != "end_header") {
            header
                .statement(&text.split_whitespace().collect::<Vec<_>>(), line)
                .map_err(|failure| failure.at(source.place(line)))?;
        }
        Ok(header)
    }

    fn statement(&mut self, words: &[&str], line: u32) -> Result<()> {
        let (name, kind, length) = match *words {
            ["property", "list", length, kind, name, ..] => (name, kind, Some(Kind::named(length)?)),
            ["property", kind, name, ..] => (name, kind, None),
            ["property", ..] => return Err(error!(BadModel, "a property needs a type and a name")),
            _ => return self.other_statement(words, line),
        };
        let element =
            self.elements.last_mut().ok_or_else(|| error!(BadModel, "this property belongs to no element"))?;
        element.properties.push(Property { name: name.to_owned(), kind: Kind::named(kind)?, length });
        Ok(())
    }

    fn other_statement(&mut self, words: &[&str], line: u32) -> Result<()> {
        match *words {
            ["format", "ascii", ..] => self.is_big_endian = None,
            ["format", order @ ("binary_little_endian" | "binary_big_endian"), ..] => {
                self.is_big_endian = Some(order.contains("big"))
            }
            ["format", ..] => return Err(error!(BadModel, "this is no format of PLY")),
            ["element", name, ..] if self.elements.iter().any(|known| known.name == name) => {
                return Err(error!(BadModel, "there is an element `{name}` already"));
            }
            ["element", name, count, ..] => {
                let count = count.parse().map_err(|_| error!(BadModel, "`{count}` is not a count"))?;
                self.elements.push(Element { name: name.to_owned(), count, properties: Vec::new() });
            }
            ["comment", "TextureFile", ref name @ ..] => _ = self.texture.get_or_insert((line, name.join(" "))),
            _ => {}
        }
        Ok(())
    }
}
