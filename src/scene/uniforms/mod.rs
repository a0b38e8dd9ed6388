//! From a draw's options to a program's uniforms. Every uniform is worked out anew for every draw: from its
//! initialiser, then by convention, then by `bind`, then by `uniforms`, then by `--set`.

mod assign;
mod conventions;
mod facts;
mod fallbacks;
mod fit;
mod layout;
mod prepare;
mod saved;
mod upload;

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::program::Linked;
use super::{Buffer, Options, Scene, Texture};
use crate::diagnostic::{Result, error, warning};
use crate::glsl::names::{Meaning, Quantity};
pub use facts::Facts;
use layout::Kind;
pub use layout::Layout;
pub use upload::Uploaded;

/// What a sampler, an image, a block or a counter is given.
#[derive(Clone)]
pub enum Resource {
    Texture { texture: Rc<Texture>, level: u32, layer: Option<u32> },
    Buffer(Rc<Buffer>),
}

impl From<Rc<Texture>> for Resource {
    fn from(texture: Rc<Texture>) -> Self {
        Self::Texture { texture, level: 0, layer: None }
    }
}

/// The values of all the slots of a [`Layout`], for one draw.
pub struct Values {
    words: Vec<u32>,
    resources: Vec<Option<Resource>>,
    is_set: SmallVec<[bool; 32]>,
}

impl Resource {
    fn buffer(&self) -> Option<&Rc<Buffer>> {
        match self {
            Self::Buffer(buffer) => Some(buffer),
            Self::Texture { texture, .. } => texture.buffer(),
        }
    }
}

impl Values {
    /// The buffers that the shader reads or writes.
    pub fn buffers(&self) -> impl Iterator<Item = &Rc<Buffer>> {
        self.resources.iter().flatten().filter_map(Resource::buffer)
    }

    pub fn is_set(&self, slot: usize) -> bool {
        self.is_set[slot]
    }

    pub fn resources<'a>(&'a self, layout: &'a Layout) -> impl Iterator<Item = (&'a str, &'a Resource)> {
        let slots = layout.slots.iter().filter(|slot| !matches!(slot.kind, Kind::Number(..) | Kind::Subroutine(_)));
        slots
            .flat_map(|slot| self.resources[slot.start..][..slot.length].iter().flatten().map(|own| (&*slot.name, own)))
    }

    pub fn numbers<'a>(&'a self, layout: &'a Layout) -> impl Iterator<Item = (String, Vec<u32>)> {
        layout.slots.iter().filter_map(|slot| match slot.kind {
            Kind::Number(numeric, _) => {
                Some((slot.name.clone(), self.words[slot.start..][..slot.length * numeric.words()].to_vec()))
            }
            _ => None,
        })
    }
}

impl Scene {
    pub(super) fn uniform_values(&self, linked: &Linked, options: &Options, facts: &Facts) -> Result<Values> {
        let layout = &linked.uniforms;
        let mut values = Values {
            words: layout.initial.clone(),
            resources: vec![None; layout.resource_count],
            is_set: smallvec![false; layout.slots.len()],
        };
        for &(index, meaning) in &layout.conventions {
            let (slot, meaning) = (&layout.slots[index], layout.as_fed(options, index, meaning));
            // The shader's author chose an initialiser; a default of ours is no reason to replace it.
            if !slot.has_initialiser || facts.was_given(meaning) {
                values.feed(layout, index, meaning, facts);
            }
        }
        self.apply_bindings(linked, options, facts, &mut values)?;

        let sets = self.params.for_uniforms();
        let mut assigner =
            assign::Assigner { scene: self, layout, facts, values: &mut values, set: None, warns: false };
        for (name, value) in options.inherited_uniforms() {
            assigner.assign_path(name, value)?;
        }
        assigner.warns = true;
        for (name, value) in &options.own.uniforms {
            assigner.assign_path(name, value)?;
        }
        assigner.warns = false;
        if self.overrides.lists_uniforms {
            self.offer_unset(layout, assigner.values);
        }
        for set in &sets {
            assigner.set = Some(set);
            assigner.assign_path(&set.name, &set.value).or_else(|failure| self.refuse_set(set, failure))?;
        }
        self.fill_unset(layout, &mut values, options, facts)?;
        Ok(values)
    }

    fn apply_bindings(&self, linked: &Linked, options: &Options, facts: &Facts, values: &mut Values) -> Result<()> {
        let layout = &linked.uniforms;
        for (position, binding) in options.all_bindings().enumerate() {
            let name = &*binding.name;
            let Some((node, element)) = layout.find(name) else {
                if position < options.own.bindings.len() && !linked.declared_inputs.iter().any(|input| input == name) {
                    let known = layout.names().chain(linked.declared_inputs.iter().map(String::as_str));
                    self.warn(
                        warning!(UniformUnknown, "`bind` names `{name}`, which the program does not declare")
                            .about(name)
                            .suggest(name, known),
                    );
                }
                continue;
            };
            let Some(index) = node.slot else { continue };
            let kind = &layout.slots[index].kind;
            let as_matrix = |meaning: Meaning| {
                if meaning.quantity == Quantity::Normal { Quantity::NormalMatrix.into() } else { meaning }
            };
            let Some(meaning) = binding.meaning.map(as_matrix).filter(|meaning| fit::fits(meaning.quantity, kind))
            else {
                return Err(error!(
                    UniformType,
                    "the uniform `{name}` is {}, which cannot hold `{}`",
                    kind.describe(),
                    binding.word
                )
                .about(name));
            };
            values.feed_elements(layout, index, element.map_or(0..usize::MAX, |one| one..one + 1), meaning, facts);
        }
        Ok(())
    }
}
