//! The facts of a draw that its program may have to be compiled for.

use super::Draw;
use crate::glsl::names::Quantity;
use crate::glsl::{Channel, Variant};
use crate::gpu::{Compare, Primitive::*, TextureKind};
use crate::scene::Value;
use crate::scene::mesh::Part;
use crate::scene::uniforms::Facts;

pub fn of(draw: &Draw, part: Option<&Part>, facts: &Facts) -> Variant {
    let (options, cover) = (draw.options, draw.options.covers_target());
    let has_colors = draw.mesh.is_some_and(|mesh| mesh.geometry.given_as(Quantity::Color).is_some());
    let channel = |name: &str| match options.uniform(name) {
        Some(Value::Texture(texture)) if texture.shape().kind == TextureKind::Cube => Some(Channel::Cube),
        Some(Value::Texture(texture)) if texture.shape().kind == TextureKind::D3 => Some(Channel::Volume),
        _ => None,
    };
    Variant {
        cover,
        alpha_test: options.alpha_test.map(|test| alpha_condition(test.test)),
        // OpenGL had a switch. Lights that a script gives turn it on; the default light, unless there are colours to show.
        is_lit: !cover && options.lights.as_ref().map_or(!has_colors, |lights| !lights.is_empty()),
        more_attachments: draw.target.colors.len().saturating_sub(1) as u8,
        primitive_size: match options.primitive.or(part.map(|part| part.primitive)) {
            Some(Points) => 1,
            Some(Lines | LineStrip | LineLoop) => 2,
            Some(LinesAdjacency | LineStripAdjacency) => 4,
            Some(TrianglesAdjacency | TriangleStripAdjacency) => 6,
            _ => 0,
        },
        channels: ["iChannel0", "iChannel1", "iChannel2", "iChannel3"].map(channel),
        features: facts.features(has_colors),
        trial: draw.trial,
        point_scale: Some(draw.target.density as u8).filter(|density| *density > 1),
        ..Variant::default()
    }
}

fn alpha_condition(test: Compare) -> &'static str {
    match test {
        Compare::Never => "false",
        Compare::Less => "alpha < reference",
        Compare::Equal => "alpha == reference",
        Compare::LessEqual => "alpha <= reference",
        Compare::Greater => "alpha > reference",
        Compare::NotEqual => "alpha != reference",
        Compare::GreaterEqual => "alpha >= reference",
        Compare::Always => "true",
    }
}
