//! Materials and fog.

use std::rc::Rc;

use glam::{DVec3, DVec4};

use super::Texture;
use crate::words::words;

/// What is left out comes from the material underneath, and in the end from the defaults.
#[derive(Clone, Default)]
pub struct Material {
    pub name: Option<Rc<str>>,
    pub ambient: Option<DVec3>,
    /// Its alpha is multiplied by the opacity.
    pub diffuse: Option<DVec4>,
    pub specular: Option<DVec3>,
    pub emission: Option<DVec3>,
    pub shininess: Option<f64>,
    pub opacity: Option<f64>,
    /// Diffuse, specular and normal.
    pub maps: [Option<Rc<Texture>>; 3],
}

impl Material {
    pub const MAP_NAMES: [&str; 3] = ["diffuse_map", "specular_map", "normal_map"];

    pub fn over(&self, under: &Self) -> Self {
        Self {
            name: None,
            ambient: self.ambient.or(under.ambient),
            diffuse: self.diffuse.or(under.diffuse),
            specular: self.specular.or(under.specular),
            emission: self.emission.or(under.emission),
            shininess: self.shininess.or(under.shininess),
            opacity: self.opacity.or(under.opacity),
            maps: [0, 1, 2].map(|map| self.maps[map].clone().or_else(|| under.maps[map].clone())),
        }
    }

    pub fn diffuse(&self) -> DVec3 {
        let default = DVec3::splat(if self.maps[0].is_some() { 1.0 } else { 0.8 });
        self.diffuse.map_or(default, DVec4::truncate)
    }

    pub fn ambient(&self) -> DVec3 {
        self.ambient.unwrap_or_else(|| self.diffuse())
    }

    pub fn specular(&self) -> DVec3 {
        self.specular.unwrap_or(DVec3::splat(0.25))
    }

    pub fn shininess(&self) -> f64 {
        self.shininess.unwrap_or(32.0)
    }

    pub fn opacity(&self) -> f64 {
        self.opacity.unwrap_or(1.0) * self.diffuse.map_or(1.0, |diffuse| diffuse.w)
    }
}

words! {
    /// The numbers are those of `RENDER_FOG`.
    FogMode { Linear "linear" = 1, Exponential "exp" = 2, SquaredExponential "exp2" = 3 }
}

#[derive(Clone, Copy, Debug)]
pub struct Fog {
    pub mode: FogMode,
    /// `None` for the scene's background.
    pub color: Option<DVec4>,
    pub density: f64,
    pub start: f64,
    pub end: f64,
}

/// As in OpenGL.
impl Default for Fog {
    fn default() -> Self {
        Self { mode: FogMode::Exponential, color: None, density: 1.0, start: 0.0, end: 1.0 }
    }
}
