//! `noise1` to `noise4`, for which drivers give 0.

use crate::glsl::shader::{ESCAPE, Shader};
use crate::glsl::token;

const LIBRARY: &str = include_str!("../../../shaders/render/noise.glsl");
const TYPES: [&str; 4] = ["float", "vec2", "vec3", "vec4"];

pub fn supply(shader: &mut Shader) {
    let is_noise = |name: &str| matches!(name.strip_prefix("noise"), Some("1" | "2" | "3" | "4"));
    shader.replace(|tokens, index| {
        (is_noise(&tokens[index].text) && tokens.get(index + 1)?.is("("))
            .then(|| format!("{ESCAPE}{}", tokens[index].text))
    });
    let (declared, mut overloads) = (shader.declarations(), String::new());
    for (count, result) in (1..).zip(TYPES) {
        let name = format!("{ESCAPE}noise{count}");
        // A shader with its own function of this name keeps it, and gets ours only for the other types.
        let own: Vec<_> = declared.functions.iter().filter(|function| *function.name == name).collect();
        let is_own = |argument: &&str| {
            own.iter().any(|function| shader.tokens[function.parameters.clone()].iter().any(|token| token.is(argument)))
        };
        let is_variable = declared.variables.iter().any(|variable| *variable.name == name);
        for argument in TYPES.iter().filter(|argument| shader.mentions(&name) && !is_variable && !is_own(argument)) {
            let channels: Vec<String> = (0..count).map(|seed| format!("gradientNoise(p, {seed})")).collect();
            overloads += &format!("{result} {name}({argument} p) {{ return {result}({}); }}\n", channels.join(", "));
        }
    }
    if overloads.is_empty() {
        return;
    }
    // Under names of our own, so that the shader can include the library as well.
    let mut added = token::generated(&(LIBRARY.replace("#pragma once", "") + &overloads));
    let functions = crate::glsl::Declarations::scan(&added).functions;
    for token in added
        .iter_mut()
        .filter(|token| !token.text.starts_with(ESCAPE) && functions.iter().any(|function| function.name == token.text))
    {
        token.text = format!("render_{}", token.text).into();
    }
    shader.tokens.splice(0..0, added);
}
