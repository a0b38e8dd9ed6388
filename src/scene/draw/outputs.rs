//! Which attachment each output of the fragment stage goes to.

use smallvec::SmallVec;

use super::Draw;
use crate::diagnostic::{Result, error};
use crate::gpu::{Base, Scalar};
use crate::scene::program::Linked;

/// For each output location, its attachment.
pub type DrawBuffers = SmallVec<[Option<u8>; 8]>;

/// An attachment that no output goes to keeps what it holds.
pub fn route(draw: &Draw, linked: &Linked) -> Result<DrawBuffers> {
    let (colors, outputs) = (&draw.target.colors, &linked.outputs);
    let mut chosen: SmallVec<[Option<usize>; 2]> = outputs.iter().map(|output| output.attachment).collect();
    for by_name in [true, false] {
        for (index, output) in outputs.iter().enumerate() {
            let suits = |&attachment: &usize| !by_name || colors[attachment].name.as_deref() == Some(&output.name);
            chosen[index] =
                chosen[index].or_else(|| (0..colors.len()).filter(suits).find(|&free| !chosen.contains(&Some(free))));
        }
    }

    let mut draw_buffers = DrawBuffers::new();
    for (output, attachment) in outputs.iter().zip(chosen) {
        let Some(attachment) = attachment.filter(|&attachment| attachment < colors.len() && draw.options.rasterize)
        else {
            continue;
        };
        let format = colors[attachment].texture.shape().format;
        let (base, needed) = match format.value_scalar() {
            Scalar::I32 => (Base::Int, "`int` or `ivec4`"),
            Scalar::U32 => (Base::Uint, "`uint` or `uvec4`"),
            _ => (Base::Float, "`float` or `vec4`"),
        };
        if output.base != base {
            let name =
                if output.name.starts_with("render_") { "colour".to_owned() } else { format!("`{}`", output.name) };
            let (target, format) = (draw.target.describe(), format.name);
            return Err(error!(OutputType, "the output {name} cannot go to the {format} attachment of {target}")
                .hint(format!("that format needs an output like {needed}")));
        }
        draw_buffers.resize(draw_buffers.len().max(output.location + 1), None);
        draw_buffers[output.location] = Some(attachment as u8);
    }

    if draw.options.blend.is_some_and(|blend| blend.uses_second_source()) {
        if !linked.has_second_source {
            return Err(error!(
                OutputType,
                "a `src1_` blend factor needs an output with `layout(location = 0, index = 1)`"
            )
            .about("blend"));
        }
        let most = draw.scene.gpu.caps.max_dual_source_attachments;
        if draw_buffers.len() > most as usize {
            return Err(error!(Limit, "with a `src1_` blend factor the driver draws into {most} attachment at most")
                .about("blend"));
        }
    }
    Ok(draw_buffers)
}
