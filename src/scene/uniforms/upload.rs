//! Checks the textures and buffers of a draw, and hands all its values to the driver.

use std::rc::Rc;

use super::layout::{Kind, Layout, Slot};
use super::{Resource, Values};
use crate::diagnostic::{Result, error};
use crate::gpu::{self, Base, BufferSlot, Class, Compare, Filter, Gpu, Opaque, Sampling, Storage, TextureKind, Type};
use crate::scene::framebuffer::History;
use crate::scene::program::Linked;
use crate::scene::{Framebuffer, Texture};

/// What the driver holds for a program, so that only what differs is sent.
pub struct Uploaded {
    words: Vec<u32>,
    /// For each uniform block, our buffer and what is in it.
    blocks: Vec<(gpu::Buffer, Vec<u8>)>,
}

impl Uploaded {
    pub fn new(gpu: &Rc<Gpu>, layout: &Layout) -> Result<Self> {
        let block = |&size: &usize| Ok((gpu::Buffer::new(gpu, &vec![0; size])?, vec![0; size]));
        Ok(Self { words: layout.initial.clone(), blocks: layout.block_sizes.iter().map(block).collect::<Result<_>>()? })
    }
}

fn reads_stencil(opaque: Opaque, texture: &Texture) -> bool {
    opaque.base == Base::Uint && texture.shape().format.class == Class::DepthStencil
}

fn check_texture(slot: &Slot, opaque: Opaque, texture: &Texture) -> Result<()> {
    let shape = texture.shape();
    let base = match shape.format.class {
        Class::Int => Base::Int,
        Class::Uint | Class::Stencil => Base::Uint,
        _ if reads_stencil(opaque, texture) => Base::Uint,
        _ => Base::Float,
    };
    let multisampled = opaque.multisampled && texture.samples() > 1;
    let fitting = Opaque { kind: shape.kind, base, multisampled, shadow: opaque.shadow && shape.format.has_depth() };
    if fitting == opaque {
        return Ok(());
    }
    let fitting = if matches!(slot.kind, Kind::Image(..)) { Type::Image(fitting) } else { Type::Sampler(fitting) };
    let samples = if opaque.multisampled && !multisampled { " with one sample" } else { "" };
    Err(error!(
        UniformType,
        "`{}` is {}, but is given {}{samples}",
        slot.name,
        slot.kind.describe(),
        texture.describe()
    )
    .about(&slot.name)
    .hint(format!("this texture needs the type `{fitting}`")))
}

fn check_image(slot: &Slot, opaque: Opaque, declared: Option<gpu::Format>, resource: &Resource) -> Result<()> {
    let Resource::Texture { texture, level, layer } = resource else { return Ok(()) };
    let (shape, name) = (texture.shape(), &slot.name);
    if *level >= shape.levels || layer.is_some_and(|layer| layer >= shape.layers_at(*level)) {
        let (levels, layers) = (shape.levels - 1, shape.layers_at(0) - 1);
        return Err(error!(
            OutOfRange,
            "`{name}` is given a level or layer that its texture lacks: it has levels 0 to {levels}, and layers 0 to {layers}"
        ));
    }
    let one_layer = if shape.kind == TextureKind::D1Array { TextureKind::D1 } else { TextureKind::D2 };
    check_texture(
        slot,
        if layer.is_some() && opaque.kind == one_layer { Opaque { kind: shape.kind, ..opaque } } else { opaque },
        texture,
    )?;
    if !shape.format.suits_images() || declared.is_some_and(|declared| declared != shape.format) {
        let needs = declared.map_or("a format of one, two or four channels".to_owned(), |declared| {
            format!("the format {}", declared.name)
        });
        return Err(
            error!(UniformType, "the image `{name}` needs {needs}, but is given {}", texture.describe()).about(name)
        );
    }
    if *level > 0 { texture.take_over_mipmaps() } else { Ok(()) }
}

