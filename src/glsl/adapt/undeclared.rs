//! The names that glman and three.js declare for their shaders.

use crate::glsl::dialect::Family;
use crate::glsl::names::{self, Quantity};
use crate::glsl::{Shader, Stage};

const THREE_UNIFORMS: &str = "
    uniform mat4 modelMatrix;
    uniform mat4 modelViewMatrix;
    uniform mat4 projectionMatrix;
    uniform mat4 viewMatrix;
    uniform mat3 normalMatrix;
    uniform vec3 cameraPosition;
    const bool isOrthographic = false;";

const THREE_ATTRIBUTES: &str = "
    in vec3 position;
    in vec3 normal;
    in vec2 uv;
    in vec2 uv1;
    in vec2 uv2;
    in vec4 tangent;
    in vec3 color;
    in mat4 instanceMatrix;
    in vec3 instanceColor;";

/// The built-in that one of glman's names stands for.
fn glman_builtin(name: &str, stage: Stage) -> Option<String> {
    const MATRICES: [&str; 5] =
        ["ModelViewMatrix", "ProjectionMatrix", "ModelViewProjectionMatrix", "NormalMatrix", "ModelViewMatrixInverse"];
    match (name.split_at_checked(1)?, name.strip_prefix("aTexCoord")) {
        (("u", rest), _) if MATRICES.contains(&rest) => Some(format!("gl_{rest}")),
        _ if stage != Stage::Vertex => None,
        (("a", rest @ ("Vertex" | "Normal" | "Color")), _) => Some(format!("gl_{rest}")),
        (_, Some(unit @ ("0" | "1" | "2" | "3" | "4" | "5" | "6" | "7"))) => Some(format!("gl_MultiTexCoord{unit}")),
        _ => None,
    }
}

pub fn supply(shader: &mut Shader) {
    let (declared, stage) = (shader.declarations(), shader.stage);
    let is_declared = |name: &str| {
        let is_local = |pair: &[crate::glsl::token::Token]| {
            pair[1].is(name) && (pair[0].text.starts_with("vec") || pair[0].text.starts_with("mat"))
        };
        declared.declares(name) || shader.tokens.windows(2).any(is_local)
    };
    let names: std::collections::BTreeSet<_> =
        shader.tokens.iter().filter(|token| token.is_name()).map(|token| token.text.clone()).collect();
    let renames: Vec<_> = names
        .into_iter()
        .filter_map(|name| Some((glman_builtin(&name, stage).filter(|_| !is_declared(&name))?, name)))
        .collect();
    for (builtin, name) in renames {
        shader.replace(|tokens, index| (tokens[index].text == name).then(|| builtin.clone()));
    }

    // These are common words. A shader that has a position of its own has misspelt something instead.
    let has_position = shader.mentions("gl_Vertex")
        || shader.mentions("ftransform")
        || declared.with("in").any(|input| names::attribute_meaning(&input.name) == Some(Quantity::Position));
    let may_be_three = !shader.dialect.has_version || shader.dialect.family == Family::Es;
    if !may_be_three || shader.dialect.family == Family::Shadertoy || (stage == Stage::Vertex && has_position) {
        return;
    }
    // Declaring a model-view matrix is what puts the normal matrix in view space, where three.js has it.
    if shader.supply(THREE_UNIFORMS) && !shader.mentions("modelViewMatrix") {
        shader.prepend("uniform mat4 modelViewMatrix;");
    }
    if stage == Stage::Vertex {
        shader.supply(THREE_ATTRIBUTES);
    }
}
