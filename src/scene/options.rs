//! The options of a draw, and how a pass hands them down.
//!
//! A pass or a draw starts from a copy of the options around it, and overwrites those that it names. What does not
//! simply overwrite goes into [`Own`].

use std::cell::RefCell;
use std::rc::Rc;

use glam::{DMat4, DVec3, DVec4};

use super::framebuffer::History;
use super::{Buffer, Camera, Fog, Framebuffer, Light, Material, Mesh, Program, Scene, Value};
use crate::diagnostic::Result;
use crate::glsl::names::Meaning;
use crate::gpu::{Blend, Compare, Face, PolygonMode, Primitive, StencilFace, Winding};

/// An entry of `uniforms`.
pub type Uniform = (Rc<str>, Value);

#[derive(Clone)]
pub struct Options {
    pub mesh: Option<Rc<Mesh>>,
    pub program: Option<Rc<Program>>,
    pub camera: Option<Rc<RefCell<Camera>>>,
    /// `None` for the one light from the eye.
    pub lights: Option<Rc<[Rc<RefCell<Light>>]>>,
    pub ambient: DVec3,
    pub material: Option<Rc<Material>>,
    pub back_material: Option<Rc<Material>>,
    pub fog: Option<Fog>,
    pub texture_matrices: Option<Rc<[DMat4]>>,
    /// In world space.
    pub clip_planes: Option<Rc<[DVec4]>>,
    /// `None` for the screen.
    pub target: Option<Rc<Framebuffer>>,

    pub primitive: Option<Primitive>,
    pub patch_size: Option<u32>,
    pub count: Option<u32>,
    pub first: u32,
    pub instances: Option<u32>,
    pub ranges: Option<Rc<[DrawRange]>>,
    pub indirect: Option<Indirect>,
    pub capture: Option<Rc<[Rc<Buffer>]>>,
    pub rasterize: bool,

    pub blend: Option<Blend>,
    pub depth_test: Option<Compare>,
    pub depth_write: bool,
    pub depth_range: [f64; 2],
    pub stencil: Option<[StencilFace; 2]>,
    pub alpha_test: Option<AlphaTest>,
    pub cull: Option<Face>,
    pub front_face: Winding,
    pub viewport: Option<[i32; 4]>,
    pub scissor: Option<[i32; 4]>,
    pub polygon_mode: PolygonMode,
    pub polygon_offset: Option<[f32; 2]>,
    pub color_mask: [bool; 4],
    pub point_size: f32,
    pub line_width: f32,
    /// One bit for each.
    pub clip_distances: u8,

    pub own: Own,
    // From the scopes around this one.
    pub(super) transform: DMat4,
    pub(super) uniforms: Option<Rc<[Uniform]>>,
    pub(super) bindings: Option<Rc<[Binding]>>,
    /// What the target held when the pass that names it began.
    pub(super) history: Option<Rc<History>>,
}

/// What one pass or draw says that is combined with what it inherits, or is not handed down.
#[derive(Clone, Default)]
pub struct Own {
    pub transform: Option<DMat4>,
    /// Sorted by name, so that `light.color` is applied after `light`.
    pub uniforms: Vec<Uniform>,
    pub bindings: Vec<Binding>,
    pub clear: Option<Clear>,
    /// Whether it names these itself.
    pub target: bool,
    pub depth_test: bool,
    pub depth_write: bool,
}

/// An entry of `bind`.
#[derive(Clone)]
pub struct Binding {
    pub name: Rc<str>,
    pub word: Rc<str>,
    /// `None` where the word is the name of a mesh's attribute.
    pub meaning: Option<Meaning>,
}

#[derive(Clone)]
pub enum ClearColor {
    All(DVec4),
    /// By attachment.
    Each(Vec<DVec4>),
}

