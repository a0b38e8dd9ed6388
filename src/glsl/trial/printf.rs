//! `printf` in a shader: compiled out, or turned into entries of a probe's log.

use std::fmt::Write;

use super::probe::{Entry, LOG_FUNCTION, Logged, Number};
use crate::diagnostic::{Code, Diagnostic, Place};
use crate::glsl::token::{self, Kind, Token};
use crate::glsl::{Shader, Stage};
use crate::words::Word;

/// Beyond this, a width or a precision is a slip.
const MAX_DIGITS: usize = 60;

/// One `printf` of a shader.
#[derive(Clone, Debug)]
pub struct Print {
    format: String,
    pub place: Option<Place>,
}

/// With a `log`, each call becomes an entry of it.
pub fn rewrite(shader: &mut Shader, mut log: Option<&mut Vec<Entry>>, notes: &mut Vec<Diagnostic>) {
    let is_call = |tokens: &[Token]| matches!(tokens, [name, open, text, ..] if name.is("printf") && open.is("(") && text.kind == Kind::Quoted);
    let mut start = 0;
    while let Some(at) = (start..shader.tokens.len()).find(|&index| is_call(&shader.tokens[index..])) {
        let (close, origin) = (token::closing(&shader.tokens, at + 1), shader.tokens[at].origin);
        let Some(inside) = shader.tokens.get(at + 2..=close).map(|inside| &inside[..inside.len() - 1]) else { return };
        let ours =
            |text: &str| token::generated(text).into_iter().map(|new| Token { origin, ..new }).collect::<Vec<_>>();
        let mut new = ours("0");
        if let Some(log) = &mut log {
            let mut arguments = token::split(inside, ",");
            let pieces = arguments.next().unwrap_or_default().iter().filter(|piece| piece.kind == Kind::Quoted);
            let format = pieces.map(|piece| unquoted(&piece.text)).collect();
            new = ours(&format!("(render_open({})", log.len()));
            arguments.for_each(|argument| {
                new.extend([ours(&format!(", {LOG_FUNCTION}(")), argument.to_vec(), ours(")")].concat())
            });
            new.extend(ours(", render_close())"));
            log.push(Entry::Print(Print { format, place: shader.sources.place(origin) }));
        } else if shader.stage != Stage::Fragment {
            let words = format!(
                "`printf` prints only in a fragment stage, so it is left out of this {} stage",
                shader.stage.word()
            );
            notes.push(shader.sources.locate(Diagnostic::remark(Code::ShaderAdapted, words), origin));
        }
        shader.tokens.splice(at..=close, new);
        start = at + 1;
    }
}

fn unquoted(text: &str) -> String {
    let mut letters = text[1..text.len() - 1].chars();
    let mut plain = String::new();
    while let Some(letter) = letters.next() {
        plain.extend(match (letter == '\\').then(|| letters.next()).flatten() {
            Some('n') => Some('\n'),
            Some('t') => Some('\t'),
            escaped => escaped.or(Some(letter)),
        });
    }
    plain
}

/// What stands between a `%` and its letter.
#[derive(Default)]
struct Conversion {
    flags: String,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

impl Conversion {
    /// Also gives what follows. A size such as `v3` or `m4x3` is passed over, since the value knows its own.
    fn read(text: &str) -> Option<(Self, &str)> {
        let take =
            |text, set: &str| str::split_at(text, text.find(|letter| !set.contains(letter)).unwrap_or(text.len()));
        let number = |digits: &str| digits.parse().unwrap_or(0_usize).min(MAX_DIGITS);
        let (flags, rest) = take(text, "-+0 #");
        let (width, rest) = take(rest, "0123456789");
        let precision = rest.strip_prefix('.').map(|rest| take(rest, "0123456789"));
        let rest = precision.map_or(rest, |(_, rest)| rest);
        let mut rest = rest.strip_prefix(['v', 'm']).map_or(rest, |sized| take(sized, "234").1);
        if rest.starts_with('x') && rest[1..].starts_with(['2', '3', '4']) {
            rest = &rest[2..];
        }
        let mut letters = take(rest, "lh").1.chars();
        let letter = letters.next().filter(|letter| "diuxXfFeEgGbs".contains(*letter))?;
        let precision = precision.map(|(digits, _)| number(digits));
        Some((Self { flags: flags.to_owned(), width: number(width), precision, letter }, letters.as_str()))
    }

