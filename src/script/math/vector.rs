//! Vectors, as GLSL has them.

use glam::{DMat3, DMat4, DVec4};
use mlua::{MetaMethod, Value};

use super::{immutable, item_of, no_operator, numbers_from, operands, shown, wrong_count};
use crate::diagnostic::{Result, error};
use crate::scene::Vector;
use crate::script::arg::{Arg, number_of};
use crate::script::call::Call;
use crate::script::object::{Method, Object, Operator, peek};

pub fn create(call: &Call, name: &str, length: usize) -> Result<Value> {
    let numbers = numbers_from(call, 0, name)?;
    let only = Some(call.arg(0, name)).filter(|_| call.rest(0, name).len() == 1).and_then(|only| only.as_vector());
    call.wrap(match (&numbers[..], only) {
        ([], _) => Vector::new(&[0.0; 4][..length]),
        (&[all], _) => Vector::new(&[all; 4][..length]),
        (_, Some(only)) if only.is_color || only.length >= length => Vector::new(&only.rgba().as_ref()[..length]),
        _ if numbers.len() == length => Vector::new(&numbers),
        _ => return Err(wrong_count(name, &format!("{length} numbers, or one for all"), &numbers)),
    })
}

/// A vector of `like`'s length. Its unused components are kept at zero, so that lengths and dots come out right.
fn like(call: &Call, like: &Vector, values: DVec4) -> Result<Value> {
    call.wrap(Vector { is_color: like.is_color, ..Vector::new(&values.as_ref()[..like.length]) })
}

fn component(vector: &Vector, value: f64) -> Value {
    if vector.is_whole { Value::Integer(value as i64) } else { Value::Number(value) }
}

/// A vector of `like`'s length, or one number for all its components.
fn spread(arg: &Arg, like: &Vector) -> Result<DVec4> {
    number_of(&arg.value)
        .map_or_else(|| arg.vector_of(like.length).map(|vector| vector.values), |all| Ok(DVec4::splat(all)))
}

fn other(call: &Call, like: &Vector, name: &str) -> Result<DVec4> {
    call.arg(1, name).vector_of(like.length).map(|vector| vector.values)
}

fn arithmetic(call: &Call, sign: &str, work: fn(f64, f64) -> f64) -> Result<Value> {
    let operands = operands(call);
    let own: Vector =
        peek(&operands[0].value).or_else(|| peek(&operands[1].value)).ok_or_else(|| no_operator(sign, &operands))?;
    let (Ok(left), Ok(right)) = (spread(&operands[0], &own), spread(&operands[1], &own)) else {
        return Err(no_operator(sign, &operands));
    };
    like(call, &own, DVec4::from_array(std::array::from_fn(|index| work(left[index], right[index]))))
}

fn multiply(call: &Call) -> Result<Value> {
    let [left, right] = operands(call);
    match (peek::<Vector>(&left.value), peek::<DMat4>(&right.value), peek::<DMat3>(&right.value)) {
        (Some(row @ Vector { length: 4, .. }), Some(matrix), _) => {
            call.wrap(Vector::from(matrix.transpose() * row.values))
        }
        (Some(row @ Vector { length: 3, .. }), _, Some(matrix)) => {
            call.wrap(Vector::from(matrix.transpose() * row.values.truncate()))
        }
        _ => arithmetic(call, "*", |left, right| left * right),
    }
}

fn refract(vector: &Vector, call: &Call) -> Result<Value> {
    let (normal, eta) = (other(call, vector, "refract")?, call.arg(2, "eta").number()?);
    let cosine = normal.dot(vector.values);
    let square = 1.0 - eta * eta * (1.0 - cosine * cosine);
    like(
        call,
        vector,
        if square < 0.0 { DVec4::ZERO } else { eta * vector.values - (eta * cosine + square.sqrt()) * normal },
    )
}

