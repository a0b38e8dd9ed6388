//! Params and unset uniforms as a panel offers them. Values are texts, as `--set` takes them.

use super::{Control, Value};
use crate::gpu::{Base, Numeric};

#[derive(Clone, Debug, PartialEq)]
pub struct Knob {
    pub name: String,
    pub default: String,
    pub kind: KnobKind,
    pub is_param: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum KnobKind {
    Switch,
    Text,
    Choice(Vec<String>),
    Color,
    Numbers(Scale),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scale {
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub step: Option<f64>,
    pub is_whole: bool,
}

/// A value as `--set` takes it.
pub fn written(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Bool(truth) => truth.to_string(),
        Value::Text(text) => text.to_string(),
        Value::Vector(vector) => vector.components().iter().map(f64::to_string).collect::<Vec<_>>().join(","),
        Value::List(items) => items.iter().map(written).collect::<Vec<_>>().join(","),
        other => other.describe(),
    }
}

impl Knob {
    pub(super) fn of_param(name: &str, default: &Value, control: &Control) -> Self {
        let Control { min, max, step, .. } = *control;
        // With `0` for a default, a range from 0 to 1 still means fractions.
        let is_wide = min.zip(max).is_none_or(|(min, max)| max - min > 2.0);
        let is_whole = control.is_integer && step.map_or(is_wide, |step| step.fract() == 0.0);
        let kind = match (&control.choices, default) {
            (Some(choices), _) => KnobKind::Choice(choices.iter().map(written).collect()),
            (_, Value::Bool(_)) => KnobKind::Switch,
            (_, Value::Text(_)) => KnobKind::Text,
            (_, Value::Vector(vector)) if vector.is_color && vector.length > 2 => KnobKind::Color,
            _ => KnobKind::Numbers(Scale { min, max, step, is_whole }),
        };
        Self { name: name.to_owned(), default: written(default), kind, is_param: true }
    }

    /// `words` hold its value as the driver takes it.
    pub(super) fn of_uniform(name: &str, numeric: Numeric, words: &[u32]) -> Self {
        let number = |words: &[u32]| match (numeric.base, words) {
            (Base::Float, [word]) => f32::from_bits(*word).to_string(),
            (Base::Int, [word]) => word.cast_signed().to_string(),
            (Base::Bool, [word]) if numeric.rows == 1 => (*word != 0).to_string(),
            (_, [low, high]) => bytemuck::cast::<[u32; 2], f64>([*low, *high]).to_string(),
            _ => words[0].to_string(),
        };
        let default: Vec<String> = words.chunks(numeric.words() / numeric.components()).map(number).collect();
        let is_color = ["color", "colour", "tint", "albedo"].iter().any(|word| name.to_lowercase().contains(word));
        let whole = |min, max| KnobKind::Numbers(Scale { min, max, step: None, is_whole: true });
        let kind = match (numeric.base, numeric.components()) {
            (Base::Bool, 1) => KnobKind::Switch,
            (Base::Bool, _) => whole(Some(0.0), Some(1.0)),
            (Base::Int, _) => whole(None, None),
            (Base::Uint, _) => whole(Some(0.0), None),
            (_, 3 | 4) if is_color && numeric.columns == 1 => KnobKind::Color,
            _ => KnobKind::Numbers(Scale::default()),
        };
        Self { name: name.to_owned(), default: default.join(","), kind, is_param: false }
    }
}
