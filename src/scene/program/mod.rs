//! Programs: the stages that a script names, compiled once for each variant that a draw needs.

mod compile;
mod includes;
mod linked;
mod outputs;
mod relink;
mod sources;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Scene;
use crate::asset::library;
use crate::diagnostic::{Place, Result, Source, error};
use crate::glsl::{self, Features, Guesses, Stage, Variant};
use crate::gpu::{Opaque, Primitive};
pub use includes::ShaderFiles;
pub use linked::{Input, Linked};
pub use sources::{builtin_stages, stage_of};

#[derive(Clone)]
pub enum StageText {
    File(PathBuf),
    Source(Rc<Source>),
}

impl PartialEq for StageText {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::File(ours), Self::File(theirs)) => ours == theirs,
            (Self::Source(ours), Self::Source(theirs)) => (&ours.text, &ours.path) == (&theirs.text, &theirs.path),
            _ => false,
        }
    }
}

#[derive(Default)]
pub struct ProgramSpec {
    pub stages: Vec<(Stage, StageText)>,
    /// What stands before each stage.
    pub common: Option<Rc<Source>>,
    pub defines: Vec<(String, String)>,
    /// In the order of the attachments.
    pub outputs: Vec<String>,
    pub captures: Vec<String>,
    pub made_at: Option<Place>,
}

pub struct Program {
    /// In the order of the pipeline. A compute stage, which is last, is a program of its own to OpenGL.
    stages: Vec<(Stage, StageText)>,
    common: Option<Rc<Source>>,
    defines: Vec<(String, String)>,
    outputs: Vec<String>,
    pub(super) captures: Vec<String>,
    made_at: Option<Place>,
    compiled: RefCell<Compiled>,
    /// Its files, and where its includes were looked for.
    paths: RefCell<BTreeSet<PathBuf>>,
    pub(super) ran_in_set_up: Cell<bool>,
}

/// All that a shader edit replaces.
#[derive(Default)]
struct Compiled {
    guesses: Guesses,
    variants: Vec<(Key, Rc<Linked>)>,
    /// What the newest variant was asked for by.
    last_key: Key,
    compute: Option<Rc<Linked>>,
}

/// What a compiled form of a program is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Key {
    pub variant: Variant,
    pub separate_captures: bool,
}

/// All the programs of a scene. One that is asked for again, as in `render.frame`, is not compiled again.
#[derive(Default)]
pub struct Programs {
    all: RefCell<Vec<Rc<Program>>>,
    default: OnceCell<Rc<Program>>,
    driver: OnceCell<glsl::Driver>,
    /// The files that were found at each base.
    bases: RefCell<HashMap<PathBuf, Vec<(Stage, PathBuf)>>>,
}

impl Programs {
    fn any_linked(&self, mut visit: impl FnMut(&Linked) -> bool) -> bool {
        let all = self.all.borrow();
        all.iter().any(|program| {
            let compiled = program.compiled.borrow();
            compiled.variants.iter().map(|(_, linked)| linked).chain(&compiled.compute).any(|linked| visit(linked))
        })
    }

    pub fn declare(&self, path: &str) -> bool {
        self.any_linked(|linked| linked.uniforms.find(path).is_some())
    }

    pub fn uniform_names(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        self.any_linked(|linked| {
            names.extend(linked.uniforms.names().map(str::to_owned));
            false
        });
        names
    }
}

impl Program {
    pub(super) fn has_stage(&self, stage: Stage) -> bool {
        self.stages.iter().any(|(known, _)| *known == stage)
    }

    /// The start of a stage that the user wrote: the `preferred` one, if there is that.
    pub(super) fn place_of(&self, preferred: Stage) -> Option<Place> {
        let stages = self.stages.iter().filter(|(stage, _)| *stage == preferred).chain(&self.stages);
        stages.into_iter().find_map(|(_, text)| match text {
            StageText::Source(source) if !source.is_shipped() => {
                Some(source.place(source.text.find("void main").map_or(1, |offset| source.line_at(offset))))
            }
            _ => None,
        })
    }

    fn drawing_stages(&self) -> &[(Stage, StageText)] {
        &self.stages[..self.stages.len() - usize::from(self.has_stage(Stage::Compute))]
    }

    pub(super) fn compute(&self) -> Result<Rc<Linked>> {
        self.compiled
            .borrow()
            .compute
            .clone()
            .ok_or_else(|| error!(BadValue, "this program has no compute stage").about("program"))
    }

    /// Asks the form that was compiled when the program was made.
    fn ask<T: Default>(&self, question: impl FnOnce(&Linked) -> T) -> T {
        self.compiled.borrow().variants.first().map(|(_, linked)| question(linked)).unwrap_or_default()
    }

