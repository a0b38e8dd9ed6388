//! Targets to draw into.

mod history;
mod spec;

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use super::{Clear, ClearColor, Texture};
use crate::diagnostic::{Code, Diagnostic, Result, counted, error};
use crate::gpu::{self, Caps, Format, Gpu, Shape};
pub use history::History;
pub use spec::{AttachmentSpec, FramebufferSpec};

pub struct Attachment {
    pub name: Option<Rc<str>>,
    pub texture: Rc<Texture>,
    pub(super) level: u32,
    /// `None` for all the layers.
    pub(super) layer: Option<u32>,
    /// Whether the framebuffer made the texture, and so keeps it at its own size.
    is_own: bool,
}

impl Attachment {
    pub(super) fn size(&self) -> [u32; 2] {
        let shape = self.texture.shape();
        let [width, height, _] = shape.size_at(self.level);
        [width, if shape.kind == gpu::TextureKind::D1Array { 1 } else { height }]
    }

    /// What a shader would read at a pixel; `layer` counts where all layers are attached.
    pub fn read(&self, [x, y, layer]: [i64; 3]) -> Result<[f64; 4]> {
        self.texture.read([x, y, self.layer.map_or(layer, i64::from)], self.level)
    }

    pub(super) fn read_texel(&self, [x, y]: [i32; 2]) -> Result<[f64; 4]> {
        self.texture.read_texel([x.into(), y.into(), self.layer.unwrap_or(0).into()], self.level)
    }
}

pub struct Framebuffer {
    gpu: Rc<Gpu>,
    pub name: Option<Rc<str>>,
    pub colors: Vec<Attachment>,
    /// It may hold a stencil too, or only that.
    depth: Option<Attachment>,
    has_depth: bool,
    /// The factor on the screen's size, for one that follows it.
    scale: Option<f64>,
    /// Its texels along a side of one of the pixels that a script counts in.
    pub(super) density: u32,
    samples: Cell<u32>,
    size: Cell<[u32; 2]>,
    object: RefCell<gpu::Framebuffer>,
    /// `None` without `history`.
    histories: Option<RefCell<Vec<Rc<History>>>>,
}

/// As many of the `wanted` samples as the driver has for these formats.
pub fn usable_samples(
    caps: &Caps,
    wanted: u32,
    formats: impl IntoIterator<Item = Format>,
    notes: &mut Vec<Diagnostic>,
) -> u32 {
    let most = if formats.into_iter().any(Format::is_integer) { caps.max_integer_samples } else { caps.max_samples };
    if wanted > most {
        let note = format!("the driver has {} at most, so that is used instead of {wanted}", counted(most, "sample"));
        notes.push(Diagnostic::remark(Code::SamplesReduced, note).about("samples"));
    }
    wanted.min(most)
}

fn scaled(screen: [u32; 2], scale: f64, density: u32) -> [u32; 2] {
    screen.map(|side| ((f64::from(side) * scale).round() as u32).max(1).saturating_mul(density))
}

fn build(gpu: &Rc<Gpu>, colors: &[Attachment], depth: Option<&Attachment>, samples: u32) -> Result<gpu::Framebuffer> {
    let all: Vec<_> =
        colors.iter().chain(depth).map(|attachment| (attachment, attachment.texture.object(samples > 1))).collect();
    let all: Vec<_> =
        all.iter().map(|(ours, texture)| gpu::Attachment { texture, level: ours.level, layer: ours.layer }).collect();
    gpu::Framebuffer::new(gpu, &all[..colors.len()], all.get(colors.len()).copied())
}

impl Framebuffer {
    pub fn size(&self) -> [u32; 2] {
        self.size.get()
    }

    pub fn output_size(&self) -> [u32; 2] {
        self.size().map(|side| side / self.density)
    }

    /// A viewport or a scissor, from pixels to texels.
    pub(super) fn in_texels(&self, area: Option<[i32; 4]>) -> Option<[i32; 4]> {
        area.map(|area| area.map(|number| number.saturating_mul(self.density as i32)))
    }

    pub fn samples(&self) -> u32 {
        self.samples.get()
    }

    pub fn memory(&self) -> usize {
        self.attachments().filter(|attachment| attachment.is_own).map(|attachment| attachment.texture.memory()).sum()
    }

    /// The depth texture, or the stencil texture of a framebuffer that has only that.
    pub fn depth(&self) -> Option<&Attachment> {
        self.depth.as_ref()
    }

    pub(super) fn has_depth(&self) -> bool {
        self.has_depth
    }

    pub(super) fn has_stencil(&self) -> bool {
        self.depth.as_ref().is_some_and(|depth| depth.texture.shape().format.has_stencil())
    }

