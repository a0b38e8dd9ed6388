//! The drivers of a scene. Each draws through a [`session::Session`], so that all give the same picture.

pub mod export;
mod frames;
mod live;
mod loose;
mod session;
pub mod terminal;
mod watch;
pub mod window;

pub use frames::{Frames, Selection};
pub use live::has_stray_threads;
pub use session::Request;
pub use watch::Watch;
