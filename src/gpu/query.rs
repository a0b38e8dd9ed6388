//! Counting what a draw makes.

use glow::HasContext;

use super::{Gpu, created};
use crate::diagnostic::Result;

impl Gpu {
    /// How many samples of what `draw` draws pass all tests.
    pub fn count_samples(&self, draw: impl FnOnce() -> Result<()>) -> Result<u64> {
        let query = created(unsafe { self.gl.create_query() })?;
        unsafe { self.gl.begin_query(glow::SAMPLES_PASSED, query) };
        let drawn = draw();
        unsafe {
            self.gl.end_query(glow::SAMPLES_PASSED);
            let count = self.gl.get_query_parameter_u32(query, glow::QUERY_RESULT);
            self.gl.delete_query(query);
            drawn.map(|()| count.into())
        }
    }
}
