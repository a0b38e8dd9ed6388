//! A draw, from its options to GL calls. Everything is checked before the first of those.

mod capture;
mod outputs;
mod primitive;
mod runs;
mod state;
mod stock;
mod variant;
mod vertices;

use std::rc::Rc;

use super::mesh::Part;
use super::program::{Key, Linked};
use super::uniforms::Facts;
use super::{Camera, Framebuffer, Mesh, Options, Program, Scene};
use crate::diagnostic::Result;
use crate::glsl::names::Quantity;
use crate::gpu::State;
use runs::Batch;
use state::WideLines;
pub use stock::Stock;

/// What stays the same for all parts of a draw.
struct Draw<'a> {
    scene: &'a Scene,
    options: &'a Options,
    program: &'a Program,
    target: &'a Framebuffer,
    /// `None` for a draw from `gl_VertexID` alone.
    mesh: Option<&'a Mesh>,
    state: State,
}

impl Scene {
    /// Gives the number of vertices that were captured, for a draw that captures.
    pub fn draw(&self, mut options: Options) -> Result<Option<u32>> {
        // Naming its pass's target again does not make a draw a pass of its own.
        let is_pass_target = |scopes: &[Options]| matches!((scopes, &options.target), ([_, .., Options { target: Some(outer), .. }], Some(own)) if Rc::ptr_eq(outer, own));
        options.own.target = options.own.target && !is_pass_target(&self.scopes.borrow());
        self.open(&mut options)?;
        let options = &options;
        if options.own.clear.is_some()
            && options.covers_target()
            && options.program.is_none()
            && options.material.is_none()
        {
            return Ok(None);
        }
        let target = options.target.as_deref().unwrap_or(&self.screen);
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
        let draw = Draw {
            scene: self,
            options,
            program: &program,
            target,
            mesh,
            state: state::resolve(options, target, &self.gpu.caps)?,
        };
        let mut facts = Facts::new(
            self,
            options,
            &self.camera_of(options, std::ptr::eq(target, &*self.screen)),
            draw.state.viewport,
        );

        // A capture counts through the whole mesh, so that is drawn in one piece, with its first material.
        let in_one_piece = options.capture.is_some();
        let mut captured = None;
        match mesh.map(|mesh| mesh.parts.as_slice()) {
            Some(parts) if !in_one_piece => {
                parts.iter().try_for_each(|part| draw.part(Some(part), false, &mut facts).map(drop))?
            }
            parts => captured = draw.part(parts.and_then(<[Part]>::first), true, &mut facts)?,
        }
        target.mark_drawn_to();
        self.gpu.check().map(|()| captured)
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
    fn part(&self, part: Option<&Part>, is_whole_mesh: bool, facts: &mut Facts) -> Result<Option<u32>> {
        let (scene, options, gpu) = (self.scene, self.options, &self.scene.gpu);
        facts.set_part_material(&part.map(|part| part.material.clone()).unwrap_or_default());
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
        let draw_buffers = outputs::route(self, &linked)?;
        let Some(first) = batches.first() else { return Ok(options.capture.as_ref().map(|_| 0)) };
        facts.run = Some((first.index, first.run));
        let mut values = scene.uniform_values(&linked, options, facts)?;
        values.prepare(gpu, &linked.uniforms, Some(self.target), options.history.as_deref())?;
        let capture = capture::plan(self, &linked, &assembly, &batches, feeds.buffers().chain(values.buffers()))?;

        self.target.begin_writing()?;
        self.target.object().bind(&draw_buffers);
        gpu.set_state(&state);
        gpu.set_vertex_inputs(&feeds.inputs);
        values.upload(gpu, &linked)?;
        assembly.patch_size.into_iter().for_each(|size| gpu.set_patch_size(size));
        let mut submit = || self.submit(&linked, &batches, &mut values, facts);
        let captured = match capture {
            Some(capture) => Some(capture.run(gpu, submit)?),
            None if wide_lines == WideLines::Repeating => {
                state::shifted(state, options.line_width).try_for_each(|shifted| {
                    gpu.set_state(&shifted);
                    submit()
                })?;
                None
            }
            None => submit().map(|()| None)?,
        };
        values.finish(gpu, &linked.uniforms);
        Ok(captured)
    }

    fn submit(
        &self,
        linked: &Linked,
        batches: &[Batch],
        values: &mut super::uniforms::Values,
        facts: &mut Facts,
    ) -> Result<()> {
        let (gpu, layout) = (&self.scene.gpu, &linked.uniforms);
        let of_run = || layout.conventions.iter().filter(|(_, meaning)| meaning.quantity >= Quantity::DrawId);
        for batch in batches {
            if batches.len() > 1 && of_run().next().is_some() {
                facts.run = Some((batch.index, batch.run));
                of_run().for_each(|(slot, meaning)| values.feed(layout, *slot, *meaning, facts));
                values.upload(gpu, linked)?;
            }
            gpu.draw(
                batch.primitive,
                batch.indices.as_ref().map(|(buffer, scalar)| (&buffer.object, *scalar)),
                batch.run,
            );
        }
        Ok(())
    }
}
