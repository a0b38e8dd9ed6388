//! Why a draw shows nothing. The pipeline's tests are turned on one by one, until its fragments are gone.

use glam::DVec4;

use super::{dark, faults, outside, rounded};
use crate::diagnostic::{Diagnostic, Result, counted, warning};
use crate::glsl::trial::Counted;
use crate::gpu::{Compare, Face, State, StencilAction, Winding};
use crate::scene::draw::{Draw, Question, overlap, untested};
use crate::scene::program::Linked;
use crate::words::Word;

/// The subject of a finding that an earlier frame, in which the draw shows, does not excuse.
pub const NEVER_CLEARED: &str = "target";

/// The first step of the pipeline that lets no fragment through.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Rasteriser,
    Culling,
    Scissor,
    Discard,
    AlphaTest,
    Stencil,
    Depth,
}

/// With the samples that came as far as that. `area` confines the question to some pixels.
pub fn stop(draw: &Draw, area: Option<[i32; 4]>) -> Result<(Option<Stop>, u64)> {
    let own = draw.state;
    let open = State { scissor: area, ..untested(own) };
    let cut = State { scissor: own.scissor.zip(area).map(overlap).or(own.scissor).or(area), ..open };
    let steps = [
        (Stop::Rasteriser, true, Counted::All, State { cull: None, ..open }),
        (Stop::Culling, own.cull.is_some(), Counted::All, open),
        (Stop::Scissor, own.scissor.is_some(), Counted::All, cut),
        (Stop::Discard, true, Counted::NotDiscarded, cut),
        (Stop::AlphaTest, draw.options.alpha_test.is_some(), Counted::Kept, cut),
        (Stop::Stencil, own.stencil.is_some(), Counted::Kept, State { stencil: own.stencil, ..cut }),
        (Stop::Depth, own.depth_test.is_some(), Counted::Kept, State { scissor: cut.scissor, ..own }),
    ];
    let mut left = 0;
    for (stop, _, counted, state) in steps.into_iter().filter(|(_, applies, ..)| *applies) {
        match draw.count(Question::new(counted, state))? {
            0 => return Ok((Some(stop), left)),
            count => left = count,
        }
    }
    Ok((None, left))
}

/// Samples as a message counts them.
pub fn fragments(draw: &Draw, samples: u64) -> String {
    counted(samples.div_ceil(draw.target.samples().into()), "fragment")
}

/// Why nothing of a draw can be seen, if so; and its faults, which count even where it shows.
pub type Judgement = (Option<Diagnostic>, Vec<Diagnostic>);

/// Whether some of a draw's fragments may hide others for good, so that only afterwards is it known which show.
pub fn hides_itself(draw: &Draw, linked: &Linked) -> bool {
    let State { depth_test, depth_write, stencil, blend, .. } = draw.state;
    let is_plain = depth_write && stencil.is_none() && blend.is_none() && !linked.uniforms.has_side_effects;
    is_plain && matches!(depth_test, Some(Compare::Less | Compare::LessEqual))
}

/// Of the fragments that pass the draw's tests now.
pub fn judge_landed(draw: &Draw, linked: &Linked, background: Option<DVec4>) -> Result<Judgement> {
    match draw.count(Question::new(Counted::Kept, draw.state))? {
        0 => Ok((None, Vec::new())),
        landed => Ok((dark::judge(draw, linked, landed, background)?, faults::of_fragments(draw, linked)?)),
    }
}

