//! Finding the text of a program: its stages, and what they include.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::asset::{Files, library};
use crate::diagnostic::{Result, Source, error, quoted_list};
use crate::glsl::{Stage, hosts};
use crate::words::Word;

/// The endings of a stage's file, and the words that stand for it in `name.WORD.glsl` and `name_WORD.glsl`.
const STAGE_SPELLINGS: [(Stage, &str); 6] = [
    (Stage::Vertex, "vert vs vsh vertexshader vertex vshader vp glslv v"),
    (Stage::TessControl, "tesc tcs tess_control"),
    (Stage::TessEval, "tese tes tess_eval"),
    (Stage::Geometry, "geom gs gsh geo geometryshader geometry gp g"),
    (Stage::Fragment, "frag fs fsh fragmentshader fragment fshader fp glslf f"),
    (Stage::Compute, "comp cs csh compute"),
];

/// The stage that a file's name tells, and the name without that ending.
pub fn stage_by_name(name: &str) -> Option<(Stage, &str)> {
    let is_glsl =
        name.len() > 5 && name.get(name.len() - 5..).is_some_and(|ending| ending.eq_ignore_ascii_case(".glsl"));
    let name = if is_glsl { &name[..name.len() - 5] } else { name };
    let separators: &[char] = if is_glsl { &['.', '_', '-'] } else { &['.'] };
    let (base, word) = name.rsplit_once(separators).or(is_glsl.then_some(("", name)))?;
    let has_word = |(_, words): &&(Stage, &str)| words.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    STAGE_SPELLINGS.iter().find(has_word).map(|(stage, _)| (*stage, base))
}

/// The stage that a file is, by its name or else by its words.
pub fn stage_of(source: &Source) -> Option<Stage> {
    let by_name = stage_by_name(&source.path.file_name().unwrap_or_default().to_string_lossy()).map(|(stage, _)| stage);
    // A Shadertoy buffer may well be called `buffer_g.glsl`.
    if source.text.contains("mainImage") {
        hosts::stage_by_content(&source.text).or(by_name)
    } else {
        by_name.or_else(|| hosts::stage_by_content(&source.text))
    }
}

pub fn builtin_stages(name: &str) -> Result<Vec<(Stage, Rc<Source>)>> {
    let all =
        || library::paths_in("builtin").filter_map(|path| Some((stage_by_name(path.strip_prefix("builtin/")?)?, path)));
    let own = all()
        .filter(|((_, base), _)| *base == name)
        .filter_map(|((stage, _), path)| Some((stage, library::shader(path)?)));
    Some(own.collect::<Vec<_>>()).filter(|stages| !stages.is_empty()).ok_or_else(|| {
        let names: BTreeSet<&str> = all().map(|((_, base), _)| base).collect();
        error!(BadValue, "there is no built-in program `{name}`").choices(name, "built-in programs", names)
    })
}

/// The file of each stage at `base`. A file that is a stage itself stands for a program of that stage alone.
pub fn stage_files(files: &Files, base: &Path) -> Result<Vec<(Stage, PathBuf)>> {
    let name = base.file_name().unwrap_or_default().to_string_lossy();
    let neighbours = files.names_in(base.parent().unwrap_or(Path::new("")));
    let mut found = Vec::new();
    for (stage, words) in STAGE_SPELLINGS {
        // Asking for the usual name lets `--watch` see a stage that is added later.
        files.exists(&base.with_file_name(format!("{name}.{}", words.split(' ').next().unwrap_or(words))));
        let own: Vec<&String> =
            neighbours.iter().filter(|neighbour| stage_by_name(neighbour) == Some((stage, &name))).collect();
        if own.len() > 1 {
            return Err(error!(BadValue, "`{name}` has more than one {} stage: {}", stage.word(), quoted_list(own))
                .hint(format!("name the one to use: `render.program {{ {} = \"...\" }}`", stage.word())));
        }
        found.extend(own.first().map(|own| (stage, base.with_file_name(own))));
    }
    let alone =
        || [base.to_owned(), base.with_file_name(format!("{name}.glsl"))].into_iter().find(|path| files.exists(path));
    match alone().filter(|_| found.is_empty()).or(stage_by_name(&name).map(|_| base.to_owned())) {
        _ if !found.is_empty() => Ok(found),
        Some(path) => Ok(vec![(stage_of(&*files.read_shader(&path)?).unwrap_or(Stage::Fragment), path)]),
        None => {
            let bases = neighbours.iter().filter_map(|neighbour| stage_by_name(neighbour)).map(|(_, base)| base);
            let missing =
                error!(FileMissing, "there is no shader at `{}`", base.display()).about(&*name).suggest(&name, bases);
            let missing = missing
                .note(format!("looked for `{name}.vert`, `{name}.frag`, the other stages, and their other spellings"));
            Err(if builtin_stages(&name).is_ok() {
                missing.hint(format!("the built-in program is `builtin:{name}`"))
            } else {
                missing
            })
        }
    }
}
