//! A draw, from its options to GL calls. Everything is checked before the first of those.

mod capture;
mod outputs;
mod primitive;
mod runs;
mod state;
mod stock;
mod trial;
mod variant;
mod vertices;

use std::rc::Rc;

use super::mesh::Part;
use super::program::{Key, Linked};
use super::uniforms::{Facts, Values};
use super::{Camera, Framebuffer, Mesh, Options, Program, Scene};
use crate::diagnostic::Result;
use crate::glsl::names::Quantity;
use crate::glsl::trial::Trial;
use crate::gpu::State;
use runs::Batch;
use state::WideLines;
pub use state::overlap;
pub use stock::Stock;
pub use trial::{Primitives, Question, untested};

/// What stays the same for all parts of a draw.
#[derive(Clone)]
pub struct Draw<'a> {
    pub scene: &'a Scene,
    pub options: &'a Options,
    pub program: &'a Program,
    pub target: &'a Framebuffer,
    pub camera: &'a Camera,
    pub state: State,
    /// `None` for a draw from `gl_VertexID` alone.
    mesh: Option<&'a Mesh>,
    trial: Option<Trial>,
}

/// A part of a draw that has passed every check.
pub struct Ready {
    pub linked: Rc<Linked>,
    pub values: Values,
    pub feeds: vertices::Feeds,
    pub draw_buffers: outputs::DrawBuffers,
    assembly: primitive::Assembly,
    batches: Vec<Batch>,
    state: State,
    wide_lines: WideLines,
}

impl Scene {
    /// Gives the number of vertices that were captured, for a draw that captures.
    pub fn draw(&self, mut options: Options) -> Result<Option<u32>> {
        // Naming its pass's target again does not make a draw a pass of its own.
        let is_pass_target = |scopes: &[Options]| matches!((scopes, &options.target), ([_, .., Options { target: Some(outer), .. }], Some(own)) if Rc::ptr_eq(outer, own));
        options.own.target = options.own.target && !is_pass_target(&self.scopes.borrow());
        self.open(&mut options)?;
        let target = options.target.clone().unwrap_or_else(|| self.screen.clone());
        (options.viewport, options.scissor) = (target.in_texels(options.viewport), target.in_texels(options.scissor));
        options.point_size *= target.density as f32;
        options.line_width *= target.density as f32;
        let (options, target) = (&options, &*target);
        if options.own.clear.is_some()
            && options.covers_target()
            && options.program.is_none()
            && options.material.is_none()
        {
            return Ok(None);
        }
        let program = options.program.clone().map_or_else(|| self.default_program(), Ok)?;
        program.ran_in_set_up.update(|ran| ran || self.is_setting_up());
        if self.hurries.get()
            && std::ptr::eq(target, &*self.screen)
            && options.capture.is_none()
            && !program.has_side_effects()
        {
            return Ok(None);
        }
        let mesh = options.mesh.as_deref().or(options.covers_target().then_some(&self.stock.quad));
        let state = state::resolve(options, target, &self.gpu.caps)?;
        let camera = &self.camera_of(options, std::ptr::eq(target, &*self.screen));
        let draw = Draw { scene: self, options, program: &program, target, camera, state, mesh, trial: None };
        self.examined(&draw, || draw.make())
    }

    /// Whether a pass has missed the mouse's orbit, since its camera came to the screen only later in the frame.
    pub fn take_late_orbit(&self) -> bool {
        self.has_late_camera.take() && self.input.borrow().orbit != Default::default()
    }

    /// The camera of a draw or a dispatch, as the mouse has moved it.
    pub(super) fn camera_of(&self, options: &Options, is_on_screen: bool) -> Camera {
        let mut camera = options.camera.as_ref().unwrap_or(&self.stock.camera).borrow_mut();
        let comes_late = is_on_screen && !camera.is_on_screen && camera.has_drawn;
        self.has_late_camera.update(|has| has || comes_late);
        (camera.is_on_screen, camera.has_drawn) = (camera.is_on_screen || is_on_screen, true);
        camera.fault().into_iter().for_each(|fault| self.warn(fault));
        camera.moved_by(&self.input.borrow().orbit)
    }
}

