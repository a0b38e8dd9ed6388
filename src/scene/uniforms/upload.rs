//! Hands the values of a draw to the driver.

use std::rc::Rc;

use super::layout::{Kind, Layout, Slot};
use super::prepare::reads_stencil;
use super::{Resource, Values};
use crate::diagnostic::Result;
use crate::gpu::{self, BufferSlot, Compare, Filter, Gpu, Sampling, Storage};
use crate::scene::program::Linked;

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

impl Values {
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
