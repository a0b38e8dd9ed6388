//! What a framebuffer held before a pass, for a pass that reads its own target.

use std::rc::Rc;

use super::Framebuffer;
use crate::diagnostic::Result;
use crate::scene::Texture;

/// A copy of each attachment, in the framebuffer's order.
pub struct History(Vec<Rc<Texture>>);

impl History {
    pub fn attachment(&self, index: usize) -> Option<&Rc<Texture>> {
        self.0.get(index)
    }

    pub(super) fn holds(&self, texture: &Rc<Texture>) -> bool {
        self.0.iter().any(|copy| Rc::ptr_eq(copy, texture))
    }
}

impl Framebuffer {
    /// Copies the attachments, if this framebuffer has `history`. Copies that no pass holds any more are used again.
    pub(in crate::scene) fn remember(&self) -> Result<Option<Rc<History>>> {
        let Some(mut histories) = self.histories.as_ref().map(|histories| histories.borrow_mut()) else {
            return Ok(None);
        };
        let textures = || self.attachments().map(|attachment| &attachment.texture);
        histories
            .retain(|history| history.0.iter().zip(textures()).all(|(copy, texture)| copy.shape() == texture.shape()));
        let history = match histories.iter().find(|history| Rc::strong_count(history) == 1) {
            Some(spare) => spare.clone(),
            None => {
                let copies = textures()
                    .map(|texture| Texture::allocate(&self.gpu, texture.shape(), texture.sampling).map(Rc::new));
                let history = Rc::new(History(copies.collect::<Result<_>>()?));
                histories.push(history.clone());
                history
            }
        };
        for (copy, texture) in history.0.iter().zip(textures()) {
            texture.current()?.copy_to(&copy.object(false))?;
            if texture.samples() > 1 {
                copy.set_samples(texture.samples())?;
                texture.object(true).copy_to(&copy.object(true))?;
            }
        }
        Ok(Some(history))
    }
}
