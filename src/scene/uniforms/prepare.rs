//! Checks the textures and buffers of a draw.

use std::rc::Rc;

use super::layout::{Kind, Layout, Slot};
use super::{Resource, Values};
use crate::diagnostic::{Result, error};
use crate::gpu::{self, Base, Class, Gpu, Opaque, TextureKind, Type};
use crate::scene::framebuffer::History;
use crate::scene::{Framebuffer, Texture};

pub fn reads_stencil(opaque: Opaque, texture: &Texture) -> bool {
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