impl Values {
    /// Checks each resource, and brings textures up to date. It may change the GL state, so it comes before the
    /// draw sets that.
    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        layout: &Layout,
        target: Option<&Framebuffer>,
        history: Option<&History>,
    ) -> Result<()> {
        let mut counters: Vec<(u32, Rc<crate::scene::Buffer>)> = Vec::new();
        for slot in layout.slots.iter().filter(|slot| !matches!(slot.kind, Kind::Number(..) | Kind::Subroutine(_))) {
            for resource in &mut self.resources[slot.start..][..slot.length] {
                let Some(resource) = resource else {
                    if matches!(slot.kind, Kind::Image(..)) {
                        return Err(
                            error!(UniformUnset, "an element of `{}` is given no texture", slot.name).about(&slot.name)
                        );
                    }
                    continue;
                };
                if let Kind::Image(opaque, format) = slot.kind {
                    check_image(slot, opaque, format, resource)?;
                }
                match (&slot.kind, resource) {
                    (Kind::Sampler(opaque) | Kind::Image(opaque, _), Resource::Texture { texture, level, .. }) => {
                        if matches!(slot.kind, Kind::Sampler(_)) {
                            check_texture(slot, *opaque, texture)?;
                            *level = texture.shape().levels - 1;
                        }
                        if reads_stencil(*opaque, texture) {
                            gpu.caps.require((4, 3), "reading the stencil of a texture")?;
                        }
                        if let Some(target) = target {
                            avoid_feedback(slot, texture, level, target, history)?;
                        }
                        if !opaque.multisampled {
                            texture.current()?;
                        } else {
                            texture.renew_samples()?;
                        }
                    }
                    (
                        Kind::UniformBlock(point, needed)
                        | Kind::StorageBlock(point, needed)
                        | Kind::Counter(point, needed),
                        Resource::Buffer(buffer),
                    ) => {
                        if buffer.size() < *needed {
                            let (name, what, size) = (&slot.name, slot.kind.describe(), buffer.size());
                            return Err(error!(
                                BufferTooSmall,
                                "`{name}`, {what}, needs {needed} bytes, but its buffer has {size}"
                            )
                            .about(name));
                        }
                        if matches!(slot.kind, Kind::Counter(..)) {
                            if counters.iter().any(|(other, known)| other == point && !Rc::ptr_eq(known, buffer)) {
                                return Err(error!(
                                    UniformType,
                                    "the counters with `binding = {point}` lie in one buffer, but are given two"
                                )
                                .about(&slot.name));
                            }
                            counters.push((*point, buffer.clone()));
                        }
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Binds the program with these values.
    pub fn upload(&self, gpu: &Gpu, linked: &Linked) -> Result<()> {
        let (layout, program) = (&linked.uniforms, &linked.object);
        let mut uploaded = linked.uploaded.borrow_mut();
        let mut stale_blocks = vec![false; uploaded.blocks.len()];
        program.bind();
        for slot in &layout.slots {
            let Kind::Number(numeric, storage) = slot.kind else { continue };
            let range = slot.start..slot.start + slot.length * numeric.words();
            let words = &self.words[range.clone()];
            match storage {
                _ if *words == uploaded.words[range] => {}
                Storage::Block(block, place) => {
                    stale_blocks[block] = true;
                    for (index, component) in words.chunks(numeric.column_words() / numeric.rows).enumerate() {
                        let (element, within) = (index / numeric.components(), index % numeric.components());
                        let offset = place.offset_of(numeric, element, within / numeric.rows, within % numeric.rows);
                        uploaded.blocks[block].1[offset..][..4 * component.len()]
                            .copy_from_slice(bytemuck::cast_slice(component));
                    }
                }
                Storage::Location(location) => program.set_uniform(location, numeric, words),
                Storage::Counter { .. } => {}
            }
        }
        uploaded.words.copy_from_slice(&self.words);
        for (index, (buffer, bytes)) in uploaded.blocks.iter().enumerate() {
            if stale_blocks[index] {
                buffer.replace(bytes)?;
            }
            buffer.bind(BufferSlot::UniformBlock, index as u32);
        }
        layout
            .subroutines
            .iter()
            .for_each(|(stage, words)| program.set_subroutines(*stage, &self.words[words.clone()]));
        layout.slots.iter().try_for_each(|slot| self.bind_resources(gpu, slot, linked.has_luminance_depths))
    }

    fn bind_resources(&self, gpu: &Gpu, slot: &Slot, has_luminance_depths: bool) -> Result<()> {
        if matches!(slot.kind, Kind::Number(..) | Kind::Subroutine(_)) {
            return Ok(());
        }
        for (unit, resource) in (slot.unit..).zip(&self.resources[slot.start..][..slot.length]) {
            match (&slot.kind, resource) {
                (Kind::Sampler(opaque), Some(Resource::Texture { texture, level: last_level, .. })) => {
                    let stencil = reads_stencil(*opaque, texture);
                    let sampling = match stencil {
                        true => Sampling {
                            is_integer: true,
                            wrap: texture.sampling.wrap,
                            ..Sampling::plain(Filter::Nearest, gpu::Wrap::Clamp)
                        },
                        false => Sampling {
                            compare: opaque.shadow.then(|| texture.sampling.compare.unwrap_or(Compare::LessEqual)),
                            ..texture.sampling
                        },
                    };
                    let object = texture.object(opaque.multisampled);
                    object.bind(unit, &sampling, object.shape.levels.min(last_level + 1), stencil)?;
                    object.show_depth_as_grey(has_luminance_depths && !stencil);
                }
                (Kind::Sampler(opaque), _) => gpu.unbind_texture(unit, *opaque),
                (Kind::Image(opaque, _), Some(Resource::Texture { texture, level, layer })) => {
                    texture.object(opaque.multisampled).bind_image(unit, *level, *layer);
                }
                (Kind::UniformBlock(point, _), Some(Resource::Buffer(buffer))) => {
                    buffer.object.bind(BufferSlot::UniformBlock, *point)
                }
                (Kind::StorageBlock(point, _), Some(Resource::Buffer(buffer))) => {
                    buffer.object.bind(BufferSlot::Storage, *point)
                }
                (Kind::Counter(point, _), Some(Resource::Buffer(buffer))) => {
                    buffer.object.bind(BufferSlot::AtomicCounter, *point)
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Call after the draw: makes what the shader wrote visible to all that follows.
    pub fn finish(&self, gpu: &Gpu, layout: &Layout) {
        if !layout.has_side_effects {
            return;
        }
        gpu.barrier();
        for slot in layout
            .slots
            .iter()
            .filter(|slot| matches!(slot.kind, Kind::Image(..) | Kind::StorageBlock(..) | Kind::Counter(..)))
        {
            for resource in self.resources[slot.start..][..slot.length].iter().flatten() {
                match resource {
                    Resource::Buffer(buffer) => buffer.mark_changed(),
                    Resource::Texture { texture, .. } => {
                        texture.mark_written(matches!(slot.kind, Kind::Image(opaque, _) if opaque.multisampled))
                    }
                }
            }
        }
    }
}

/// Keeps a draw from reading what it writes. `level` is the one level of an image, or the last that a sampler sees.
fn avoid_feedback(
    slot: &Slot,
    texture: &mut Rc<Texture>,
    level: &mut u32,
    target: &Framebuffer,
    history: Option<&History>,
) -> Result<()> {
    let Some((index, attachment)) =
        target.attachments().enumerate().find(|(_, attachment)| Rc::ptr_eq(&attachment.texture, texture))
    else {
        return Ok(());
    };
    let is_sampler = matches!(slot.kind, Kind::Sampler(_));
    match history.and_then(|history| history.attachment(index)) {
        Some(before) if is_sampler => *texture = before.clone(),
        // Drawing a level from the larger ones is how a mip chain is made.
        _ if is_sampler && attachment.level > 0 => *level = attachment.level - 1,
        _ if !is_sampler && attachment.level != *level => {}
        _ => {
            let feedback =
                error!(FeedbackLoop, "`{}` reads {}, which this draw draws into", slot.name, target.describe());
            return Err(feedback.about(&slot.name).hint("draw into another framebuffer, or make this one with `history = true` to read what it held before the pass"));
        }
    }
    Ok(())
}
