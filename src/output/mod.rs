//! Pixels to files.

mod atomic;
mod pattern;
mod picture;
mod writers;

pub use atomic::{write, write_new};
pub use pattern::Pattern;
pub use picture::{Picture, PngEncoder};
pub use writers::Writers;
