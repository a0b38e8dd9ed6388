//! Outputs that a stage never gives a value. Drivers take such a program, and hand on whatever is lying about.

use std::collections::BTreeSet;

use super::{Shader, Stage, token, unescaped};
use crate::diagnostic::{Diagnostic, warning};
use crate::words::Word;

/// The names that the stage's own text assigns to.
pub fn assigned_names(shader: &Shader) -> BTreeSet<String> {
    let pairs =
        shader.tokens.windows(2).filter(|pair| pair[0].is_name() && pair[1].is("=") && pair[0].origin.file.is_some());
    pairs.map(|pair| unescaped(&pair[0].text)).collect()
}

/// Whether a function has `name` in any way but as a local variable that hides it.
fn may_write(shader: &Shader, name: &str) -> bool {
    let (declared, tokens) = (shader.declarations(), &shader.tokens);
    let reachable = shader.reachable_names(&declared);
    let functions =
        declared.functions.iter().filter(|function| &*function.name == "main" || reachable.contains(&*function.name));
    let has_subroutines = shader.mentions("subroutine");
    functions.filter_map(|function| function.body.clone()).any(|body| {
        body.clone().find(|&index| tokens[index].is(name)).is_some_and(|first| {
            let is_local = tokens[first - 1].is_name() && !["return", "else", "do"].contains(&&*tokens[first - 1].text);
            let block = (body.start..first).rfind(|&open| tokens[open].is("{") && token::closing(tokens, open) > first);
            !is_local || block != Some(body.start)
        })
    }) || has_subroutines
}

/// `shaders` are in the order of the pipeline.
pub fn unwritten_outputs(shaders: &[Shader]) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for pair in shaders.windows(2).filter(|pair| !pair[0].is_supplied()) {
        let ([writer, reader], declared) = ([&pair[0], &pair[1]], pair[1].declarations());
        let (used, written) = (reader.reachable_names(&declared), writer.declarations());
        let is_read = |name: &&str| used.contains(name) && declared.with("in").any(|input| &*input.name == *name);
        let varyings = written
            .with("out")
            .filter(|output| output.block_members.is_none())
            .map(|output| &*output.name)
            .filter(is_read);
        let position = (reader.stage == Stage::Fragment).then_some("gl_Position");
        for name in position.into_iter().chain(varyings).filter(|name| !may_write(writer, name)) {
            let (name, stage) = (unescaped(name), writer.stage.word());
            let mut unwritten = match name.as_str() {
                "gl_Position" => warning!(OutputUnwritten, "the {stage} stage never writes `gl_Position`")
                    .hint("add `gl_Position = projection * view * model * vec4(position, 1.0);`, or the like"),
                _ => warning!(
                    OutputUnwritten,
                    "the {stage} stage never writes `{name}`, which the {} stage reads",
                    reader.stage.word()
                )
                .hint("give it a value in `main`; a local variable of its name would hide it"),
            };
            unwritten
                .notes
                .extend(writer.sources.root().map(|root| format!("the {stage} stage starts at {}", root.place(1))));
            found.push(unwritten.suggest(&name, assigned_names(writer).iter().filter(|other| **other != name)));
        }
    }
    found
}
