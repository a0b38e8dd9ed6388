//! Program objects: compiling, linking, and setting uniforms.

use std::rc::Rc;

use bytemuck::cast_slice;
use glow::HasContext;

use super::{Base, Gpu, Numeric};
use crate::glsl::Stage;

/// What must be settled before linking.
pub struct Link<'a> {
    /// The location for each fragment output that has none of its own.
    pub outputs: &'a [(String, u32)],
    pub captures: &'a [String],
    /// One buffer for each capture, instead of one for all.
    pub separate_captures: bool,
}

/// The driver's log, and for a compilation the index of the stage.
pub enum BuildFailure {
    Compile(usize, String),
    Link(String),
}

pub struct Program {
    pub(super) gpu: Rc<Gpu>,
    pub(super) id: glow::Program,
    pub(super) stages: Vec<Stage>,
}

pub(super) fn stage_name(stage: Stage) -> u32 {
    match stage {
        Stage::Vertex => glow::VERTEX_SHADER,
        Stage::TessControl => glow::TESS_CONTROL_SHADER,
        Stage::TessEval => glow::TESS_EVALUATION_SHADER,
        Stage::Geometry => glow::GEOMETRY_SHADER,
        Stage::Fragment => glow::FRAGMENT_SHADER,
        Stage::Compute => glow::COMPUTE_SHADER,
    }
}

impl Program {
    pub fn build(gpu: &Rc<Gpu>, stages: &[(Stage, String)], link: &Link) -> Result<Self, BuildFailure> {
        let gl = &gpu.gl;
        let id = unsafe { gl.create_program() }.map_err(BuildFailure::Link)?;
        let program = Self { gpu: gpu.clone(), id, stages: stages.iter().map(|(stage, _)| *stage).collect() };
        for (index, (stage, text)) in stages.iter().enumerate() {
            unsafe {
                let shader = gl.create_shader(stage_name(*stage)).map_err(BuildFailure::Link)?;
                gl.shader_source(shader, text);
                gl.compile_shader(shader);
                let log = (!gl.get_shader_compile_status(shader)).then(|| gl.get_shader_info_log(shader));
                // Once attached, it goes when the program does, whichever way this function ends.
                gl.attach_shader(id, shader);
                gl.delete_shader(shader);
                log.map_or(Ok(()), |log| Err(BuildFailure::Compile(index, log)))?;
            }
        }
        unsafe {
            link.outputs.iter().for_each(|(name, location)| gl.bind_frag_data_location(id, *location, name));
            if !link.captures.is_empty() {
                let mode = if link.separate_captures { glow::SEPARATE_ATTRIBS } else { glow::INTERLEAVED_ATTRIBS };
                gl.transform_feedback_varyings(id, &link.captures.iter().map(String::as_str).collect::<Vec<_>>(), mode);
            }
            gl.link_program(id);
            if gl.get_program_link_status(id) {
                Ok(program)
            } else {
                Err(BuildFailure::Link(gl.get_program_info_log(id)))
            }
        }
    }

    pub fn bind(&self) {
        if self.gpu.program.replace(Some(self.id)) != Some(self.id) {
            unsafe { self.gpu.gl.use_program(Some(self.id)) };
        }
    }

    /// Sets a uniform of the bound program, or the first elements of an array, from the words of its components.
    pub fn set_uniform(&self, location: u32, numeric: Numeric, words: &[u32]) {
        let (gl, at) = (&self.gpu.gl, Some(&glow::NativeUniformLocation(location)));
        unsafe {
            match (numeric.base, numeric.columns, numeric.rows) {
                (Base::Float, 1, 1) => gl.uniform_1_f32_slice(at, cast_slice(words)),
                (Base::Float, 1, 2) => gl.uniform_2_f32_slice(at, cast_slice(words)),
                (Base::Float, 1, 3) => gl.uniform_3_f32_slice(at, cast_slice(words)),
                (Base::Float, 1, _) => gl.uniform_4_f32_slice(at, cast_slice(words)),
                (Base::Float, 2, 2) => gl.uniform_matrix_2_f32_slice(at, false, cast_slice(words)),
                (Base::Float, 2, 3) => gl.uniform_matrix_2x3_f32_slice(at, false, cast_slice(words)),
                (Base::Float, 2, _) => gl.uniform_matrix_2x4_f32_slice(at, false, cast_slice(words)),
                (Base::Float, 3, 2) => gl.uniform_matrix_3x2_f32_slice(at, false, cast_slice(words)),
                (Base::Float, 3, 3) => gl.uniform_matrix_3_f32_slice(at, false, cast_slice(words)),
                (Base::Float, 3, _) => gl.uniform_matrix_3x4_f32_slice(at, false, cast_slice(words)),
                (Base::Float, _, 2) => gl.uniform_matrix_4x2_f32_slice(at, false, cast_slice(words)),
                (Base::Float, _, 3) => gl.uniform_matrix_4x3_f32_slice(at, false, cast_slice(words)),
                (Base::Float, ..) => gl.uniform_matrix_4_f32_slice(at, false, cast_slice(words)),
                (Base::Uint, _, 1) => gl.uniform_1_u32_slice(at, words),
                (Base::Uint, _, 2) => gl.uniform_2_u32_slice(at, words),
                (Base::Uint, _, 3) => gl.uniform_3_u32_slice(at, words),
                (Base::Uint, ..) => gl.uniform_4_u32_slice(at, words),
                (Base::Int | Base::Bool, _, 1) => gl.uniform_1_i32_slice(at, cast_slice(words)),
                (Base::Int | Base::Bool, _, 2) => gl.uniform_2_i32_slice(at, cast_slice(words)),
                (Base::Int | Base::Bool, _, 3) => gl.uniform_3_i32_slice(at, cast_slice(words)),
                (Base::Int | Base::Bool, ..) => gl.uniform_4_i32_slice(at, cast_slice(words)),
                (Base::Double, columns, rows) => {
                    let values: Vec<f64> = bytemuck::pod_collect_to_vec(words);
                    self.gpu.extra.uniform_f64(location as i32, columns, rows, &values);
                }
            }
        }
    }

    /// Chooses a subroutine for every location of a stage. OpenGL forgets them whenever a program is bound.
    pub fn set_subroutines(&self, stage: Stage, indices: &[u32]) {
        unsafe { self.gpu.extra.set_subroutines(stage_name(stage), indices.len() as i32, indices.as_ptr()) };
    }

    pub fn output_location(&self, name: &str) -> Option<u32> {
        u32::try_from(unsafe { self.gpu.gl.get_frag_data_location(self.id, name) }).ok()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if self.gpu.program.get() == Some(self.id) {
            self.gpu.program.set(None);
            unsafe { self.gpu.gl.use_program(None) };
        }
        unsafe { self.gpu.gl.delete_program(self.id) };
    }
}
