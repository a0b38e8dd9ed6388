//! `quat`: a rotation.

use glam::{DMat3, DMat4, DQuat};
use mlua::{MetaMethod, Value};

use super::{Constructor, angle_and_axis, immutable, no_operator, numbers_from, operands, shown, wrong_count};
use crate::diagnostic::{Result, error};
use crate::scene::Vector;
use crate::script::arg::Arg;
use crate::script::call::Call;
use crate::script::object::{Method, Object, Operator, peek};

pub const CONSTRUCTORS: &[Constructor] = &[
    ("rotate", |call| angle_and_axis(call).and_then(|(angle, axis)| call.wrap(DQuat::from_axis_angle(axis, angle)))),
    ("between", |call| {
        let (from, to) = (call.arg(0, "from").vec3()?.try_normalize(), call.arg(1, "to").vec3()?.try_normalize());
        let (from, to) = from
            .zip(to)
            .ok_or_else(|| error!(BadValue, "`quat.between` needs two directions, but one is all zeros"))?;
        call.wrap(DQuat::from_rotation_arc(from, to))
    }),
];

pub fn create(call: &Call) -> Result<Value> {
    let first = call.arg(1, "quat");
    if peek::<DMat3>(&first.value).is_some() || peek::<DMat4>(&first.value).is_some() {
        return call.wrap(first.mat4()?.to_scale_rotation_translation().1);
    }
    match numbers_from(call, 1, "quat")?[..] {
        [] => call.wrap(DQuat::IDENTITY),
        [x, y, z, w] => call.wrap(DQuat::from_xyzw(x, y, z, w)),
        ref numbers => Err(wrong_count("quat", "x, y, z and w", numbers)),
    }
}

fn multiply(call: &Call) -> Result<Value> {
    let operands = operands(call);
    match (peek::<DQuat>(&operands[0].value), peek::<DQuat>(&operands[1].value), operands[1].as_vector()) {
        (Some(left), Some(right), _) => call.wrap(left * right),
        (Some(turn), _, Some(vector @ Vector { length: 3, .. })) => {
            call.wrap(Vector::from(turn.normalize() * vector.values.truncate()))
        }
        _ => Err(no_operator("*", &operands)),
    }
}

impl Object for DQuat {
    const NAME: &'static str = "quat";
    const FIELDS: &'static [&'static str] = &["x", "y", "z", "w"];
    const METHODS: &'static [Method<Self>] = &[
        ("inverse", |turn, call| call.wrap(turn.conjugate() / turn.length_squared())),
        ("normalize", |turn, call| call.wrap(turn.normalize())),
        ("length", |turn, _| Ok(Value::Number(turn.length()))),
        ("dot", |turn, call| Ok(Value::Number(turn.dot(call.arg(1, "dot").object()?)))),
        ("slerp", |turn, call| {
            let (to, part) = (call.arg(1, "slerp").object::<Self>()?, call.arg(2, "slerp").any_number()?);
            call.wrap(turn.normalize().slerp(to.normalize(), part))
        }),
    ];
    const OPERATORS: &'static [Operator] = &[(MetaMethod::Mul, multiply)];

    fn field(&self, _: &Call, name: &str) -> Result<Option<Value>> {
        Ok(Self::FIELDS.iter().position(|known| *known == name).map(|index| Value::Number(self.to_array()[index])))
    }

    fn assign(&self, _: &Call, value: &Arg) -> Result<()> {
        Err(immutable(value, Self::NAME))
    }

    fn equals(&self, other: &Self) -> bool {
        self == other
    }

    fn show(&self) -> String {
        shown("quat", &self.to_array())
    }
}
