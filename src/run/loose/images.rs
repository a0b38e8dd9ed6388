//! Which sampler each image on the command line goes to.

use std::path::PathBuf;
use std::rc::Rc;

use super::inputs::Inputs;
use super::steps::{Feed, Step};
use crate::diagnostic::{Result, warning};
use crate::glsl::names::{self, Quantity};
use crate::gpu::TextureKind;
use crate::scene::{Mesh, Scene, Texture, TextureSpec};

#[derive(Default)]
pub struct Handed {
    /// The first image that no sampler took.
    pub diffuse_map: Option<Rc<Texture>>,
    pub first_size: Option<[u32; 2]>,
}

/// A sampler that nothing feeds. It has no kind if no pass reads it.
struct Free {
    name: String,
    kind: Option<TextureKind>,
}

/// In the order declared, with those last that would be fed anyway.
fn free_samplers(scene: &Scene, steps: &[Step], mesh: Option<&Mesh>) -> Vec<Free> {
    let mut free: Vec<Free> = Vec::new();
    for step in steps {
        let is_set = |name: &String| {
            step.feeds.iter().any(|(fed, _)| fed == name) || scene.overrides.sets.iter().any(|(set, _)| set == name)
        };
        for name in step.program.declared_samplers().into_iter().filter(|name| !is_set(name)) {
            let kind = step.program.sampler(&name).map(|opaque| opaque.kind);
            match free.iter_mut().find(|known| known.name == name) {
                Some(known) => known.kind = known.kind.or(kind),
                None => free.push(Free { name, kind }),
            }
        }
    }
    free.retain(|sampler| {
        !matches!(sampler.kind, Some(TextureKind::D3 | TextureKind::Buffer | TextureKind::CubeArray))
    });
    let has_map = |map: usize| mesh.is_some_and(|mesh| mesh.material().maps[map].is_some());
    let is_fed = |name: &str| match names::uniform_meanings(name).iter().map(|meaning| meaning.quantity).max() {
        Some(Quantity::DiffuseMap) => has_map(0),
        Some(Quantity::SpecularMap) => has_map(1),
        Some(Quantity::NormalMap) => has_map(2),
        other => other == Some(Quantity::Noise2),
    };
    // Hosts number these, in whatever order they are declared.
    let number = |name: &str| {
        name.strip_prefix("iChannel").or(name.strip_prefix("u_tex")).and_then(|number| number.parse::<u8>().ok())
    };
    free.sort_by_key(|sampler| (is_fed(&sampler.name), number(&sampler.name).unwrap_or(u8::MAX)));
    free
}

pub fn hand_out(scene: &Scene, inputs: &Inputs, steps: &mut [Step], mesh: Option<&Mesh>) -> Result<Handed> {
    let (mut free, mut rest, mut handed) = (free_samplers(scene, steps, mesh), &inputs.images[..], Handed::default());
    // With too few images for all, those that are read come first.
    if rest.len() < free.len() {
        free.sort_by_key(|sampler| sampler.kind.is_none());
    }
    for Free { name, kind } in free {
        let (files, taken): (Vec<PathBuf>, _) = match (kind, rest) {
            (_, []) => break,
            (Some(TextureKind::Cube), [_, _, _, _, _, _, ..]) => (rest[..6].to_vec(), 6),
            (Some(TextureKind::Cube), [only, ..]) => (vec![only.clone(); 6], 1),
            (_, [next, ..]) => (vec![next.clone()], 1),
        };
        rest = &rest[taken..];
        let texture = scene.texture(TextureSpec { kind, files, ..TextureSpec::default() })?;
        if matches!(kind, None | Some(TextureKind::D2 | TextureKind::Rect)) {
            handed.first_size.get_or_insert(texture.shape().flat_size());
        }
        for step in steps.iter_mut().filter(|step| !step.feeds.iter().any(|(fed, _)| *fed == name)) {
            step.feeds.push((name.clone(), Feed::Texture(texture.clone())));
        }
    }
    if let [first, others @ ..] = rest
        && steps.iter().any(|step| step.draws_subject && step.program.heeds_maps())
    {
        let map = handed.diffuse_map.insert(scene.load_texture(first)?);
        handed.first_size.get_or_insert(map.shape().flat_size());
        rest = others;
    }
    rest.iter().for_each(|unused| scene.warn(warning!(ImageUnused, "no sampler is left for `{}`", unused.display())));
    Ok(handed)
}