    pub fn describe(&self) -> String {
        match self.name.as_deref() {
            Some("screen") => "the screen".to_owned(),
            Some(name) => format!("the framebuffer `{name}`"),
            None => format!("the {}x{} framebuffer", self.output_size()[0], self.output_size()[1]),
        }
    }

    /// What it stands for where a texture is wanted: its first colour attachment, or for a shadow map its depths.
    pub fn first(&self) -> Result<&Attachment> {
        self.attachments().next().ok_or_else(|| error!(BadFramebuffer, "{} has no attachment", self.describe()))
    }

    /// What follows the framebuffer's name and a dot: its own name, or `color`, `color2` and so on, or `depth`.
    pub(super) fn attachment_name(&self, index: usize) -> String {
        match self.colors.get(index).map(|color| color.name.as_deref()) {
            Some(Some(name)) => name.to_owned(),
            Some(None) if index == 0 => "color".to_owned(),
            Some(None) => format!("color{}", index + 1),
            None => if self.has_depth { "depth" } else { "stencil" }.to_owned(),
        }
    }

    pub fn first_color(&self) -> Result<Rc<Texture>> {
        self.first().map(|attachment| attachment.texture.clone())
    }

    pub(super) fn attachments(&self) -> impl Iterator<Item = &Attachment> {
        self.colors.iter().chain(&self.depth)
    }

    /// Whether `texture` is one of its attachments, or the history of one.
    pub(super) fn holds(&self, texture: &Rc<Texture>) -> bool {
        let is_history =
            |histories: &RefCell<Vec<Rc<History>>>| histories.borrow().iter().any(|history| history.holds(texture));
        self.attachments().any(|own| Rc::ptr_eq(&own.texture, texture))
            || self.histories.as_ref().is_some_and(is_history)
    }

    pub(super) fn object(&self) -> Ref<'_, gpu::Framebuffer> {
        self.object.borrow()
    }

    /// Call before anything is drawn: what another framebuffer left unresolved in a shared texture must not be lost.
    pub(super) fn begin_writing(&self) -> Result<()> {
        for attachment in
            self.attachments().filter(|attachment| self.samples() == 1 && attachment.texture.samples() > 1)
        {
            attachment.texture.current()?;
        }
        self.attachments()
            .filter(|_| self.samples() > 1)
            .try_for_each(|attachment| attachment.texture.renew_samples())?;
        self.attachments().for_each(|attachment| attachment.texture.mark_written(self.samples() > 1));
        Ok(())
    }

    pub(super) fn clear(&self, clear: &Clear, scissor: Option<[i32; 4]>) -> Result<()> {
        let color = |index: usize| match clear.color.as_ref()? {
            ClearColor::All(color) => Some(color.to_array()),
            ClearColor::Each(colors) => colors.get(index).map(|color| color.to_array()),
        };
        if let Some(ClearColor::Each(colors)) = &clear.color
            && colors.len() > self.colors.len()
        {
            let has = counted(self.colors.len(), "colour attachment");
            return Err(error!(BadValue, "`clear` lists {} colours, but {} has {has}", colors.len(), self.describe())
                .about("clear"));
        }
        self.begin_writing()?;
        let (depth, stencil) = (clear.depth.filter(|_| self.has_depth), clear.stencil.filter(|_| self.has_stencil()));
        self.object().clear(color, depth, stencil, self.in_texels(scissor));
        self.gpu.check()
    }

    /// Takes the size that goes with a new size of the screen.
    pub(super) fn follow(&self, screen: [u32; 2]) -> Result<()> {
        let shared = self.attachments().find(|attachment| !attachment.is_own).map(Attachment::size);
        let size = shared.or(self.scale.map(|scale| scaled(screen, scale, self.density))).unwrap_or(self.size());
        self.reshape(size, None, self.samples(), &mut Vec::new())
    }

    /// Gives its own textures a new size, format of colour, or number of samples. One that is given a `format` must be
    /// cleared afterwards; any other keeps its picture.
    pub(super) fn reshape(
        &self,
        size: [u32; 2],
        format: Option<Format>,
        samples: u32,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let samples = usable_samples(&self.gpu.caps, samples, format, notes);
        let keeps_picture = format.is_none();
        for attachment in self.attachments().filter(|attachment| attachment.is_own) {
            let shape = attachment.texture.shape();
            let format = format.filter(|_| shape.format.is_color()).unwrap_or(shape.format);
            if size != self.size() || format != shape.format {
                attachment
                    .texture
                    .reshape(Shape { size: [size[0], size[1], shape.size[2]], format, ..shape }, keeps_picture)?;
            }
            attachment.texture.set_samples(samples)?;
        }
        self.object.replace(build(&self.gpu, &self.colors, self.depth.as_ref(), samples)?);
        self.size.set(size);
        self.samples.set(samples);
        Ok(())
    }
}
