//! The integer expressions of `#if`.

use super::{Located, fault};
use crate::glsl::token::{Kind, Origin, Token};

const MAX_NESTING: u32 = 128;

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// `None` stands for a division by zero, which is harmless on the side of `&&` or `||` that is not needed.
type Value = Option<i64>;

struct Parser<'a> {
    tokens: &'a [Token],
    directive: Origin,
}

/// Evaluates tokens whose macros are expanded. A name that is left counts as 0.
pub fn evaluate(tokens: &[Token], directive: Origin) -> Located<bool> {
    let mut parser = Parser { tokens, directive };
    match (parser.binary(0, 0)?, parser.tokens.first()) {
        (_, Some(extra)) => fault(extra.origin, format!("`{}` does not belong in this condition", extra.text)),
        (None, _) => fault(directive, "this condition divides by zero"),
        (Some(value), _) => Ok(value != 0),
    }
}

impl Parser<'_> {
    fn binary(&mut self, loosest: usize, depth: u32) -> Located<Value> {
        let mut left = self.unary(depth)?;
        while let Some((operator, rest)) = self.tokens.split_first()
            && let Some(level) = OPERATORS.iter().position(|level| level.contains(&&*operator.text))
            && level >= loosest
        {
            self.tokens = rest;
            left = apply(&operator.text, left, self.binary(level + 1, depth + 1)?);
        }
        Ok(left)
    }

    fn unary(&mut self, depth: u32) -> Located<Value> {
        let Some((token, rest)) = self.tokens.split_first().filter(|_| depth < MAX_NESTING) else {
            return fault(self.directive, "this condition is incomplete, or nested too deeply");
        };
        self.tokens = rest;
        match (token.kind, &*token.text) {
            (_, "+") => self.unary(depth + 1),
            (_, "-") => Ok(self.unary(depth + 1)?.map(i64::wrapping_neg)),
            (_, "~") => Ok(self.unary(depth + 1)?.map(|value| !value)),
            (_, "!") => Ok(self.unary(depth + 1)?.map(|value| i64::from(value == 0))),
            (_, "(") => {
                let value = self.binary(0, depth + 1)?;
                match self.tokens.split_first() {
                    Some((close, rest)) if close.is(")") => self.tokens = rest,
                    _ => return fault(token.origin, "this `(` is never closed"),
                }
                Ok(value)
            }
            (Kind::Name, _) => Ok(Some(0)),
            (_, text) => match integer(text) {
                Some(value) => Ok(Some(value)),
                None => fault(token.origin, format!("`#if` works on whole numbers, and `{text}` is none")),
            },
        }
    }
}

fn integer(text: &str) -> Option<i64> {
    let digits = text.trim_end_matches(['u', 'U']).to_ascii_lowercase();
    match digits.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(hex, 16).ok(),
        None => i64::from_str_radix(&digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

fn apply(operator: &str, left: Value, right: Value) -> Value {
    let left = left?;
    Some(match operator {
        "||" => i64::from(left != 0 || right? != 0),
        "&&" => i64::from(left != 0 && right? != 0),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "==" => i64::from(left == right?),
        "!=" => i64::from(left != right?),
        "<" => i64::from(left < right?),
        ">" => i64::from(left > right?),
        "<=" => i64::from(left <= right?),
        ">=" => i64::from(left >= right?),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}
