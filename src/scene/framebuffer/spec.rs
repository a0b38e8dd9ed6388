//! What a script may ask of a new framebuffer, and the rules that make one complete.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Attachment, Framebuffer, build, scaled, usable_samples};
use crate::diagnostic::{Diagnostic, Result, error};
use crate::gpu::{Format, Gpu, Shape, TextureKind, Wrap};
use crate::scene::{SamplingSpec, Texture};

pub enum AttachmentSpec {
    New { name: Option<Rc<str>>, format: Option<Format>, sampling: SamplingSpec },
    Existing { name: Option<Rc<str>>, texture: Rc<Texture>, layer: Option<u32>, level: Option<u32> },
}

impl Default for AttachmentSpec {
    fn default() -> Self {
        Self::New { name: None, format: None, sampling: SamplingSpec::default() }
    }
}

pub struct FramebufferSpec {
    pub name: Option<Rc<str>>,
    pub size: Option<[u32; 2]>,
    pub scale: Option<f64>,
    pub samples: Option<u32>,
    pub color: Vec<AttachmentSpec>,
    pub depth: Option<AttachmentSpec>,
    pub stencil: bool,
    pub history: bool,
}

impl Default for FramebufferSpec {
    fn default() -> Self {
        let (color, depth) = (vec![AttachmentSpec::default()], Some(AttachmentSpec::default()));
        Self { name: None, size: None, scale: None, samples: None, color, depth, stencil: false, history: false }
    }
}

impl AttachmentSpec {
    /// The attachment, if its texture is there already.
    fn existing(&self) -> Result<Option<Attachment>> {
        let Self::Existing { name, texture, layer, level } = self else { return Ok(None) };
        let (shape, what) = (texture.shape(), texture.describe());
        if shape.kind == TextureKind::Buffer {
            return Err(error!(BadFramebuffer, "a buffer texture cannot be drawn into"));
        }
        if let Some(level) = level.filter(|&level| level >= shape.levels) {
            let failure =
                error!(OutOfRange, "there is no level {level}: this texture has levels 0 to {}", shape.levels - 1)
                    .about("level");
            return Err(if shape.levels == 1 {
                failure.hint("make the texture with `mipmaps = true`")
            } else {
                failure
            });
        }
        let layers = shape.layers_at(level.unwrap_or(0));
        if let Some(layer) = layer.filter(|&layer| layer >= layers) {
            return Err(
                error!(OutOfRange, "there is no layer {layer}: {what} has layers 0 to {}", layers - 1).about("layer")
            );
        }
        if level.is_some() {
            texture.take_over_mipmaps()?;
        }
        Ok(Some(Attachment {
            name: name.clone(),
            texture: texture.clone(),
            level: level.unwrap_or(0),
            layer: *layer,
            is_own: false,
        }))
    }

    /// The attachment, with a new texture like `model` if it needs one.
    fn attach(&self, gpu: &Rc<Gpu>, model: Shape, stencil: bool) -> Result<Attachment> {
        let Self::New { name, format, sampling } = self else {
            return self.existing()?.ok_or_else(|| error!(BadFramebuffer, "this attachment has no texture"));
        };
        let format = match format.unwrap_or(model.format) {
            format if stencil && format.name == "depth32f" => Format::named("depth32f_stencil8")?,
            format if stencil && format.has_depth() && !format.has_stencil() => Format::DEPTH24_STENCIL8,
            format => format,
        };
        let kind = if model.kind == TextureKind::D3 && !format.is_color() { TextureKind::D2Array } else { model.kind };
        let mut shape = Shape { format, kind, ..model };
        let sampling = sampling.resolve(&mut shape, Wrap::Clamp, false)?;
        let texture = Texture::allocate(gpu, shape, sampling)?;
        texture.make_blank(0)?;
        Ok(Attachment { name: name.clone(), texture: Rc::new(texture), level: 0, layer: None, is_own: true })
    }
}

impl Attachment {
    fn is_layered(&self) -> bool {
        self.layer.is_none() && self.texture.shape().kind.has_layers()
    }
}

