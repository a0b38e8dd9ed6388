//! Framebuffer objects: drawing into textures, clearing them, and copying between them.

use std::cell::RefCell;
use std::rc::Rc;

use glow::HasContext;

use super::{Format, Gpu, Scalar, State, Texture, TextureKind, created};
use crate::diagnostic::{Result, error};

#[derive(Clone, Copy)]
pub struct Attachment<'a> {
    pub texture: &'a Texture,
    pub level: u32,
    /// `None` attaches all the layers.
    pub layer: Option<u32>,
}

pub struct Framebuffer {
    gpu: Rc<Gpu>,
    id: glow::Framebuffer,
    color_formats: Vec<Format>,
    draw_buffers: RefCell<Vec<Option<u8>>>,
}

impl Framebuffer {
    /// `depth` may hold depth, stencil or both.
    pub fn new(gpu: &Rc<Gpu>, colors: &[Attachment], depth: Option<Attachment>) -> Result<Self> {
        let id = created(unsafe { gpu.gl.create_framebuffer() })?;
        let color_formats = colors.iter().map(|color| color.texture.shape.format).collect();
        let framebuffer = Self { gpu: gpu.clone(), id, color_formats, draw_buffers: RefCell::new(vec![Some(0)]) };
        framebuffer.bind_all();
        for (point, color) in (glow::COLOR_ATTACHMENT0..).zip(colors) {
            attach(&gpu.gl, point, color);
        }
        if let Some(depth) = depth {
            let point = match depth.texture.shape.format {
                format if !format.has_stencil() => glow::DEPTH_ATTACHMENT,
                format if !format.has_depth() => glow::STENCIL_ATTACHMENT,
                _ => glow::DEPTH_STENCIL_ATTACHMENT,
            };
            attach(&gpu.gl, point, &depth);
        }
        framebuffer.bind_for_reading();
        unsafe { gpu.gl.read_buffer(if colors.is_empty() { glow::NONE } else { glow::COLOR_ATTACHMENT0 }) };
        gpu.check()?;
        match unsafe { gpu.gl.check_framebuffer_status(glow::DRAW_FRAMEBUFFER) } {
            glow::FRAMEBUFFER_COMPLETE => Ok(framebuffer),
            status => {
                let formats: Vec<_> =
                    colors.iter().chain(&depth).map(|attached| attached.texture.shape.format.name).collect();
                Err(error!(BadFramebuffer, "the driver cannot draw into a framebuffer of {}", formats.join(" and "))
                    .note(format!("OpenGL calls it incomplete, with status {status:#x}"))
                    .hint("every driver can draw into formats of one, two or four channels, such as `rgba16f`"))
            }
        }
    }

    /// Makes this the target, with the colour attachment that each output location writes to.
    pub fn bind(&self, draw_buffers: &[Option<u8>]) {
        if self.gpu.framebuffer.replace(Some(self.id)) != Some(self.id) {
            unsafe { self.gpu.gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, Some(self.id)) };
        }
        if *self.draw_buffers.borrow() != draw_buffers {
            let name = |attachment: &Option<u8>| {
                attachment.map_or(glow::NONE, |index| glow::COLOR_ATTACHMENT0 + u32::from(index))
            };
            let names: Vec<u32> = draw_buffers.iter().map(name).collect();
            unsafe { self.gpu.gl.draw_buffers(if names.is_empty() { &[glow::NONE] } else { &names }) };
            self.draw_buffers.replace(draw_buffers.to_vec());
        }
    }

    fn bind_all(&self) {
        self.bind(&(0..self.color_formats.len() as u8).map(Some).collect::<Vec<_>>());
    }

    pub(super) fn bind_for_reading(&self) {
        unsafe { self.gpu.gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.id)) };
    }

    /// `color` gives the value for each colour attachment, or none to leave it.
    pub fn clear(
        &self,
        color: impl Fn(usize) -> Option<[f64; 4]>,
        depth: Option<f32>,
        stencil: Option<u8>,
        scissor: Option<[i32; 4]>,
    ) {
        self.bind_all();
        self.gpu.set_state(&State { scissor, ..State::default() });
        let gl = &self.gpu.gl;
        for (index, format) in self.color_formats.iter().enumerate() {
            let (Some(color), index) = (color(index), index as u32) else { continue };
            match format.value_scalar() {
                Scalar::I32 => unsafe {
                    gl.clear_buffer_i32_slice(glow::COLOR, index, &color.map(|channel| channel as i32))
                },
                Scalar::U32 => unsafe {
                    gl.clear_buffer_u32_slice(glow::COLOR, index, &color.map(|channel| channel as u32))
                },
                _ => unsafe { gl.clear_buffer_f32_slice(glow::COLOR, index, &color.map(|channel| channel as f32)) },
            }
        }
        match (depth, stencil) {
            (Some(depth), Some(stencil)) => unsafe {
                gl.clear_buffer_depth_stencil(glow::DEPTH_STENCIL, 0, depth, stencil.into())
            },
            (Some(depth), None) => unsafe { gl.clear_buffer_f32_slice(glow::DEPTH, 0, &[depth]) },
            (None, Some(stencil)) => unsafe { gl.clear_buffer_i32_slice(glow::STENCIL, 0, &[stencil.into()]) },
            (None, None) => {}
        }
    }
}

