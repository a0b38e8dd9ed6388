//! `mat3` and `mat4`.

use std::f64::consts::PI;

use glam::dcamera::rh::{proj::opengl, view};
use glam::{DMat3, DMat4, DQuat, DVec3};
use mlua::{AnyUserData, Lua, MetaMethod, Value};

use super::{
    Constructor, angle_and_axis, bare, immutable, item_of, no_operator, numbers_from, operands, shown, vec3_from,
    wrong_count,
};
use crate::diagnostic::{Result, error};
use crate::scene::Vector;
use crate::script::arg::{Arg, number_of};
use crate::script::call::Call;
use crate::script::object::{Method, Object, Operator, peek};

pub const CONSTRUCTORS: &[Constructor] = &[
    ("translate", |call| call.wrap(DMat4::from_translation(vec3_from(call, 0, "translate")?))),
    ("rotate", |call| angle_and_axis(call).and_then(|(angle, axis)| call.wrap(DMat4::from_axis_angle(axis, angle)))),
    ("scale", |call| match numbers_from(call, 0, "scale")?[..] {
        [all] => call.wrap(DMat4::from_scale(DVec3::splat(all))),
        _ => call.wrap(DMat4::from_scale(vec3_from(call, 0, "scale")?)),
    }),
    ("look_at", look_at),
    ("perspective", perspective),
    ("ortho", |call| {
        box_of(call).and_then(|[left, right, bottom, top, near, far]| {
            call.wrap(opengl::orthographic(left, right, bottom, top, near, far))
        })
    }),
    ("frustum", |call| {
        call.arg(4, "near").positive()?;
        box_of(call).and_then(|[left, right, bottom, top, near, far]| {
            call.wrap(opengl::frustum(left, right, bottom, top, near, far))
        })
    }),
];

pub fn create_mat3(call: &Call) -> Result<Value> {
    let first = call.arg(1, "mat3");
    if peek::<DMat4>(&first.value).is_some() || peek::<DQuat>(&first.value).is_some() {
        return call.wrap(DMat3::from_mat4(first.mat4()?));
    }
    match numbers_from(call, 1, "mat3")?[..] {
        [] => call.wrap(DMat3::IDENTITY),
        [diagonal] => call.wrap(DMat3::IDENTITY * diagonal),
        ref numbers if numbers.len() == 9 => call.wrap(DMat3::from_cols_slice(numbers)),
        ref numbers => Err(wrong_count("mat3", "9 numbers, column by column", numbers)),
    }
}

pub fn create_mat4(call: &Call) -> Result<Value> {
    let first = call.arg(1, "mat4");
    if peek::<DMat3>(&first.value).is_some() || peek::<DQuat>(&first.value).is_some() {
        return call.wrap(first.mat4()?);
    }
    match numbers_from(call, 1, "mat4")?[..] {
        [] => call.wrap(DMat4::IDENTITY),
        [diagonal] => call.wrap(DMat4::IDENTITY * diagonal),
        ref numbers if numbers.len() == 16 => call.wrap(DMat4::from_cols_slice(numbers)),
        ref numbers => Err(wrong_count("mat4", "16 numbers, column by column", numbers)),
    }
}

fn look_at(call: &Call) -> Result<Value> {
    let (eye, target) = (call.arg(0, "eye").vec3()?, call.arg(1, "target").vec3()?);
    let up = call.arg(2, "up").optional(Arg::vec3)?.unwrap_or(DVec3::Y).normalize_or_zero();
    match (target - eye).try_normalize() {
        None => Err(error!(BadCamera, "the eye is on the point that it looks at").about("look_at")),
        Some(forward) if forward.cross(up).length() < 1e-9 => Err(error!(BadCamera, "`up` lies along the view")
            .about("look_at")
            .hint("to look straight down, give `{0, 0, -1}`")),
        Some(forward) => call.wrap(view::look_to_mat4(eye, forward, up)),
    }
}

