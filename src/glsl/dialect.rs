//! Tells which GLSL a stage is written in, and brings it to a core version that the driver has.

use std::rc::Rc;

use super::preprocess::{Profile, Version, preprocess};
use super::shader::Shader;
use super::{Request, Stage, Translation};
use crate::diagnostic::{Code, Diagnostic, Result, Source, error};
use crate::words::Word;

/// Extensions whose work is done before the driver sees the text.
const PROVIDED_EXTENSIONS: [&str; 4] = [
    "GL_GOOGLE_include_directive",
    "GL_GOOGLE_cpp_style_line_directive",
    "GL_ARB_shading_language_include",
    "GL_ARB_shader_draw_parameters",
];

pub fn is_provided_extension(name: &str) -> bool {
    PROVIDED_EXTENSIONS.contains(&name)
}

/// The first version that has `stage`, and no less than the 3.30 that every driver of ours has.
fn least_version(stage: Stage) -> u32 {
    match stage {
        Stage::TessControl | Stage::TessEval => 400,
        Stage::Compute => 430,
        _ => 330,
    }
}

pub fn to_core(
    stage: Stage,
    source: &Rc<Source>,
    defines: &[(String, String)],
    request: &Request,
    translation: &mut Translation,
) -> Result<Shader> {
    let assumed = Version { number: least_version(stage), profile: Profile::Core };
    let unit = preprocess(source, assumed, defines, request.driver, request.includes)?;
    translation.reads_features |= unit.reads_features;
    let declared = unit.version;
    let wanted = declared.map_or(0, |(version, _)| version.number).max(assumed.number);
    let mut shader = Shader::from_unit(stage, wanted.min(request.driver.version), unit);
    shader.extensions.retain(|extension| !is_provided_extension(&extension.name));
    if let Some((_, origin)) = declared.filter(|_| wanted > shader.version) {
        shader.unmet_version = Some(wanted);
        let note = format!("the driver has GLSL {} at most, so this shader is compiled as that", shader.version);
        translation.notes.push(shader.sources.locate(Diagnostic::remark(Code::ShaderAdapted, note), origin));
    }
    if !shader.mentions("main") {
        return Err(error!(ShaderCompile, "the {} shader has no `void main()`", stage.word()).at(source.place(1)));
    }
    Ok(shader)
}
