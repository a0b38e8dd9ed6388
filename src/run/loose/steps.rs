//! Passes that read each other's buffers, as every multi-pass host has them.

use std::rc::Rc;

use crate::diagnostic::Result;
use crate::gpu::Format;
use crate::scene::{AttachmentSpec, Clear, FramebufferSpec, Options, Program, SamplingSpec, Scene, Texture, Value};

#[derive(Clone)]
pub enum Feed {
    Texture(Rc<Texture>),
    /// The buffer of the step at this index: this frame's if that step is earlier, and else the last frame's.
    Color(usize),
    Depth(usize),
}

pub enum Target {
    Screen,
    Buffer(Box<FramebufferSpec>),
    /// The buffer of the step before, drawn over.
    Same,
}

pub struct Step {
    pub program: Rc<Program>,
    pub target: Target,
    /// By the name of the sampler.
    pub feeds: Vec<(String, Feed)>,
    /// Whether it draws the model, if there is one. Any other step covers its target.
    pub draws_subject: bool,
}

/// A buffer of floats, at the screen's size.
pub fn float_buffer(name: &str, sampling: SamplingSpec) -> FramebufferSpec {
    let color = vec![AttachmentSpec::New { name: None, format: Some(Format::RGBA32F), sampling }];
    FramebufferSpec { name: Some(name.into()), color, depth: None, ..FramebufferSpec::default() }
}

impl Step {
    /// The steps whose buffers it reads.
    fn sources(&self) -> impl Iterator<Item = usize> {
        self.feeds.iter().filter(|(name, _)| self.program.sampler(name).is_some()).filter_map(|(_, feed)| match feed {
            Feed::Texture(_) => None,
            Feed::Color(index) | Feed::Depth(index) => Some(*index),
        })
    }

    pub fn read_earlier_frames(steps: &[Self]) -> bool {
        steps.iter().enumerate().any(|(index, step)| step.sources().any(|source| source >= index))
    }
}

/// `subject` has the options that draw the model.
pub fn into_passes(scene: &Scene, mut steps: Vec<Step>, subject: &Options) -> Result<Vec<Options>> {
    let mut passes: Vec<Options> = Vec::new();
    for (index, step) in steps.iter_mut().enumerate() {
        let mut options = if step.draws_subject { subject.clone() } else { Options::default() };
        (options.program, options.camera) = (Some(step.program.clone()), subject.camera.clone());
        let history = step.sources().any(|source| source == index);
        options.target = match &mut step.target {
            Target::Screen => None,
            Target::Same => passes.last().and_then(|before| before.target.clone()),
            Target::Buffer(spec) => {
                options.own.clear = spec.depth.as_ref().map(|_| Clear::everything(scene.settings().background));
                Some(scene.framebuffer(FramebufferSpec { history, ..std::mem::take(&mut **spec) })?)
            }
        };
        options.own.target = true;
        passes.push(options);
    }
    for (index, step) in steps.into_iter().enumerate() {
        for (name, feed) in step.feeds {
            let texture = match feed {
                Feed::Texture(texture) => Some(texture),
                Feed::Color(source) => passes[source].target.as_ref().map(|target| target.first_color()).transpose()?,
                Feed::Depth(source) => {
                    passes[source].target.as_ref().and_then(|target| Some(target.depth()?.texture.clone()))
                }
            };
            passes[index].own.uniforms.extend(texture.map(|texture| (name.into(), Value::Texture(texture))));
        }
    }
    Ok(passes)
}
