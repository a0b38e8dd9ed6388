//! A fragment stage that keeps a log. It has no memory to write to, so it runs once for every few words of the log,
//! and puts those in its outputs.

use std::fmt::{self, Write};

use super::{Output, Print};
use crate::diagnostic::Place;
use crate::glsl::{Shader, Variable, legacy, unescaped};

/// Four outputs of four words, of which the first tells the length of the log.
pub const WORDS_PER_PASS: usize = 15;

/// The function that logs one value.
pub const LOG_FUNCTION: &str = "render_log";

/// The top byte of a word that is no number says what follows.
const OPEN: u32 = 1 << 24;
const CLOSE: u32 = 2 << 24;
const VALUE: u32 = 3 << 24;

/// What the values between an opening and its close are.
#[derive(Clone, Debug)]
pub enum Entry {
    Input(String),
    Print(Print),
    Discard(Option<Place>),
    Output(String),
    Depth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Float(f32),
    Int(i32),
    Uint(u32),
    Bool(bool),
}

/// A scalar, a vector, or a matrix column by column.
#[derive(Clone, Debug)]
pub struct Logged {
    pub columns: usize,
    pub numbers: Vec<Number>,
}

impl Number {
    pub fn value(self) -> f64 {
        match self {
            Self::Float(number) => number.into(),
            Self::Int(number) => number.into(),
            Self::Uint(number) => number.into(),
            Self::Bool(truth) => truth.into(),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Float(number) => formatter.write_str(format!("{number:?}").trim_end_matches(".0")),
            Self::Bool(truth) => truth.fmt(formatter),
            whole => whole.value().fmt(formatter),
        }
    }
}

impl Logged {
    /// Commas part the numbers, and each column of a matrix has brackets.
    pub(super) fn written(&self, write: &dyn Fn(Number) -> String) -> String {
        let column = |numbers: &[Number]| numbers.iter().copied().map(write).collect::<Vec<_>>().join(", ");
        let columns = self.numbers.chunks(self.numbers.len() / self.columns).map(column);
        columns
            .map(|column| if self.columns > 1 { format!("({column})") } else { column })
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl fmt::Display for Logged {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.written(&|number| number.to_string());
        if self.numbers.len() > 1 { write!(formatter, "({text})") } else { formatter.write_str(&text) }
    }
}

/// The entries that `words` hold whole. One that is opened inside another, by a call in an argument, comes before it.
pub fn decode<'a>(entries: &'a [Entry], words: &[u32]) -> Vec<(&'a Entry, Vec<Logged>)> {
    let (mut words, mut open, mut closed) = (words.iter().copied(), Vec::new(), Vec::new());
    while let Some(word) = words.next() {
        match (word & 0xff00_0000, word.to_le_bytes()) {
            (OPEN, _) => open.extend(entries.get((word - OPEN) as usize).map(|entry| (entry, Vec::new()))),
            (VALUE, [base, rows @ 1..=4, columns @ 1..=4, _]) => {
                let number = |bits: u32| match base {
                    0 => Number::Float(f32::from_bits(bits)),
                    1 => Number::Int(bits.cast_signed()),
                    2 => Number::Uint(bits),
                    _ => Number::Bool(bits != 0),
                };
                let numbers = words.by_ref().take((rows * columns).into()).map(number).collect();
                open.last_mut().into_iter().zip([numbers]).for_each(|((_, values), numbers)| {
                    values.push(Logged { columns: columns.into(), numbers });
                });
            }
            _ => closed.extend(open.pop()),
        }
    }
    closed
}

/// [`LOG_FUNCTION`] for every type. GLSL picks the right one, so nothing here has to know the type of an expression.
fn functions(version: u32) -> String {
    let mut text = format!(
        "uniform int render_first_word;
        uniform bool render_keeps_discarded;
        layout(location = 0) out uvec4 render_words[4];
        uvec4 render_part[4] = uvec4[4](uvec4(0), uvec4(0), uvec4(0), uvec4(0));
        int render_length = 0;
        bool render_is_discarded = false;
        int render_word(uint word) {{
            if (render_is_discarded) return 0;
            ivec4 at = ivec4(render_length - render_first_word + 1) - ivec4(0, 1, 2, 3);
            for (int part = 0; part < 4; part++) render_part[part] |= uvec4(equal(at, ivec4(4 * part))) * word;
            return render_length++;
        }}
        int render_open(int entry) {{ return render_word({OPEN}u + uint(entry)); }}
        int render_close() {{ return render_word({CLOSE}u); }}\n"
    );
    let mut add = |type_name: String, base: u32, [rows, columns]: [u32; 2]| {
        let _ = write!(
            text,
            "int {LOG_FUNCTION}({type_name} value) {{ render_word({}u);",
            VALUE | columns << 16 | rows << 8 | base
        );
        for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
            let indices = [(columns, column), (rows, row)].into_iter().filter(|(size, _)| *size > 1);
            let number = indices.fold("value".to_owned(), |text, (_, index)| format!("{text}[{index}]"));
            let _ = match base {
                0 => write!(text, "render_word(floatBitsToUint(float({number})));"),
                _ => write!(text, "render_word(uint({number}));"),
            };
        }
        text += "return 0; }\n";
    };
    let families = [("float", "", 0), ("int", "i", 1), ("uint", "u", 2), ("bool", "b", 3), ("double", "d", 0)];
    for (scalar, prefix, base) in families.into_iter().filter(|(scalar, ..)| *scalar != "double" || version >= 400) {
        add(scalar.to_owned(), base, [1, 1]);
        for rows in 2..=4 {
            add(format!("{prefix}vec{rows}"), base, [rows, 1]);
            (2..=4)
                .filter(|_| base == 0)
                .for_each(|columns| add(format!("{prefix}mat{columns}x{rows}"), base, [rows, columns]));
        }
    }
    text
}

