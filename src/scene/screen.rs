//! The screen: the framebuffer that a window shows and an export saves.

use std::rc::{Rc, Weak};

use super::{Clear, Framebuffer, FramebufferSpec, Scene, Settings, Texture, texture};
use crate::diagnostic::{Diagnostic, Result, error};
use crate::gpu::{Format, Gpu, Shape};

/// A screen of one pixel, until the settings are applied.
pub fn create(gpu: &Rc<Gpu>, supersample: u32) -> Result<Rc<Framebuffer>> {
    let spec = FramebufferSpec { name: Some("screen".into()), size: Some([1, 1]), stencil: true, ..Default::default() };
    Framebuffer::new(gpu, spec, [1, 1], supersample, &mut Vec::new()).map(Rc::new)
}

impl Scene {
    /// Applies the script's settings, under those of the command line.
    pub fn configure(&self, own: Settings) -> Result<()> {
        let mut settings = self.overrides.apply(own.clone());
        settings.size = self.shown_size.get().unwrap_or(settings.size);
        let unchanged = Settings { background: settings.background, title: settings.title.clone(), ..self.settings() };
        if !self.is_setting_up() {
            if settings != unchanged {
                return Err(error!(
                    BadValue,
                    "of a scene's settings, only `background` and `title` can change after the set-up"
                ));
            }
            self.settings.replace(settings);
            self.own_settings.replace(own);
            return Ok(());
        }
        if !settings.format.is_color() || settings.format.is_integer() {
            return Err(error!(BadValue, "the screen cannot have the format `{}`", settings.format.name)
                .about("format")
                .hint("draw into a framebuffer of that format, and show it through a shader"));
        }
        let format =
            if settings.srgb && settings.format == Format::RGBA8 { Format::SRGB8_ALPHA8 } else { settings.format };
        let (density, size) = (self.screen.density, settings.size.map(|side| side.saturating_mul(self.screen.density)));
        let cause = (density > 1).then(|| format!("`--supersample {density}` draws at {density} times the size"));
        texture::check_size(&self.gpu.caps, &Shape::flat(format, size))
            .map_err(|failure| cause.into_iter().fold(failure, Diagnostic::note))?;
        self.screen.reshape(size, Some(format), settings.samples, &mut self.warnings.borrow_mut())?;
        self.settings.replace(settings);
        self.own_settings.replace(own);
        self.follow_screen()?;
        self.clear_screen()
    }

    /// Follows a window. Framebuffers that follow the screen keep their pictures, stretched.
    pub fn resize(&self, size: [u32; 2]) -> Result<()> {
        let size = size.map(|side| side.clamp(1, self.gpu.caps.max_size / self.screen.density));
        self.shown_size.set(Some(size));
        if size == self.screen.output_size() {
            return Ok(());
        }
        self.settings.borrow_mut().size = size;
        self.screen.reshape(
            size.map(|side| side * self.screen.density),
            None,
            self.screen.samples(),
            &mut Vec::new(),
        )?;
        self.follow_screen()
    }

    fn follow_screen(&self) -> Result<()> {
        let framebuffers = self.framebuffers.borrow();
        framebuffers
            .iter()
            .filter_map(Weak::upgrade)
            .try_for_each(|framebuffer| framebuffer.follow(self.screen.output_size()))
    }

    /// Copies what the framebuffers of an `earlier` run hold, if that had the same ones. Tells whether it did.
    pub fn take_pictures_from(&self, earlier: &Self) -> Result<bool> {
        let textures = |scene: &Self| -> Vec<Rc<Texture>> {
            let all: Vec<_> = scene.framebuffers.borrow().iter().filter_map(Weak::upgrade).collect();
            all.iter().flat_map(|own| own.attachments()).map(|attachment| attachment.texture.clone()).collect()
        };
        let (ours, theirs) = (textures(self), textures(earlier));
        if !ours.iter().map(|texture| texture.shape()).eq(theirs.iter().map(|texture| texture.shape())) {
            return Ok(false);
        }
        for (ours, theirs) in ours.iter().zip(theirs) {
            theirs.current()?.copy_to(&ours.object(false))?;
            ours.mark_written(false);
        }
        Ok(true)
    }

    pub(super) fn clear_screen(&self) -> Result<()> {
        let clear = Clear::everything(self.settings.borrow().background);
        self.screen.clear(&clear, None)?;
        self.note_clear(&self.screen, &clear, true, false)
    }

    pub fn framebuffer(&self, spec: FramebufferSpec) -> Result<Rc<Framebuffer>> {
        let framebuffer = Rc::new(Framebuffer::new(
            &self.gpu,
            spec,
            self.screen.output_size(),
            self.screen.density,
            &mut self.warnings.borrow_mut(),
        )?);
        self.named.borrow_mut().extend(framebuffer.name.clone().map(|name| (name, framebuffer.clone())).filter(
            |(name, _)| self.overrides.attachments.iter().any(|wanted| wanted.split('.').next() == Some(name)),
        ));
        let mut all = self.framebuffers.borrow_mut();
        all.retain(|framebuffer| framebuffer.strong_count() > 0);
        all.push(Rc::downgrade(&framebuffer));
        Ok(framebuffer)
    }
}
