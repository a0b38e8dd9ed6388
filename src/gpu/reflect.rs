//! What a linked program takes, as the driver reports it.

use std::ffi::{CStr, CString, c_char};
use std::ptr::null_mut;

use glow::HasContext;

use super::program::stage_name;
use super::{Base, Numeric, Program, Type};
use crate::glsl::Stage;

/// Where a member lies in its block, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct BlockLayout {
    pub offset: usize,
    pub array_stride: usize,
    pub matrix_stride: usize,
    pub row_major: bool,
}

impl BlockLayout {
    /// The offset of one component of one element.
    pub fn offset_of(&self, numeric: Numeric, element: usize, column: usize, row: usize) -> usize {
        let (major, minor) = if self.row_major && numeric.columns > 1 { (row, column) } else { (column, row) };
        self.offset + element * self.array_stride + major * self.matrix_stride + minor * component_size(numeric)
    }

    /// The offset after the last of `count` elements.
    pub fn end(&self, numeric: Numeric, count: usize) -> usize {
        self.offset_of(numeric, count.max(1) - 1, numeric.columns - 1, numeric.rows - 1) + component_size(numeric)
    }
}

fn component_size(numeric: Numeric) -> usize {
    4 * numeric.column_words() / numeric.rows
}

#[derive(Clone, Copy, Debug)]
pub enum Storage {
    Location(u32),
    /// The index of the uniform block.
    Block(usize, BlockLayout),
    Counter {
        binding: u32,
        offset: usize,
    },
}

#[derive(Clone)]
pub struct ActiveUniform {
    /// Such as `lights[0].color`; without the `[0]` that ends the name of an array.
    pub name: String,
    pub kind: Type,
    /// `None` for what is not an array.
    pub length: Option<usize>,
    pub storage: Storage,
}

pub struct ActiveAttribute {
    pub name: String,
    pub numeric: Numeric,
    pub length: usize,
    pub location: u32,
}

/// Its binding point is its index in the list.
pub struct Block {
    pub name: String,
    /// For a uniform block, its size; for a storage block, the bytes up to the first element of its last member.
    pub size: usize,
}

pub struct SubroutineUniform {
    pub name: String,
    pub stage: Stage,
    pub location: usize,
    pub length: usize,
    /// The name and index of each subroutine that fits.
    pub choices: Vec<(String, u32)>,
}

pub struct Interface {
    pub uniforms: Vec<ActiveUniform>,
    pub uniform_blocks: Vec<Block>,
    pub storage_blocks: Vec<Block>,
    pub subroutines: Vec<SubroutineUniform>,
    pub attributes: Vec<ActiveAttribute>,
    /// The bytes of each captured output, for one vertex.
    pub capture_sizes: Vec<usize>,
}

const MAX_NAME: usize = 1024;

fn read_name(get: impl FnOnce(i32, *mut c_char)) -> String {
    let mut name = [0_u8; MAX_NAME];
    get(MAX_NAME as i32, name.as_mut_ptr().cast());
    CStr::from_bytes_until_nul(&name).map(|name| name.to_string_lossy().into_owned()).unwrap_or_default()
}

fn read_number(get: impl FnOnce(*mut i32)) -> usize {
    let mut number = 0;
    get(&mut number);
    number.max(0) as usize
}

