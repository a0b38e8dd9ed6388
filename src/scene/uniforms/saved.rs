//! Copies of what a shader can write to, so that a trial draw can be undone.

use std::rc::Rc;

use super::layout::{Kind, Layout};
use super::{Resource, Values};
use crate::diagnostic::Result;
use crate::gpu::{self, Gpu};
use crate::scene::{Buffer, Texture};

#[derive(Default)]
pub struct Saved {
    buffers: Vec<(Rc<Buffer>, Vec<u8>)>,
    images: Vec<(Rc<Texture>, gpu::Texture)>,
}

impl Values {
    pub fn save_written(&self, gpu: &Rc<Gpu>, layout: &Layout) -> Result<Saved> {
        let mut saved = Saved::default();
        for slot in &layout.slots {
            let multisampled = match slot.kind {
                Kind::Image(opaque, _) => opaque.multisampled,
                Kind::StorageBlock(..) | Kind::Counter(..) => false,
                _ => continue,
            };
            for resource in self.resources[slot.start..][..slot.length].iter().flatten() {
                match (resource, resource.buffer()) {
                    (_, Some(buffer)) => saved.buffers.push((buffer.clone(), buffer.bytes())),
                    (Resource::Texture { texture, .. }, _) => {
                        let object = texture.object(multisampled);
                        let copy = gpu::Texture::new(gpu, object.shape)?;
                        object.copy_to(&copy)?;
                        saved.images.push((texture.clone(), copy));
                    }
                    _ => {}
                }
            }
        }
        Ok(saved)
    }
}

impl Saved {
    pub fn restore(self) -> Result<()> {
        self.buffers.iter().try_for_each(|(buffer, bytes)| buffer.replace(bytes))?;
        self.images.iter().try_for_each(|(texture, copy)| copy.copy_to(&texture.object(copy.shape.samples > 1)))
    }
}
