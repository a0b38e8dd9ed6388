//! WebGL starts every variable at zero, and shaders from the web count on it.

use std::collections::HashMap;
use std::ops::Range;

use crate::glsl::shader::Shader;
use crate::glsl::token::{self, Token};
use crate::glsl::{Declarations, Variable};

/// A struct with a longer array, or one that is nested deeper, is left as it is.
const MAX_WRITTEN_OUT: usize = 256;
const MAX_NESTING: u32 = 4;

/// What to put after the token at each index.
type Insertions = HashMap<usize, String>;

fn zero_of(type_name: &str, declared: &Declarations, depth: u32) -> Option<String> {
    let base = type_name.trim_end_matches(['2', '3', '4', 'x']);
    if ["float", "int", "uint", "bool"].contains(&type_name)
        || (base != type_name && ["vec", "ivec", "uvec", "bvec", "mat"].contains(&base))
    {
        return Some(format!("{type_name}(0)"));
    }
    let member = |member: &Variable| match (zero_of(&member.type_name, declared, depth + 1)?, &member.dimensions[..]) {
        (zero, []) => Some(zero),
        (zero, [size]) => {
            let size = size.parse().ok().filter(|size| (1..=MAX_WRITTEN_OUT).contains(size) && depth == 0)?;
            Some(format!("{}[{size}]({})", member.type_name, vec![zero; size].join(", ")))
        }
        _ => None,
    };
    let members = declared
        .members_of(type_name)
        .filter(|_| depth < MAX_NESTING)?
        .iter()
        .map(member)
        .collect::<Option<Vec<_>>>()?;
    Some(format!("{type_name}({})", members.join(", ")))
}

fn array_loop(name: &str, zero: &str) -> String {
    format!("for (int render_i = 0; render_i < {name}.length(); render_i++) {name}[render_i] = {zero};")
}

/// Handles the declaration whose type is at `start`, if there is one. Gives the loops that its arrays need, and its end.
fn declaration(
    tokens: &[Token],
    start: usize,
    declared: &Declarations,
    insertions: &mut Insertions,
) -> Option<(String, usize)> {
    let after_brackets =
        |at: usize| if tokens.get(at).is_some_and(|open| open.is("[")) { token::closing(tokens, at) + 1 } else { at };
    let mut at = after_brackets(start + 1);
    let (is_array_type, mut loops) = (at > start + 1, String::new());
    tokens.get(at).filter(|name| name.is_name())?;
    let zero = zero_of(&tokens[start].text, declared, 0)?;
    loop {
        let (name, next) = (tokens.get(at).filter(|name| name.is_name())?, after_brackets(at + 1));
        match (&*tokens.get(next)?.text, is_array_type, next > at + 1) {
            ("," | ";", false, false) => drop(insertions.insert(at, format!("= {zero}"))),
            ("," | ";", true, false) | ("," | ";", false, true) => loops += &array_loop(&name.text, &zero),
            ("=", ..) => {}
            _ => return None,
        }
        at = next;
        while !tokens.get(at)?.is(",") && !tokens[at].is(";") {
            at = if ["(", "[", "{"].contains(&&*tokens[at].text) { token::closing(tokens, at) } else { at } + 1;
        }
        if tokens[at].is(";") {
            return Some((loops, at));
        }
        at += 1;
    }
}

fn locals(tokens: &[Token], body: Range<usize>, declared: &Declarations, insertions: &mut Insertions) {
    let mut index = body.start + 1;
    while index < body.end {
        let in_for = tokens[index - 1].is("(") && tokens[index - 2].is("for");
        if tokens[index].is("struct") {
            index = token::closing(tokens, (index..body.end).find(|&at| tokens[at].is("{")).unwrap_or(body.end));
        } else if (in_for || [";", "{", "}"].contains(&&*tokens[index - 1].text))
            && let Some((loops, end)) = declaration(&tokens[..body.end], index, declared, insertions)
        {
            insertions.extend((!in_for && !loops.is_empty()).then_some((end, loops)));
            index = end;
        }
        index += 1;
    }
}

pub fn initialise(shader: &mut Shader) {
    let (declared, tokens) = (shader.declarations(), &shader.tokens);
    let mut insertions = Insertions::new();
    for (function, body) in declared.functions.iter().filter_map(|function| Some((function, function.body.clone()?))) {
        let output = |parameter: &[Token]| match parameter {
            [direction, kind, name] if direction.is("out") => {
                Some(format!("{} = {};", name.text, zero_of(&kind.text, &declared, 0)?))
            }
            _ => None,
        };
        insertions
            .insert(body.start, token::split(&tokens[function.parameters.clone()], ",").filter_map(output).collect());
        locals(tokens, body, &declared, &mut insertions);
    }
    let mut starts: Vec<usize> = declared
        .variables
        .iter()
        .filter(|global| global.qualifiers.words.is_empty())
        .map(|global| global.statement.start)
        .collect();
    starts.dedup();
    let loops: String = starts
        .into_iter()
        .filter_map(|start| Some(declaration(tokens, start, &declared, &mut insertions)?.0))
        .collect();
    shader.insert_after(|index| insertions.remove(&index));
    if !loops.is_empty() {
        shader.start_with.push(loops);
    }
}
