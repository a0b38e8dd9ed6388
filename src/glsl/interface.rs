//! Whether each stage gets what it reads. Some drivers link a program that lacks an output, and draw it black.

use super::Variable;
use super::shader::{Shader, unescaped};
use crate::diagnostic::{Result, error};
use crate::words::Word;

/// `shaders` are in the order of the pipeline.
pub fn check_interfaces(shaders: &[Shader]) -> Result<()> {
    shaders.windows(2).try_for_each(|pair| check_pair(&pair[0], &pair[1]))
}

fn check_pair(writer: &Shader, reader: &Shader) -> Result<()> {
    let (written, declared) = (writer.declarations(), reader.declarations());
    let used = reader.reachable_names(&declared);
    let is_loose = |input: &&Variable| input.block_members.is_none() && !input.name.starts_with("gl_");
    for input in declared.with("in").filter(is_loose).filter(|input| used.contains(&*input.name)) {
        let is_placed = |variable: &Variable| variable.qualifiers.layout_value("location").is_some();
        if written.with("out").any(|output| output.name == input.name || (is_placed(input) && is_placed(output))) {
            continue;
        }
        let (name, [writes, reads]) = (unescaped(&input.name), [writer, reader].map(|shader| shader.stage.word()));
        let missing = error!(ShaderLink, "the {reads} stage reads `{name}`, which the {writes} stage does not write");
        let mut missing = missing.suggest(&name, written.with("out").map(|output| unescaped(&output.name)));
        missing
            .notes
            .extend(writer.sources.root().map(|root| format!("the {writes} stage starts at {}", root.place(1))));
        return Err(reader.sources.locate(missing, input.origin));
    }
    Ok(())
}
