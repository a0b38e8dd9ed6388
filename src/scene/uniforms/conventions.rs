//! Which slots of a program are fed by their names.

use std::collections::{BTreeMap, HashSet};

use super::fit;
use super::layout::{Kind, Layout};
use crate::glsl::names::{self, LightKind, Meaning, Quantity, Space};
use crate::gpu::Numeric;
use crate::scene::Options;

/// A uniform, or an element of one, that holds the size of a sampler's texture.
pub struct SizeOf {
    pub slot: usize,
    pub element: usize,
    pub sampler: String,
}

impl Layout {
    /// A normal matrix is the model's alone in a program that has no model-view matrix, and so lights in the world.
    pub fn as_fed(&self, options: &Options, slot: usize, meaning: Meaning) -> Meaning {
        let binds = |quantity| {
            options.all_bindings().any(|binding| binding.meaning.is_some_and(|meaning| meaning.quantity == quantity))
        };
        let lights_in_world =
            || (self.takes_model || binds(Quantity::Model)) && !self.takes_model_view && !binds(Quantity::ModelView);
        match meaning.quantity == Quantity::NormalMatrix && !self.slots[slot].is_ours() && lights_in_world() {
            true => Meaning { quantity: Quantity::WorldNormalMatrix, ..meaning },
            false => meaning,
        }
    }

    pub fn takes_lights(&self) -> bool {
        self.conventions.iter().any(|(_, meaning)| fit::is_of_a_light(meaning.quantity))
    }

    pub fn takes_projection(&self) -> bool {
        self.conventions.iter().any(|(_, meaning)| meaning.quantity.projects())
    }

    pub(super) fn find_conventions(&mut self) {
        for (index, slot) in self.slots.iter().enumerate() {
            let mut meanings = names::uniform_meanings(&slot.name);
            if let (Kind::Number(_, crate::gpu::Storage::Block(..)), Some((_, member))) =
                (&slot.kind, slot.name.split_once('.'))
            {
                meanings.extend(names::uniform_meanings(member));
            }
            let is_listed = |meaning: &Meaning| !slot.is_array || fit::comes_in_lists(meaning.quantity);
            let found =
                meanings.into_iter().find(|meaning| fit::fits(meaning.quantity, &slot.kind) && is_listed(meaning));
            self.conventions.extend(found.map(|meaning| (index, meaning)));
        }
        self.find_sizes();
        self.suit_lights();
    }

    fn find_sizes(&mut self) {
        for (index, slot) in self
            .slots
            .iter()
            .enumerate()
            .filter(|(_, slot)| matches!(slot.kind, Kind::Number(Numeric { columns: 1, rows: 2..=3, .. }, _)))
        {
            let Some(sampler) = slot.name.strip_suffix("Resolution") else { continue };
            let is_glslviewers = sampler.strip_prefix("u_tex").is_some_and(|number| number.parse::<u8>().is_ok());
            if sampler == "iChannel" {
                self.sizes.extend((0..slot.length).map(|element| SizeOf {
                    slot: index,
                    element,
                    sampler: format!("iChannel{element}"),
                }));
            } else if is_glslviewers || self.samplers.iter().any(|known| known == sampler) {
                self.sizes.push(SizeOf { slot: index, element: 0, sampler: sampler.to_owned() });
            }
        }
    }

    fn suit_lights(&mut self) {
        let takes = |wanted: &[Quantity]| {
            self.conventions
                .iter()
                .any(|(index, meaning)| wanted.contains(&meaning.quantity) && !self.slots[*index].is_ours())
        };
        let (takes_model, takes_model_view) = (takes(&[Quantity::Model]), takes(&[Quantity::ModelView]));
        let knows_the_world = takes(&[Quantity::Model, Quantity::View, Quantity::Eye]);
        let is_fixed_function =
            self.slots.iter().any(|slot| ["gl_ModelViewMatrix", "gl_NormalMatrix"].contains(&&*slot.name));
        self.takes_ambient_light = takes(&[Quantity::Ambient, Quantity::LightAmbient]);
        self.takes_model |= takes_model;
        self.takes_model_view |= takes_model_view;

        let mut room: BTreeMap<Option<LightKind>, usize> = BTreeMap::new();
        let mut kinds = HashSet::new();
        for (index, meaning) in self.conventions.iter_mut().filter(|(_, meaning)| fit::is_of_a_light(meaning.quantity))
        {
            let slot = &self.slots[*index];
            // In a shader that cannot reach the world, these are the fixed-function habit: in eye space.
            let is_habit = is_fixed_function
                || (takes_model_view && matches!(slot.kind, Kind::Number(Numeric { rows: 4, .. }, _)));
            if is_habit
                && !knows_the_world
                && matches!(meaning.quantity, Quantity::LightPosition | Quantity::LightDirection | Quantity::ToLight)
            {
                meaning.space.get_or_insert(Space::View);
            }
            if (slot.is_array || slot.name.contains('[')) && !slot.is_ours() {
                let known = room.entry(meaning.light_kind).or_default();
                *known = (*known).max(meaning.index + slot.length);
            }
            kinds.insert(meaning.light_kind);
        }
        self.light_room = room.into_iter().collect();
        self.takes_only_placed_lights =
            !kinds.is_empty() && !kinds.contains(&None) && !kinds.contains(&Some(LightKind::Directional));
    }
}