impl Draw<'_> {
    fn make(&self) -> Result<Option<u32>> {
        let gpu = &self.scene.gpu;
        let mut captured = self.options.capture.as_ref().map(|_| 0);
        self.each_part(|ready, facts| {
            let read = ready.feeds.buffers().chain(ready.values.buffers());
            let capture = capture::plan(self, &ready.linked, &ready.assembly, &ready.batches, read)?;
            self.target.begin_writing()?;
            self.bind(ready)?;
            match capture {
                Some(capture) => captured = Some(capture.run(gpu, || self.submit(ready, facts))?),
                None => self.submit(ready, facts)?,
            }
            ready.values.finish(gpu, &ready.linked.uniforms);
            Ok(())
        })?;
        self.scene.has_drawn.set(true);
        gpu.check().map(|()| captured)
    }

    /// Leaves out the parts that have no vertices.
    pub fn each_part(&self, mut visit: impl FnMut(&mut Ready, &mut Facts) -> Result<()>) -> Result<()> {
        let mut facts = Facts::new(self.scene, self.options, self.camera, self.state.viewport);
        let mut part = |part, is_whole_mesh| {
            self.ready(part, is_whole_mesh, &mut facts)?.map_or(Ok(()), |mut ready| visit(&mut ready, &mut facts))
        };
        match self.mesh.map(|mesh| mesh.parts.as_slice()) {
            Some(parts) if self.options.capture.is_none() => parts.iter().try_for_each(|own| part(Some(own), false)),
            // A capture counts through the whole mesh, so that is drawn in one piece, with its first material.
            parts => part(parts.and_then(<[Part]>::first), true),
        }
    }

    fn ready(&self, part: Option<&Part>, is_whole_mesh: bool, facts: &mut Facts) -> Result<Option<Ready>> {
        let (scene, options, gpu) = (self.scene, self.options, &self.scene.gpu);
        facts.set_part_material(part.map_or(&Default::default(), |part| &part.material));
        let variant = variant::of(self, part, facts);
        let mut key =
            Key { variant, separate_captures: options.capture.as_ref().is_some_and(|buffers| buffers.len() > 1) };
        let mut linked = scene.linked(self.program, key)?;
        if linked.sets_clip_distances && self.state.clip_distances == 0 {
            key.variant.ignores_clip_distances = true;
            linked = scene.linked(self.program, key)?;
        }
        let assembly = primitive::assemble(self, &linked, part)?;
        let mut state = state::for_program(self.state, &linked);
        let wide_lines = state::limit_line_width(self, &linked, &assembly, &mut state);
        if wide_lines == WideLines::GeometryStage {
            key.variant.wide_lines = Some(state.clip_distances);
            linked = scene.linked(self.program, key)?;
        }
        facts.suit_default_light(&linked.uniforms);

        let feeds = vertices::connect(self, &linked)?;
        let batches = runs::plan(self, part.filter(|_| !is_whole_mesh), &assembly, &feeds)?;
        let draw_buffers = if self.trial.is_some() { Default::default() } else { outputs::route(self, &linked)? };
        let Some(first) = batches.first() else { return Ok(None) };
        facts.run = Some((first.index, first.run));
        let mut values = scene.uniform_values(&linked, options, facts)?;
        values.prepare(gpu, &linked.uniforms, Some(self.target), options.history.as_deref())?;
        Ok(Some(Ready { linked, values, feeds, draw_buffers, assembly, batches, state, wide_lines }))
    }

    fn bind(&self, ready: &Ready) -> Result<()> {
        let gpu = &self.scene.gpu;
        self.target.object().bind(&ready.draw_buffers);
        gpu.set_state(&ready.state);
        gpu.set_vertex_inputs(&ready.feeds.inputs);
        ready.assembly.patch_size.into_iter().for_each(|size| gpu.set_patch_size(size));
        ready.values.upload(gpu, &ready.linked)
    }

    pub fn submit(&self, ready: &mut Ready, facts: &mut Facts) -> Result<()> {
        if ready.wide_lines != WideLines::Repeating || self.options.capture.is_some() {
            return self.submit_batches(ready, facts);
        }
        state::shifted(ready.state, self.options.line_width).try_for_each(|shifted| {
            self.scene.gpu.set_state(&shifted);
            self.submit_batches(ready, facts)
        })
    }

    fn submit_batches(&self, Ready { linked, values, batches, .. }: &mut Ready, facts: &mut Facts) -> Result<()> {
        let (gpu, layout) = (&self.scene.gpu, &linked.uniforms);
        let of_run = || layout.conventions.iter().filter(|(_, meaning)| meaning.quantity >= Quantity::DrawId);
        for batch in batches.iter() {
            if batches.len() > 1 && of_run().next().is_some() {
                facts.run = Some((batch.index, batch.run));
                of_run().for_each(|(slot, meaning)| values.feed(layout, *slot, *meaning, facts));
                values.upload(gpu, linked)?;
            }
            let indices = batch.indices.as_ref().map(|(buffer, scalar)| (&buffer.object, *scalar));
            gpu.draw(batch.primitive, indices, batch.run, linked.counts_primitives);
        }
        Ok(())
    }
}
