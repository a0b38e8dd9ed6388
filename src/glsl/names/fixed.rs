//! What feeds the built-in uniforms of legacy GLSL, which `legacy/state.glsl` declares.

use super::Quantity::{self, *};
use super::{Meaning, Space};

fn member_of(owner: &str, member: &str) -> Option<Quantity> {
    Some(match (owner, member) {
        ("Material", "emission") => Emission,
        ("Material", "ambient") => MaterialAmbient,
        ("Material", "diffuse") => Diffuse,
        ("Material", "specular") => Specular,
        ("Material", "shininess") => Shininess,
        ("LightSource", "ambient") => LightAmbient,
        ("LightSource", "diffuse") => LightColor,
        ("LightSource", "specular") => LightSpecular,
        ("LightSource", "position") => FixedPosition,
        ("LightSource", "halfVector") => HalfVector,
        ("LightSource", "spotDirection") => SpotDirection,
        ("LightSource", "spotExponent") => LightExponent,
        ("LightSource", "spotCutoff") => SpotCutoff,
        ("LightSource", "spotCosCutoff") => SpotCosCutoff,
        ("LightSource", "constantAttenuation") => LightConstant,
        ("LightSource", "linearAttenuation") => LightLinear,
        ("LightSource", "quadraticAttenuation") => LightQuadratic,
        ("LightModel", "ambient") => Ambient,
        ("LightModelProduct", "sceneColor") => SceneColor,
        ("LightProduct", "ambient") => AmbientProduct,
        ("LightProduct", "diffuse") => DiffuseProduct,
        ("LightProduct", "specular") => SpecularProduct,
        ("Fog", "color") => FogColor,
        ("Fog", "density") => FogDensity,
        ("Fog", "start") => FogStart,
        ("Fog", "end") => FogEnd,
        ("Fog", "scale") => FogScale,
        ("Point", "size") => PointSize,
        _ => return None,
    })
}

/// `path` is what follows `gl_`.
pub fn meaning(path: &str) -> Option<Meaning> {
    if let Some((owner, member)) = path.split_once('.') {
        let (owner, index) = owner.split_once('[').unwrap_or((owner, "0]"));
        let quantity = member_of(owner.trim_start_matches("Front").trim_start_matches("Back"), member)?;
        return Some(Meaning {
            index: index.trim_end_matches(']').parse().ok()?,
            back_material: owner.starts_with("Back"),
            ..quantity.into()
        });
    }
    let quantity = match path.trim_end_matches("Transpose").trim_end_matches("Inverse") {
        "ModelViewMatrix" => ModelView,
        "ProjectionMatrix" => Projection,
        "ModelViewProjectionMatrix" => ModelViewProjection,
        "TextureMatrix" => TextureMatrix,
        "NormalMatrix" => NormalMatrix,
        "NormalScale" => NormalScale,
        "ClipPlane" => ClipPlanes,
        _ => return None,
    };
    Some(Meaning {
        inverse: path.contains("Inverse"),
        transpose: path.ends_with("Transpose"),
        space: Some(Space::View),
        ..quantity.into()
    })
}