impl Framebuffer {
    pub(in crate::scene) fn new(
        gpu: &Rc<Gpu>,
        mut spec: FramebufferSpec,
        screen: [u32; 2],
        supersample: u32,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let has_depth = spec.depth.is_some();
        spec.depth = spec.depth.or_else(|| spec.stencil.then(AttachmentSpec::default));
        let shared: Vec<Option<Attachment>> =
            spec.color.iter().chain(&spec.depth).map(AttachmentSpec::existing).collect::<Result<_>>()?;
        let shared: Vec<Attachment> = shared.into_iter().flatten().collect();
        shared.iter().try_for_each(|attachment| attachment.texture.join_framebuffer(screen, supersample))?;
        // A size of its own, as of a shadow map or a grid of cells, is one of texels; the screen's is one of pixels.
        let own_density = if spec.size.is_none_or(|size| size == screen) { supersample } else { 1 };
        let density = shared.first().map_or(own_density, |attachment| attachment.texture.density());
        spec.size = spec.size.map(|size| size.map(|side| side.saturating_mul(density)));
        spec.check(gpu, &shared)?;

        let scale = (spec.size.is_none() && shared.is_empty()).then(|| spec.scale.unwrap_or(1.0));
        let size = shared
            .first()
            .map(Attachment::size)
            .or(spec.size)
            .unwrap_or_else(|| scaled(screen, scale.unwrap_or(1.0), density));
        let model = |format| match shared.iter().find(|attachment| attachment.is_layered()) {
            Some(layered) => {
                let shape = layered.texture.shape();
                Shape { format, size: shape.size_at(layered.level), levels: 1, ..shape }
            }
            None => Shape::flat(format, size),
        };
        let colors: Vec<Attachment> =
            spec.color.iter().map(|color| color.attach(gpu, model(Format::RGBA8), false)).collect::<Result<_>>()?;
        let depth =
            spec.depth.as_ref().map(|depth| depth.attach(gpu, model(Format::DEPTH24), spec.stencil)).transpose()?;
        check_formats(&colors, depth.as_ref(), spec.stencil)?;

        let all = || colors.iter().chain(&depth);
        all().filter(|attachment| attachment.is_own).for_each(|attachment| attachment.texture.density.set(density));
        let wanted = spec.samples.or(shared.iter().map(|attachment| attachment.texture.samples()).max()).unwrap_or(1);
        let samples =
            usable_samples(&gpu.caps, wanted, all().map(|attachment| attachment.texture.shape().format), notes);
        for attachment in all().filter(|_| samples > 1) {
            if attachment.level > 0 || ![1, samples].contains(&attachment.texture.samples()) {
                return Err(error!(BadFramebuffer, "this attachment cannot have {samples} samples")
                    .about("samples")
                    .note("only level 0 is multisampled, and a texture has the same samples in every framebuffer"));
            }
            attachment.texture.set_samples(samples)?;
        }
        Ok(Self {
            gpu: gpu.clone(),
            object: RefCell::new(build(gpu, &colors, depth.as_ref(), samples)?),
            has_depth: has_depth && depth.as_ref().is_some_and(|depth| depth.texture.shape().format.has_depth()),
            name: spec.name,
            colors,
            depth,
            scale,
            density,
            samples: Cell::new(samples),
            size: Cell::new(size),
            histories: spec.history.then(RefCell::default),
        })
    }
}

impl FramebufferSpec {
    fn check(&self, gpu: &Gpu, shared: &[Attachment]) -> Result<()> {
        let most = gpu.caps.max_color_attachments;
        if self.color.len() > most as usize {
            return Err(error!(
                Limit,
                "{} colour attachments are above the driver's limit of {most}",
                self.color.len()
            )
            .about("color"));
        }
        if self.color.is_empty() && self.depth.is_none() {
            return Err(error!(BadFramebuffer, "a framebuffer needs a colour or a depth attachment"));
        }
        if self.scale.is_some() && (self.size.is_some() || !shared.is_empty()) {
            return Err(error!(
                BadFramebuffer,
                "`scale` is a part of the screen's size, so it goes with no `size` and no existing texture"
            )
            .about("scale"));
        }
        let mut sizes = self.size.into_iter().chain(shared.iter().map(Attachment::size));
        if let Some(first) = sizes.next()
            && let Some(other) = sizes.find(|size| *size != first)
        {
            let [first, other] = [first, other].map(|[width, height]| format!("{width}x{height}"));
            return Err(error!(
                BadFramebuffer,
                "the attachments of a framebuffer need one size, but here are {first} and {other}"
            ));
        }
        let layers = |attachment: &Attachment| {
            attachment.is_layered().then(|| attachment.texture.shape().layers_at(attachment.level))
        };
        if shared.iter().any(|attachment| layers(attachment) != layers(&shared[0])) {
            return Err(error!(
                BadFramebuffer,
                "either all attachments are layered, with equally many layers, or none is"
            )
            .hint("`{ texture = t, layer = 0 }` attaches one layer"));
        }
        let place = |attachment: &Attachment| (Rc::as_ptr(&attachment.texture), attachment.layer, attachment.level);
        if (1..shared.len()).any(|index| shared[..index].iter().any(|earlier| place(earlier) == place(&shared[index])))
        {
            return Err(error!(BadFramebuffer, "the same texture is attached twice"));
        }
        Ok(())
    }
}

fn check_formats(colors: &[Attachment], depth: Option<&Attachment>, stencil: bool) -> Result<()> {
    for (index, color) in colors.iter().enumerate() {
        let format = color.texture.shape().format;
        if !format.is_color() {
            return Err(error!(BadFramebuffer, "{} is not a colour format", format.name)
                .about(format.name)
                .hint("give it as `depth`"));
        }
        if let Some(name) =
            color.name.as_ref().filter(|_| colors[..index].iter().any(|earlier| earlier.name == color.name))
        {
            return Err(error!(BadFramebuffer, "two attachments are named `{name}`"));
        }
    }
    match depth.map(|depth| depth.texture.shape().format) {
        Some(format) if format.is_color() => Err(error!(BadFramebuffer, "{} is not a depth format", format.name)
            .about("depth")
            .hint("use `depth24` or `depth32f`")),
        Some(format) if stencil && !format.has_stencil() => {
            Err(error!(BadFramebuffer, "`stencil = true` needs a depth texture with a stencil, not {}", format.name)
                .about("stencil")
                .hint("use `depth24_stencil8`"))
        }
        _ => Ok(()),
    }
}
