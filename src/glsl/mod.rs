//! Text to text: from the GLSL that people write to core GLSL for the driver, and from its logs back. Knows no GL.

mod adapt;
mod declarations;
mod dialect;
mod emulate;
pub mod hosts;
mod interface;
mod legacy;
pub mod log;
pub mod names;
mod preprocess;
mod shader;
mod supplied;
mod token;
pub mod trial;
mod unwritten;
mod variant;

use std::collections::HashSet;
use std::path::PathBuf;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result, Source};
use crate::words::words;
pub use declarations::{Declarations, Variable};
pub use interface::check_interfaces;
pub use shader::{ESCAPE, Shader, unescaped};
pub use supplied::ATTRIBUTE_PREFIX;
pub use unwritten::{assigned_names, unwritten_outputs};
pub use variant::{Channel, Dependence, Features, Variant};

words! {
    /// In the order of the pipeline.
    Stage {
        Vertex "vertex", TessControl "tess_control", TessEval "tess_eval", Geometry "geometry", Fragment "fragment",
        Compute "compute",
    }
}

/// What the driver can compile.
pub struct Driver {
    pub version: u32,
    pub extensions: HashSet<String>,
}

impl Driver {
    /// Whether a shader may count on this extension, from the driver or from us.
    fn offers(&self, extension: &str) -> bool {
        self.extensions.contains(extension) || dialect::is_provided_extension(extension)
    }
}

/// Finds the files that a shader includes.
pub trait Includes {
    fn find(&self, name: &str, angled: bool, from: &Source) -> Result<Rc<Source>>;

    /// A path that is the same however the file was reached.
    fn identity(&self, source: &Source) -> PathBuf;
}

/// What a program does not say, and is found by trying.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Guesses {
    /// It uses more than its `#version` has, as some drivers allow.
    pub needs_latest_version: bool,
    /// A bit for each Shadertoy channel that is a cube map.
    pub cube_channels: u8,
}

pub struct Request<'a> {
    /// At least one, in the order of the pipeline.
    pub stages: &'a [(Stage, Rc<Source>)],
    /// What stands before each stage, as Shadertoy's Common does.
    pub common: Option<&'a Rc<Source>>,
    pub defines: &'a [(String, String)],
    /// The output that the script sends to the first attachment, if it says.
    pub first_output: Option<&'a str>,
    pub variant: &'a Variant,
    pub guesses: Guesses,
    pub driver: &'a Driver,
    pub includes: &'a dyn Includes,
}

#[derive(Default)]
pub struct Translation {
    /// A whole pipeline, in order.
    pub shaders: Vec<Shader>,
    /// What had to be adapted that the user should know of.
    pub notes: Vec<Diagnostic>,
    pub dependence: Dependence,
    /// A bit for each Shadertoy channel that is used but not declared, and so may be of any kind.
    pub open_channels: u8,
    /// For a trial: the names of the fragment outputs, and what the entries of a probe's log are.
    pub outputs: Vec<String>,
    pub log: Vec<trial::Entry>,
}

pub fn translate(request: &Request) -> Result<Translation> {
    let variant = request.variant;
    let defines: Vec<(String, String)> = variant.macros().chain(request.defines.iter().cloned()).collect();
    let mut translation = Translation::default();
    for (stage, source) in request.stages {
        let mut shader = dialect::load(*stage, source, &defines, request, &mut translation)?;
        adapt::to_core(&mut shader, request, &mut translation)?;
        if *stage == Stage::Geometry {
            legacy::modernise_geometry(&mut shader, request, &mut translation);
        }
        emulate::draw_parameters(&mut shader);
        translation.shaders.push(shader);
    }
    if translation.shaders[0].stage == Stage::Compute {
        trial::without_prints(&mut translation);
        return Ok(translation);
    }
    supplied::complete(&mut translation.shaders, variant, &mut translation.dependence);
    trial::apply(variant, request.first_output, &mut translation);
    legacy::to_core(request, &mut translation);

    let shaders = &mut translation.shaders;
    let fragment = shaders.len() - 1;
    emulate::opaque_outputs(&mut shaders[fragment]);
    if let Some(factor) = variant.point_scale {
        emulate::scale_points(&mut shaders[fragment - 1], factor);
    }
    if variant.ignores_clip_distances && !shaders[fragment].mentions("gl_ClipDistance") {
        emulate::without_clipping(&mut shaders[fragment - 1]);
    }
    if let Some(condition) = variant.alpha_test.filter(|_| variant.trial.is_none()) {
        emulate::alpha_test(&mut shaders[fragment], request.first_output, condition);
    }
    if let Some(clip_distances) = variant.wide_lines {
        let geometry = emulate::wide_lines(&mut shaders[fragment], clip_distances);
        shaders.insert(fragment, geometry);
    }
    Ok(translation)
}

#[cfg(test)]
mod tests;
