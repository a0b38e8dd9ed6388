//! The drivers of a scene. Each draws through a [`session::Session`], so that all give the same picture.

pub mod export;
mod frames;
mod loose;
mod playback;
mod session;
mod watch;
pub mod window;
mod window_input;

pub use frames::{Frames, Selection};
pub use session::Request;