    /// A letter that does not suit the value changes how it is written, but never what it is.
    fn write(&self, number: Number) -> String {
        let (value, digits) = (number.value(), self.precision.unwrap_or(6));
        let scientific = |digits: usize| {
            let text = format!("{value:.digits$e}");
            let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            (mantissa.to_owned(), exponent.parse::<i32>().unwrap_or(0))
        };
        let trimmed = |text: &str| {
            if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
        };
        let text = match (self.letter.to_ascii_lowercase(), number) {
            _ if !value.is_finite() => number.to_string(),
            ('f', _) => format!("{value:.digits$}"),
            ('e', _) => format!("{}e{:+03}", scientific(digits).0, scientific(digits).1),
            ('g', _) => match scientific(digits.max(1) - 1) {
                (mantissa, exponent) if exponent < -4 || exponent >= digits.max(1) as i32 => {
                    format!("{}e{exponent:+03}", trimmed(&mantissa))
                }
                (_, exponent) => trimmed(&format!("{value:.*}", (digits.max(1) as i32 - 1 - exponent) as usize)),
            },
            ('x', Number::Int(_) | Number::Uint(_)) => format!("{:x}", value as i64 as u32),
            ('d' | 'i' | 'u', _) if value.fract() == 0.0 => value.to_string(),
            _ => number.to_string(),
        };
        let text = if self.letter.is_uppercase() { text.to_uppercase() } else { text };
        let sign = ["+", " "].into_iter().find(|flag| self.flags.contains(flag)).unwrap_or("");
        let (sign, text) = text.strip_prefix('-').map_or((sign, &text[..]), |rest| ("-", rest));
        let (width, rest) = (self.width, self.width.saturating_sub(sign.len()));
        match (self.flags.contains('-'), self.flags.contains('0')) {
            (true, _) => format!("{sign}{text:<rest$}"),
            (_, true) => format!("{sign}{text:0>rest$}"),
            _ => format!("{:>width$}", format!("{sign}{text}")),
        }
    }
}

impl Print {
    /// A value that the format has no place for goes at the end, so that none is lost.
    pub fn line(&self, values: &[Logged]) -> String {
        let (mut line, mut values, mut rest) = (String::new(), values.iter(), &self.format[..]);
        while let Some((before, after)) = rest.split_once('%') {
            line += before;
            rest = match Conversion::read(after) {
                Some((conversion, after)) => {
                    let write = |value: &Logged| value.written(&|number| conversion.write(number));
                    line += &values.next().map_or("(no value)".to_owned(), write);
                    after
                }
                None => {
                    line.push('%');
                    after.strip_prefix('%').unwrap_or(after)
                }
            };
        }
        line = (line + rest).trim_end_matches('\n').to_owned();
        values.for_each(|value| _ = write!(line, " {value}"));
        line
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_c_writes_them() {
        use Number::*;
        for (format, number, expected) in [
            ("%f", Float(0.5), "0.500000"),
            ("%8.2f|", Float(-1.256), "   -1.26|"),
            ("%-6.1f|", Float(2.0), "2.0   |"),
            ("%+05d", Int(42), "+0042"),
            ("%e", Float(1250.0), "1.250000e+03"),
            ("%g", Float(0.25), "0.25"),
            ("%g", Float(1e7), "1e+07"),
            ("%X", Int(-1), "FFFFFFFF"),
            ("%d%%", Bool(true), "1%"),
            ("%d", Float(0.5), "0.5"),
            ("%f %f", Float(f32::NAN), "NaN (no value)"),
            ("100%:", Uint(7), "100%: 7"),
        ] {
            let print = Print { format: format.to_owned(), place: None };
            assert_eq!(print.line(&[Logged { columns: 1, numbers: vec![number] }]), expected);
        }
    }
}
