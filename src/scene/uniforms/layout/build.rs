//! Makes a layout of what the driver reports and what the shaders declare.

use std::collections::HashSet;

use rustc_hash::FxHashMap;

use super::{Kind, Layout, Node, Slot, steps};
use crate::diagnostic::{Result, error};
use crate::glsl::names::{self, Quantity};
use crate::glsl::{Declarations, Shader, Variable, unescaped};
use crate::gpu::{self, ActiveUniform, Base, Format, Interface, Numeric, Storage, Type};

fn declared_node(variable: &Variable, declared: &Declarations, depth: u32) -> Node {
    let members = variable.block_members.as_deref().or(declared.members_of(&variable.type_name)).filter(|_| depth < 8);
    let members = members
        .into_iter()
        .flatten()
        .map(|member| (unescaped(&member.name), declared_node(member, declared, depth + 1)));
    let array = |element, size: &String| Node {
        element: Some(Box::new(element)),
        length: size.parse().ok(),
        ..Node::default()
    };
    variable.dimensions.iter().rev().fold(Node { members: members.collect(), ..Node::default() }, array)
}

/// Drivers list the members of an array of blocks once, though each block has its own.
fn in_each_block(uniform: &ActiveUniform, interface: &Interface) -> Vec<ActiveUniform> {
    let (Storage::Block(_, place), Some((block, member))) = (uniform.storage, uniform.name.split_once('.')) else {
        return vec![uniform.clone()];
    };
    let elements = interface
        .uniform_blocks
        .iter()
        .enumerate()
        .filter(|(_, element)| element.name.split_once('[').is_some_and(|(base, _)| base == block));
    let copies = elements.map(|(index, element)| ActiveUniform {
        name: format!("{}.{member}", element.name),
        storage: Storage::Block(index, place),
        ..uniform.clone()
    });
    Some(copies.collect::<Vec<_>>()).filter(|copies| !copies.is_empty()).unwrap_or_else(|| vec![uniform.clone()])
}

impl Layout {
    /// Also gives every sampler and image a unit of its own, whatever `binding` the shader asked for.
    pub fn new(
        program: &gpu::Program,
        interface: Interface,
        shaders: &[Shader],
        declared: &[Declarations],
        max_units: u32,
    ) -> Result<Self> {
        let mut layout = Self {
            slots: Vec::new(),
            root: Node::default(),
            initial: Vec::new(),
            resource_count: 0,
            conventions: Vec::new(),
            sizes: Vec::new(),
            samplers: Vec::new(),
            places: FxHashMap::default(),
            needed: Vec::new(),
            block_sizes: interface.uniform_blocks.iter().map(|block| block.size).collect(),
            subroutines: Vec::new(),
            light_room: Vec::new(),
            takes_model: false,
            takes_model_view: false,
            takes_ambient_light: false,
            takes_only_placed_lights: false,
            has_side_effects: false,
        };
        let variables = || {
            declared.iter().flat_map(|stage| {
                stage.with("uniform").chain(stage.with("buffer")).map(move |variable| (variable, stage))
            })
        };
        for (variable, stage) in variables() {
            layout.declare(variable, stage);
        }
        shaders.iter().zip(declared).for_each(|(shader, declared)| layout.note_declarations(shader, declared));
        let mut units = [0, 0];
        program.bind();
        for uniform in interface.uniforms.iter().flat_map(|uniform| in_each_block(uniform, &interface)) {
            let uniform = &uniform;
            let root_name = uniform.name.split(['.', '[']).next().unwrap_or_default();
            let declarations =
                variables().map(|(variable, _)| variable).filter(|variable| &*variable.name == root_name);
            layout.add_uniform(program, uniform, &declarations.collect::<Vec<_>>(), &mut units);
        }
        if units[0] > max_units {
            return Err(error!(Limit, "the program has {} samplers; the driver's limit is {max_units}", units[0]));
        }
        layout.add_blocks(&interface);
        layout.add_subroutines(interface);
        for (variable, _) in variables() {
            layout.add_other_names(variable);
        }
        layout.find_conventions();
        let code: HashSet<String> = shaders
            .iter()
            .zip(declared)
            .flat_map(|(shader, declared)| shader.code(declared))
            .map(|token| unescaped(&token.text))
            .collect();
        layout.needed = (0..layout.slots.len()).filter(|&index| layout.slots[index].is_needed(&code)).collect();
        layout.has_side_effects = layout
            .slots
            .iter()
            .any(|slot| matches!(slot.kind, Kind::Image(..) | Kind::StorageBlock(..) | Kind::Counter(..)));
        Ok(layout)
    }

