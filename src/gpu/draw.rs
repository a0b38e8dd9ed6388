//! Vertex input, draw calls, transform feedback and dispatches.

use glow::HasContext;

use super::{Base, Buffer, Gpu, Scalar, created};
use crate::diagnostic::Result;
use crate::words::words;

/// A software driver transforms vertices on the calling thread, and its other threads rasterise only what has been
/// flushed. Flushing after this many vertices lets both work at once, on data that is still in the processor's cache.
const SLICE: u32 = 3 * 8192;

words! {
    /// Core OpenGL has no quads: they must be turned into something else before they are drawn.
    Primitive {
        Points "points" = glow::POINTS, Lines "lines" = glow::LINES, LineStrip "line_strip" = glow::LINE_STRIP,
        LineLoop "line_loop" = glow::LINE_LOOP, Triangles "triangles" = glow::TRIANGLES,
        TriangleStrip "triangle_strip" = glow::TRIANGLE_STRIP, TriangleFan "triangle_fan" = glow::TRIANGLE_FAN,
        Quads "quads" = glow::QUADS, LinesAdjacency "lines_adjacency" = glow::LINES_ADJACENCY,
        LineStripAdjacency "line_strip_adjacency" = glow::LINE_STRIP_ADJACENCY,
        TrianglesAdjacency "triangles_adjacency" = glow::TRIANGLES_ADJACENCY,
        TriangleStripAdjacency "triangle_strip_adjacency" = glow::TRIANGLE_STRIP_ADJACENCY,
        Patches "patches" = glow::PATCHES,
    }
}

impl Primitive {
    /// How many points, lines or triangles this many vertices make.
    pub fn count_in(self, vertices: usize) -> usize {
        match self {
            Self::Points | Self::LineLoop | Self::Patches => vertices,
            Self::Lines => vertices / 2,
            Self::LineStrip => vertices.saturating_sub(1),
            Self::Triangles => vertices / 3,
            Self::TriangleStrip | Self::TriangleFan => vertices.saturating_sub(2),
            Self::Quads => vertices / 4 * 2,
            Self::LinesAdjacency => vertices / 4,
            Self::LineStripAdjacency => vertices.saturating_sub(3),
            Self::TrianglesAdjacency => vertices / 6,
            Self::TriangleStripAdjacency => (vertices / 2).saturating_sub(2),
        }
    }

    /// Of points, lines or triangles.
    pub fn corners(self) -> usize {
        match self {
            Self::Points => 1,
            Self::Lines => 2,
            _ => 3,
        }
    }

    pub fn is_surface(self) -> bool {
        use Primitive::*;
        matches!(self, Triangles | TriangleStrip | TriangleFan | Quads | TrianglesAdjacency | TriangleStripAdjacency)
    }
}

/// How an attribute lies in its buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VertexLayout {
    pub scalar: Scalar,
    pub components: usize,
    pub normalized: bool,
    /// In bytes, and never 0.
    pub stride: usize,
    pub offset: usize,
    /// 0 for a value for each vertex; else the number of instances that share one.
    pub divisor: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum VertexFeed {
    Array { id: glow::Buffer, serial: u64, layout: VertexLayout },
    Constant([f32; 4]),
}

impl VertexFeed {
    pub fn array(buffer: &Buffer, layout: VertexLayout) -> Self {
        Self::Array { id: buffer.id, serial: buffer.serial, layout }
    }
}

/// One attribute location: a vector, or a column of a matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VertexInput {
    pub location: u32,
    /// The type in the shader.
    pub base: Base,
    pub feed: VertexFeed,
}

/// A run of vertices, or of indices, that one call draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub first: u32,
    pub count: u32,
    pub instances: u32,
    pub base_vertex: i32,
    /// Anything but 0 needs OpenGL 4.2.
    pub base_instance: u32,
}

impl Gpu {
    pub fn set_vertex_inputs(&self, inputs: &[VertexInput]) {
        let mut current = self.vertex_inputs.borrow_mut();
        if *current == inputs {
            return;
        }
        let gl = &self.gl;
        current.drain(..).for_each(|old| unsafe { gl.disable_vertex_attrib_array(old.location) });
        current.extend(inputs);
        for &VertexInput { location, base, feed } in inputs {
            match (feed, base) {
                (VertexFeed::Array { id, layout, .. }, _) => unsafe {
                    let (size, kind) = (layout.components as i32, layout.scalar as u32);
                    let (stride, offset) = (layout.stride as i32, layout.offset as i32);
                    gl.bind_buffer(glow::ARRAY_BUFFER, Some(id));
                    match base {
                        Base::Float => {
                            gl.vertex_attrib_pointer_f32(location, size, kind, layout.normalized, stride, offset)
                        }
                        Base::Double => gl.vertex_attrib_pointer_f64(location, size, kind, stride, offset),
                        _ => gl.vertex_attrib_pointer_i32(location, size, kind, stride, offset),
                    }
                    gl.vertex_attrib_divisor(location, layout.divisor);
                    gl.enable_vertex_attrib_array(location);
                },
                (VertexFeed::Constant([x, y, z, w]), Base::Int | Base::Uint) => unsafe {
                    gl.vertex_attrib_4_i32(location, x as i32, y as i32, z as i32, w as i32);
                },
                (VertexFeed::Constant([x, y, z, w]), _) => unsafe { gl.vertex_attrib_4_f32(location, x, y, z, w) },
            }
        }
    }

