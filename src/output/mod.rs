//! Pixels to files and pipes.

mod atomic;
mod encode;
pub mod ffmpeg;
mod format;
mod pattern;
mod picture;
pub mod stamp;
mod stream;
mod writers;

pub use atomic::{Spare, clear_leftovers, create, write, write_new};
pub use encode::{Encoder, Encoding};
pub use format::{Format, ImageFormat, VideoFormat};
pub use pattern::Pattern;
pub use picture::{Channel, Picture};
pub use stream::{Stream, claim_stdout};
pub use writers::{Job, Writers};
