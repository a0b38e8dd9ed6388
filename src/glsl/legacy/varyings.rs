//! The built-in varyings, as one interface block that every stage declares alike; and clip planes.

use std::fmt::Write;

use super::{escape, used_length};
use crate::glsl::dialect::Family;
use crate::glsl::{Dependence, Shader, Stage, Variant, token};

pub const MAX_TEXTURE_COORDS: usize = 8;

/// What a fragment stage calls each colour, and the front and the back one that it is picked from.
const COLORS: [[&str; 3]; 2] = [
    ["gl_Color", "gl_FrontColor", "gl_BackColor"],
    ["gl_SecondaryColor", "gl_FrontSecondaryColor", "gl_BackSecondaryColor"],
];

/// Each with its type, and what it holds if no stage writes it.
const MEMBERS: [(&str, &str, &str); 7] = [
    ("gl_FrontColor", "vec4", "vec4(1.0)"),
    ("gl_BackColor", "vec4", "vec4(1.0)"),
    ("gl_FrontSecondaryColor", "vec4", "vec4(0.0)"),
    ("gl_BackSecondaryColor", "vec4", "vec4(0.0)"),
    ("gl_FogFragCoord", "float", "0.0"),
    ("gl_ClipVertex", "vec4", "vec4(0.0)"),
    ("gl_TexCoord", "vec4", "vec4(0.0, 0.0, 0.0, 1.0)"),
];

fn is_member(name: &str) -> bool {
    MEMBERS.iter().any(|(member, ..)| *member == name)
}

/// Takes out the statements that declare a built-in varying again, and gives the interpolation that they ask of colours.
fn remove_redeclarations(shader: &mut Shader) -> Option<&'static str> {
    let mut again = shader.declarations().variables;
    again.retain(|variable| {
        is_member(&variable.name)
            || (shader.stage == Stage::Fragment && COLORS.iter().any(|names| names[0] == &*variable.name))
    });
    shader.replace(|_, index| again.iter().any(|variable| variable.statement.contains(&index)).then(String::new));
    let asks =
        |word: &&str| again.iter().any(|variable| variable.name.ends_with("Color") && variable.qualifiers.has(word));
    ["flat", "noperspective"].into_iter().find(asks)
}

pub fn connect(shaders: &mut [Shader], variant: &Variant, dependence: &mut Dependence) {
    let [earlier @ .., last, fragment] = shaders else { return };
    let interpolation =
        earlier.iter_mut().chain([&mut *last, &mut *fragment]).filter_map(remove_redeclarations).last().unwrap_or("");
    // OpenGL has a switch for two-sided colour. A shader that writes a back colour means it to be on.
    for [name, front, back] in COLORS {
        let picked =
            if last.mentions(back) { format!("(gl_FrontFacing ? {front} : {back})") } else { front.to_owned() };
        fragment.replace(|tokens, index| tokens[index].is(name).then(|| picked.clone()));
    }
    let clipping = clipping(last, variant, dependence);

    let coordinates =
        shaders.iter().map(|shader| used_length(shader, "gl_TexCoord", MAX_TEXTURE_COORDS)).max().unwrap_or(0);
    let (mut members, mut defaults, mut clamps) = (String::new(), String::new(), String::new());
    for (name, type_name, default) in
        MEMBERS.into_iter().filter(|(name, ..)| shaders.iter().any(|shader| shader.mentions(name)))
    {
        if name == "gl_TexCoord" {
            let _ = write!(members, "{type_name} {name}[{coordinates}];");
            (0..coordinates).for_each(|index| defaults += &format!("{name}[{index}] = {default};"));
            continue;
        }
        let is_color = name.ends_with("Color");
        let _ = write!(members, "{} {type_name} {name};", if is_color { interpolation } else { "" });
        let _ = write!(defaults, "{name} = {default};");
        clamps.extend(is_color.then(|| format!("{name} = clamp({name}, 0.0, 1.0);")));
    }

    let last = shaders.len() - 2;
    finish_vertices(&mut shaders[last], &(clamps + &clipping));
    for shader in shaders.iter_mut().filter(|_| !members.is_empty()) {
        if shader.stage == Stage::Vertex {
            shader.wrap_main(&defaults, "");
        }
        declare(shader, &members);
    }
}

/// The statements that clip a vertex by the draw's planes.
fn clipping(last: &Shader, variant: &Variant, dependence: &mut Dependence) -> String {
    let writes_vertex = last.mentions("gl_ClipVertex");
    if last.mentions("gl_ClipDistance") || !(writes_vertex || last.dialect.family == Family::Legacy) {
        return String::new();
    }
    dependence.clip_planes = true;
    let vertex = if writes_vertex { "gl_ClipVertex" } else { "gl_ProjectionMatrixInverse * gl_Position" };
    (0..variant.features.clip_planes)
        .map(|plane| format!("gl_ClipDistance[{plane}] = dot(gl_ClipPlane[{plane}], {vertex});"))
        .collect()
}

/// Runs `statements` on each vertex that leaves the stage. They stand in a function before the shader's own text,
/// which may have hidden a name such as `clamp`.
fn finish_vertices(shader: &mut Shader, statements: &str) {
    if statements.is_empty() {
        return;
    }
    if shader.stage == Stage::Geometry {
        shader.rename("EmitVertex", "render_finish_vertex");
        shader.prepend(&format!("void render_finish_vertex() {{ {statements} EmitVertex(); }}"));
    } else {
        shader.wrap_main("", "render_finish_vertex();");
        shader.prepend(&format!("void render_finish_vertex() {{ {statements} }}"));
    }
}

fn declare(shader: &mut Shader, members: &str) {
    // `gl_in[i].gl_FrontColor` is in our block, where `gl_in[i].gl_Position` stays.
    shader.replace(|tokens, index| {
        let side = tokens[index].text.strip_prefix("gl_").filter(|side| ["in", "out"].contains(side))?;
        is_member(&tokens.get(token::closing(tokens, index + 1) + 2)?.text).then(|| format!("render_fixed_{side}"))
    });
    let block = |direction: &str, instance: &str| format!("{direction} render_Fixed {{ {members} }} {instance};");
    shader.prepend(&match shader.stage {
        Stage::Vertex => block("out", ""),
        Stage::Fragment => block("in", ""),
        Stage::TessControl => block("in", "render_fixed_in[]") + &block("out", "render_fixed_out[]"),
        _ => block("in", "render_fixed_in[]") + &block("out", ""),
    });
    escape(shader, &MEMBERS.map(|(name, ..)| name));
}
