//! What each file on the command line is.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::asset::Files;
use crate::asset::image::Image;
use crate::asset::model::Model;
use crate::diagnostic::{Result, Source, error};
use crate::glsl::Stage;
use crate::scene::{Scene, builtin_stages, stage_of};
use crate::words::Word;

#[derive(Default)]
pub struct Inputs {
    pub stages: Vec<(Stage, Rc<Source>)>,
    /// Whether all the stages are shipped ones.
    pub is_builtin: bool,
    pub model: Option<PathBuf>,
    pub images: Vec<PathBuf>,
    /// Shadertoy's JSON export.
    pub project: Option<Rc<Source>>,
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// A script that is run as a command may have no extension, and a pipe has none.
pub fn is_script(path: &Path, files: &Files) -> bool {
    let speaks_of_render = || {
        !path.is_file()
            || (!Image::is_at(files, path) && files.read_text(path).is_ok_and(|source| source.text.contains("render.")))
    };
    has_extension(path, "lua")
        || (path.extension().is_none() && !path.to_string_lossy().starts_with("builtin:") && speaks_of_render())
}

impl Inputs {
    pub fn sort(scene: &Scene, paths: &[PathBuf]) -> Result<Self> {
        let mut inputs = Self { is_builtin: true, ..Self::default() };
        paths.iter().try_for_each(|path| inputs.add(scene, path))?;
        if inputs.project.is_some() && (inputs.model.is_some() || !inputs.stages.is_empty()) {
            return Err(error!(Usage, "a Shadertoy project goes with images, but with no other shader or model"));
        }
        if inputs.stages.is_empty() && inputs.project.is_none() {
            inputs.stages = builtin_stages(if inputs.model.is_some() { "phong" } else { "unlit" })?;
        }
        inputs.stages.sort_by_key(|(stage, _)| *stage);
        Ok(inputs)
    }

    fn add(&mut self, scene: &Scene, path: &Path) -> Result<()> {
        let second = |what: &str, first: &Path| {
            let failure = error!(Usage, "`{}` and `{}` are both {what}", first.display(), path.display());
            Err(failure.hint("loose files make one program and one model; a script can draw more"))
        };
        let stages = match path.to_str().and_then(|name| name.strip_prefix("builtin:")) {
            Some(name) => builtin_stages(name)?,
            None if has_extension(path, "lua") => {
                return Err(error!(Usage, "the script `{}` cannot go with other files", path.display())
                    .hint("arguments for a script go after `--`"));
            }
            None if Model::has_model_extension(path) => {
                return self.model.replace(path.to_owned()).map_or(Ok(()), |first| second("models", &first));
            }
            None if Image::is_at(&scene.files, path) => {
                return scene.files.admit(path).map(|()| self.images.push(path.to_owned()));
            }
            None if has_extension(path, "json") => {
                return self
                    .project
                    .replace(scene.files.read_text(path)?)
                    .map_or(Ok(()), |first| second("projects", &first.path));
            }
            None => {
                let source = scene.files.read_shader(path)?;
                let stage = stage_of(&source).ok_or_else(|| {
                    let unknown = error!(Usage, "`{}` is no script, shader stage, model or image", path.display());
                    unknown.hint("a shader needs a `main` or a `mainImage`, or a name such as `.vert` or `.frag`")
                })?;
                self.is_builtin = false;
                vec![(stage, source)]
            }
        };
        for (stage, source) in stages {
            if let Some((_, first)) = self.stages.iter().find(|(known, _)| *known == stage) {
                return second(&format!("{} stages", stage.word()), &first.path);
            }
            self.stages.push((stage, source));
        }
        Ok(())
    }
}