fn attach(gl: &glow::Context, point: u32, attachment: &Attachment) {
    let (target, id, level) = (glow::DRAW_FRAMEBUFFER, Some(attachment.texture.id), attachment.level as i32);
    match (attachment.layer, attachment.texture.shape.kind) {
        (Some(face), TextureKind::Cube) => unsafe {
            gl.framebuffer_texture_2d(target, point, glow::TEXTURE_CUBE_MAP_POSITIVE_X + face, id, level);
        },
        (Some(layer), kind) if kind.has_layers() => unsafe {
            gl.framebuffer_texture_layer(target, point, id, level, layer as i32)
        },
        _ => unsafe { gl.framebuffer_texture(target, point, id, level) },
    }
}

impl Drop for Framebuffer {
    fn drop(&mut self) {
        self.gpu.framebuffer.update(|bound| bound.filter(|bound| *bound != self.id));
        unsafe { self.gpu.gl.delete_framebuffer(self.id) };
    }
}

impl Texture {
    /// A framebuffer of one layer of one level.
    pub(super) fn alone(&self, level: u32, layer: u32) -> Result<Framebuffer> {
        let attachment = Attachment { texture: self, level, layer: Some(layer) };
        match self.shape.format.is_color() {
            true => Framebuffer::new(&self.gpu, &[attachment], None),
            false => Framebuffer::new(&self.gpu, &[], Some(attachment)),
        }
    }

    /// Copies every layer and level into `other`, resolving samples, or stretching to its size.
    pub fn copy_to(&self, other: &Texture) -> Result<()> {
        for level in 0..self.shape.levels.min(other.shape.levels) {
            (0..self.shape.layers_at(level)).try_for_each(|layer| self.blit([level, layer], other, [level, layer]))?;
        }
        Ok(())
    }

    /// Stretches one layer of one level into the flat texture `other`.
    pub fn copy_plane_to(&self, level: u32, layer: u32, other: &Texture) -> Result<()> {
        self.blit([level, layer], other, [0, 0])
    }

    fn blit(&self, [level, layer]: [u32; 2], other: &Texture, [to_level, to_layer]: [u32; 2]) -> Result<()> {
        let format = self.shape.format;
        let planes = [
            (format.is_color(), glow::COLOR_BUFFER_BIT),
            (format.has_depth(), glow::DEPTH_BUFFER_BIT),
            (format.has_stencil(), glow::STENCIL_BUFFER_BIT),
        ];
        let planes = planes.into_iter().filter(|(has, _)| *has).map(|(_, bit)| bit).sum();
        self.gpu.set_state(&State::default());
        let [[width, height, _], [to_width, to_height, _]] =
            [self.shape.size_at(level), other.shape.size_at(to_level)].map(|size| size.map(|side| side as i32));
        let (from, to) = (self.alone(level, layer)?, other.alone(to_level, to_layer)?);
        from.bind_for_reading();
        to.bind_all();
        unsafe { self.gpu.gl.blit_framebuffer(0, 0, width, height, 0, 0, to_width, to_height, planes, glow::NEAREST) };
        Ok(())
    }
}
