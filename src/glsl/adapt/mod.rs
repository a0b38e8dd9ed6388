//! Rewrites one stage into core GLSL. Each step acts on what a shader uses, whatever its `#version` says, since the
//! drivers that people wrote against were as lenient.

mod entry;
mod escape;
mod noise;
mod qualifiers;
mod shadertoy;
mod textures;
mod undeclared;
mod zeroes;

use super::dialect::Family;
use super::{Request, Shader, Translation};
use crate::diagnostic::Result;

pub fn to_core(shader: &mut Shader, request: &Request, translation: &mut Translation) -> Result<()> {
    escape::taken_names(shader);
    qualifiers::modernise(shader);
    textures::modernise(shader);
    noise::supply(shader);
    if matches!(shader.dialect.family, Family::Es | Family::Shadertoy) {
        zeroes::initialise(shader);
    }
    shadertoy::supply(shader, request, translation);
    undeclared::supply(shader);
    entry::ensure_main(shader, translation)
}