    /// Where a declaration is ours, as for `iChannel0`, the first use stands for it.
    fn note_declarations(&mut self, shader: &Shader, declared: &Declarations) {
        for outer in declared.with("uniform").chain(declared.with("buffer")) {
            for variable in outer.block_members.iter().flatten().chain([outer]) {
                let name =
                    unescaped(if variable.block_members.is_some() { &variable.type_name } else { &variable.name });
                let first_use = || {
                    shader
                        .tokens
                        .iter()
                        .filter(|token| token.text == variable.name)
                        .find_map(|token| shader.sources.place(token.origin))
                };
                let Some(place) = shader.sources.place(variable.origin).or_else(first_use) else { continue };
                if variable.type_name.starts_with("sampler")
                    && variable.dimensions.is_empty()
                    && !self.samplers.contains(&name)
                {
                    self.samplers.push(name.clone());
                }
                self.places.entry(name).or_insert(place);
            }
        }
    }

    /// Enters a declaration under the name that the driver will report it by.
    fn declare(&mut self, variable: &Variable, stage: &Declarations) {
        let node = declared_node(variable, stage, 0);
        let mut enter = |name: &str, node: Node| {
            let takes = |quantity| {
                !name.starts_with("render_")
                    && names::uniform_meanings(name).first().is_some_and(|meaning| meaning.quantity == quantity)
            };
            self.takes_model |= takes(Quantity::Model);
            self.takes_model_view |= takes(Quantity::ModelView);
            self.root.members.entry(unescaped(name)).or_insert(node);
        };
        match &variable.block_members {
            None => enter(&variable.name, node),
            Some(members) => {
                if variable.name.is_empty() {
                    members.iter().for_each(|member| enter(&member.name, declared_node(member, stage, 1)));
                }
                self.root.members.entry(unescaped(&variable.type_name)).or_insert(node);
            }
        }
    }

    fn add_slot(&mut self, name: String, kind: Kind, length: Option<usize>) -> &mut Slot {
        let count = length.unwrap_or(1);
        let start = match &kind {
            Kind::Number(numeric, _) => {
                self.initial.resize(self.initial.len() + count * numeric.words(), 0);
                self.initial.len() - count * numeric.words()
            }
            Kind::Subroutine(_) => 0,
            _ => {
                self.resource_count += count;
                self.resource_count - count
            }
        };
        self.root.insert(&name, self.slots.len());
        let family = steps(&name).filter_map(Result::err).collect::<Vec<_>>().join(".");
        self.slots.push(Slot {
            name,
            family,
            kind,
            length: count,
            is_array: length.is_some(),
            start,
            unit: 0,
            has_initialiser: false,
            element_type: None,
        });
        let last = self.slots.len() - 1;
        &mut self.slots[last]
    }

    fn add_uniform(
        &mut self,
        program: &gpu::Program,
        uniform: &ActiveUniform,
        declarations: &[&Variable],
        units: &mut [u32; 2],
    ) {
        let (name, count) = (unescaped(&uniform.name), uniform.length.unwrap_or(1));
        let format = || {
            declarations
                .iter()
                .flat_map(|variable| &variable.qualifiers.layout)
                .find_map(|(word, _)| Format::named(word).ok())
        };
        let kind = match (uniform.kind, uniform.storage) {
            (Type::Numeric(numeric), storage) => Kind::Number(numeric, storage),
            (Type::Sampler(opaque), _) => Kind::Sampler(opaque),
            (Type::Image(opaque), _) => Kind::Image(opaque, format()),
            (Type::AtomicCounter, Storage::Counter { binding, offset }) => Kind::Counter(binding, offset + 4 * count),
            (Type::AtomicCounter, _) => return,
        };
        // All the counters of an array lie in one buffer.
        let length = uniform.length.filter(|_| !matches!(kind, Kind::Counter(..)));
        let slot = self.add_slot(name, kind, length);
        slot.has_initialiser = declarations.iter().any(|variable| variable.has_initialiser);
        let (start, has_initialiser) = (slot.start, slot.has_initialiser);
        match (uniform.kind, uniform.storage) {
            (Type::Sampler(_) | Type::Image(_), Storage::Location(location)) => {
                let next = &mut units[usize::from(matches!(uniform.kind, Type::Image(_)))];
                slot.unit = std::mem::replace(next, *next + count as u32);
                let numbers: Vec<u32> = (slot.unit..*next).collect();
                program.set_uniform(location, Numeric { base: Base::Int, columns: 1, rows: 1 }, &numbers);
            }
            (Type::Numeric(numeric), _) if has_initialiser => {
                for (element, words) in self.initial[start..].chunks_mut(numeric.words()).enumerate() {
                    let name = uniform.length.map_or(uniform.name.clone(), |_| format!("{}[{element}]", uniform.name));
                    program.read_uniform(&name, numeric, words);
                }
            }
            _ => {}
        }
    }

