//! From a program's stages to its compiled forms.

use std::rc::Rc;

use super::{Key, Linked, Program, StageText};
use crate::diagnostic::{Code, Diagnostic, Result, Source, error};
use crate::glsl::{self, Guesses, Stage, Translation};
use crate::scene::Scene;

/// How far a failed attempt came: the fewer errors, and the later the first, the likelier its guesses are right.
fn progress(failure: &Diagnostic) -> (Option<u32>, std::cmp::Reverse<usize>) {
    (failure.place.as_ref().map(|place| place.line), std::cmp::Reverse(failure.others.len()))
}

/// All that a compiled form is made of, with the lines that its messages point to.
fn fingerprint(program: &Program, translation: &Translation, key: Key) -> String {
    let mut text = format!("{key:?}{:?}{:?}{:?}", program.outputs, program.captures, translation.dependence);
    for shader in &translation.shaders {
        text += &shader.emit().0;
        shader.sources.all().for_each(|source| text += &format!("{}{}", source.place(1), source.text));
    }
    text
}

impl Scene {
    /// Compiles the compute stage, and one form of the others.
    pub(super) fn compile(&self, program: &Program, key: Key) -> Result<()> {
        if program.has_stage(Stage::Compute) {
            let linked = self.link(program, &program.stages[program.stages.len() - 1..], Key::default())?;
            program.compiled.borrow_mut().compute = Some(linked);
        }
        if program.drawing_stages().is_empty() { Ok(()) } else { self.linked(program, key).map(drop) }
    }

    /// The form of `program` for a draw, compiled if no earlier one serves.
    pub(in crate::scene) fn linked(&self, program: &Program, key: Key) -> Result<Rc<Linked>> {
        if let Some((_, linked)) =
            program.compiled.borrow().variants.iter().find(|(known, linked)| *known == linked.essence_of(key))
        {
            return Ok(linked.clone());
        }
        if program.drawing_stages().is_empty() {
            return Err(error!(BadValue, "this program has only a compute stage")
                .about("program")
                .hint("run it with `render.compute`"));
        }
        let linked = self.link(program, program.drawing_stages(), key)?;
        let mut compiled = program.compiled.borrow_mut();
        compiled.variants.push((linked.essence_of(key), linked.clone()));
        if key.variant.trial.is_none() {
            compiled.last_key = key;
        }
        Ok(linked)
    }

    fn link(&self, program: &Program, stages: &[(Stage, StageText)], key: Key) -> Result<Rc<Linked>> {
        let read = |(stage, text): &(Stage, StageText)| match text {
            StageText::File(path) => {
                program.paths.borrow_mut().insert(path.clone());
                Ok((*stage, self.shader_files.text(path)?))
            }
            StageText::Source(source) => Ok((*stage, source.clone())),
        };
        let linked = self.link_by_trying(program, &stages.iter().map(read).collect::<Result<Vec<_>>>()?, key);
        program.paths.borrow_mut().extend(self.shader_files.take_asked_for());
        let linked = linked.map_err(|failure| failure.blaming_pasted_text(&["//", "/*"]));
        linked.map_err(|failure| match (&program.made_at, &failure.place) {
            (Some(made_at), Some(place)) if place.file != made_at.file || place.line != made_at.line => {
                failure.note(format!("in the program made at {made_at}"))
            }
            _ => failure,
        })
    }

    /// Tries the program as it stands; then with cube maps in its channels, or as the driver's latest version.
    fn link_by_trying(&self, program: &Program, stages: &[(Stage, Rc<Source>)], key: Key) -> Result<Rc<Linked>> {
        let first = program.compiled.borrow().guesses;
        let translation = self.translate(program, stages, key, first)?;
        let (open, is_older) = (
            translation.open_channels,
            translation.shaders.iter().any(|shader| shader.version < self.gpu.caps.glsl_version),
        );
        let mut failure = match self.build(program, translation, key) {
            Err(failure) if matches!(failure.code, Code::ShaderCompile | Code::ShaderLink) => failure,
            outcome => return outcome,
        };
        let cubes =
            (1..=open).filter(|cubes| cubes & !open == 0).map(|cube_channels| Guesses { cube_channels, ..first });
        for guesses in cubes
            .chain(is_older.then_some(Guesses { needs_latest_version: true, ..first }))
            .filter(|guesses| *guesses != first)
        {
            match self
                .translate(program, stages, key, guesses)
                .and_then(|translation| self.build(program, translation, key))
            {
                Ok(linked) => {
                    program.compiled.borrow_mut().guesses = guesses;
                    if guesses.needs_latest_version && !first.needs_latest_version {
                        self.warn(self.version_note(failure));
                    }
                    return Ok(linked);
                }
                Err(other) if other.code == failure.code && progress(&other) > progress(&failure) => failure = other,
                Err(_) => {}
            }
        }
        Err(failure)
    }

    fn version_note(&self, failure: Diagnostic) -> Diagnostic {
        let latest = self.gpu.caps.glsl_version;
        let mut note = Diagnostic::remark(
            Code::ShaderAdapted,
            format!("this needs a later GLSL than the shader names, so it is compiled as {latest}"),
        );
        note.place = failure.place.clone();
        note.note(format!("other drivers may say: {}", failure.message))
    }

    fn translate(
        &self,
        program: &Program,
        stages: &[(Stage, Rc<Source>)],
        key: Key,
        guesses: Guesses,
    ) -> Result<Translation> {
        let caps = &self.gpu.caps;
        let describe = || glsl::Driver { version: caps.glsl_version, extensions: caps.extensions.clone() };
        let (driver, includes) = (self.programs.driver.get_or_init(describe), &self.shader_files);
        let (common, first_output) = (program.common.as_ref(), program.outputs.first().map(String::as_str));
        glsl::translate(&glsl::Request {
            stages,
            common,
            defines: &program.defines,
            first_output,
            variant: &key.variant,
            guesses,
            driver,
            includes,
        })
    }

    fn build(&self, program: &Program, translation: Translation, key: Key) -> Result<Rc<Linked>> {
        let link = || Linked::new(&self.gpu, program, &translation, key).map(Rc::new);
        let linked = match &self.kept {
            Some(kept) => kept.linked(fingerprint(program, &translation, key), link)?,
            None => link()?,
        };
        translation.notes.into_iter().for_each(|note| self.warn(note));
        Ok(linked)
    }
}
