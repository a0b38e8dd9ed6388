//! The OpenGL functions that glow lacks. One that the driver lacks too does nothing: callers check the version first.

use std::ffi::{CStr, CString, c_char, c_void};

macro_rules! functions {
    ($($name:ident = $symbol:literal ($($argument:ident: $kind:ty),*) $(-> $result:ty)?;)*) => {
        pub struct Functions {
            $($name: Option<unsafe extern "system" fn($($kind),*) $(-> $result)?>,)*
            /// By columns and then rows, from 1: a vector is one column.
            double_vectors: [Option<DoubleVector>; 4],
            double_matrices: [[Option<DoubleMatrix>; 3]; 3],
        }

        impl Functions {
            pub fn load(find: &dyn Fn(&CStr) -> *const c_void) -> Self {
                let matrix = |columns, rows| match columns == rows {
                    true => format!("glUniformMatrix{columns}dv"),
                    false => format!("glUniformMatrix{columns}x{rows}dv"),
                };
                // SAFETY: each signature is that of the OpenGL specification.
                unsafe {
                    Self {
                        $($name: function(find, $symbol),)*
                        double_vectors: [1, 2, 3, 4].map(|rows| function(find, &format!("glUniform{rows}dv"))),
                        double_matrices: [2, 3, 4].map(|columns| [2, 3, 4].map(|rows| function(find, &matrix(columns, rows)))),
                    }
                }
            }

            $(
                #[allow(clippy::too_many_arguments, reason = "OpenGL's own signatures")]
                pub unsafe fn $name(&self, $($argument: $kind),*) $(-> $result)? {
                    self.$name.map(|function| unsafe { function($($argument),*) }).unwrap_or_default()
                }
            )*
        }
    };
}

type DoubleVector = unsafe extern "system" fn(i32, i32, *const f64);
type DoubleMatrix = unsafe extern "system" fn(i32, i32, u8, *const f64);

functions! {
    point_size = "glPointSize"(size: f32);
    tex_image_3d_multisample = "glTexImage3DMultisample"(
        target: u32, samples: i32, format: u32, width: i32, height: i32, depth: i32, fixed_locations: u8
    );
    sampler_parameter_u32 = "glSamplerParameterIuiv"(sampler: u32, name: u32, values: *const u32);
    get_uniform_f64 = "glGetUniformdv"(program: u32, location: i32, values: *mut f64);
    get_texture_sub_image = "glGetTextureSubImage"(
        texture: u32, level: i32, x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32,
        format: u32, kind: u32, size: i32, pixels: *mut c_void
    );
    get_interface = "glGetProgramInterfaceiv"(program: u32, interface: u32, name: u32, value: *mut i32);
    get_resource = "glGetProgramResourceiv"(
        program: u32, interface: u32, index: u32, count: i32, names: *const u32, size: i32, length: *mut i32, values: *mut i32
    );
    get_resource_name = "glGetProgramResourceName"(
        program: u32, interface: u32, index: u32, size: i32, length: *mut i32, name: *mut c_char
    );
    get_atomic_buffer = "glGetActiveAtomicCounterBufferiv"(program: u32, index: u32, name: u32, value: *mut i32);
    get_stage = "glGetProgramStageiv"(program: u32, stage: u32, name: u32, value: *mut i32);
    get_subroutine_uniform = "glGetActiveSubroutineUniformiv"(program: u32, stage: u32, index: u32, name: u32, values: *mut i32);
    get_subroutine_uniform_name = "glGetActiveSubroutineUniformName"(
        program: u32, stage: u32, index: u32, size: i32, length: *mut i32, name: *mut c_char
    );
    get_subroutine_name = "glGetActiveSubroutineName"(
        program: u32, stage: u32, index: u32, size: i32, length: *mut i32, name: *mut c_char
    );
    get_subroutine_location = "glGetSubroutineUniformLocation"(program: u32, stage: u32, name: *const c_char) -> i32;
    set_subroutines = "glUniformSubroutinesuiv"(stage: u32, count: i32, indices: *const u32);
}

/// `F` must be the function pointer type of `symbol`.
unsafe fn function<F>(find: &dyn Fn(&CStr) -> *const c_void, symbol: &str) -> Option<F> {
    let address = find(&CString::new(symbol).ok()?);
    (!address.is_null()).then(|| unsafe { std::mem::transmute_copy(&address) })
}

impl Functions {
    pub unsafe fn uniform_f64(&self, location: i32, columns: usize, rows: usize, values: &[f64]) {
        let count = (values.len() / (columns * rows)) as i32;
        match columns {
            1 => self.double_vectors[rows - 1].map(|set| unsafe { set(location, count, values.as_ptr()) }),
            _ => self.double_matrices[columns - 2][rows - 2]
                .map(|set| unsafe { set(location, count, 0, values.as_ptr()) }),
        };
    }
}