    fn add_blocks(&mut self, interface: &Interface) {
        for (index, block) in interface.uniform_blocks.iter().enumerate() {
            let end = |slot: &Slot| match slot.kind {
                Kind::Number(numeric, Storage::Block(owner, place)) if owner == index => {
                    Some(place.end(numeric, slot.length))
                }
                _ => None,
            };
            let needed = self.slots.iter().filter_map(end).max().unwrap_or(block.size);
            self.add_slot(unescaped(&block.name), Kind::UniformBlock(index as u32, needed), None);
        }
        for (index, block) in interface.storage_blocks.iter().enumerate() {
            self.add_slot(unescaped(&block.name), Kind::StorageBlock(index as u32, block.size), None);
        }
    }

    fn add_subroutines(&mut self, interface: Interface) {
        for stage in interface.subroutines.chunk_by(|a, b| a.stage == b.stage) {
            let first = self.initial.len();
            self.initial
                .resize(first + stage.iter().map(|uniform| uniform.location + uniform.length).max().unwrap_or(0), 0);
            self.subroutines.push((stage[0].stage, first..self.initial.len()));
            for uniform in stage {
                let start = first + uniform.location;
                self.initial[start..start + uniform.length]
                    .fill(uniform.choices.first().map_or(0, |(_, index)| *index));
                let length = Some(uniform.length).filter(|&length| length > 1);
                self.add_slot(unescaped(&uniform.name), Kind::Subroutine(uniform.choices.clone()), length).start =
                    start;
            }
        }
    }

    /// Lets a block go by its instance's name too, and its members by their names alone and under the block's.
    fn add_other_names(&mut self, variable: &Variable) {
        let (block_name, Some(members)) = (unescaped(&variable.type_name), &variable.block_members) else { return };
        let Some(mut block) = self.root.members.get(&block_name).cloned() else { return };
        if let (Some(slot), [only], true) = (block.slot, &members[..], variable.qualifiers.has("buffer")) {
            self.slots[slot].element_type = Some(only.type_name.clone());
        }
        for name in members.iter().map(|member| unescaped(&member.name)) {
            if variable.qualifiers.has("buffer") {
                let member = self.root.members.entry(name).or_default();
                if member.slots().is_empty() {
                    *member = Node { slot: block.slot, ..Node::default() };
                }
            } else if variable.name.is_empty() {
                block.members.extend(self.root.members.get(&name).map(|member| (name, member.clone())));
            } else if let Some(member) = block.members.get(&name) {
                self.root.members.entry(name).or_insert_with(|| member.clone());
            }
        }
        if !variable.name.is_empty() {
            self.root.members.insert(unescaped(&variable.name), block.clone());
        }
        self.root.members.insert(block_name, block);
    }
}

impl Slot {
    /// Drivers call every member of a block or a struct active, so the shader's `code` must name it too.
    fn is_needed(&self, code: &HashSet<String>) -> bool {
        match self.kind {
            Kind::UniformBlock(..) => false,
            Kind::StorageBlock(..) | Kind::Counter(..) | Kind::Image(..) | Kind::Subroutine(_) => true,
            _ => {
                let is_later_element = steps(&self.name).any(|step| step.is_ok_and(|index| index > 0));
                let is_read = self.family.rsplit('.').next().is_some_and(|name| code.contains(name));
                is_read && !is_later_element && !self.has_initialiser && !self.is_ours()
            }
        }
    }
}
