//! GLSL text to tokens that remember where they stood.

use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// In double quotes, as in `#include`.
    Quoted,
    Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// An index into the shader's files; `None` for text that we added.
    pub file: Option<u16>,
    pub line: u32,
    /// In bytes.
    pub column: u32,
    pub length: u32,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
    pub origin: Origin,
    /// The name that stood here, if we have rewritten it.
    pub written: Option<Rc<str>>,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    pub fn is_name(&self) -> bool {
        self.kind == Kind::Name
    }

    /// Whether `next` follows with nothing between.
    pub fn touches(&self, next: &Token) -> bool {
        self.origin.line == next.origin.line && self.origin.column + self.origin.length == next.origin.column
    }
}

/// The tokens of each logical line: comments are gone, and a backslash joins two lines.
pub struct Lines {
    pub lines: Vec<Vec<Token>>,
    /// Where a `/*` stands that is never closed.
    pub open_comment: Option<Origin>,
}

const LONG_SYMBOLS: [&str; 22] = [
    "<<=", ">>=", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "^^", "+=", "-=", "*=", "/=", "%=", "&=",
    "|=", "^=", "##",
];

pub fn lex(text: &str, file: Option<u16>) -> Lines {
    let mut result = Lines { lines: Vec::new(), open_comment: None };
    let mut current = Vec::new();
    let (mut at, mut line, mut line_start) = (0, 1, 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let origin = |length: usize| Origin { file, line, column: (at - line_start) as u32, length: length as u32 };
        let (kind, length) = match first {
            '\n' => {
                result.lines.extend((!current.is_empty()).then(|| std::mem::take(&mut current)));
                (None, 1)
            }
            '\\' if rest[1..].trim_start_matches([' ', '\t']).starts_with('\n') => {
                (None, rest.find('\n').unwrap_or(0) + 1)
            }
            '/' if rest.starts_with("//") => (None, line_comment_length(rest)),
            '/' if rest.starts_with("/*") => {
                let end = rest[2..].find("*/");
                result.open_comment = end.is_none().then(|| origin(2));
                (None, end.map_or(rest.len(), |end| end + 4))
            }
            ' ' | '\t' | '\r' | '\x0b' | '\x0c' | '\0' | '\x1a' => (None, 1),
            'a'..='z' | 'A'..='Z' | '_' => {
                (Some(Kind::Name), span(rest, |byte| byte.is_ascii_alphanumeric() || byte == b'_'))
            }
            '0'..='9' => (Some(Kind::Number), number_length(rest)),
            '.' if rest[1..].starts_with(|next: char| next.is_ascii_digit()) => {
                (Some(Kind::Number), number_length(rest))
            }
            '"' if quoted_length(rest).is_some() => (Some(Kind::Quoted), quoted_length(rest).unwrap_or(1)),
            _ => {
                let long = LONG_SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
                (Some(Kind::Symbol), long.map_or(first.len_utf8(), |symbol| symbol.len()))
            }
        };
        current.extend(kind.map(|kind| Token {
            kind,
            text: rest[..length].into(),
            origin: origin(length),
            written: None,
        }));
        for (offset, _) in rest[..length].match_indices('\n') {
            (line, line_start) = (line + 1, at + offset + 1);
        }
        at += length;
    }
    result.lines.extend((!current.is_empty()).then_some(current));
    result
}

/// The tokens of text that we add to a shader.
pub fn generated(text: &str) -> Vec<Token> {
    lex(text, None).lines.into_iter().flatten().collect()
}

pub fn join(tokens: &[Token]) -> String {
    tokens.iter().map(|token| &*token.text).collect::<Vec<_>>().join(" ")
}

/// The index of the bracket that closes the one at `open`; the end of `tokens` if none does.
pub fn closing(tokens: &[Token], open: usize) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().skip(open) {
        depth += nesting(token);
        if depth <= 0 {
            return index;
        }
    }
    tokens.len()
}

/// Splits at each `separator` that is outside all brackets.
pub fn split<'a>(tokens: &'a [Token], separator: &'a str) -> impl Iterator<Item = &'a [Token]> {
    let mut depth = 0;
    tokens.split(move |token| {
        depth += nesting(token);
        depth == 0 && token.is(separator)
    })
}

fn nesting(token: &Token) -> i32 {
    match &*token.text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

fn span(text: &str, belongs: impl Fn(u8) -> bool) -> usize {
    text.bytes().position(|byte| !belongs(byte)).unwrap_or(text.len())
}

fn line_comment_length(text: &str) -> usize {
    text.match_indices('\n').map(|(end, _)| end).find(|&end| !text[..end].ends_with('\\')).unwrap_or(text.len())
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let is_end = |letter| {
        let was_escaped = std::mem::replace(&mut is_escaped, letter == '\\');
        is_escaped &= !was_escaped;
        letter == '\n' || (letter == '"' && !was_escaped)
    };
    let end = text[1..].find(is_end)? + 1;
    text[end..].starts_with('"').then_some(end + 1)
}

fn number_length(text: &str) -> usize {
    let part = |text: &str| span(text, |byte| byte.is_ascii_alphanumeric() || byte == b'.' || byte == b'_');
    let length = part(text);
    let is_hex = text.starts_with("0x") || text.starts_with("0X");
    if !is_hex && text[..length].ends_with(['e', 'E']) && text[length..].starts_with(['+', '-']) {
        return length + 1 + part(&text[length + 1..]);
    }
    length
}