pub fn instrument(
    fragment: &mut Shader,
    previous: &Shader,
    outputs: &[Output],
    passes_alpha_test: &str,
    log: &mut Vec<Entry>,
) {
    let inputs = inputs(fragment, previous);
    let depth = if fragment.mentions("gl_FragDepth") { "gl_FragDepth" } else { "gl_FragCoord.z" };
    let keeps_depth = if depth == "gl_FragDepth" { "gl_FragDepth = gl_FragCoord.z;" } else { "" };
    replace_discards(fragment, log);
    let mut enter = |entry: Entry, value: &str| {
        log.push(entry);
        format!("render_open({}); {LOG_FUNCTION}({value}); render_close();\n", log.len() - 1)
    };
    let mut before: String = inputs.iter().map(|input| enter(Entry::Input(unescaped(input)), input)).collect();
    before.extend(outputs.iter().map(|output| format!("{} = {}(0);", output.expression, output.type_name)));
    let mut after: String =
        outputs.iter().map(|output| enter(Entry::Output(output.name.clone()), &output.expression)).collect();
    after += &enter(Entry::Depth, depth);
    let _ = write!(
        after,
        "if (!({passes_alpha_test})) render_is_discarded = true;
        if (render_is_discarded && !render_keeps_discarded) discard;
        render_part[0].x = uint(render_length);
        render_words[0] = render_part[0]; render_words[1] = render_part[1];
        render_words[2] = render_part[2]; render_words[3] = render_part[3];"
    );
    fragment.prepend(&functions(fragment.version));
    fragment.wrap_main(&(before + keeps_depth), &after);
}

/// An expression for each value that the stage is handed.
fn inputs(fragment: &Shader, previous: &Shader) -> Vec<String> {
    let (declared, written) = (fragment.declarations(), previous.declarations());
    let used = fragment.reachable_names(&declared);
    let mut inputs = vec!["gl_FragCoord".to_owned(), "gl_FrontFacing".to_owned()];
    let builtins = ["gl_PointCoord", "gl_PrimitiveID", "gl_Layer", "gl_Color", "gl_SecondaryColor", "gl_FogFragCoord"];
    inputs.extend(builtins.into_iter().filter(|name| used.contains(name)).map(str::to_owned));
    inputs.extend((0..legacy::used_length(fragment, "gl_TexCoord", 8)).map(|index| format!("gl_TexCoord[{index}]")));
    // One that is neither read nor written links only as long as nothing reads it.
    let is_there = |input: &&Variable| {
        let is_written = |output: &Variable| match input.block_members {
            Some(_) => output.type_name == input.type_name,
            None => output.name == input.name,
        };
        !input.name.starts_with("gl_") && (used.contains(&*input.name) || written.with("out").any(is_written))
    };
    let mut pending: Vec<(String, &Variable)> =
        declared.with("in").filter(is_there).map(|input| (String::new(), input)).collect();
    pending.reverse();
    while let Some((owner, variable)) = pending.pop() {
        let elements = |paths: Vec<String>, size: &String| {
            let indices = 0..size.parse().unwrap_or(1).min(16);
            paths.iter().flat_map(|path| indices.clone().map(move |index: u32| format!("{path}[{index}]"))).collect()
        };
        let paths = variable.dimensions.iter().fold(vec![format!("{owner}{}", variable.name)], elements);
        match variable.block_members.as_deref().or(declared.members_of(&variable.type_name)) {
            Some(members) if owner.len() < 200 => pending.extend(paths.iter().rev().flat_map(|path| {
                members
                    .iter()
                    .rev()
                    .map(move |member| (if path.is_empty() { String::new() } else { format!("{path}.") }, member))
            })),
            Some(_) => {}
            None => inputs.extend(paths),
        }
    }
    inputs
}

/// A fragment that is discarded has no outputs to carry its log, so it only leaves the function, and logs no more.
fn replace_discards(fragment: &mut Shader, log: &mut Vec<Entry>) {
    let (declared, sources) = (fragment.declarations(), std::mem::take(&mut fragment.sources));
    fragment.replace(|tokens, index| {
        let is_around = |body: &std::ops::Range<usize>| tokens[index].is("discard") && body.contains(&index);
        let name =
            declared.functions.iter().find(|function| function.body.as_ref().is_some_and(is_around))?.parameters.start
                - 2;
        let start = (0..name).rfind(|&at| tokens[at].is_name() && (at + 1 == name || tokens[at + 1].is("[")))?;
        let leave = match crate::glsl::token::join(&tokens[start..name]).as_str() {
            "void" => "return;".to_owned(),
            type_name => format!("{type_name} render_nothing; return render_nothing;"),
        };
        log.push(Entry::Discard(sources.place(tokens[index].origin)));
        // The `else` takes the statement's own semicolon.
        Some(format!(
            "if (true) {{ render_open({}); render_close(); render_is_discarded = true; {leave} }} else",
            log.len() - 1
        ))
    });
    fragment.sources = sources;
}
