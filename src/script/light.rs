//! `render.light`.

use std::cell::RefCell;
use std::rc::Rc;

use glam::DVec3;
use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::object::{Object, no_field};
use crate::diagnostic::{Result, error};
use crate::glsl::names::LightKind;
use crate::scene::{Light, Vector};
use crate::words::Word;

type Shared = Rc<RefCell<Light>>;

pub fn create(call: &Call) -> Result<Value> {
    call.wrap(from_table(&call.arg(0, "render.light"))?)
}

/// A light, or the table that would make one.
pub fn read(light: &Arg) -> Result<Shared> {
    if light.value.is_table() { from_table(light) } else { light.object() }
}

fn from_table(table: &Arg) -> Result<Shared> {
    let (mut fields, mut light) = (table.options()?, Light::default());
    let mut has_kind = false;
    for &name in Shared::FIELDS {
        has_kind |= fields.read(name, |value| set(&mut light, value))?.is_some() && name == "kind";
    }
    fields.finish()?;
    if !has_kind && light.position.is_some() {
        let has_cone = light.direction.is_some() || light.inner.or(light.outer).is_some();
        light.kind = if has_cone { LightKind::Spot } else { LightKind::Point };
    }
    if let Some((inner, outer)) = light.inner.zip(light.outer).filter(|(inner, outer)| inner > outer) {
        return Err(error!(BadValue, "the light's `inner` angle ({inner}) is wider than its `outer` one ({outer})")
            .about("inner"));
    }
    Ok(Rc::new(RefCell::new(light)))
}

fn set(light: &mut Light, value: &Arg) -> Result<()> {
    let angle = |angle: &Arg| angle.number_in(0.0..=180.0);
    let not_zero = |vector: DVec3| match vector == DVec3::ZERO {
        true => Err(error!(BadValue, "a light's `{}` cannot be all zeros", value.name).about(value.name)),
        false => Ok(vector),
    };
    match value.name {
        "kind" => light.kind = value.word()?,
        "position" => light.position = value.optional(Arg::vec3)?,
        "direction" => light.direction = value.optional(|direction| not_zero(direction.vec3()?))?,
        "color" => light.color = value.rgb()?,
        "ambient" => light.ambient = value.rgb()?,
        "specular" => light.specular = value.optional(Arg::rgb)?,
        "attenuation" => {
            light.attenuation = not_zero(value.array("{constant, linear, quadratic}", Arg::not_negative)?.into())?
        }
        "inner" => light.inner = value.optional(angle)?,
        "outer" => light.outer = value.optional(angle)?,
        "exponent" => light.exponent = value.not_negative()?,
        other => return Err(no_field::<Shared>(other)),
    }
    Ok(())
}

impl Object for Shared {
    const NAME: &'static str = "light";
    const FIELDS: &'static [&'static str] =
        &["kind", "position", "direction", "color", "ambient", "specular", "attenuation", "inner", "outer", "exponent"];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        let light = *self.borrow();
        let vector = |vector: DVec3| call.wrap(Vector::from(vector));
        let color = |color: DVec3| call.wrap(Vector { is_color: true, ..color.into() });
        Ok(Some(match name {
            "kind" => call.give(light.kind.word())?,
            "position" => vector(light.position())?,
            "direction" => vector(light.direction.unwrap_or_else(|| light.direction()))?,
            "color" => color(light.color)?,
            "ambient" => color(light.ambient)?,
            "specular" => color(light.specular())?,
            "attenuation" => vector(light.attenuation)?,
            "inner" => Value::Number(light.cone().0),
            "outer" => Value::Number(light.cone().1),
            "exponent" => Value::Number(light.exponent),
            _ => return Ok(None),
        }))
    }

    fn assign(&self, _: &Call, value: &Arg) -> Result<()> {
        let mut light = *self.borrow();
        set(&mut light, value).map(|()| *self.borrow_mut() = light)
    }

    fn equals(&self, other: &Self) -> bool {
        Rc::ptr_eq(self, other)
    }

    fn show(&self) -> String {
        format!("{} light", self.borrow().kind.word())
    }
}