    pub fn set_patch_size(&self, vertices: u32) {
        unsafe { self.gl.patch_parameter_i32(glow::PATCH_VERTICES, vertices as i32) };
    }

    /// Everything that `run` reaches must lie inside the buffers: a driver may read past their ends.
    /// `counts_primitives` is whether the program reads `gl_PrimitiveID`, which starts anew with each call.
    pub fn draw(&self, primitive: Primitive, indices: Option<(&Buffer, Scalar)>, run: Run, counts_primitives: bool) {
        if !self.caps.is_software {
            return self.call_draw(primitive, indices, run);
        }
        let may_slice =
            primitive == Primitive::Triangles && indices.is_some() && run.instances == 1 && !counts_primitives;
        let step = if may_slice { SLICE } else { u32::MAX };
        for done in (0..run.count).step_by(step as usize) {
            let count = step.min(run.count - done);
            self.call_draw(primitive, indices, Run { first: run.first + done, count, ..run });
            self.unflushed.update(|vertices| vertices.saturating_add(count.saturating_mul(run.instances)));
            if self.unflushed.get() >= SLICE {
                self.unflushed.set(0);
                unsafe { self.gl.flush() };
            }
        }
    }

    fn call_draw(&self, primitive: Primitive, indices: Option<(&Buffer, Scalar)>, run: Run) {
        let (gl, mode, count, instances) = (&self.gl, primitive as u32, run.count as i32, run.instances as i32);
        let Some((buffer, scalar)) = indices else {
            return match run.base_instance {
                0 => unsafe { gl.draw_arrays_instanced(mode, run.first as i32, count, instances) },
                base => unsafe {
                    gl.draw_arrays_instanced_base_instance(mode, run.first as i32, count, instances, base)
                },
            };
        };
        let (kind, offset) = (scalar as u32, (run.first as usize * scalar.size()) as i32);
        unsafe {
            gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(buffer.id));
            match run.base_instance {
                0 => gl.draw_elements_instanced_base_vertex(mode, count, kind, offset, instances, run.base_vertex),
                base => gl.draw_elements_instanced_base_vertex_base_instance(
                    mode,
                    count,
                    kind,
                    offset,
                    instances,
                    run.base_vertex,
                    base,
                ),
            }
        }
    }

    /// Captures what `draw` makes, as points, lines or triangles, into the `buffers`. Gives the number of primitives
    /// that were made, and the number that found room.
    pub fn capture(&self, primitive: Primitive, buffers: &[&Buffer], draw: impl FnOnce()) -> Result<(u32, u32)> {
        let gl = &self.gl;
        let kinds = [glow::PRIMITIVES_GENERATED, glow::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN];
        unsafe {
            let queries = [created(gl.create_query())?, created(gl.create_query())?];
            buffers.iter().zip(0..).for_each(|(buffer, index)| buffer.bind(super::BufferSlot::Capture, index));
            kinds.into_iter().zip(queries).for_each(|(kind, query)| gl.begin_query(kind, query));
            gl.begin_transform_feedback(primitive as u32);
            draw();
            gl.end_transform_feedback();
            kinds.into_iter().for_each(|kind| gl.end_query(kind));
            (0..buffers.len() as u32)
                .for_each(|index| gl.bind_buffer_base(glow::TRANSFORM_FEEDBACK_BUFFER, index, None));
            let [made, written] = queries.map(|query| gl.get_query_parameter_u32(query, glow::QUERY_RESULT));
            queries.into_iter().for_each(|query| gl.delete_query(query));
            Ok((made, written))
        }
    }

    pub fn dispatch(&self, [x, y, z]: [u32; 3]) {
        unsafe { self.gl.dispatch_compute(x, y, z) };
    }

    /// Makes what shaders wrote to buffers and images visible to whatever comes next.
    pub fn barrier(&self) {
        unsafe { self.gl.memory_barrier(glow::ALL_BARRIER_BITS) };
    }
}
