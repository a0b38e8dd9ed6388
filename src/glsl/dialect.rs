//! Tells which GLSL a stage is written in, and which core version to compile it as.

use std::rc::Rc;

use super::preprocess::{Profile, Unit, Version, preprocess};
use super::shader::Shader;
use super::{Declarations, Request, Stage, Translation};
use crate::diagnostic::{Code, Diagnostic, Result, Source};

/// Extensions whose work is done before the driver sees the text, or that core 3.30 has without asking.
const PROVIDED_EXTENSIONS: &str = "GOOGLE_include_directive GOOGLE_cpp_style_line_directive \
    ARB_shading_language_include ARB_shader_draw_parameters ARB_compatibility ARB_draw_buffers ARB_draw_instanced \
    ARB_explicit_attrib_location ARB_fragment_coord_conventions ARB_geometry_shader4 ARB_shader_bit_encoding \
    ARB_shader_texture_lod ARB_texture_multisample ARB_texture_rectangle ARB_uniform_buffer_object ATI_draw_buffers \
    EXT_draw_buffers EXT_draw_instanced EXT_frag_depth EXT_geometry_shader EXT_geometry_shader4 EXT_gpu_shader4 \
    EXT_shader_io_blocks EXT_shader_texture_lod EXT_shadow_samplers EXT_tessellation_shader EXT_texture_array \
    EXT_texture_buffer EXT_texture_buffer_object EXT_texture_rectangle OES_EGL_image_external \
    OES_EGL_image_external_essl3 OES_geometry_shader OES_shader_io_blocks OES_standard_derivatives \
    OES_tessellation_shader OES_texture_3D";

pub fn is_provided_extension(name: &str) -> bool {
    name.strip_prefix("GL_").is_some_and(|name| PROVIDED_EXTENSIONS.split(' ').any(|known| known == name))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Core,
    /// With the fixed-function pipeline around it.
    Legacy,
    Es,
    Shadertoy,
}

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    pub family: Family,
    /// The desktop version whose names it has.
    pub level: u32,
    /// Hosts that put their own text before a shader write the `#version` themselves.
    pub has_version: bool,
}

impl Dialect {
    pub const CORE: Self = Self { family: Family::Core, level: 330, has_version: true };

    fn of(version: Version) -> Self {
        let (family, level) = match (version.profile, version.number) {
            (Profile::Es, 100) => (Family::Es, 110),
            (Profile::Es, 300) => (Family::Es, 330),
            (Profile::Es, _) => (Family::Es, 430),
            (Profile::Compatibility, number) | (_, number @ ..=130) => (Family::Legacy, number),
            (Profile::Core, number) => (Family::Core, number),
        };
        Self { family, level, has_version: true }
    }
}

/// The first version that has `stage`, and no less than the 3.30 that every driver of ours has.
fn least_version(stage: Stage) -> u32 {
    match stage {
        Stage::TessControl | Stage::TessEval => 400,
        Stage::Compute => 430,
        _ => 330,
    }
}

fn is_shadertoy(stage: Stage, declared: &Declarations) -> bool {
    stage == Stage::Fragment && declared.defines_function("mainImage") && !declared.defines_function("main")
}

/// Whether it has `in`, `out`, `layout` or a block at its top level.
fn is_modern(declared: &Declarations) -> bool {
    let is_modern = |variable: &super::Variable| {
        let qualifiers = &variable.qualifiers;
        let has_direction = (qualifiers.has("in") || qualifiers.has("out")) && !qualifiers.has("varying");
        has_direction || !qualifiers.layout.is_empty() || variable.block_members.is_some()
    };
    !declared.defaults.is_empty() || declared.variables.iter().any(is_modern)
}

/// Preprocesses a stage. Without a `#version`, what the macros must say is known only from a first pass.
fn read(stage: Stage, source: &Rc<Source>, defines: &[(String, String)], request: &Request) -> Result<(Unit, Dialect)> {
    let sources: Vec<&Rc<Source>> = request.common.into_iter().chain([source]).collect();
    let pass =
        |number, profile| preprocess(&sources, Version { number, profile }, defines, request.driver, request.includes);
    let unit = pass(110, Profile::Core)?;
    let declared = Declarations::scan(&unit.tokens);
    let unversioned = |family, level| Dialect { family, level, has_version: false };
    Ok(match unit.version {
        Some((version, _)) if is_shadertoy(stage, &declared) => {
            (unit, Dialect { family: Family::Shadertoy, ..Dialect::of(version) })
        }
        Some((version, _)) => (unit, Dialect::of(version)),
        None if is_shadertoy(stage, &declared) => (pass(300, Profile::Es)?, unversioned(Family::Shadertoy, 330)),
        None if is_modern(&declared) => {
            (pass(least_version(stage), Profile::Core)?, unversioned(Family::Core, least_version(stage)))
        }
        None => (unit, unversioned(Family::Legacy, 110)),
    })
}

pub fn load(
    stage: Stage,
    source: &Rc<Source>,
    defines: &[(String, String)],
    request: &Request,
    translation: &mut Translation,
) -> Result<Shader> {
    let (unit, dialect) = read(stage, source, defines, request)?;
    translation.dependence.features |= unit.reads_features;
    let (declared, available) = (unit.version, request.driver.version);
    // ES 3 has functions that the desktop got only in 4.20.
    let is_es3 = matches!(dialect.family, Family::Es | Family::Shadertoy) && dialect.level >= 330;
    let wanted = dialect.level.max(least_version(stage));
    let version = if is_es3 || request.guesses.needs_latest_version { available } else { wanted.min(available) };
    let mut shader = Shader::from_unit(stage, dialect, version, unit);
    shader.extensions.retain(|extension| !is_provided_extension(&extension.name));
    if let Some((_, origin)) = declared.filter(|_| wanted > version) {
        shader.unmet_version = Some(wanted);
        let note = format!("the driver has GLSL {version} at most, so this shader is compiled as that");
        translation.notes.push(shader.sources.locate(Diagnostic::remark(Code::ShaderAdapted, note), origin));
    }
    Ok(shader)
}
