//! A Shadertoy project as VS Code's Shader Toy extension has it: files that name each other in `#iChannel` lines.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::keyboard::Keyboard;
use super::steps::{Feed, Step, Target, float_buffer};
use crate::asset::image::Image;
use crate::diagnostic::{Result, Source, error, warning};
use crate::glsl::Stage;
use crate::glsl::hosts::{self, ChannelLine};
use crate::gpu::{Filter, TextureKind, Wrap};
use crate::scene::{ProgramSpec, SamplingSpec, Scene, StageText, TextureSpec};

const MAX_PASSES: usize = 64;
/// What `{}` in a cube map's path may stand for.
const FACE_NAMES: [&str; 4] =
    ["px nx py ny pz nz", "posx negx posy negy posz negz", "e w u d n s", "east west up down north south"];
const SOUND_AND_VIDEO: [&str; 6] = ["mp3", "ogg", "wav", "flac", "mp4", "webm"];

pub fn speaks_to_it(source: &Source) -> bool {
    !hosts::channel_lines(&source.text).is_empty() || source.text.contains("#iKeyboard")
}

enum Input {
    Texture(Feed),
    /// The shader at this real path.
    Pass(PathBuf),
}

struct Pass {
    source: Rc<Source>,
    inputs: Vec<(String, Input, SamplingSpec)>,
}

fn sampling(lines: &[ChannelLine], channel: &str) -> SamplingSpec {
    let setting = |name: &str| {
        lines.iter().find(|line| line.channel == channel && line.setting.as_deref() == Some(name))?.value.as_deref()
    };
    let filter =
        |name| setting(name).map(|word| if word.starts_with("Nearest") { Filter::Nearest } else { Filter::Linear });
    let wrap = match setting("WrapMode") {
        Some("Clamp") => Wrap::Clamp,
        Some("Mirror") => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    let mipmaps = setting("MinFilter").map(|word| word.contains("MipMap"));
    SamplingSpec {
        minify: filter("MinFilter"),
        magnify: filter("MagFilter"),
        mipmaps,
        wrap: Some([wrap; 3]),
        ..SamplingSpec::default()
    }
}

fn image(scene: &Scene, folder: &Path, name: &str, sampling: SamplingSpec) -> Result<Feed> {
    let cube = |faces: &str| faces.split(' ').map(|face| folder.join(name.replace("{}", face))).collect::<Vec<_>>();
    let (kind, files) = match name.contains("{}") {
        true => (
            TextureKind::Cube,
            FACE_NAMES
                .into_iter()
                .map(cube)
                .find(|files| scene.files.exists(&files[0]))
                .unwrap_or_else(|| cube(FACE_NAMES[0])),
        ),
        false => (TextureKind::D2, vec![folder.join(name)]),
    };
    scene.texture(TextureSpec { kind: Some(kind), files, sampling, ..TextureSpec::default() }).map(Feed::Texture)
}

/// Adds the passes that `source` reads, and then itself. `seen` has those that are added or under way.
fn add_pass(scene: &Scene, source: Rc<Source>, seen: &mut Vec<PathBuf>, passes: &mut Vec<Pass>) -> Result<()> {
    let (own_path, lines, mut inputs) =
        (scene.files.real_path(&source.path), hosts::channel_lines(&source.text), Vec::new());
    seen.push(own_path.clone());
    for line in lines.iter().filter(|line| line.setting.is_none()) {
        let (place, sampling) = (source.place(line.line), sampling(&lines, &line.channel));
        let Some(value) = &line.value else {
            return Err(error!(BadProject, "`#{}` needs a path in quotes, or \"self\"", line.channel).at(place));
        };
        let name = value.strip_prefix("file://").unwrap_or(value);
        let path = source.folder().join(name);
        let input = match name {
            "self" => Input::Pass(own_path.clone()),
            _ if name.contains("://")
                || SOUND_AND_VIDEO.iter().any(|extension| name.ends_with(&format!(".{extension}"))) =>
            {
                scene.warn(
                    warning!(
                        BadProject,
                        "this channel is left empty: nothing is downloaded, and no sound or video is read"
                    )
                    .at(place),
                );
                continue;
            }
            _ if Image::is_at(&scene.files, &path) => Input::Texture(
                image(scene, source.folder(), name, sampling.clone()).map_err(|failure| failure.at(place))?,
            ),
            _ if seen.contains(&scene.files.real_path(&path)) => Input::Pass(scene.files.real_path(&path)),
            _ if seen.len() >= MAX_PASSES => {
                return Err(error!(Limit, "the project has more than the limit of {MAX_PASSES} passes").at(place));
            }
            _ => {
                add_pass(scene, scene.files.read_shader(&path).map_err(|failure| failure.at(place))?, seen, passes)?;
                Input::Pass(scene.files.real_path(&path))
            }
        };
        inputs.push((line.channel.clone(), input, sampling));
    }
    passes.push(Pass { source, inputs });
    Ok(())
}

pub fn steps(scene: &Scene, image: &Rc<Source>, keyboard: &Keyboard) -> Result<Vec<Step>> {
    let mut passes = Vec::new();
    add_pass(scene, image.clone(), &mut Vec::new(), &mut passes)?;
    let paths: Vec<PathBuf> = passes.iter().map(|pass| scene.files.real_path(&pass.source.path)).collect();
    let program_of = |source: &Rc<Source>| {
        scene.program(ProgramSpec {
            stages: vec![(Stage::Fragment, StageText::Source(source.clone()))],
            ..ProgramSpec::default()
        })
    };
    let mut steps = Vec::new();
    for (pass, path) in passes.iter().zip(&paths) {
        let feed = |(channel, input, _): &(String, Input, SamplingSpec)| match input {
            Input::Texture(feed) => Some((channel.clone(), feed.clone())),
            Input::Pass(source) => {
                Some((channel.clone(), Feed::Color(paths.iter().position(|known| known == source)?)))
            }
        };
        let reader = passes
            .iter()
            .flat_map(|reader| &reader.inputs)
            .find(|(_, input, _)| matches!(input, Input::Pass(source) if source == path));
        let buffer = reader.map(|(.., sampling)| {
            Target::Buffer(Box::new(float_buffer(&pass.source.path.to_string_lossy(), sampling.clone())))
        });
        let feeds = pass
            .inputs
            .iter()
            .filter_map(feed)
            .chain([(hosts::KEYBOARD_SAMPLER.to_owned(), Feed::Texture(keyboard.texture.clone()))])
            .collect();
        steps.push(Step {
            program: program_of(&pass.source)?,
            target: buffer.unwrap_or(Target::Screen),
            feeds,
            draws_subject: false,
        });
    }
    // An image that is read again is drawn into a buffer, and shown from there.
    if steps.last().is_some_and(|last| matches!(last.target, Target::Buffer(_))) {
        let feeds = vec![("shown".to_owned(), Feed::Color(steps.len() - 1))];
        steps.push(Step {
            program: scene.internal_program("show_opaque")?,
            target: Target::Screen,
            feeds,
            draws_subject: false,
        });
    }
    Ok(steps)
}
