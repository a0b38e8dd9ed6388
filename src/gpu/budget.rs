//! The memory that a scene may hold, in Lua and in the driver together.

use std::cell::Cell;

use crate::diagnostic::{Diagnostic, Result, error, memory_size};

pub struct Budget {
    pub limit: Cell<usize>,
    used: Cell<usize>,
}

impl Default for Budget {
    fn default() -> Self {
        Self { limit: Cell::new(usize::MAX), used: Cell::new(0) }
    }
}

impl Budget {
    pub fn used(&self) -> usize {
        self.used.get()
    }

    pub fn room(&self) -> usize {
        self.limit.get().saturating_sub(self.used.get())
    }

    /// How far the limit would be passed with so many more bytes.
    pub fn excess(&self, more: usize) -> usize {
        self.used.get().saturating_add(more).saturating_sub(self.limit.get())
    }

    /// Fails unless there is room for `what` to grow by so many bytes.
    pub fn admit(&self, more: usize, what: &str) -> Result<()> {
        if more <= self.room() {
            return Ok(());
        }
        Err(self.refusal(&format!(
            "{what} of {} does not fit beside the {} in use",
            memory_size(more),
            memory_size(self.used.get())
        )))
    }

    pub fn change(&self, from: usize, to: usize) {
        self.used.update(|used| used.saturating_add(to).saturating_sub(from));
    }

    pub fn refusal(&self, cause: &str) -> Diagnostic {
        error!(OutOfMemory, "the scene runs out of its {} of memory: {cause}", memory_size(self.limit.get()))
            .hint("if it needs that much, raise `--max-memory`")
    }
}