    /// In the order declared, read or not.
    pub fn declared_samplers(&self) -> Vec<String> {
        self.ask(|linked| linked.uniforms.samplers.clone())
    }

    /// The type of a sampler that the program reads.
    pub fn sampler(&self, name: &str) -> Option<Opaque> {
        self.ask(|linked| linked.uniforms.sampler(name))
    }

    pub(super) fn has_side_effects(&self) -> bool {
        self.ask(|linked| linked.uniforms.has_side_effects)
    }

    pub fn reads_attributes(&self) -> bool {
        self.ask(|linked| !linked.inputs.is_empty())
    }

    pub fn reads_normals(&self) -> bool {
        self.ask(Linked::reads_normals)
    }

    /// Whether its text changes with the material's maps, as that of a built-in program does.
    pub fn heeds_maps(&self) -> bool {
        self.ask(|linked| linked.dependence.features)
    }

    /// What a geometry stage needs the draw to be made of.
    pub fn geometry_input(&self) -> Option<Primitive> {
        self.ask(|linked| linked.geometry.filter(|_| linked.tessellation.is_none()).map(|(taken, _)| taken))
    }

    fn is_same(&self, other: &Self) -> bool {
        (&self.defines, &self.outputs, &self.captures, &self.stages)
            == (&other.defines, &other.outputs, &other.captures, &other.stages)
    }
}

impl Scene {
    /// The stages at `base`, or those of `builtin:NAME`. `folder` is what a path is relative to.
    pub fn find_stages(&self, folder: &Path, base: &str) -> Result<Vec<(Stage, StageText)>> {
        Ok(match base.strip_prefix("builtin:") {
            Some(name) => sources::builtin_stages(name)?
                .into_iter()
                .map(|(stage, text)| (stage, StageText::Source(text)))
                .collect(),
            None => {
                let (base, mut bases) = (folder.join(base), self.programs.bases.borrow_mut());
                if !bases.contains_key(&base) {
                    bases.insert(base.clone(), sources::stage_files(&self.files, &base)?);
                }
                bases[&base].iter().map(|(stage, path)| (*stage, StageText::File(path.clone()))).collect()
            }
        })
    }

    pub(super) fn default_program(&self) -> Result<Rc<Program>> {
        if let Some(program) = self.programs.default.get() {
            return Ok(program.clone());
        }
        let program = self.program(ProgramSpec {
            stages: self.find_stages(Path::new(""), "builtin:phong")?,
            ..ProgramSpec::default()
        })?;
        Ok(self.programs.default.get_or_init(|| program).clone())
    }

    /// One of the programs under `shaders/internal`.
    pub fn internal_program(&self, name: &str) -> Result<Rc<Program>> {
        let stage =
            |(stage, ending)| Some((stage, StageText::Source(library::shader(&format!("internal/{name}.{ending}"))?)));
        let stages = [(Stage::Vertex, "vert"), (Stage::Fragment, "frag")].into_iter().filter_map(stage).collect();
        self.program(ProgramSpec { stages, ..ProgramSpec::default() })
    }

    /// Compiles at once, so that a mistake is reported where the program is made.
    pub fn program(&self, spec: ProgramSpec) -> Result<Rc<Program>> {
        let ProgramSpec { mut stages, common, mut defines, outputs, captures, made_at } = spec;
        stages.sort_by_key(|(stage, _)| *stage);
        defines.extend(self.overrides.defines.iter().cloned());
        let (compiled, paths, ran_in_set_up) = Default::default();
        let program = Program { stages, common, defines, outputs, captures, made_at, compiled, paths, ran_in_set_up };
        if let Some(known) = self.programs.all.borrow().iter().find(|known| known.is_same(&program)) {
            return Ok(known.clone());
        }

        if program.stages.is_empty() {
            return Err(error!(BadValue, "a program needs a stage, such as `fragment` or `vertex`"));
        }
        if program.has_stage(Stage::TessControl) || program.has_stage(Stage::TessEval) {
            self.gpu.caps.require((4, 0), "tessellation")?;
            if !program.has_stage(Stage::TessEval) {
                return Err(error!(ShaderLink, "a `tess_control` stage needs a `tess_eval` stage after it")
                    .about("tess_control"));
            }
        }
        if program.has_stage(Stage::Compute) {
            self.gpu.caps.require((4, 3), "a compute stage")?;
        }
        let usual = Variant { features: Features { lights: [1, 0, 0], ..Features::default() }, ..Variant::default() };
        self.compile(&program, Key { variant: usual, separate_captures: false })?;
        let program = Rc::new(program);
        self.programs.all.borrow_mut().push(program.clone());
        Ok(program)
    }
}
