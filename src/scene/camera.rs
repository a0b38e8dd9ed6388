//! Cameras, and the matrices that they stand for.

use glam::dcamera::rh::{proj::opengl, view};
use glam::{DMat4, DVec3};

use super::input::Orbit;
use crate::diagnostic::{Diagnostic, warning};

#[derive(Clone, Debug)]
pub struct Camera {
    pub eye: DVec3,
    pub look_at: DVec3,
    pub up: DVec3,
    /// Vertical, in degrees.
    pub fov: f64,
    /// The height of a parallel projection.
    pub height: Option<f64>,
    pub near: f64,
    pub far: f64,
    /// Matrices that stand in for the fields above.
    pub view: Option<DMat4>,
    pub projection: Option<DMat4>,
    pub orbit: bool,
    /// Whether it has drawn to the screen. If so the mouse moves it, in every pass alike.
    pub(super) is_on_screen: bool,
    pub(super) has_drawn: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            eye: DVec3::new(0.0, 0.0, 3.0),
            look_at: DVec3::ZERO,
            up: DVec3::Y,
            fov: 45.0,
            height: None,
            near: 0.1,
            far: 100.0,
            view: None,
            projection: None,
            orbit: true,
            is_on_screen: false,
            has_drawn: false,
        }
    }
}

impl Camera {
    /// The camera as the mouse has moved it.
    pub fn moved_by(&self, orbit: &Orbit) -> Self {
        if !self.orbit || !self.is_on_screen || self.view.is_some() || *orbit == Orbit::default() {
            return self.clone();
        }
        let (eye, look_at) = orbit.apply(self.eye, self.look_at, self.usable_up());
        Self { eye, look_at, height: self.height.map(|height| height * orbit.zoom.exp()), ..self.clone() }
    }

    fn forward(&self) -> DVec3 {
        (self.look_at - self.eye).normalize_or(DVec3::NEG_Z)
    }

    fn has_usable_up(&self) -> bool {
        self.forward().cross(self.up.normalize_or_zero()).length() > 1e-9
    }

    /// `up`, or where that lies along the view, what it tends to as the camera comes over from +z.
    fn usable_up(&self) -> DVec3 {
        match self.forward() {
            _ if self.has_usable_up() => self.up.normalize(),
            forward if forward.y.abs() > 0.5 => DVec3::Z * forward.y.signum(),
            _ => DVec3::Y,
        }
    }

    pub fn view_matrix(&self) -> DMat4 {
        self.view.unwrap_or_else(|| view::look_to_mat4(self.eye, self.forward(), self.usable_up()))
    }

    pub fn projection_matrix(&self, aspect: f64) -> DMat4 {
        match (self.projection, self.height.map(|height| height / 2.0)) {
            (Some(projection), _) => projection,
            (None, Some(half)) => opengl::orthographic(-half * aspect, half * aspect, -half, half, self.near, self.far),
            (None, None) => opengl::perspective(self.fov.to_radians(), aspect, self.near, self.far),
        }
    }

    /// `near` and `far`, also of a camera that was given its projection.
    pub fn depth_limits(&self) -> [f64; 2] {
        let of_matrix =
            |projection: DMat4| [-1.0, 1.0].map(|depth| -projection.inverse().project_point3(DVec3::Z * depth).z);
        self.projection.map_or([self.near, self.far], of_matrix)
    }

    /// What is wrong with the camera. It is no error, since a moving camera may pass through such a state.
    pub fn fault(&self) -> Option<Diagnostic> {
        let (near, far) = (self.near, self.far);
        let is_singular =
            |&(name, matrix): &(&'static str, Option<DMat4>)| (!matrix?.determinant().is_normal()).then_some(name);
        if self.view.is_none() && self.eye == self.look_at {
            Some(
                warning!(BadCamera, "the camera's `eye` is on the point that it looks at")
                    .hint("move `eye` or `look_at`"),
            )
        } else if self.view.is_none() && !self.has_usable_up() {
            Some(
                warning!(BadCamera, "the camera's `up` lies along its view")
                    .hint("to look straight down, use `up = {0, 0, -1}`"),
            )
        } else if self.projection.is_none() && self.height.is_none() && near <= 0.0 {
            Some(warning!(BadCamera, "the camera's `near` is {near}, but a perspective needs it above 0"))
        } else if self.projection.is_none() && far <= near {
            Some(warning!(BadCamera, "the camera's `far` ({far}) is not beyond its `near` ({near})"))
        } else {
            let name = [("view", self.view), ("projection", self.projection)].iter().find_map(is_singular)?;
            Some(
                warning!(BadCamera, "the camera's `{name}` matrix has no inverse, so it flattens the scene")
                    .about(name),
            )
        }
    }
}
