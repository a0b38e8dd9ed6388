//! Drawing a draw again in ways that leave no trace, to measure it.

use glam::{DVec3, DVec4, Vec4};

use super::{Draw, Ready};
use crate::diagnostic::Result;
use crate::glsl::trial::{Counted, Trial};
use crate::gpu::{self, Compare, Primitive, Scalar, State, StencilAction, StencilFace};
use crate::scene::uniforms::Facts;
use crate::scene::{Options, Value};

/// So many bytes of positions are looked at.
const MAX_CAPTURE: usize = 64 << 20;

/// Which fragments a trial counts, and where.
#[derive(Clone, Copy)]
pub struct Question {
    pub counted: Counted,
    pub state: State,
    /// `None` for any.
    pub output: Option<usize>,
    pub background: DVec3,
    /// Whether black, transparent and background-coloured fragments count as not seen.
    pub unseen: [bool; 3],
}

impl Question {
    pub fn new(counted: Counted, state: State) -> Self {
        Self { counted, state, output: None, background: DVec3::ZERO, unseen: [false; 3] }
    }
}

/// What the last stage before the fragments makes.
pub struct Primitives {
    pub kind: Primitive,
    pub count: u64,
    /// In clip space, and not all of them if there are millions.
    pub corners: Vec<DVec4>,
}

/// `state` with the tests that come after the shader and the scissor turned off.
pub fn untested(state: State) -> State {
    State { scissor: None, depth_test: None, stencil: None, ..state }
}

impl Draw<'_> {
    /// The same draw with other options, which must not change its mesh, program or target.
    pub fn with<'a>(&'a self, options: &'a Options) -> Draw<'a> {
        Draw { options, ..self.clone() }
    }

    /// The same draw once it is made: its depth test lets through the fragments that have won.
    pub fn afterwards(&self) -> Self {
        Self { state: State { depth_test: Some(Compare::LessEqual), ..self.state }, ..self.clone() }
    }

    /// How many samples answer to `question`.
    pub fn count(&self, question: Question) -> Result<u64> {
        self.count_in(&self.target.object(), question)
    }

    pub fn count_in(&self, framebuffer: &gpu::Framebuffer, question: Question) -> Result<u64> {
        let keep = StencilAction::Keep;
        let unwritten = |face| StencilFace { fail: keep, depth_fail: keep, pass: keep, ..face };
        let stencil = question.state.stencil.map(|faces| faces.map(unwritten));
        let state = State { stencil, depth_write: false, color_mask: [false; 4], blend: None, ..question.state };
        let uniforms = [
            ("render_counted", Value::Number((question.counted as u8).into())),
            ("render_output", Value::Number(question.output.map_or(-1.0, |output| output as f64))),
            ("render_background", Value::List(question.background.to_array().map(Value::Number).into())),
            ("render_unseen", Value::List(question.unseen.map(Value::Bool).into())),
        ];
        let mut count = 0;
        self.try_out(Trial::Count, state, &uniforms, |draw, ready, facts| {
            framebuffer.bind(&[]);
            draw.scene.gpu.count_samples(|| draw.submit(ready, facts)).map(|samples| count += samples)
        })?;
        Ok(count)
    }

    /// The names of the outputs, as a [`Question`] counts them.
    pub fn trial_outputs(&self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        self.try_out(Trial::Count, self.state, &[], |_, ready, _| {
            names.clone_from(&ready.linked.trial_outputs);
            Ok(())
        })?;
        Ok(names)
    }

    pub fn primitives(&self) -> Result<Primitives> {
        let gpu = &self.scene.gpu;
        let mut found = Primitives { kind: Primitive::Triangles, count: 0, corners: Vec::new() };
        let state = State { rasterize: false, line_width: 1.0, ..self.state };
        self.try_out(Trial::Positions, state, &[], |draw, ready, facts| {
            found.kind = ready.assembly.rasterized;
            let size = size_of::<Vec4>() * found.kind.corners();
            let mut capture = |bytes: usize| -> Result<(u32, Vec<u8>)> {
                let (buffer, mut submitted) = (gpu::Buffer::new(gpu, &vec![0; bytes])?, Ok(()));
                let (made, written) = gpu.capture(found.kind, &[&buffer], || submitted = draw.submit(ready, facts))?;
                submitted.map(|()| (made, buffer.read(0..written as usize * size)))
            };
            let (made, _) = capture(size)?;
            let (_, bytes) = capture((made.max(1) as usize * size).min(MAX_CAPTURE).min(gpu.budget.room()))?;
            let numbers: Vec<f64> = Scalar::F32.unpack(&bytes).collect();
            found.corners.extend(numbers.chunks(4).map(DVec4::from_slice));
            found.count += u64::from(made);
            Ok(())
        })?;
        Ok(found)
    }

    /// Has `run` submit each part, as the trial's form of the program. What the shader writes to memory is undone.
    pub fn try_out(
        &self,
        trial: Trial,
        state: State,
        uniforms: &[(&str, Value)],
        mut run: impl FnMut(&Draw, &mut Ready, &mut Facts) -> Result<()>,
    ) -> Result<()> {
        let mut options = Options { capture: None, ..self.options.clone() };
        options.own.uniforms.extend(uniforms.iter().map(|(name, value)| ((*name).into(), value.clone())));
        let (draw, gpu) = (Draw { state, trial: Some(trial), ..self.with(&options) }, &self.scene.gpu);
        let warnings = self.scene.take_warnings();
        let tried = draw.each_part(|ready, facts| {
            let saved = ready.values.save_written(gpu, &ready.linked.uniforms)?;
            draw.bind(ready)?;
            run(&draw, ready, facts)?;
            ready.values.finish(gpu, &ready.linked.uniforms);
            saved.restore()
        });
        // The draw itself gives its warnings.
        self.scene.warnings.replace(warnings);
        tried.and_then(|()| gpu.check())
    }
}
