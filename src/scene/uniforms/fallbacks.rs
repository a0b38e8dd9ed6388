//! What becomes of the uniforms that neither the script nor a convention has set.

use super::layout::{Kind, Layout, Slot};
use super::{Facts, Resource, Values, assign, fit};
use crate::asset::pattern::Pattern;
use crate::diagnostic::{Diagnostic, Result, error, warning};
use crate::scene::{Knob, Options, Scene, Value};
use crate::words::Word;

/// More of an array would crowd all else out of a panel.
const MAX_OFFERED_ELEMENTS: usize = 8;

impl Scene {
    pub(super) fn fill_unset(
        &self,
        layout: &Layout,
        values: &mut Values,
        options: &Options,
        facts: &Facts,
    ) -> Result<()> {
        for &index in &layout.needed {
            let slot = &layout.slots[index];
            // Leaving the later elements of an array unset is usual.
            let is_set = |(other, is_set): (&Slot, &bool)| *is_set && other.family == slot.family;
            if values.is_set[index]
                || layout.slots.iter().zip(&values.is_set).any(is_set)
                || layout.sizes.iter().any(|size| size.slot == index)
            {
                continue;
            }
            let declared = |mut diagnostic: Diagnostic| {
                diagnostic.declared_at = layout.declared_at(&slot.name).cloned();
                diagnostic
            };
            self.warn(self.stand_in(slot, values).map(declared).map_err(declared)?);
        }
        fill_sizes(layout, values, options);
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

    /// Offers a panel the numbers that the shader reads and that nothing has set.
    pub(super) fn offer_unset(&self, layout: &Layout, values: &Values) {
        for (index, slot) in layout.slots.iter().enumerate().filter(|(index, _)| !values.is_set[*index]) {
            let is_free = (layout.needed.contains(&index) || (slot.has_initialiser && !slot.is_ours()))
                && !layout.sizes.iter().any(|size| size.slot == index);
            if let (true, Kind::Number(numeric, _)) = (is_free, &slot.kind) {
                for element in 0..slot.length.min(MAX_OFFERED_ELEMENTS) {
                    let name = if slot.is_array { format!("{}[{element}]", slot.name) } else { slot.name.clone() };
                    let words = &values.words[slot.start + element * numeric.words()..][..numeric.words()];
                    self.offer(&name, false, || Knob::of_uniform(&name, *numeric, words));
                }
            }
        }
    }

    /// Gives a slot what it can do with, and the warning that says so.
    fn stand_in(&self, slot: &Slot, values: &mut Values) -> Result<Diagnostic> {
        let (name, what) = (&slot.name, slot.kind.describe());
        let key = if name.contains(['.', '[']) { format!("[\"{name}\"]") } else { name.clone() };
        let how = |value: &str| {
            format!("set it with `--set {name}={value}`, or in a script with `uniforms = {{ {key} = ... }}`")
        };
        match &slot.kind {
            Kind::Number(numeric, _) => {
                let example = vec!["1"; numeric.components()].join(",");
                let unset =
                    warning!(UniformUnset, "nothing sets the uniform `{name}`, {what}, so it is 0").hint(how(&example));
                Ok(fit::binding_hint(name, &slot.kind).into_iter().fold(unset, Diagnostic::hint))
            }
            Kind::Sampler(_) => {
                let (pattern, looks) = if name.starts_with("iChannel") {
                    (Pattern::Static, "noise")
                } else {
                    (Pattern::Checker, "a checker")
                };
                let texture =
                    fit::plain_sampler(&slot.kind).map(|kind| self.pattern(pattern, kind)).transpose()?.flatten();
                let reads = if texture.is_some() { looks } else { "black" };
                values.resources[slot.start..][..slot.length].fill(texture.map(Resource::from));
                Ok(warning!(SamplerUnbound, "`{name}`, {what}, is given no texture, so it reads {reads}")
                    .hint(how("image.png")))
            }
            Kind::Subroutine(choices) => {
                let first = choices.first().map_or("", |(first, _)| first);
                Ok(warning!(UniformUnset, "nothing sets the subroutine uniform `{name}`, so it calls `{first}`")
                    .hint(how(first)))
            }
            _ => {
                let needs = if matches!(slot.kind, Kind::Image(..)) { "texture" } else { "buffer" };
                Err(error!(UniformUnset, "`{name}`, {what}, is given no {needs}")
                    .hint(format!("a script gives it one with `uniforms = {{ {key} = {needs} }}`")))
            }
        }
    }
}

/// Feeds `u_tex0Resolution` and `iChannelResolution`, also where the shader never reads the texture itself.
fn fill_sizes(layout: &Layout, values: &mut Values, options: &Options) {
    for size in layout.sizes.iter().filter(|size| !values.is_set[size.slot]) {
        let bound =
            layout.find(&size.sampler).and_then(|(node, _)| values.resources[layout.slots[node.slot?].start].as_ref());
        let texture = match (bound, options.uniform(&size.sampler)) {
            (Some(Resource::Texture { texture, .. }), _) | (_, Some(Value::Texture(texture))) => Some(texture),
            _ => None,
        };
        let (slot, sides) = (&layout.slots[size.slot], texture.map(|texture| texture.size()).unwrap_or_default());
        if let Kind::Number(numeric, _) = slot.kind {
            let words = &mut values.words[slot.start + size.element * numeric.words()..][..numeric.words()];
            assign::store(numeric.base, sides.into_iter().map(f64::from).chain([1.0; 3]), words);
        }
    }
}
