//! Where a stage starts.

use crate::diagnostic::{Code, Diagnostic, Result, error};
use crate::glsl::declarations::Function;
use crate::glsl::{Shader, Translation};
use crate::words::Word;

pub fn ensure_main(shader: &mut Shader, translation: &mut Translation) -> Result<()> {
    if !shader.mentions("main") {
        start_at_lone_procedure(shader, translation)?;
    }
    let statements = std::mem::take(&mut shader.start_with).concat();
    if !statements.is_empty() {
        shader.wrap_main(&statements, "");
    }
    Ok(())
}

/// VTK calls a function of another name from a `main` of its own.
fn start_at_lone_procedure(shader: &mut Shader, translation: &mut Translation) -> Result<()> {
    let (declared, tokens) = (shader.declarations(), &shader.tokens);
    let is_entry = |function: &&Function| {
        let is_procedure = tokens[function.parameters.start - 3].is("void")
            && tokens[function.parameters.clone()].iter().all(|token| token.is("void"));
        is_procedure && function.body.is_some() && !shader.uses(&declared, &function.name)
    };
    let [entry] = declared.functions.iter().filter(is_entry).collect::<Vec<_>>()[..] else {
        let missing = error!(ShaderCompile, "the {} shader has no `void main()`", shader.stage.word());
        return Err(shader.sources.root().into_iter().fold(missing, |missing, root| missing.at(root.place(1))));
    };
    let note =
        Diagnostic::remark(Code::ShaderAdapted, format!("this stage has no `main`, so it starts at `{}`", entry.name));
    translation.notes.push(shader.sources.locate(note, tokens[entry.parameters.start - 2].origin));
    shader.append(&format!("void main() {{ {}(); }}", entry.name));
    Ok(())
}
