//! Bytes to plain data: text, images, models and shapes. [`Files`] is the one door to the file system for scenes.

mod files;
pub mod font;
pub mod image;
pub mod library;
pub mod model;
pub mod normals;
mod obj;
pub mod pattern;
pub mod shape;
mod stamp;
pub mod tangents;
mod text;

pub use files::{Files, Reading};
pub use stamp::Stamp;
pub use text::unify_line_ends;
