//! Counting GL objects by asking the driver, so that a leak of ours cannot hide.

use std::num::NonZeroU32;

use glow::*;

use super::Gpu;

/// A driver that uses names again gives low ones, so the search goes this far beyond a new one.
const MARGIN: u32 = 4096;

impl Gpu {
    pub fn count_objects(&self) -> usize {
        let gl = &self.gl;
        let count = |new: Result<NonZeroU32, String>, exists: &dyn Fn(NonZeroU32) -> bool| {
            let last = new.map_or(0, NonZeroU32::get) + MARGIN;
            (1..=last).filter_map(NonZeroU32::new).filter(|&name| exists(name)).count()
        };
        unsafe {
            let texture = gl.create_texture().inspect(|&new| gl.delete_texture(new)).map(|new| new.0);
            let buffer = gl.create_buffer().inspect(|&new| gl.delete_buffer(new)).map(|new| new.0);
            let framebuffer = gl.create_framebuffer().inspect(|&new| gl.delete_framebuffer(new)).map(|new| new.0);
            let program = gl.create_program().inspect(|&new| gl.delete_program(new)).map(|new| new.0);
            count(texture, &|name| gl.is_texture(NativeTexture(name)))
                + count(buffer, &|name| gl.is_buffer(NativeBuffer(name)))
                + count(framebuffer, &|name| gl.is_framebuffer(NativeFramebuffer(name)))
                + count(program, &|name| gl.is_program(NativeProgram(name)) || gl.is_shader(NativeShader(name)))
                + self.samplers.borrow().len()
        }
    }
}
