//! Lights, in world space.

use glam::DVec3;

use crate::glsl::names::LightKind;

#[derive(Clone, Copy, Debug)]
pub struct Light {
    pub kind: LightKind,
    pub position: Option<DVec3>,
    /// The way that the light travels.
    pub direction: Option<DVec3>,
    pub color: DVec3,
    pub ambient: DVec3,
    pub specular: Option<DVec3>,
    /// Constant, linear and quadratic.
    pub attenuation: DVec3,
    /// Half angles, in degrees.
    pub inner: Option<f64>,
    pub outer: Option<f64>,
    pub exponent: f64,
}

impl Default for Light {
    fn default() -> Self {
        Self {
            kind: LightKind::Directional,
            position: None,
            direction: None,
            color: DVec3::ONE,
            ambient: DVec3::ZERO,
            specular: None,
            attenuation: DVec3::X,
            inner: None,
            outer: None,
            exponent: 0.0,
        }
    }
}

impl Light {
    /// For a shader with room for more lights than there are: it adds nothing, and divides by nothing that is zero.
    pub fn dark() -> Self {
        Self { color: DVec3::ZERO, position: Some(DVec3::Z * 1e4), ..Self::default() }
    }

    /// A directional light that has no position stands far away, for the shaders that know only positions.
    pub fn position(&self) -> DVec3 {
        match self.position {
            None if self.kind == LightKind::Directional => -self.direction() * 1e4,
            position => position.unwrap_or_default(),
        }
    }

    /// Of unit length. Without one of its own, the light shines at the origin.
    pub fn direction(&self) -> DVec3 {
        self.direction.or(self.position.map(|position| -position)).unwrap_or_default().normalize_or(DVec3::NEG_Z)
    }

    pub fn specular(&self) -> DVec3 {
        self.specular.unwrap_or(self.color)
    }

    /// The inner and the outer half angle.
    pub fn cone(&self) -> (f64, f64) {
        let outer = self.outer.unwrap_or(self.inner.map_or(30.0, |inner| (inner + 10.0).min(180.0)));
        (self.inner.unwrap_or(outer * 2.0 / 3.0), outer)
    }

    /// The cosines of the cone, never equal, since shaders divide by their difference. They let all light through
    /// for a light that is no spot.
    pub fn cone_cosines(&self) -> (f64, f64) {
        if self.kind != LightKind::Spot {
            return (-1.0, -2.0);
        }
        let (inner, outer) = self.cone();
        let outer = outer.to_radians().cos();
        (inner.to_radians().cos().max(outer + 1e-6), outer)
    }
}
