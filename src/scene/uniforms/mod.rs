//! From a draw's options to a program's uniforms. Every uniform is worked out anew for every draw: from its
//! initialiser, then by convention, then by `bind`, then by `uniforms`, then by `--set`.

mod assign;
mod facts;
mod layout;
mod upload;

use std::rc::Rc;

use super::program::Linked;
use super::{Buffer, Options, Scene, Texture};
use crate::diagnostic::{Result, error, warning};
use crate::glsl::names::{Meaning, Quantity};
use crate::words::Word;
pub use facts::Facts;
pub use layout::Layout;
use layout::{Kind, Slot};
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
    is_set: Vec<bool>,
}

impl Values {
    /// The buffers that the shader reads or writes.
    pub fn buffers(&self) -> impl Iterator<Item = &Rc<Buffer>> {
        self.resources.iter().flatten().filter_map(|resource| match resource {
            Resource::Buffer(buffer) => Some(buffer),
            Resource::Texture { texture, .. } => texture.buffer(),
        })
    }
}

impl Scene {
    pub(super) fn uniform_values(&self, linked: &Linked, options: &Options, facts: &Facts) -> Result<Values> {
        let layout = &linked.uniforms;
        let mut values = Values {
            words: layout.initial.clone(),
            resources: vec![None; layout.resource_count],
            is_set: vec![false; layout.slots.len()],
        };
        let binds = |quantity| {
            options.all_bindings().any(|binding| binding.meaning.is_some_and(|meaning| meaning.quantity == quantity))
        };
        let lights_in_world =
            (layout.takes_model || binds(Quantity::Model)) && !layout.takes_model_view && !binds(Quantity::ModelView);
        for &(index, mut meaning) in &layout.conventions {
            let slot = &layout.slots[index];
            if meaning.quantity == Quantity::NormalMatrix && lights_in_world && !slot.is_ours() {
                meaning.quantity = Quantity::WorldNormalMatrix;
            }
            // The shader's author chose an initialiser; a default of ours is no reason to replace it.
            if !slot.has_initialiser || facts.was_given(meaning) {
                values.feed(layout, index, meaning, facts);
            }
        }
        self.apply_bindings(linked, options, facts, &mut values)?;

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
        for set in self.params.for_uniforms() {
            assigner.set = Some(set);
            assigner.assign_path(&set.name, &set.value).map_err(|failure| set.blame(failure))?;
        }
        self.report_unset(layout, &mut values, facts)?;
        Ok(values)
    }

    fn apply_bindings(&self, linked: &Linked, options: &Options, facts: &Facts, values: &mut Values) -> Result<()> {
        let layout = &linked.uniforms;
        for (position, binding) in options.all_bindings().enumerate() {
            let name = &*binding.name;
            let Some((node, _)) = layout.find(name) else {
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
            let Some(meaning) = binding.meaning.map(as_matrix).filter(|meaning| facts::fits(meaning.quantity, kind))
            else {
                return Err(error!(
                    UniformType,
                    "the uniform `{name}` is {}, which cannot hold `{}`",
                    kind.describe(),
                    binding.word
                )
                .about(name));
            };
            values.feed(layout, index, meaning, facts);
        }
        Ok(())
    }

    fn report_unset(&self, layout: &Layout, values: &mut Values, facts: &Facts) -> Result<()> {
        for &index in &layout.needed {
            let slot = &layout.slots[index];
            // Leaving the later elements of an array unset is usual.
            let is_set = |(other, is_set): (&Slot, &bool)| *is_set && other.family == slot.family;
            if values.is_set[index] || layout.slots.iter().zip(&values.is_set).any(is_set) {
                continue;
            }
            let (name, what) = (&slot.name, slot.kind.describe());
            let key = if name.contains(['.', '[']) { format!("[\"{name}\"]") } else { name.clone() };
            let how =
                |value: &str| format!("set it with `uniforms = {{ {key} = ... }}`, or with `--set {name}={value}`");
            match &slot.kind {
                Kind::Number(numeric, _) => {
                    let example = vec!["1"; numeric.components()].join(",");
                    let unset = warning!(UniformUnset, "nothing sets the uniform `{name}`, {what}, so it is 0")
                        .hint(how(&example));
                    self.warn(
                        facts::binding_hint(name, &slot.kind).into_iter().fold(unset, |unset, hint| unset.hint(hint)),
                    );
                }
                Kind::Sampler(_) => {
                    let reads = if values.feed_checker(slot, &self.stock) { "a checker" } else { "black" };
                    self.warn(
                        warning!(SamplerUnbound, "`{name}`, {what}, is given no texture, so it reads {reads}")
                            .hint(how("image.png")),
                    );
                }
                Kind::Subroutine(choices) => {
                    let first = choices.first().map_or("", |(first, _)| first);
                    self.warn(
                        warning!(UniformUnset, "nothing sets the subroutine uniform `{name}`, so it calls `{first}`")
                            .hint(how(first)),
                    );
                }
                _ => {
                    let needs = if matches!(slot.kind, Kind::Image(..)) { "texture" } else { "buffer" };
                    return Err(error!(UniformUnset, "`{name}`, {what}, is given no {needs}")
                        .hint(format!("add `uniforms = {{ {key} = {needs} }}`")));
                }
            }
        }
        for (kind, room) in layout.light_room.iter().filter(|(kind, room)| facts.light_count(*kind) > *room) {
            let lights = kind.map_or("lights".to_owned(), |kind| format!("{} lights", kind.word()));
            let count = facts.light_count(*kind);
            self.warn(warning!(
                Limit,
                "the draw has {count} {lights}, but the shader has room for {room}, so the rest are left out"
            ));
        }
        Ok(())
    }
}
