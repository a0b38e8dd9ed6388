//! The values that OpenGL's fixed-function state would have had for a draw.

use glam::{DMat3, DVec3, DVec4};

use super::Facts;
use crate::glsl::names::{LightKind, Meaning, Quantity::*};

impl Facts<'_> {
    pub(super) fn fixed_state(&self, meaning: Meaning) -> DVec4 {
        let (light, material, one) =
            (self.lights.get(meaning.index), &self.materials[usize::from(meaning.back_material)], DVec4::splat);
        let in_view = |direction: DVec3| self.view.transform_vector3(direction).normalize_or(DVec3::Z);
        let position = match light {
            None => DVec4::Z,
            Some(light) if light.kind == LightKind::Directional => in_view(-light.direction()).extend(0.0),
            Some(light) => self.view * light.position().extend(1.0),
        };
        let spot = light.filter(|light| light.kind == LightKind::Spot);
        let product = |color: fn(&crate::scene::Light) -> DVec3, own: DVec3, alpha| {
            (light.map(color).unwrap_or_default() * own).extend(alpha)
        };
        let fog = self.options.fog.unwrap_or_default();
        match meaning.quantity {
            FixedPosition => position,
            HalfVector => (position.truncate().normalize_or_zero() + DVec3::Z).normalize_or_zero().extend(1.0),
            SpotDirection => spot.map_or(DVec3::NEG_Z, |spot| in_view(spot.direction())).extend(0.0),
            SpotCutoff => one(spot.map_or(180.0, |spot| spot.cone().1)),
            SpotCosCutoff => one(spot.map_or(-1.0, |spot| spot.cone().1.to_radians().cos())),
            AmbientProduct => product(|light| light.ambient, material.ambient(), material.opacity()),
            DiffuseProduct => product(|light| light.color, material.diffuse(), material.opacity()),
            SpecularProduct => product(|light| light.specular(), material.specular(), 1.0),
            SceneColor => (material.emission.unwrap_or_default() + material.ambient() * self.options.ambient)
                .extend(material.opacity()),
            FogScale => one(if fog.end == fog.start { 1.0 } else { 1.0 / (fog.end - fog.start) }),
            NormalScale => one(DMat3::from_mat4(self.view * self.model).inverse().row(2).length_recip()),
            _ => one(self.options.point_size.into()),
        }
    }
}
