//! The GLSL that is embedded in the binary: everything under `shaders/`, as `build.rs` lists it.

use std::rc::Rc;

use crate::diagnostic::Source;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

/// The file at `path` under `shaders/`. Messages call it `<path>`.
pub fn shader(path: &str) -> Option<Rc<Source>> {
    FILES.iter().find(|(known, _)| *known == path).map(|(_, text)| Source::new(format!("<{path}>"), *text))
}

/// The paths of the files in one folder under `shaders/`.
pub fn paths_in(folder: &str) -> impl Iterator<Item = &'static str> {
    FILES
        .iter()
        .map(|(path, _)| *path)
        .filter(move |path| path.split_once('/').is_some_and(|(first, _)| first == folder))
}
