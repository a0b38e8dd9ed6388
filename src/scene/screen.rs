//! The screen: the framebuffer that a window shows and an export saves.

use std::rc::{Rc, Weak};

use super::{Clear, Framebuffer, FramebufferSpec, Options, Scene, Settings, Texture, Value, texture};
use crate::diagnostic::{Result, error};
use crate::gpu::{Class, Format, Gpu, Shape};
use crate::scene::{AttachmentSpec, SamplingSpec};

/// A screen of one pixel, until the settings are applied.
pub fn create(gpu: &Rc<Gpu>) -> Result<Rc<Framebuffer>> {
    let spec = FramebufferSpec { name: Some("screen".into()), size: Some([1, 1]), stencil: true, ..Default::default() };
    Framebuffer::new(gpu, spec, [1, 1], &mut Vec::new()).map(Rc::new)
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
        texture::check_size(&self.gpu.caps, &Shape::flat(format, settings.size))?;
        self.screen.reshape(settings.size, Some(format), settings.samples, &mut self.warnings.borrow_mut())?;
        self.settings.replace(settings);
        self.own_settings.replace(own);
        self.follow_screen()?;
        self.clear_screen()
    }

    /// Follows a window. Framebuffers that follow the screen keep their pictures, stretched.
    pub fn resize(&self, size: [u32; 2]) -> Result<()> {
        let size = size.map(|side| side.clamp(1, self.gpu.caps.max_size));
        self.shown_size.set(Some(size));
        if size == self.screen.size() {
            return Ok(());
        }
        self.settings.borrow_mut().size = size;
        self.screen.reshape(size, None, self.screen.samples(), &mut Vec::new())?;
        self.follow_screen()
    }

    fn follow_screen(&self) -> Result<()> {
        let framebuffers = self.framebuffers.borrow();
        framebuffers.iter().filter_map(Weak::upgrade).try_for_each(|framebuffer| framebuffer.follow(self.screen.size()))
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
        let framebuffer =
            Rc::new(Framebuffer::new(&self.gpu, spec, self.screen.size(), &mut self.warnings.borrow_mut())?);
        let mut all = self.framebuffers.borrow_mut();
        all.retain(|framebuffer| framebuffer.strong_count() > 0);
        all.push(Rc::downgrade(&framebuffer));
        Ok(framebuffer)
    }

    /// The finished frame, with the values that a file should hold.
    pub fn picture(&self) -> Result<Rc<Texture>> {
        let color = self.screen.first_color()?;
        if !self.settings.borrow().srgb || color.shape().format.class == Class::Srgb {
            return Ok(color);
        }
        // Only 8-bit formats encode sRGB as they are drawn to.
        let mut encoded = self.stock.encoded_screen.borrow_mut();
        let target = match &*encoded {
            Some(target) => target.clone(),
            None => {
                let color =
                    AttachmentSpec::New { name: None, format: Some(Format::RGBA16), sampling: SamplingSpec::default() };
                encoded
                    .insert(self.framebuffer(FramebufferSpec {
                        color: vec![color],
                        depth: None,
                        ..Default::default()
                    })?)
                    .clone()
            }
        };
        let mut options = Options {
            target: Some(target.clone()),
            program: Some(self.internal_program("encode_srgb")?),
            ..Default::default()
        };
        options.own.uniforms.push(("render_linear".into(), Value::Texture(color)));
        let examination = self.examine(None);
        let drawn = self.draw(options);
        self.examine(examination);
        drawn?;
        target.first_color()
    }
}
