//! Which types of uniform can hold which meanings.

use super::layout::Kind;
use crate::glsl::names::Quantity::{self, *};
use crate::gpu::{Base, Numeric, Opaque, TextureKind};

pub fn is_of_a_light(quantity: Quantity) -> bool {
    (LightPosition..=LightExponent).contains(&quantity)
}

/// Whether only a built-in of legacy GLSL has this meaning.
pub fn is_fixed_state(quantity: Quantity) -> bool {
    (FixedPosition..=PointSize).contains(&quantity)
}

/// Whether an array can hold one for each light, plane or texture.
pub fn comes_in_lists(quantity: Quantity) -> bool {
    is_of_a_light(quantity) || matches!(quantity, ClipPlanes | TextureMatrix | ChannelTime)
}

/// The kind of texture that a sampler of plain colours takes.
pub fn plain_sampler(kind: &Kind) -> Option<TextureKind> {
    match kind {
        Kind::Sampler(Opaque { kind, base: Base::Float, multisampled: false, shadow: false }) => Some(*kind),
        _ => None,
    }
}

/// Whether a uniform of this type can hold `quantity`.
pub fn fits(quantity: Quantity, kind: &Kind) -> bool {
    let texture_kind = match quantity {
        DiffuseMap | SpecularMap | NormalMap | Texture | Noise2 => Some(TextureKind::D2),
        Noise3 | NoiseOctaves => Some(TextureKind::D3),
        _ => None,
    };
    let (None, &Kind::Number(Numeric { base, columns, rows }, _)) = (texture_kind, kind) else {
        return texture_kind.is_some() && texture_kind == plain_sampler(kind);
    };
    let is_real = matches!(base, Base::Float | Base::Double);
    match quantity {
        _ if quantity.is_attribute() || base == Base::Bool => false,
        _ if is_fixed_state(quantity) => true,
        One => is_real && columns == rows,
        _ if quantity.is_matrix() || columns > 1 => quantity.is_matrix() && columns == rows && rows >= 3,
        Frame | LightCount | DrawId | BaseVertex | BaseInstance => rows == 1,
        Resolution => (2..=3).contains(&rows),
        Viewport => rows == 4,
        Mouse => rows == 2 || rows == 4,
        ClipPlanes | Date => is_real && rows == 4,
        Eye | CameraTarget | Ambient | LightPosition | ToLight | LightDirection | LightColor | LightAmbient
        | LightSpecular | LightAttenuation | FogColor => is_real && rows >= 3,
        // Some courses have one coefficient where others have a colour.
        MaterialAmbient | AmbientCoefficient | Diffuse | Specular | Emission => is_real && rows != 2,
        _ => is_real && rows == 1,
    }
}

/// Advice for a name that has more than one usual meaning.
pub fn binding_hint(name: &str, kind: &Kind) -> Option<String> {
    if name.to_lowercase().contains("light") && fits(ToLight, kind) {
        return Some(format!(
            "a script can feed it from the first light: `bind = {{ {name} = \"to_light\" }}`, or `\"to_light_view\"` in view space"
        ));
    }
    fits(Model, kind)
        .then(|| format!("a script can say what it means: `bind = {{ {name} = \"model_view_projection\" }}`"))
}