impl Program {
    /// Lists the program's inputs, and gives each block a binding point of its own, whatever the shader asked for.
    pub fn reflect(&self) -> Interface {
        let (caps, gl) = (&self.gpu.caps, &self.gpu.gl);
        let has = |version, extension| caps.version >= version || caps.extensions.contains(extension);
        let count = |name| unsafe { gl.get_program_parameter_i32(self.id, name) } as u32;
        let uniform_block = |index| unsafe {
            gl.uniform_block_binding(self.id, index, index);
            let size = gl.get_active_uniform_block_parameter_i32(self.id, index, glow::UNIFORM_BLOCK_DATA_SIZE);
            Block { name: gl.get_active_uniform_block_name(self.id, index), size: size as usize }
        };
        let capture_size = |index| {
            let captured = unsafe { gl.get_transform_feedback_varying(self.id, index) }?;
            let words =
                if let Some(Type::Numeric(numeric)) = Type::from_gl(captured.tftype) { numeric.words() } else { 1 };
            Some(4 * words * captured.size as usize)
        };
        let has_subroutines = has((4, 0), "GL_ARB_shader_subroutine");
        Interface {
            uniforms: (0..count(glow::ACTIVE_UNIFORMS)).filter_map(|index| self.uniform(index)).collect(),
            uniform_blocks: (0..count(glow::ACTIVE_UNIFORM_BLOCKS)).map(uniform_block).collect(),
            storage_blocks: if has((4, 3), "GL_ARB_shader_storage_buffer_object") {
                self.storage_blocks()
            } else {
                Vec::new()
            },
            subroutines: self
                .stages
                .iter()
                .filter(|_| has_subroutines)
                .flat_map(|&stage| self.subroutines(stage))
                .collect(),
            attributes: (0..count(glow::ACTIVE_ATTRIBUTES)).filter_map(|index| self.attribute(index)).collect(),
            capture_sizes: (0..count(glow::TRANSFORM_FEEDBACK_VARYINGS)).filter_map(capture_size).collect(),
        }
    }

    /// Writes the words that a uniform, or an element of one, holds now: after linking, those of its initialiser.
    pub fn read_uniform(&self, name: &str, numeric: Numeric, words: &mut [u32]) {
        let gl = &self.gpu.gl;
        let Some(location) = (unsafe { gl.get_uniform_location(self.id, name) }) else { return };
        // Room for the largest type, a dmat4.
        let mut values = [0.0_f64; 16];
        match numeric.base {
            Base::Float => unsafe { gl.get_uniform_f32(self.id, &location, bytemuck::cast_slice_mut(&mut values)) },
            Base::Uint => unsafe { gl.get_uniform_u32(self.id, &location, bytemuck::cast_slice_mut(&mut values)) },
            Base::Int | Base::Bool => unsafe {
                gl.get_uniform_i32(self.id, &location, bytemuck::cast_slice_mut(&mut values))
            },
            Base::Double => unsafe {
                self.gpu.extra.get_uniform_f64(self.id.0.get(), location.0 as i32, values.as_mut_ptr())
            },
        }
        words.copy_from_slice(&bytemuck::cast_slice(&values)[..numeric.words()]);
    }

    fn uniform(&self, index: u32) -> Option<ActiveUniform> {
        let gl = &self.gpu.gl;
        let active =
            unsafe { gl.get_active_uniform(self.id, index) }.filter(|active| !active.name.starts_with("gl_"))?;
        let kind = Type::from_gl(active.utype)?;
        let property = |name| unsafe { gl.get_active_uniforms_parameter(self.id, &[index], name) }[0];
        let size = |name| property(name).max(0) as usize;
        let storage = if kind == Type::AtomicCounter {
            let (program, buffer) = (self.id.0.get(), property(glow::UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX) as u32);
            let binding = read_number(|to| unsafe {
                self.gpu.extra.get_atomic_buffer(program, buffer, glow::ATOMIC_COUNTER_BUFFER_BINDING, to);
            });
            Storage::Counter { binding: binding as u32, offset: size(glow::UNIFORM_OFFSET) }
        } else if let Ok(block) = usize::try_from(property(glow::UNIFORM_BLOCK_INDEX)) {
            let [offset, array_stride, matrix_stride, row_major] = [
                glow::UNIFORM_OFFSET,
                glow::UNIFORM_ARRAY_STRIDE,
                glow::UNIFORM_MATRIX_STRIDE,
                glow::UNIFORM_IS_ROW_MAJOR,
            ]
            .map(size);
            Storage::Block(block, BlockLayout { offset, array_stride, matrix_stride, row_major: row_major != 0 })
        } else {
            Storage::Location(unsafe { gl.get_uniform_location(self.id, &active.name) }?.0)
        };
        let array_name = active.name.strip_suffix("[0]");
        let length = (array_name.is_some() || active.size > 1).then_some(active.size as usize);
        Some(ActiveUniform { name: array_name.unwrap_or(&active.name).to_owned(), kind, length, storage })
    }