impl Object for Vector {
    const NAME: &'static str = "vector";
    const FIELDS: &'static [&'static str] = &["x", "y", "z", "w"];
    const METHODS: &'static [Method<Self>] = &[
        ("dot", |vector, call| Ok(Value::Number(vector.values.dot(other(call, vector, "dot")?)))),
        ("cross", |_, call| call.wrap(Vector::from(call.arg(0, "cross").vec3()?.cross(call.arg(1, "cross").vec3()?)))),
        ("length", |vector, _| Ok(Value::Number(vector.values.length()))),
        ("distance", |vector, call| Ok(Value::Number(vector.values.distance(other(call, vector, "distance")?)))),
        ("normalize", |vector, call| like(call, vector, vector.values.normalize_or_zero())),
        ("mix", |vector, call| {
            let (to, part) = (other(call, vector, "mix")?, spread(&call.arg(2, "mix"), vector)?);
            like(call, vector, vector.values * (1.0 - part) + to * part)
        }),
        ("reflect", |vector, call| {
            let normal = other(call, vector, "reflect")?;
            like(call, vector, vector.values - 2.0 * normal.dot(vector.values) * normal)
        }),
        ("refract", refract),
        ("min", |vector, call| like(call, vector, vector.values.min(spread(&call.arg(1, "min"), vector)?))),
        ("max", |vector, call| like(call, vector, vector.values.max(spread(&call.arg(1, "max"), vector)?))),
        ("clamp", |vector, call| {
            let (least, most) = (spread(&call.arg(1, "clamp"), vector)?, spread(&call.arg(2, "clamp"), vector)?);
            like(call, vector, vector.values.max(least).min(most))
        }),
        ("abs", |vector, call| like(call, vector, vector.values.abs())),
        ("floor", |vector, call| like(call, vector, vector.values.floor())),
        ("fract", |vector, call| like(call, vector, vector.values.fract_gl())),
    ];
    const OPERATORS: &'static [Operator] = &[
        (MetaMethod::Add, |call| arithmetic(call, "+", |left, right| left + right)),
        (MetaMethod::Sub, |call| arithmetic(call, "-", |left, right| left - right)),
        (MetaMethod::Mul, multiply),
        (MetaMethod::Div, |call| arithmetic(call, "/", |left, right| left / right)),
        (MetaMethod::IDiv, |call| arithmetic(call, "//", |left, right| (left / right).floor())),
        (MetaMethod::Mod, |call| arithmetic(call, "%", |left, right| left - right * (left / right).floor())),
        (MetaMethod::Pow, |call| arithmetic(call, "^", f64::powf)),
        (MetaMethod::Unm, |call| call.arg(0, "-").object().and_then(|vector| like(call, &vector, -vector.values))),
        (MetaMethod::Len, |call| call.give(call.arg(0, "#").object::<Self>()?.length)),
    ];

    fn field(&self, call: &Call, name: &str) -> Result<Option<Value>> {
        let in_set = |set: &str| name.chars().map(|letter| set.find(letter)).collect::<Option<Vec<usize>>>();
        let Some(indices) =
            ["xyzw", "rgba", "stpq"].into_iter().find_map(in_set).filter(|all| (1..=4).contains(&all.len()))
        else {
            return Ok(None);
        };
        let components: Option<Vec<f64>> = indices.iter().map(|&index| self.components().get(index).copied()).collect();
        match components.ok_or_else(|| error!(OutOfRange, "a vec{} has no `{name}`", self.length).about(name))?[..] {
            [one] => Ok(Some(component(self, one))),
            ref several => call.wrap(Self::new(several)).map(Some),
        }
    }

    fn item(&self, _: &Call, index: i64) -> Result<Value> {
        item_of(index, self.length, |index| Ok(component(self, self.values[index])))
    }

    fn assign(&self, _: &Call, value: &Arg) -> Result<()> {
        Err(immutable(value, Self::NAME))
    }

    fn equals(&self, other: &Self) -> bool {
        self.components() == other.components()
    }

    fn show(&self) -> String {
        shown(&format!("vec{}", self.length), self.components())
    }
}
