//! `render.camera`.

use std::cell::RefCell;
use std::rc::Rc;

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::object::{Method, Object, no_field};
use crate::diagnostic::{Diagnostic, Result};
use crate::scene::{Camera, Vector};

type Shared = Rc<RefCell<Camera>>;

pub fn create(call: &Call) -> Result<Value> {
    call.wrap(from_table(&call.arg(0, "render.camera"))?)
}

/// A camera, or the table that would make one.
pub fn read(camera: &Arg) -> Result<Shared> {
    if camera.value.is_table() { from_table(camera) } else { camera.object() }
}

fn from_table(table: &Arg) -> Result<Shared> {
    let (mut fields, mut camera) = (table.options()?, Camera::default());
    for name in Shared::FIELDS {
        fields.read(name, |value| set(&mut camera, value))?;
    }
    let hint = |failure: Diagnostic| match failure.subjects.first().map(String::as_str) {
        Some("position") => failure.hint("did you mean `eye`?"),
        Some("target" | "center") => failure.hint("did you mean `look_at`?"),
        _ => failure,
    };
    fields.finish().map_err(hint).map(|()| Rc::new(RefCell::new(camera)))
}

fn set(camera: &mut Camera, value: &Arg) -> Result<()> {
    let is_set = !value.value.is_nil() && !value.is_false();
    match value.name {
        "eye" => camera.eye = value.vec3()?,
        "look_at" => camera.look_at = value.vec3()?,
        "up" => camera.up = value.vec3()?,
        "fov" => {
            (camera.fov, camera.height) =
                (value.number_where("degrees above 0 and below 180", |fov| fov > 0.0 && fov < 180.0)?, None)
        }
        "height" => camera.height = is_set.then(|| value.positive()).transpose()?,
        "near" => camera.near = value.number()?,
        "far" => camera.far = value.number()?,
        "view" => camera.view = is_set.then(|| value.mat4()).transpose()?,
        "projection" => camera.projection = is_set.then(|| value.mat4()).transpose()?,
        "orbit" => camera.orbit = value.boolean()?,
        other => return Err(no_field::<Shared>(other)),
    }
    Ok(())
}

/// As a draw would see it, so that what a script works out agrees with the picture while the mouse orbits.
fn moved(camera: &Shared, call: &Call) -> Camera {
    camera.borrow().moved_by(&call.scene.input.borrow().orbit)
}

fn screen_aspect(call: &Call) -> f64 {
    let [width, height] = call.scene.screen().size().map(f64::from);
    width / height
}

impl Object for Shared {
    const NAME: &'static str = "camera";
    const FIELDS: &'static [&'static str] =
        &["eye", "look_at", "up", "fov", "height", "near", "far", "view", "projection", "orbit"];
    const METHODS: &'static [Method<Self>] = &[("view_projection", |camera, call| {
        let aspect = call.arg(1, "aspect").optional(Arg::positive)?.unwrap_or_else(|| screen_aspect(call));
        let camera = moved(camera, call);
        call.wrap(camera.projection_matrix(aspect) * camera.view_matrix())
    })];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        let camera = self.borrow().clone();
        Ok(Some(match name {
            "eye" => {
                call.wrap(Vector::from(camera.view.map_or(camera.eye, |view| view.inverse().w_axis.truncate())))?
            }
            "look_at" => call.wrap(Vector::from(camera.look_at))?,
            "up" => call.wrap(Vector::from(camera.up))?,
            "fov" => Value::Number(camera.fov),
            "height" => call.give(camera.height)?,
            "near" => Value::Number(camera.depth_limits()[0]),
            "far" => Value::Number(camera.depth_limits()[1]),
            "view" => call.wrap(moved(self, call).view_matrix())?,
            "projection" => call.wrap(moved(self, call).projection_matrix(screen_aspect(call)))?,
            "orbit" => Value::Boolean(camera.orbit),
            _ => return Ok(None),
        }))
    }

    fn assign(&self, _: &Call, value: &Arg) -> Result<()> {
        let mut camera = self.borrow().clone();
        set(&mut camera, value).map(|()| *self.borrow_mut() = camera)
    }

    fn equals(&self, other: &Self) -> bool {
        Rc::ptr_eq(self, other)
    }

    fn show(&self) -> String {
        format!("camera at {}", Vector::from(self.borrow().eye).show())
    }
}