    fn attribute(&self, index: u32) -> Option<ActiveAttribute> {
        let active = unsafe { self.gpu.gl.get_active_attribute(self.id, index) }?;
        let Type::Numeric(numeric) = Type::from_gl(active.atype)? else { return None };
        let location = unsafe { self.gpu.gl.get_attrib_location(self.id, &active.name) }?;
        Some(ActiveAttribute {
            name: active.name.trim_end_matches("[0]").to_owned(),
            numeric,
            length: active.size as usize,
            location,
        })
    }

    fn storage_blocks(&self) -> Vec<Block> {
        let (extra, program) = (&self.gpu.extra, self.id.0.get());
        let count = |interface| {
            read_number(|to| unsafe { extra.get_interface(program, interface, glow::ACTIVE_RESOURCES, to) }) as u32
        };
        let block = |index| {
            unsafe { self.gpu.gl.shader_storage_block_binding(self.id, index, index) };
            let interface = glow::SHADER_STORAGE_BLOCK;
            Block {
                name: read_name(|size, to| unsafe {
                    extra.get_resource_name(program, interface, index, size, null_mut(), to)
                }),
                size: 0,
            }
        };
        let mut blocks: Vec<Block> = (0..count(glow::SHADER_STORAGE_BLOCK)).map(block).collect();
        // The driver's own figure is rounded up to 16 bytes, which would refuse a buffer of one `uint`.
        for index in 0..count(glow::BUFFER_VARIABLE) {
            let property = |name: u32| {
                read_number(|to| unsafe {
                    extra.get_resource(program, glow::BUFFER_VARIABLE, index, 1, &name, 1, null_mut(), to)
                })
            };
            let [offset, array_stride, matrix_stride, row_major] =
                [glow::OFFSET, glow::ARRAY_STRIDE, glow::MATRIX_STRIDE, glow::IS_ROW_MAJOR].map(property);
            let layout = BlockLayout { offset, array_stride, matrix_stride, row_major: row_major != 0 };
            let repeats =
                property(glow::TOP_LEVEL_ARRAY_SIZE).saturating_sub(1) * property(glow::TOP_LEVEL_ARRAY_STRIDE);
            let kind = Type::from_gl(property(glow::TYPE) as u32);
            if let (Some(block), Some(Type::Numeric(numeric))) = (blocks.get_mut(property(glow::BLOCK_INDEX)), kind) {
                // For an array of numbers at the top level, drivers differ on which of the two lengths they report.
                let is_itself_top_level = array_stride != 0 && array_stride == property(glow::TOP_LEVEL_ARRAY_STRIDE);
                let end =
                    layout.end(numeric, property(glow::ARRAY_SIZE)) + if is_itself_top_level { 0 } else { repeats };
                block.size = block.size.max(end);
            }
        }
        blocks
    }

    fn subroutines(&self, stage: Stage) -> Vec<SubroutineUniform> {
        let (extra, program, stage_name) = (&self.gpu.extra, self.id.0.get(), stage_name(stage));
        let uniform = |index: u32| {
            let property = |name, to| unsafe { extra.get_subroutine_uniform(program, stage_name, index, name, to) };
            let name = read_name(|size, to| unsafe {
                extra.get_subroutine_uniform_name(program, stage_name, index, size, null_mut(), to)
            });
            let location =
                unsafe { extra.get_subroutine_location(program, stage_name, CString::new(&*name).ok()?.as_ptr()) };
            let mut fitting = vec![0_u32; read_number(|to| property(glow::NUM_COMPATIBLE_SUBROUTINES, to))];
            property(glow::COMPATIBLE_SUBROUTINES, fitting.as_mut_ptr().cast());
            let named = |choice| {
                (
                    read_name(|size, to| unsafe {
                        extra.get_subroutine_name(program, stage_name, choice, size, null_mut(), to)
                    }),
                    choice,
                )
            };
            Some(SubroutineUniform {
                name: name.trim_end_matches("[0]").to_owned(),
                stage,
                location: usize::try_from(location).ok()?,
                length: read_number(|to| property(glow::UNIFORM_SIZE, to)).max(1),
                choices: fitting.into_iter().map(named).collect(),
            })
        };
        let count =
            read_number(|to| unsafe { extra.get_stage(program, stage_name, glow::ACTIVE_SUBROUTINE_UNIFORMS, to) });
        (0..count as u32).filter_map(uniform).collect()
    }
}
