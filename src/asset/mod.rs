//! Bytes to plain data: text, images, models and shapes. [`Files`] is the one door to the file system for scenes.

mod ahead;
pub mod examples;
mod files;
pub mod font;
mod gltf;
pub mod image;
mod impostor;
pub mod library;
pub mod model;
pub mod normals;
mod obj;
pub mod pattern;
mod ply;
mod polygon;
pub mod shape;
mod stamp;
mod stl;
mod surface;
pub mod tangents;
mod text;

pub use ahead::Ahead;
pub use files::{Files, Reading};
pub use stamp::Stamp;
pub use text::unify_line_ends;
