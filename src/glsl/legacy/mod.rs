//! The built-ins that core GLSL lost, as ordinary variables. Each keeps its name behind [`ESCAPE`], so that messages and
//! `uniforms` know it by that name.

pub mod fixed_function;
mod geometry;
mod outputs;
mod varyings;

use super::shader::{ESCAPE, Shader, offered_names};
use super::token::{Kind, Token};
use super::{Request, Stage, Translation};

const STATE: &str = include_str!("state.glsl");

const ATTRIBUTES: &str = "
    in vec4 gl_Vertex;
    in vec3 gl_Normal;
    in vec4 gl_Color;
    in vec4 gl_SecondaryColor;
    in float gl_FogCoord;
    in vec4 gl_MultiTexCoord0;
    in vec4 gl_MultiTexCoord1;
    in vec4 gl_MultiTexCoord2;
    in vec4 gl_MultiTexCoord3;
    in vec4 gl_MultiTexCoord4;
    in vec4 gl_MultiTexCoord5;
    in vec4 gl_MultiTexCoord6;
    in vec4 gl_MultiTexCoord7;
    vec4 ftransform() { return gl_ModelViewProjectionMatrix * gl_Vertex; }";

pub use geometry::modernise as modernise_geometry;

/// Takes a whole pipeline, since its stages must agree on the varyings.
pub fn to_core(request: &Request, translation: &mut Translation) {
    varyings::connect(&mut translation.shaders, request.variant, &mut translation.dependence);
    for shader in &mut translation.shaders {
        match shader.stage {
            Stage::Vertex => supply_escaped(shader, ATTRIBUTES),
            Stage::Fragment => outputs::declare(shader, request.variant, &mut translation.dependence),
            _ => {}
        }
        supply_escaped(shader, STATE);
    }
}

fn supply_escaped(shader: &mut Shader, offers: &str) {
    if shader.tokens.iter().any(|token| token.text.starts_with("gl_") || token.is("ftransform"))
        && shader.supply(offers)
    {
        escape(shader, &offered_names(offers).filter(|name| !name.starts_with("render_")).collect::<Vec<_>>());
    }
}

fn escape(shader: &mut Shader, names: &[impl AsRef<str>]) {
    for token in shader.tokens.iter_mut().filter(|token| names.iter().any(|name| token.is(name.as_ref()))) {
        token.text = format!("{ESCAPE}{}", token.text).into();
    }
}

/// The number in the square brackets that open at `index`, if that is all they hold.
fn literal_index(tokens: &[Token], index: usize) -> Option<usize> {
    match tokens.get(index..index + 3)? {
        [open, number, close] if open.is("[") && number.kind == Kind::Number && close.is("]") => {
            number.text.parse().ok()
        }
        _ => None,
    }
}

/// How many elements a built-in array of no size needs: `most`, unless every index is a plain number.
pub(super) fn used_length(shader: &Shader, name: &str, most: usize) -> usize {
    let uses = (0..shader.tokens.len()).filter(|&index| shader.tokens[index].is(name));
    uses.map(|index| literal_index(&shader.tokens, index + 1).map_or(most, |index| index.saturating_add(1).min(most)))
        .max()
        .unwrap_or(0)
}
