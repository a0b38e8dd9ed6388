//! Parts of the pipeline that a core driver may lack, done in the shader.

use std::fmt::Write;

use super::names::{self, Quantity};
use super::shader::Shader;
use super::{Stage, Variable, supplied};

/// Makes `gl_DrawID` and its kin uniforms, set for each range of a draw, so that they need no OpenGL 4.6.
pub fn draw_parameters(shader: &mut Shader) {
    shader.extensions.retain(|extension| &*extension.name != "GL_ARB_shader_draw_parameters");
    for (builtin, uniform) in [
        ("gl_DrawID", "render_draw_id"),
        ("gl_BaseVertex", "render_base_vertex"),
        ("gl_BaseInstance", "render_base_instance"),
    ] {
        if shader.rename(builtin, uniform) | shader.rename(&format!("{builtin}ARB"), uniform) {
            shader.prepend(&format!("uniform int {uniform};"));
        }
    }
}

/// Sends what a stage writes to `gl_ClipDistance` nowhere. With none enabled, llvmpipe clips by all that are written.
pub fn without_clipping(shader: &mut Shader) {
    let declared = shader.declarations();
    for index in declared.functions.iter().filter_map(|function| function.body.clone()).flatten() {
        if shader.tokens[index].is("gl_ClipDistance") && !shader.tokens[index - 1].is(".") {
            shader.tokens[index].text = "render_unused_distances".into();
        }
    }
    shader.prepend("float render_unused_distances[8];");
}

/// Makes points `factor` times as large, unless the stage reads the resolution, which has grown by that already.
pub fn scale_points(shader: &mut Shader, factor: u8) {
    let declared = shader.declarations();
    let is_resolution = |uniform: &Variable| {
        let meanings = names::uniform_meanings(&uniform.name);
        meanings.iter().any(|meaning| [Quantity::Resolution, Quantity::Viewport].contains(&meaning.quantity))
    };
    if !shader.uses(&declared, "gl_PointSize")
        || declared.with("uniform").any(|own| is_resolution(own) && shader.uses(&declared, &own.name))
    {
        return;
    }
    let scale = format!("gl_PointSize *= {factor}.0;");
    if shader.stage == Stage::Geometry {
        shader.rename("EmitVertex", "render_emit_point");
        shader.prepend(&format!(
            "void render_emit_point() {{ float size = gl_PointSize; {scale} EmitVertex(); gl_PointSize = size; }}"
        ));
    } else {
        shader.wrap_main("", &scale);
    }
}

/// Gives each `vec3` output an alpha of 1. OpenGL leaves it undefined, and on Mesa it is 0.
pub fn opaque_outputs(fragment: &mut Shader) {
    let declared = fragment.declarations();
    let is_alone =
        |output: &&Variable| declared.variables.iter().filter(|other| other.statement == output.statement).count() == 1;
    let outputs: Vec<&Variable> = declared
        .with("out")
        .filter(|output| &*output.type_name == "vec3" && output.dimensions.is_empty())
        .filter(is_alone)
        .collect();
    let in_function = |index: usize| {
        declared.functions.iter().any(|function| {
            (function.parameters.start..function.body.as_ref().map_or(0, |body| body.end)).contains(&index)
        })
    };
    fragment.replace(|tokens, index| {
        let token = &tokens[index];
        let is_widened = token.is("vec3") && outputs.iter().any(|output| output.statement.contains(&index));
        let is_used =
            outputs.iter().any(|output| output.name == token.text) && in_function(index) && !tokens[index - 1].is(".");
        is_widened.then(|| "vec4".to_owned()).or(is_used.then(|| format!("render_rgb_{}", token.text)))
    });
    for name in outputs.iter().map(|output| &output.name) {
        fragment.prepend(&format!("vec3 render_rgb_{name} = vec3(0.0);"));
        fragment.wrap_main("", &format!("{name} = vec4(render_rgb_{name}, 1.0);"));
    }
}

/// Discards the fragments whose first output fails `condition`, which compares `alpha` with `reference`.
pub fn alpha_test(fragment: &mut Shader, first_output: Option<&str>, condition: &str) {
    let declared = fragment.declarations();
    let named = declared.with("out").find(|output| Some(&*output.name) == first_output);
    let at_zero = declared.with("out").find(|output| output.qualifiers.layout_value("location") == Some("0"));
    let unplaced = declared.with("out").find(|output| output.qualifiers.layout_value("location").is_none());
    let alpha = match named.or(at_zero).or(unplaced) {
        Some(output) if &*output.type_name == "vec4" => {
            format!("{}{}.a", output.name, "[0]".repeat(output.dimensions.len()))
        }
        _ => "1.0".to_owned(),
    };
    let condition = condition.replace("alpha", &alpha).replace("reference", "render_alpha_reference");
    fragment.append("uniform float render_alpha_reference;");
    fragment.wrap_main("", &format!("if (!({condition})) discard;"));
}

/// A geometry stage that widens each line as OpenGL does: along the axis that it runs across the most.
pub fn wide_lines(fragment: &mut Shader, clip_distances: u8) -> Shader {
    let declared = fragment.declarations();
    let mut text = "layout(lines) in; layout(triangle_strip, max_vertices = 4) out;
        uniform vec4 render_viewport; uniform float render_line_width;\n"
        .to_owned();
    let mut copy = "gl_PrimitiveID = gl_PrimitiveIDIn;\n".to_owned();
    for input in declared.with("in").filter(|input| !input.name.starts_with("gl_")) {
        if let Some(members) = &input.block_members {
            let (from, to) = (format!("render_in_{}", input.type_name), format!("render_out_{}", input.type_name));
            text += &(supplied::declaration(input, "in", &from, "[]") + &supplied::declaration(input, "out", &to, ""));
            members.iter().for_each(|member| copy += &format!("{to}.{0} = {from}[end].{0};\n", member.name));
            continue;
        }
        // An input and an output of one stage cannot share a name, so the fragment stage gets a new one.
        let renamed = format!("render_wide_{}", input.name);
        let bodies = declared.functions.iter().filter_map(|function| function.body.clone());
        for index in bodies.chain([input.statement.clone()]).flatten() {
            if fragment.tokens[index].text == input.name && !fragment.tokens[index - 1].is(".") {
                fragment.tokens[index].text = renamed.as_str().into();
            }
        }
        text += &(supplied::declaration(input, "in", &input.name, "[]")
            + &supplied::declaration(input, "out", &renamed, ""));
        let _ = writeln!(copy, "{renamed} = {}[end];", input.name);
    }
    for distance in (0..8).filter(|distance| clip_distances >> distance & 1 == 1) {
        let _ = writeln!(copy, "gl_ClipDistance[{distance}] = gl_in[end].gl_ClipDistance[{distance}];");
    }
    let copy = copy.replace("[end]", "[render_end]");
    let _ = write!(
        text,
        "void render_corner(int render_end, vec2 render_offset) {{
            {copy}
            gl_Position = gl_in[render_end].gl_Position;
            gl_Position.xy += render_offset * gl_Position.w;
            EmitVertex();
        }}
        void main() {{
            vec4 from = gl_in[0].gl_Position, to = gl_in[1].gl_Position;
            vec2 run = abs(to.xy * from.w - from.xy * to.w) * render_viewport.zw;
            vec2 side = (run.x >= run.y ? vec2(0, 1) : vec2(1, 0)) * render_line_width / render_viewport.zw;
            render_corner(0, -side); render_corner(0, side); render_corner(1, -side); render_corner(1, side);
        }}"
    );
    Shader::supplied(Stage::Geometry, &text, fragment)
}
