//! Stages as one program, and the further passes that glslViewer makes of its fragment stage.

use super::inputs::Inputs;
use super::steps::{Feed, Step, Target, float_buffer};
use crate::diagnostic::{Result, Source};
use crate::glsl::{Stage, hosts};
use crate::scene::{FramebufferSpec, ProgramSpec, SamplingSpec, Scene, StageText};

const PLATFORM: &str = if cfg!(target_os = "macos") {
    "PLATFORM_OSX"
} else if cfg!(windows) {
    "PLATFORM_WIN"
} else {
    "PLATFORM_LINUX"
};

/// A comment after a buffer's sampler gives its size, as `// 512x512`, or its scale, as `// 0.25`.
fn buffer_for(sampler: &str, source: &Source) -> FramebufferSpec {
    let comment = source
        .text
        .lines()
        .find_map(|line| line.split_once(&format!("{sampler};"))?.1.trim().strip_prefix("//"))
        .unwrap_or_default();
    let word = comment.split_whitespace().next().unwrap_or_default();
    let size = word.split_once('x').and_then(|(width, height)| Some([width.parse().ok()?, height.parse().ok()?]));
    let scale = word.parse().ok().filter(|scale: &f64| scale.is_normal() && *scale > 0.0);
    FramebufferSpec {
        size: size.filter(|size| !size.contains(&0)),
        scale,
        ..float_buffer(sampler, SamplingSpec::default())
    }
}

pub fn steps(scene: &Scene, inputs: &Inputs) -> Result<Vec<Step>> {
    let step = |pass: Option<&str>, target: Target| -> Result<Step> {
        let own = inputs.stages.iter().filter(|(stage, _)| pass.is_none() || *stage == Stage::Fragment);
        let stages = own.map(|(stage, source)| (*stage, StageText::Source(source.clone()))).collect();
        let defines = [("GLSLVIEWER", "300"), (PLATFORM, "1")].into_iter().chain(pass.map(|pass| (pass, "1")));
        let defines = defines.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        let program = scene.program(ProgramSpec { stages, defines, ..ProgramSpec::default() })?;
        Ok(Step { program, target, feeds: Vec::new(), draws_subject: pass.is_none() })
    };
    let Some((_, fragment)) = inputs.stages.iter().find(|(stage, _)| *stage == Stage::Fragment) else {
        return Ok(vec![step(None, Target::Screen)?]);
    };
    let tested = hosts::tested_macros(&fragment.text);

    let (mut steps, mut feeds) = (Vec::new(), Vec::new());
    for (prefix, sampler) in [("BUFFER_", "u_buffer"), ("DOUBLE_BUFFER_", "u_doubleBuffer")] {
        let mut numbers: Vec<u8> = tested.iter().filter_map(|name| name.strip_prefix(prefix)?.parse().ok()).collect();
        numbers.sort_unstable();
        for number in numbers {
            let sampler = format!("{sampler}{number}");
            feeds.push((sampler.clone(), Feed::Color(steps.len())));
            steps.push(step(
                Some(&format!("{prefix}{number}")),
                Target::Buffer(Box::new(buffer_for(&sampler, fragment))),
            )?);
        }
    }
    let (has_postprocessing, scene_step) = (tested.contains("POSTPROCESSING"), steps.len());
    let mut target = match has_postprocessing {
        true => Target::Buffer(Box::new(FramebufferSpec {
            name: Some("u_scene".into()),
            samples: Some(scene.settings().samples),
            ..FramebufferSpec::default()
        })),
        false => Target::Screen,
    };
    if tested.contains("BACKGROUND") && inputs.model.is_some() {
        steps.push(step(Some("BACKGROUND"), std::mem::replace(&mut target, Target::Same))?);
    }
    steps.push(step(None, target)?);
    steps.iter_mut().for_each(|step| step.feeds.clone_from(&feeds));
    if has_postprocessing {
        feeds.extend([
            ("u_scene".to_owned(), Feed::Color(scene_step)),
            ("u_sceneDepth".to_owned(), Feed::Depth(scene_step)),
        ]);
        steps.push(Step { feeds, ..step(Some("POSTPROCESSING"), Target::Screen)? });
    }
    Ok(steps)
}
