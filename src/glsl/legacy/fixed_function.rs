//! What OpenGL did in the stage that a legacy program left out. It is written with the legacy built-ins itself.

use std::fmt::Write;

use super::used_length;
use super::varyings::MAX_TEXTURE_COORDS;
use crate::glsl::{Dependence, Shader, Stage, Variant};

const MAX_LIGHTS: u16 = 8;

/// The functions and the statements with which a supplied vertex stage writes the built-in varyings that `later` read.
pub fn vertex(later: &[Shader], variant: &Variant, dependence: &mut Dependence) -> (String, String) {
    let reads = |name: &str| later.iter().any(|shader| shader.mentions(name));
    let (mut functions, mut body) = (String::new(), String::new());
    let units = later.iter().map(|shader| used_length(shader, "gl_TexCoord", MAX_TEXTURE_COORDS)).max().unwrap_or(0);
    for (unit, attribute) in ["uv", "uv2"].into_iter().enumerate().take(units) {
        let _ = writeln!(body, "gl_TexCoord[{unit}] = gl_TextureMatrix[{unit}] * render_in_{attribute};");
    }
    let position = "vec3(render_model_view * render_in_position)";
    if reads("gl_FogFragCoord") {
        let _ = writeln!(body, "gl_FogFragCoord = abs({position}.z);");
    }
    if !reads("gl_Color") && !reads("gl_FrontColor") {
        return (functions, body);
    }
    (dependence.lighting, dependence.features) = (true, true);
    if !variant.is_lit {
        return (functions, body + "gl_FrontColor = render_in_color;");
    }
    let features = &variant.features;
    let count = features.lights.into_iter().fold(0, u16::saturating_add).min(MAX_LIGHTS);
    let _ = writeln!(
        functions,
        "const int render_light_count = {count}; const bool render_has_colors = {};",
        features.vertex_colors
    );
    functions += include_str!("lighting.glsl");
    for (side, sign) in [("Front", ""), ("Back", "-")].into_iter().take(1 + usize::from(features.back_material)) {
        let normal = format!("{sign}normalize(render_normal_matrix * render_in_normal)");
        let _ =
            writeln!(body, "gl_{side}Color = render_lit({position}, {normal}, gl_{side}Material, render_in_color);");
    }
    (functions, body)
}

/// The colour times the material's map, plus the secondary colour, in fog; `None` if `previous` writes none of that.
pub fn fragment(previous: &Shader, variant: &Variant, dependence: &mut Dependence) -> Option<Shader> {
    if !["gl_FrontColor", "gl_FrontSecondaryColor", "gl_TexCoord", "gl_FogFragCoord"]
        .iter()
        .any(|name| previous.mentions(name))
    {
        return None;
    }
    dependence.features = true;
    let mut body = "render_color = gl_Color;".to_owned();
    if variant.features.maps[0] && previous.mentions("gl_TexCoord") {
        body += "render_color *= textureProj(render_diffuse_map, gl_TexCoord[0]);";
    }
    if previous.mentions("gl_FrontSecondaryColor") {
        body += "render_color.rgb = min(render_color.rgb + gl_SecondaryColor.rgb, 1.0);";
    }
    let clarity = match variant.features.fog {
        0 => None,
        1 => Some("(gl_Fog.end - gl_FogFragCoord) * gl_Fog.scale"),
        2 => Some("exp(-gl_Fog.density * gl_FogFragCoord)"),
        _ => Some("exp(-gl_Fog.density * gl_Fog.density * gl_FogFragCoord * gl_FogFragCoord)"),
    };
    body.extend(clarity.map(|clarity| {
        format!("render_color.rgb = mix(gl_Fog.color.rgb, render_color.rgb, clamp({clarity}, 0.0, 1.0));")
    }));
    let text = format!("uniform sampler2D render_diffuse_map; out vec4 render_color; void main() {{ {body} }}");
    Some(Shader::supplied(Stage::Fragment, &text, previous))
}
