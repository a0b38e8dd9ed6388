//! Old and embedded spellings of qualifiers, types and a few built-in names.

use crate::glsl::shader::Shader;
use crate::glsl::{Stage, Variable};

const RENAMED: [(&str, &str); 9] = [
    ("gl_InstanceIDARB", "gl_InstanceID"),
    ("gl_InstanceIDEXT", "gl_InstanceID"),
    ("gl_FragDepthEXT", "gl_FragDepth"),
    ("samplerExternalOES", "sampler2D"),
    ("gl_MaxVaryingFloats", "gl_MaxVertexOutputComponents"),
    ("gl_MaxVaryingVectors", "(gl_MaxVertexOutputComponents / 4)"),
    ("gl_MaxVertexUniformVectors", "(gl_MaxVertexUniformComponents / 4)"),
    ("gl_MaxFragmentUniformVectors", "(gl_MaxFragmentUniformComponents / 4)"),
    ("gl_MaxDrawBuffersARB", "gl_MaxDrawBuffers"),
];

pub fn modernise(shader: &mut Shader) {
    // Everything runs at full precision, as on a desktop's WebGL.
    let mut in_precision_statement = false;
    shader.tokens.retain(|token| {
        let is_dropped = in_precision_statement || ["precision", "highp", "mediump", "lowp"].contains(&&*token.text);
        in_precision_statement = (in_precision_statement || token.is("precision")) && !token.is(";");
        !is_dropped
    });
    let stage = shader.stage;
    shader.replace(|tokens, index| {
        let is_at = |offset: isize, word: &str| {
            tokens.get(index.wrapping_add_signed(offset)).is_some_and(|token| token.is(word))
        };
        let is_array = || tokens[index..].iter().take_while(|token| !token.is(";")).any(|token| token.is("["));
        let text = match &*tokens[index].text {
            "attribute" if stage == Stage::Vertex => "in",
            "varying" if [1, -1].into_iter().any(|side| is_at(side, "in") || is_at(side, "out")) => "",
            "varying" if stage == Stage::Fragment || (stage == Stage::Geometry && is_array()) => "in",
            "varying" => "out",
            "unsigned" if is_at(1, "int") => "",
            "int" if is_at(-1, "unsigned") => "uint",
            name => RENAMED.iter().find(|(old, _)| *old == name)?.1,
        };
        Some(text.to_owned())
    });
    flatten_integers(shader);
}

/// Integers cannot be interpolated. Some drivers see to that without being told.
fn flatten_integers(shader: &mut Shader) {
    let needs_flat = |variable: &&Variable| {
        let qualifiers = &variable.qualifiers;
        let is_varying = (qualifiers.has("in") && shader.stage != Stage::Vertex)
            || (qualifiers.has("out") && shader.stage != Stage::Fragment);
        let is_integer =
            ["int", "uint", "ivec", "uvec"].contains(&variable.type_name.trim_end_matches(['2', '3', '4']));
        is_varying && is_integer && qualifiers.words.len() == 1 && !variable.name.starts_with("gl_")
    };
    let statements: Vec<_> =
        shader.declarations().variables.iter().filter(needs_flat).map(|variable| variable.statement.clone()).collect();
    shader.replace(|tokens, index| {
        let is_direction = tokens[index].is("in") || tokens[index].is("out");
        (is_direction && statements.iter().any(|statement| statement.contains(&index)))
            .then(|| format!("flat {}", tokens[index].text))
    });
}