/// Call before the draw. It has no `linked` program if it has no vertices.
pub fn judge(draw: &Draw, linked: Option<&Linked>, background: Option<DVec4>) -> Result<Judgement> {
    let Some(linked) = linked else {
        let empty = warning!(NothingDrawn, "the draw has no vertices").about("count").about("instances").about("mesh");
        return Ok((Some(empty.hint("look at its `count`, its `instances` and its mesh")), Vec::new()));
    };
    let mut faults = faults::of_program(draw, linked)?;
    if draw.count(Question::new(Counted::Kept, draw.state))? > 0 {
        let (blank, more) =
            if hides_itself(draw, linked) { (None, Vec::new()) } else { judge_landed(draw, linked, background)? };
        faults.extend(more);
        return Ok((blank, faults));
    }
    if let Some(cause) = linked.unwritten.first() {
        return Ok((Some(cause.clone()), faults));
    }
    let (stop, samples) = stop(draw, None)?;
    let (fragments, state) = (fragments(draw, samples), draw.state);
    let marks_failures = state.stencil.iter().flatten().any(|face| {
        face.fail != StencilAction::Keep && face.test == Compare::Never || face.depth_fail != StencilAction::Keep
    });
    let blank = match stop {
        // These do their work without landing.
        Some(Stop::Stencil | Stop::Depth) if marks_failures => None,
        Some(Stop::Discard | Stop::Stencil | Stop::Depth) if linked.uniforms.has_side_effects => None,
        None => None,
        Some(Stop::Rasteriser) => Some(outside::explain(draw, linked)?),
        Some(Stop::Culling) => Some(culled(draw, &fragments)),
        Some(Stop::Scissor) => {
            let [x, y, width, height] = state.scissor.unwrap_or_default();
            let [all_x, all_y] = draw.target.size();
            let hidden = warning!(AllHidden, "the scissor test stops all of the draw's {fragments}").about("scissor");
            let hidden =
                hidden.note(format!("the scissor is {width}x{height} at ({x}, {y}), in a target of {all_x}x{all_y}"));
            Some(hidden.hint("`scissor` is {x, y, width, height}, in pixels from the bottom left"))
        }
        Some(Stop::Discard) => {
            let discarded = warning!(AllDiscarded, "the shader discards all of the draw's {fragments}");
            let discarded = linked
                .discards
                .iter()
                .fold(discarded, |all, place| all.note(format!("there is a `discard` at {place}")));
            Some(discarded.hint("`render probe X,Y` tells which `discard` a pixel meets, and with which inputs"))
        }
        Some(Stop::AlphaTest) => draw.options.alpha_test.map(|test| {
            let (word, reference) = (test.test.word(), rounded(test.reference));
            warning!(
                AllDiscarded,
                "the alpha test discards all of the draw's {fragments}: no alpha is `{word}` {reference}"
            )
            .about("alpha_test")
            .hint("look at the alpha that the shader writes, or change the test's `ref`")
        }),
        Some(Stop::Stencil) => state.stencil.map(|[face, _]| {
            warning!(AllHidden, "the stencil test stops all of the draw's {fragments}")
                .about("stencil")
                .note(format!(
                    "the test is `{}`, with `ref` {} and `mask` {}",
                    face.test.word(),
                    face.reference,
                    face.mask
                ))
                .hint("the stencil starts at 0, until an earlier draw writes it with `pass = \"replace\"`")
        }),
        Some(Stop::Depth)
            if background.is_none() && draw.options.target.is_some() && draw.scene.frame.get() > Some(0) =>
        {
            let hidden = behind(draw, &fragments)?.about(NEVER_CLEARED);
            Some(hidden.hint(format!(
                "{} is never cleared to a colour, so it may hold the last frame: add `clear = true`",
                draw.target.describe()
            )))
        }
        Some(Stop::Depth) => Some(behind(draw, &fragments)?),
    };
    Ok((blank, faults))
}

fn culled(draw: &Draw, fragments: &str) -> Diagnostic {
    let (face, winding) = (draw.state.cull.unwrap_or(Face::Back).word(), draw.state.front_face);
    let other = if winding == Winding::Clockwise { "ccw" } else { "cw" };
    let culled =
        warning!(AllCulled, "`cull = \"{face}\"` removes every face of the draw, which would make {fragments}")
            .about("cull")
            .hint(format!(
                "draw with `cull = false`; or, if the faces are wound the other way, `front_face = \"{other}\"`"
            ));
    match draw.options.model_matrix().determinant() < 0.0 {
        true => culled.note("its transform mirrors the mesh, which turns each face over"),
        false => culled,
    }
}

fn behind(draw: &Draw, fragments: &str) -> Result<Diagnostic> {
    let test = draw.state.depth_test.unwrap_or(Compare::Always);
    let hidden =
        warning!(AllHidden, "the depth test `{}` stops all of the draw's {fragments}", test.word()).about("depth_test");
    let question = |depth_test| Question::new(Counted::Kept, State { depth_test, ..draw.state });
    if test != Compare::Never && draw.count(question(Some(Compare::Equal)))? > 0 {
        return Ok(hidden.note("the target has the very same depths already").hint(
            "to draw over the same surface, or on the far plane, use `depth_test = \"lequal\"`; a framebuffer keeps its depths until a `clear`",
        ));
    }
    let depths = faults::pixel_of(draw, question(None))?.zip(draw.target.depth()).and_then(|([x, y], depth)| {
        let [held, ..] = depth.read_texel([x, y]).ok()?;
        Some(format!(
            "at {}, one of its pixels, the target holds the depth {held:.5}",
            faults::pixel_name(draw, [x, y])
        ))
    });
    Ok(depths.into_iter().fold(hidden, Diagnostic::note).hint(match test {
        Compare::Less | Compare::LessEqual => {
            "it lies behind what was drawn or cleared before: move it, or draw with `depth_test = false`"
        }
        _ => "depths are cleared to 1, the farthest, and the usual test is `less`",
    }))
}
