//! Geometry stages of EXT_geometry_shader4. Their host said what they take and make, so here that is worked out.

use std::collections::HashMap;

use super::literal_index;
use crate::diagnostic::{Code, Diagnostic};
use crate::glsl::token::{self, Token};
use crate::glsl::{Declarations, Request, Shader, Translation};

const INPUTS: [(&str, usize); 5] =
    [("points", 1), ("lines", 2), ("triangles", 3), ("lines_adjacency", 4), ("triangles_adjacency", 6)];
const OUTPUTS: [&str; 3] = ["points", "line_strip", "triangle_strip"];
const ARRAYS: [&str; 9] = [
    "Position",
    "PointSize",
    "ClipVertex",
    "FrontColor",
    "BackColor",
    "FrontSecondaryColor",
    "BackSecondaryColor",
    "TexCoord",
    "FogFragCoord",
];
/// The macro with which a user says what the stage makes.
const OUTPUT_MACRO: &str = "RENDER_GEOMETRY_OUTPUT";
/// What every driver allows a stage to emit.
const MAX_VERTICES: usize = 256;
const MAX_COMPONENTS: usize = 1024;

pub fn modernise(shader: &mut Shader, request: &Request, translation: &mut Translation) {
    // `gl_PositionIn[i]` becomes `gl_in[i].gl_Position`.
    let mut members = HashMap::new();
    shader.replace(|tokens, index| {
        match tokens[index].text.strip_prefix("gl_").and_then(|name| name.strip_suffix("In")) {
            Some(name) if ARRAYS.contains(&name) => {
                members.extend(
                    tokens
                        .get(index + 1)
                        .filter(|open| open.is("["))
                        .map(|_| (token::closing(tokens, index + 1), format!("].gl_{name}"))),
                );
                Some("gl_in".to_owned())
            }
            _ => members.remove(&index),
        }
    });

    let declared = shader.declarations();
    let own_input = INPUTS.into_iter().find(|(name, _)| declared.default_layout("in").any(|word| word == *name));
    let (input, size) = own_input.unwrap_or_else(|| {
        translation.dependence.primitive = true;
        guess_input(shader, &declared, request.variant.primitive_size.into())
    });
    shader.replace(|tokens, index| tokens[index].is("gl_VerticesIn").then(|| size.to_string()));
    if !declared.default_layout("out").any(|word| word == "max_vertices") {
        shader.prepend(&format!("layout(max_vertices = {}) out;", room(shader, &declared)));
    }
    if !declared.default_layout("out").any(|word| OUTPUTS.contains(&word)) {
        let given = request.defines.iter().rfind(|(name, _)| name == OUTPUT_MACRO).map(|(_, output)| output.as_str());
        let output = given.unwrap_or_else(|| guess_output(&shader.tokens, size));
        let note = Diagnostic::remark(
            Code::ShaderAdapted,
            format!("this geometry stage does not say what it makes, so it is taken to make a `{output}`"),
        );
        let note = note
            .hint(format!("if that is wrong, define `{OUTPUT_MACRO}` as `points`, `line_strip` or `triangle_strip`"));
        translation.notes.extend(shader.sources.root().filter(|_| given.is_none()).map(|root| note.at(root.place(1))));
        shader.prepend(&format!("layout({output}) out;"));
    }
    if own_input.is_none() {
        shader.prepend(&format!("layout({input}) in;"));
    }
}

/// The draw's primitive, unless the shader reads a vertex that this does not have.
fn guess_input(shader: &Shader, declared: &Declarations, drawn: usize) -> (&'static str, usize) {
    let tokens = &shader.tokens;
    let sized = declared.with("in").find_map(|input| input.dimensions.first()?.parse().ok());
    let indices = (0..tokens.len())
        .filter(|&index| tokens[index].is("gl_in"))
        .filter_map(|index| literal_index(tokens, index + 1));
    let least = indices.max().map_or(0, |index| index.saturating_add(1));
    let wanted = sized.unwrap_or(least.max(if drawn == 0 { 3 } else { drawn }));
    INPUTS.into_iter().find(|(_, size)| *size >= wanted).unwrap_or(INPUTS[4])
}

/// Goes by how many vertices it emits in a row, and whether a loop repeats that before the primitive ends.
fn guess_output(tokens: &[Token], input_size: usize) -> &'static str {
    let emits = |tokens: &[Token]| tokens.iter().filter(|token| token.is("EmitVertex")).count();
    let in_a_row = tokens.split(|token| token.is("EndPrimitive")).map(emits).max().unwrap_or(0);
    let repeats = |start: usize| {
        let open = token::closing(tokens, start + 1) + 1;
        let body = tokens.get(open..token::closing(tokens, open)).unwrap_or_default();
        emits(body) > 0 && !body.iter().any(|token| token.is("EndPrimitive"))
    };
    let is_repeated =
        (0..tokens.len()).any(|index| (tokens[index].is("for") || tokens[index].is("while")) && repeats(index));
    match (in_a_row, is_repeated, input_size) {
        (1, _, 1) => "points",
        (2, false, _) | (1, _, 2 | 4) => "line_strip",
        _ => "triangle_strip",
    }
}

/// How many vertices fit, with four components for the position, for each output and for each built-in varying.
fn room(shader: &Shader, declared: &Declarations) -> usize {
    let builtins = ARRAYS.iter().filter(|name| shader.mentions(&format!("gl_{name}"))).count();
    let outputs = builtins + super::used_length(shader, "gl_TexCoord", 8) + declared.with("out").count();
    (MAX_COMPONENTS / (4 * outputs.max(1))).min(MAX_VERTICES)
}
