//! What Shadertoy puts around a shader.

use crate::glsl::dialect::Family;
use crate::glsl::{Channel, Request, Shader, Stage, Translation};

const UNIFORMS: &str = "
    uniform vec3 iResolution;
    uniform float iTime;
    uniform float iGlobalTime;
    uniform float iTimeDelta;
    uniform float iFrameRate;
    uniform int iFrame;
    uniform vec4 iMouse;
    uniform vec4 iDate;
    uniform float iSampleRate = 44100.0;
    uniform float iChannelTime[4];
    uniform vec3 iChannelResolution[4];";

/// The site shows no alpha, but keeps it in its buffers.
const MAIN: &str = "
    uniform vec4 render_viewport;
    uniform float render_on_screen;
    out vec4 render_color;
    void main() {
        vec4 render_result = vec4(0.0);
        mainImage(render_result, gl_FragCoord.xy - render_viewport.xy);
        render_color = vec4(render_result.rgb, render_on_screen > 0.0 ? 1.0 : render_result.a);
    }";

pub fn supply(shader: &mut Shader, request: &Request, translation: &mut Translation) {
    let is_shadertoy = shader.dialect.family == Family::Shadertoy;
    // Editors that follow the site declare these for a shader with its own `main` too.
    if shader.stage != Stage::Fragment || (shader.dialect.has_version && !is_shadertoy && !shader.mentions("mainImage"))
    {
        return;
    }
    shader.supply(UNIFORMS);
    for (index, given) in request.variant.channels.into_iter().enumerate() {
        let kind = match given.or((request.guesses.cube_channels >> index & 1 == 1).then_some(Channel::Cube)) {
            Some(Channel::Cube) => "samplerCube",
            Some(Channel::Volume) => "sampler3D",
            None => "sampler2D",
        };
        if shader.supply(&format!("uniform {kind} iChannel{index};")) {
            translation.open_channels |= 1 << index;
            translation.dependence.channels = true;
        }
    }
    if is_shadertoy {
        shader.append(MAIN);
    }
}
