//! The texture functions that had their sampler's kind in their names.

use std::collections::HashSet;

use crate::glsl::shader::Shader;
use crate::glsl::token;

/// The longer ones first.
const KINDS: [&str; 9] = ["1DArray", "2DArray", "2DRect", "CubeArray", "1D", "2D", "3D", "Cube", "Buffer"];

/// The overloaded function of today, and whether the old one gave its one number as a `vec4`.
fn modern_name(name: &str) -> Option<(String, bool)> {
    let plain = ["ARB", "EXT", "OES"].iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name);
    let (family, rest) = ["textureSize", "texelFetch", "texture", "shadow"]
        .iter()
        .find_map(|family| Some((*family, plain.strip_prefix(family)?)))?;
    let form = KINDS.iter().find_map(|kind| rest.strip_prefix(kind))?;
    let lookup = form.strip_suffix("Offset").unwrap_or(form);
    let is_known = ["", "Lod", "Grad"].contains(&lookup.strip_prefix("Proj").unwrap_or(lookup));
    let is_shadow = family == "shadow";
    is_known
        .then(|| (format!("{}{form}", if is_shadow { "texture" } else { family }), is_shadow && !name.ends_with("EXT")))
}

pub fn modernise(shader: &mut Shader) {
    let declared = shader.declarations();
    let mut closings = HashSet::new();
    shader.replace(|tokens, index| {
        let name = &tokens[index].text;
        if closings.contains(&index) {
            return Some(")), 1.0)".to_owned());
        }
        if !tokens.get(index + 1)?.is("(")
            || !name.starts_with(['t', 's'])
            || declared.functions.iter().any(|own| own.name == *name)
        {
            return None;
        }
        match modern_name(name).or_else(|| (&**name == "truncate").then(|| ("trunc".to_owned(), false)))? {
            (modern, false) => Some(modern),
            // A depth was a luminance.
            (modern, true) => {
                closings.insert(token::closing(tokens, index + 1));
                Some(format!("vec4(vec3({modern}"))
            }
        }
    });
}
