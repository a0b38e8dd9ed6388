//! Text to text: from the GLSL that people write to core GLSL for the driver, and from its logs back. Knows no GL.

mod declarations;
mod dialect;
mod emulate;
mod interface;
pub mod log;
pub mod names;
mod preprocess;
mod shader;
mod supplied;
mod token;

use std::collections::HashSet;
use std::path::PathBuf;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result, Source};
use crate::words::words;
pub use declarations::{Declarations, Variable};
pub use interface::check_interfaces;
pub use shader::{Shader, unescaped};
pub use supplied::ATTRIBUTE_PREFIX;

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

/// The facts of a draw that shaders can read as `RENDER_` macros. Loops and branches that are settled when compiling
/// run several times as fast on a software driver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    /// Directional, point and spot.
    pub lights: [u16; 3],
    /// Diffuse, specular and normal.
    pub maps: [bool; 3],
    pub vertex_colors: bool,
    pub back_material: bool,
    /// 0 for none, then linear, exponential and squared exponential.
    pub fog: u8,
    pub clip_planes: u8,
    pub texture_matrices: u8,
}

/// The facts of a draw that change a program's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variant {
    /// The draw covers its target.
    pub cover: bool,
    /// A comparison of `alpha` with `reference`.
    pub alpha_test: Option<&'static str>,
    /// Lines are widened by a geometry stage, which passes on the clip distances with these bits.
    pub wide_lines: Option<u8>,
    /// No clip distance is enabled.
    pub ignores_clip_distances: bool,
    pub features: Features,
}

impl Variant {
    fn macros(&self) -> impl Iterator<Item = (String, String)> {
        let features = &self.features;
        let values: [(&str, u16); 12] = [
            ("COVER", self.cover.into()),
            ("DIRECTIONAL_LIGHTS", features.lights[0]),
            ("POINT_LIGHTS", features.lights[1]),
            ("SPOT_LIGHTS", features.lights[2]),
            ("DIFFUSE_MAP", features.maps[0].into()),
            ("SPECULAR_MAP", features.maps[1].into()),
            ("NORMAL_MAP", features.maps[2].into()),
            ("VERTEX_COLORS", features.vertex_colors.into()),
            ("BACK_MATERIAL", features.back_material.into()),
            ("FOG", features.fog.into()),
            ("CLIP_PLANES", features.clip_planes.into()),
            ("TEXTURE_MATRICES", features.texture_matrices.into()),
        ];
        values.into_iter().map(|(name, value)| (format!("RENDER_{name}"), value.to_string()))
    }
}

pub struct Request<'a> {
    /// At least one, in the order of the pipeline.
    pub stages: &'a [(Stage, Rc<Source>)],
    pub defines: &'a [(String, String)],
    /// The output that the script sends to the first attachment, if it says.
    pub first_output: Option<&'a str>,
    pub variant: &'a Variant,
    pub driver: &'a Driver,
    pub includes: &'a dyn Includes,
}

pub struct Translation {
    /// A whole pipeline, in order.
    pub shaders: Vec<Shader>,
    /// What had to be adapted that the user should know of.
    pub notes: Vec<Diagnostic>,
    /// Whether the text depends on [`Features`], beyond the clip planes of a supplied vertex stage.
    pub reads_features: bool,
}

pub fn translate(request: &Request) -> Result<Translation> {
    let variant = request.variant;
    let defines: Vec<(String, String)> = variant.macros().chain(request.defines.iter().cloned()).collect();
    let mut translation = Translation { shaders: Vec::new(), notes: Vec::new(), reads_features: false };
    for (stage, source) in request.stages {
        let mut shader = dialect::to_core(*stage, source, &defines, request, &mut translation)?;
        emulate::draw_parameters(&mut shader);
        translation.shaders.push(shader);
    }
    let shaders = &mut translation.shaders;
    if shaders[0].stage == Stage::Compute {
        return Ok(translation);
    }
    if shaders[0].stage != Stage::Vertex {
        shaders.insert(0, supplied::vertex_stage(shaders, variant));
    }
    if let Some(last) = shaders.last().filter(|last| last.stage != Stage::Fragment) {
        shaders.push(supplied::fragment_stage(last));
    }
    let fragment = shaders.len() - 1;
    if variant.ignores_clip_distances && !shaders[fragment].mentions("gl_ClipDistance") {
        emulate::without_clipping(&mut shaders[fragment - 1]);
    }
    if let Some(condition) = variant.alpha_test {
        emulate::alpha_test(&mut shaders[fragment], request.first_output, condition);
    }
    if let Some(clip_distances) = variant.wide_lines {
        let geometry = emulate::wide_lines(&mut shaders[fragment], clip_distances);
        shaders.insert(fragment, geometry);
    }
    Ok(translation)
}
