//! Pixels to files.

mod atomic;
mod pattern;
mod picture;
mod writers;

pub use pattern::Pattern;
pub use picture::Picture;
pub use writers::Writers;
