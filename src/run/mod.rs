//! The drivers of a scene. Each draws through a [`session::Session`], so that all give the same picture.

pub mod check;
pub mod diff;
pub mod export;
mod frames;
mod limits;
mod live;
mod loose;
pub mod new;
pub mod probe;
mod request;
mod session;
mod strays;
pub mod submit;
pub mod terminal;
mod watch;
pub mod window;

pub use frames::{Frames, Selection};
pub use limits::{Limits, Timeout};
pub use request::Request;
use request::Setting;
pub use strays::has_stray_threads;
pub use watch::Watch;
