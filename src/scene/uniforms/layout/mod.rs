//! Everything in a program that takes a value by name, as a flat list of slots and as a tree of the declared names.

mod build;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::conventions::SizeOf;
use crate::diagnostic::{Place, Result};
use crate::glsl::Stage;
use crate::glsl::names::{LightKind, Meaning};
use crate::gpu::{Format, Numeric, Opaque, Storage, Type};

pub enum Kind {
    Number(Numeric, Storage),
    Sampler(Opaque),
    /// With the format of its `layout`.
    Image(Opaque, Option<Format>),
    /// A binding point, and the bytes that a buffer there must have.
    UniformBlock(u32, usize),
    StorageBlock(u32, usize),
    Counter(u32, usize),
    /// The name and index of each subroutine that fits.
    Subroutine(Vec<(String, u32)>),
}

impl Kind {
    pub fn describe(&self) -> String {
        let name = match self {
            Self::Number(numeric, _) => numeric.to_string(),
            Self::Sampler(opaque) => Type::Sampler(*opaque).to_string(),
            Self::Image(opaque, _) => Type::Image(*opaque).to_string(),
            Self::UniformBlock(..) => return "a uniform block".to_owned(),
            Self::StorageBlock(..) => return "a storage block".to_owned(),
            Self::Counter(..) => return "an atomic counter".to_owned(),
            Self::Subroutine(_) => return "a subroutine uniform".to_owned(),
        };
        format!("{} `{name}`", if name.starts_with('i') { "an" } else { "a" })
    }
}

pub struct Slot {
    pub name: String,
    /// The name without its indices, which the elements of an array of structs share.
    pub family: String,
    pub kind: Kind,
    pub length: usize,
    pub is_array: bool,
    /// Where its first element is among the words, or among the resources.
    pub start: usize,
    /// The texture unit or image unit of its first element.
    pub unit: u32,
    pub has_initialiser: bool,
    /// For a storage block that is one array: the type of its elements.
    pub element_type: Option<Rc<str>>,
}

impl Slot {
    /// Whether its declaration is one that we added to the shader.
    pub fn is_ours(&self) -> bool {
        is_ours(&self.name)
    }
}

fn is_ours(name: &str) -> bool {
    name.starts_with("render_") || name.starts_with("gl_")
}

/// A declared name. One that the driver optimised away has no slot, but is still known.
#[derive(Clone, Default)]
pub struct Node {
    pub slot: Option<usize>,
    pub members: FxHashMap<String, Node>,
    /// For an array: what any element is declared as, and those elements that have slots of their own.
    pub element: Option<Box<Node>>,
    pub elements: BTreeMap<usize, Node>,
    /// Known only where it is written as a number.
    pub length: Option<usize>,
}

pub struct Layout {
    pub slots: Vec<Slot>,
    root: Node,
    /// The words of all numbers and subroutines before anything is set.
    pub initial: Vec<u32>,
    pub resource_count: usize,
    pub conventions: Vec<(usize, Meaning)>,
    pub sizes: Vec<SizeOf>,
    /// The samplers that the user's text has, in the order declared.
    pub samplers: Vec<String>,
    places: FxHashMap<String, Place>,
    /// The slots that the shader reads and that have no initialiser.
    pub needed: Vec<usize>,
    /// The size of each uniform block.
    pub block_sizes: Vec<usize>,
    /// For each stage with subroutine uniforms, the words that hold the choice for each location.
    pub subroutines: Vec<(Stage, std::ops::Range<usize>)>,
    /// How many lights each array of lights holds.
    pub light_room: Vec<(Option<LightKind>, usize)>,
    pub takes_model: bool,
    pub takes_model_view: bool,
    pub takes_ambient_light: bool,
    /// Whether it has lights of kinds, but no directional one.
    pub takes_only_placed_lights: bool,
    /// Whether the shader can write to buffers or images.
    pub has_side_effects: bool,
}

/// The steps of a path such as `lights[0].color`: a name, or an index.
fn steps(path: &str) -> impl Iterator<Item = Result<usize, &str>> {
    path.split(['.', '[']).map(|step| step.strip_suffix(']').and_then(|index| index.trim().parse().ok()).ok_or(step))
}

impl Node {
    fn insert(&mut self, path: &str, slot: usize) {
        let node = steps(path).fold(self, |node, step| match step {
            Ok(index) => {
                node.elements.entry(index).or_insert_with(|| node.element.as_deref().cloned().unwrap_or_default())
            }
            Err(name) => node.members.entry(name.to_owned()).or_default(),
        });
        node.slot = Some(slot);
    }

    /// The slots at and below this node.
    pub fn slots(&self) -> Vec<usize> {
        self.slot.into_iter().chain(self.members.values().chain(self.elements.values()).flat_map(Node::slots)).collect()
    }
}

impl Layout {
    /// The node at a path, and the element if the path ends inside an array of numbers or textures.
    pub fn find(&self, path: &str) -> Option<(&Node, Option<usize>)> {
        steps(path).try_fold((&self.root, None), |(node, element), step| match step {
            _ if element.is_some() => None,
            Err(name) => Some((node.members.get(name)?, None)),
            Ok(index) if node.length.is_some_and(|length| index >= length) => None,
            Ok(index) if node.slot.is_some_and(|slot| self.slots[slot].is_array) => Some((node, Some(index))),
            Ok(index) => Some((node.elements.get(&index).or(node.element.as_deref())?, None)),
        })
    }

    pub fn sampler(&self, name: &str) -> Option<Opaque> {
        match self.slots[self.find(name)?.0.slot?].kind {
            Kind::Sampler(opaque) => Some(opaque),
            _ => None,
        }
    }

    pub fn declared_at(&self, path: &str) -> Option<&Place> {
        self.places.get(path.split(['.', '[']).next()?)
    }

    /// The names at the top that the user declared.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.root.members.keys().map(String::as_str).filter(|name| !is_ours(name))
    }
}
