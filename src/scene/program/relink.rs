//! Following a shader edit inside a running scene.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use super::{Compiled, Program};
use crate::diagnostic::{Result, Source};
use crate::scene::Scene;

/// The programs as they were before an edit.
pub struct Undo {
    texts: HashMap<PathBuf, Option<Rc<Source>>>,
    programs: Vec<(Rc<Program>, Compiled)>,
}

impl Scene {
    fn programs_that_read(&self, paths: &[PathBuf]) -> Vec<Rc<Program>> {
        let reads = |program: &&Rc<Program>| paths.iter().any(|path| program.paths.borrow().contains(path));
        self.programs.all.borrow().iter().filter(reads).cloned().collect()
    }

    /// Whether the set-up made pictures or buffers with one of these shaders, so that only it can renew them.
    pub fn set_up_drew_with(&self, paths: &[PathBuf]) -> bool {
        self.programs_that_read(paths).iter().any(|program| program.ran_in_set_up.get())
    }

    /// Compiles the programs that read `paths` anew: all of them, or on a failure none.
    pub fn relink(&self, paths: &[PathBuf]) -> Result<Undo> {
        let mut undo = Undo { texts: self.shader_files.forget(paths), programs: Vec::new() };
        let relinked = self.programs_that_read(paths).into_iter().try_for_each(|program| {
            // A form that the last draws used is all but sure to be used next, unlike the usual one.
            let key = program.compiled.borrow().last_key;
            undo.programs.push((program.clone(), program.compiled.take()));
            self.compile(&program, key)
        });
        self.params.forget_uniforms();
        match relinked {
            Ok(()) => Ok(undo),
            Err(failure) => {
                self.undo_relink(undo);
                Err(failure)
            }
        }
    }

    pub fn undo_relink(&self, undo: Undo) {
        self.shader_files.restore(undo.texts);
        undo.programs.into_iter().for_each(|(program, compiled)| drop(program.compiled.replace(compiled)));
    }
}
