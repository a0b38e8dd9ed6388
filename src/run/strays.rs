//! Threads that run a scene with a context of their own, and may have to be left behind.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crossbeam_channel::{Receiver, RecvTimeoutError};

/// That of a main thread, since Lua and the shader's preprocessor recurse as deep on any other.
pub const STACK_SIZE: usize = 8 << 20;

static HAS_STRAYS: AtomicBool = AtomicBool::new(false);

/// Whether a thread may still be inside the driver, which then must not be shut down in the usual way.
pub fn has_stray_threads() -> bool {
    HAS_STRAYS.load(Ordering::Relaxed)
}

/// Waits for the thread that sends these `answers` to end, and gives it up at the `deadline`.
pub fn wait_for_end<T>(answers: &Receiver<T>, deadline: Instant) {
    let last = std::iter::repeat_with(|| answers.recv_deadline(deadline)).find_map(Result::err);
    HAS_STRAYS.fetch_or(last == Some(RecvTimeoutError::Timeout), Ordering::Relaxed);
}
