//! A project as Shadertoy exports it, or as its API gives it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::Value;

use super::keyboard::Keyboard;
use super::steps::{Feed, Step, Target, float_buffer};
use crate::asset::unify_line_ends;
use crate::diagnostic::{Result, Source, error, warning};
use crate::glsl::Stage;
use crate::gpu::{Filter, TextureKind, Wrap};
use crate::scene::{ProgramSpec, SamplingSpec, Scene, StageText, TextureSpec};

/// The export and the API name some fields differently.
fn text<'a>(object: &'a Value, names: &[&str]) -> &'a str {
    names.iter().find_map(|name| object[name].as_str()).unwrap_or_default()
}

fn list<'a>(object: &'a Value, name: &str) -> &'a [Value] {
    object[name].as_array().map_or(&[], Vec::as_slice)
}

fn is_on(flag: &Value) -> bool {
    flag == true || flag == "true"
}

fn sampling(input: &Value) -> SamplingSpec {
    let (filter, wrap) = (text(&input["sampler"], &["filter"]), text(&input["sampler"], &["wrap"]));
    let plain = Some(if filter == "nearest" { Filter::Nearest } else { Filter::Linear });
    let wrap = Some([if wrap == "repeat" { Wrap::Repeat } else { Wrap::Clamp }; 3]);
    SamplingSpec { minify: plain, magnify: plain, mipmaps: Some(filter == "mipmap"), wrap, ..SamplingSpec::default() }
}

fn parse(file: &Source) -> Result<Vec<Value>> {
    let whole: Value = serde_json::from_str(&file.text)
        .map_err(|cause| error!(BadProject, "this is no JSON: {cause}").at(file.place(cause.line().max(1) as u32)))?;
    let first = whole.get(0).or(whole["shaders"].get(0)).unwrap_or(&whole);
    let passes = list(first.get("Shader").unwrap_or(first), "renderpass");
    if !passes.iter().any(|pass| pass["type"] == "image") {
        return Err(error!(
            BadProject,
            "`{}` is no Shadertoy project: it has no `renderpass` of the type `image`",
            file.path.display()
        ));
    }
    Ok(passes.to_vec())
}

fn name_of(pass: &Value) -> &str {
    Some(text(pass, &["name"])).filter(|name| !name.is_empty()).unwrap_or(text(pass, &["type"]))
}

/// Messages call it `project.json[Buffer A]`, and count its lines as the site's editor does.
fn code_of(pass: &Value, file: &Source) -> Rc<Source> {
    let path = format!("{}[{}]", file.path.display(), name_of(pass).replace(['/', '\\'], " "));
    Source::new(path, unify_line_ends(text(pass, &["code"]).to_owned()))
}

fn writes(pass: &Value, input: &Value) -> bool {
    list(pass, "outputs").iter().any(|output| output["id"] == input["id"] && !input["id"].is_null())
}

pub fn steps(scene: &Scene, file: &Source, keyboard: &Keyboard) -> Result<Vec<Step>> {
    let all = parse(file)?;
    let common = all.iter().find(|pass| pass["type"] == "common").map(|pass| code_of(pass, file));
    let mut passes: Vec<&Value> = all.iter().filter(|pass| pass["type"] == "buffer").collect();
    passes.sort_by_key(|pass| name_of(pass).chars().last());
    passes.extend(all.iter().find(|pass| pass["type"] == "image"));
    for left_out in all.iter().filter(|pass| !["common", "buffer", "image"].contains(&text(pass, &["type"]))) {
        scene.warn(warning!(
            BadProject,
            "the pass `{}` is left out: only Common, the buffers and Image are run",
            name_of(left_out)
        ));
    }
    let step = |pass: &&Value| {
        let stages = vec![(Stage::Fragment, StageText::Source(code_of(pass, file)))];
        let program = scene.program(ProgramSpec { stages, common: common.clone(), ..ProgramSpec::default() })?;
        let mut feeds = Vec::new();
        for input in list(pass, "inputs") {
            let feed = match text(input, &["type", "ctype"]) {
                "buffer" => passes
                    .iter()
                    .position(|source| source["type"] == "buffer" && writes(source, input))
                    .map(Feed::Color),
                "keyboard" => Some(Feed::Texture(keyboard.texture.clone())),
                kind => picture(scene, file.folder(), input, kind)?,
            };
            feeds.extend(feed.map(|feed| (format!("iChannel{}", input["channel"]), feed)));
        }
        // The site too has one filter and one wrap mode for all that read a buffer.
        let reader = passes.iter().flat_map(|reader| list(reader, "inputs")).find(|input| writes(pass, input));
        let buffer = Box::new(float_buffer(name_of(pass), reader.map(sampling).unwrap_or_default()));
        Ok(Step {
            program,
            target: if pass["type"] == "image" { Target::Screen } else { Target::Buffer(buffer) },
            feeds,
            draws_subject: false,
        })
    };
    passes.iter().map(step).collect()
}

/// The site's media are not part of an export. One serves if it lies beside the project, under its path or its name.
fn picture(scene: &Scene, folder: &Path, input: &Value, kind: &str) -> Result<Option<Feed>> {
    let named = Path::new(text(input, &["filepath", "src"]).trim_start_matches('/'));
    let mut places =
        [named, Path::new(named.file_name().unwrap_or_default())].into_iter().map(|path| folder.join(path));
    let Some(path) = places.find(|path| ["texture", "cubemap"].contains(&kind) && scene.files.exists(path)) else {
        return Ok(None);
    };
    let face = |number: u8| -> PathBuf {
        let (stem, extension) =
            (path.file_stem().unwrap_or_default().display(), path.extension().unwrap_or_default().display());
        if number == 0 { path.clone() } else { path.with_file_name(format!("{stem}_{number}.{extension}")) }
    };
    let (kind, faces) = if kind == "cubemap" { (TextureKind::Cube, 6) } else { (TextureKind::D2, 1) };
    let (flip, srgb) = (Some(is_on(&input["sampler"]["vflip"])), is_on(&input["sampler"]["srgb"]));
    let spec = TextureSpec {
        kind: Some(kind),
        files: (0..faces).map(face).collect(),
        flip,
        srgb,
        sampling: sampling(input),
        ..TextureSpec::default()
    };
    scene.texture(spec).map(|texture| Some(Feed::Texture(texture)))
}