#[derive(Clone, Default)]
pub struct Clear {
    pub color: Option<ClearColor>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

impl Clear {
    pub fn everything(color: DVec4) -> Self {
        Self { color: Some(ClearColor::All(color)), depth: Some(1.0), stencil: Some(0) }
    }
}

#[derive(Clone, Copy)]
pub struct AlphaTest {
    pub test: Compare,
    pub reference: f64,
}

#[derive(Clone, Copy, Default)]
pub struct DrawRange {
    pub first: u32,
    pub count: u32,
    pub instances: Option<u32>,
    pub base_vertex: i32,
    pub base_instance: u32,
}

#[derive(Clone)]
pub struct Indirect {
    pub buffer: Rc<Buffer>,
    /// In bytes.
    pub offset: usize,
    /// `None` for as many commands as the buffer holds.
    pub count: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            mesh: None,
            program: None,
            camera: None,
            lights: None,
            ambient: DVec3::splat(0.2),
            material: None,
            back_material: None,
            fog: None,
            texture_matrices: None,
            clip_planes: None,
            target: None,
            primitive: None,
            patch_size: None,
            count: None,
            first: 0,
            instances: None,
            ranges: None,
            indirect: None,
            capture: None,
            rasterize: true,
            blend: None,
            depth_test: Some(Compare::Less),
            depth_write: true,
            depth_range: [0.0, 1.0],
            stencil: None,
            alpha_test: None,
            cull: None,
            front_face: Winding::CounterClockwise,
            viewport: None,
            scissor: None,
            polygon_mode: PolygonMode::Fill,
            polygon_offset: None,
            color_mask: [true; 4],
            point_size: 1.0,
            line_width: 1.0,
            clip_distances: 0,
            own: Own::default(),
            transform: DMat4::IDENTITY,
            uniforms: None,
            bindings: None,
            history: None,
        }
    }
}

impl Options {
    /// Outer times inner.
    pub(super) fn model_matrix(&self) -> DMat4 {
        self.own.transform.map_or(self.transform, |inner| self.transform * inner)
    }

    /// The outer uniforms that no inner one replaces.
    pub(super) fn inherited_uniforms(&self) -> impl Iterator<Item = &Uniform> {
        let outer = self.uniforms.as_deref().unwrap_or_default().iter();
        outer.filter(|(name, _)| !self.own.uniforms.iter().any(|(inner, _)| inner == name))
    }

    /// The innermost value of a uniform.
    pub(super) fn uniform(&self, name: &str) -> Option<&Value> {
        self.own
            .uniforms
            .iter()
            .chain(self.uniforms.as_deref().unwrap_or_default())
            .find(|(known, _)| **known == *name)
            .map(|(_, value)| value)
    }

    /// The inner ones first.
    pub(super) fn all_bindings(&self) -> impl Iterator<Item = &Binding> {
        let outer = self.bindings.as_deref().unwrap_or_default().iter();
        self.own
            .bindings
            .iter()
            .chain(outer.filter(|outer| !self.own.bindings.iter().any(|inner| inner.name == outer.name)))
    }

    /// The options as the draws inside inherit them.
    pub(super) fn into_scope(self) -> Self {
        Self {
            transform: self.model_matrix(),
            uniforms: Some(self.inherited_uniforms().chain(&self.own.uniforms).cloned().collect()),
            bindings: Some(self.all_bindings().cloned().collect()),
            own: Own::default(),
            ..self
        }
    }

    /// Whether the draw has nothing to draw but its target's whole area.
    pub(super) fn covers_target(&self) -> bool {
        self.mesh.is_none() && self.count.is_none() && self.ranges.is_none() && self.indirect.is_none()
    }
}

impl Scene {
    /// Reads `name = word` of a `bind`.
    pub fn binding(&self, name: Rc<str>, word: Rc<str>) -> Result<Binding> {
        match Meaning::parse(&word) {
            Err(unknown) if !self.attribute_names.borrow().contains(&word) => Err(unknown),
            meaning => Ok(Binding { name, word, meaning: meaning.ok() }),
        }
    }
}