fn perspective(call: &Call) -> Result<Value> {
    let (fovy, aspect) = (call.arg(0, "fovy").positive()?, call.arg(1, "aspect").positive()?);
    let (near, far) = (call.arg(2, "near").positive()?, call.arg(3, "far").positive()?);
    if fovy >= PI {
        let failure = error!(BadValue, "`fovy` is {fovy}, but is in radians and must be below pi").about("perspective");
        return Err(failure.hint(format!("for degrees, write `math.rad({fovy})`")));
    }
    if near == far {
        return Err(error!(BadValue, "`near` and `far` are both {near}").about("perspective"));
    }
    call.wrap(opengl::perspective(fovy, aspect, near, far))
}

fn box_of(call: &Call) -> Result<[f64; 6]> {
    const NAMES: [&str; 6] = ["left", "right", "bottom", "top", "near", "far"];
    let mut sides = [0.0; 6];
    for (index, name) in NAMES.into_iter().enumerate() {
        sides[index] = call.arg(index, name).number()?;
        if index % 2 == 1 && sides[index] == sides[index - 1] {
            return Err(error!(BadValue, "`{}` and `{name}` are both {}", NAMES[index - 1], sides[index]));
        }
    }
    Ok(sides)
}

macro_rules! matrix {
    ($matrix:ty, $name:literal, $side:literal, $column:expr, { $($storage:item)* }) => {
        impl Object for $matrix {
            const NAME: &'static str = $name;
            const METHODS: &'static [Method<Self>] = &[
                ("inverse", |matrix, call| match matrix.determinant() {
                    0.0 => Err(error!(BadValue, "this matrix has no inverse: its determinant is 0").about("inverse")),
                    _ => call.wrap(matrix.inverse()),
                }),
                ("transpose", |matrix, call| call.wrap(matrix.transpose())),
                ("determinant", |matrix, _| Ok(Value::Number(matrix.determinant()))),
            ];
            const OPERATORS: &'static [Operator] = &[
                (MetaMethod::Mul, |call| {
                    let operands = operands(call);
                    let [left, right] = [0, 1].map(|side| peek::<Self>(&operands[side].value));
                    if let (Some(left), Some(right)) = (left, right) {
                        return call.wrap(left * right);
                    }
                    let factor = operands.iter().find_map(|operand| number_of(&operand.value));
                    match (left, left.or(right).zip(factor), operands[1].as_vector()) {
                        (_, Some((matrix, factor)), _) => call.wrap(matrix * factor),
                        (Some(left), _, Some(vector)) if vector.length == $side => {
                            call.wrap(Vector::from(left * $column(vector)))
                        }
                        (Some(_), _, Some(Vector { length: 3, .. })) => Err(no_operator("*", &operands)
                            .hint("write `vec4(v, 1)` for a point, or `vec4(v, 0)` for a direction")),
                        _ => Err(no_operator("*", &operands)),
                    }
                }),
                (MetaMethod::Add, |call| {
                    call.wrap(call.arg(0, "+").object::<Self>()? + call.arg(1, "+").object::<Self>()?)
                }),
                (MetaMethod::Sub, |call| {
                    call.wrap(call.arg(0, "-").object::<Self>()? - call.arg(1, "-").object::<Self>()?)
                }),
                (MetaMethod::Div, |call| {
                    call.wrap(call.arg(0, "/").object::<Self>()? / call.arg(1, "/").any_number()?)
                }),
                (MetaMethod::Unm, |call| call.wrap(-call.arg(0, "-").object::<Self>()?)),
                (MetaMethod::Len, |call| call.arg(0, "#").object::<Self>().and_then(|_| call.give($side))),
            ];

            fn item(&self, call: &Call, index: i64) -> Result<Value> {
                item_of(index, $side, |column| call.wrap(Vector::from(self.col(column))))
            }

            fn assign(&self, _: &Call, value: &Arg) -> Result<()> {
                Err(immutable(value, Self::NAME))
            }

            fn equals(&self, other: &Self) -> bool {
                self == other
            }

            fn show(&self) -> String {
                shown($name, self.as_ref())
            }

            $($storage)*
        }
    };
}

matrix!(DMat3, "mat3", 3, |vector: Vector| vector.values.truncate(), {});
matrix!(DMat4, "mat4", 4, |vector: Vector| vector.values, {
    fn wrap(self, lua: &Lua) -> Result<Value> {
        bare::wrap(lua, self)
    }

    fn peek(object: &AnyUserData) -> Option<Self> {
        bare::peek(object)
    }
});
