//! Outputs that hold no number.

use super::blank::fragments;
use crate::diagnostic::{Diagnostic, Result, warning};
use crate::glsl::trial::Counted;
use crate::gpu::State;
use crate::scene::draw::{Draw, Question};
use crate::scene::program::Linked;

fn writes_color(draw: &Draw) -> bool {
    !draw.target.colors.is_empty() && draw.state.color_mask.contains(&true)
}

/// What the text of the program shows.
pub fn of_program(draw: &Draw, linked: &Linked) -> Result<Vec<Diagnostic>> {
    let mut faults = linked.unwritten.clone();
    let has_other_work =
        linked.uniforms.has_side_effects || draw.state.stencil.is_some() || draw.options.target.is_some();
    if linked.outputs.is_empty() && writes_color(draw) && !has_other_work && draw.trial_outputs()?.is_empty() {
        let mute = warning!(OutputUnwritten, "the fragment stage writes no colour").about("program");
        faults.push(mute.hint("declare `out vec4 color;`, and give it a value in `main`"));
    }
    Ok(faults)
}

pub fn of_fragments(draw: &Draw, linked: &Linked) -> Result<Vec<Diagnostic>> {
    let mut faults = Vec::new();
    if !writes_color(draw) || draw.count(Question::new(Counted::Faulty, draw.state))? == 0 {
        return Ok(faults);
    }
    let all = fragments(draw, draw.count(Question::new(Counted::Kept, draw.state))?);
    for (index, name) in draw.trial_outputs()?.iter().enumerate() {
        for counted in [Counted::NotANumber, Counted::Infinite, Counted::Unwritten] {
            let question = Question { output: Some(index), ..Question::new(counted, draw.state) };
            let Some(pixel) = pixel_of(draw, question)? else { continue };
            let some = draw.count(question)?.div_ceil(draw.target.samples().into());
            let output = if name.contains(' ') { name.clone() } else { format!("the output `{name}`") };
            let (pixel, option) = (pixel_name(draw, pixel), draw.scene.probe_option(draw.target));
            let fault = match counted {
                Counted::NotANumber => warning!(NotANumber, "{output} holds NaN in {some} of {all}, such as at {pixel}")
                    .hint("NaN comes from `normalize` of a zero vector, 0 / 0, or `pow`, `sqrt` or `log` of a negative number"),
                Counted::Infinite => warning!(NotANumber, "{output} holds infinity in {some} of {all}, such as at {pixel}")
                    .hint("infinity comes from a division by 0, or `log(0)`"),
                // A shader may leave out an element of `gl_FragData`, or an output that this target has no place for.
                _ if name.contains('[') || (index > 0 && index >= draw.target.colors.len()) => continue,
                _ => warning!(OutputUnwritten, "{output} is not written in {some} of {all}, such as at {pixel}")
                    .suggest(name, linked.assigned.iter().filter(|other| *other != name))
                    .hint("give it a value on every way through `main`; a local variable of its name would hide it"),
            };
            faults.push(fault.hint(format!("`render probe {pixel}{option}` shows the inputs there")));
        }
    }
    Ok(faults)
}

/// A pixel with a fragment that answers to `question`, found by halving the scissor.
pub fn pixel_of(draw: &Draw, question: Question) -> Result<Option<[i32; 2]>> {
    let [width, height] = draw.target.size().map(|side| side as i32);
    let mut area = question.state.scissor.unwrap_or([0, 0, width, height]);
    let count = |area| draw.count(Question { state: State { scissor: Some(area), ..question.state }, ..question });
    let mut left = count(area)?;
    while let Some(axis) =
        [0, 1].into_iter().filter(|axis| left > 0 && area[axis + 2] > 1).max_by_key(|axis| area[axis + 2])
    {
        let (mut low, mut high) = (area, area);
        low[axis + 2] /= 2;
        (high[axis], high[axis + 2]) = (area[axis] + low[axis + 2], area[axis + 2] - low[axis + 2]);
        // The fuller half leads away from the edges, where a pixel is easily missed.
        let in_low = count(low)?;
        (area, left) = if 2 * in_low >= left { (low, in_low) } else { (high, left - in_low) };
    }
    Ok((left > 0).then_some([area[0], area[1]]))
}

/// As `render probe` takes it: from the top left.
pub fn pixel_name(draw: &Draw, [x, y]: [i32; 2]) -> String {
    let density = draw.target.density as i32;
    format!("{},{}", x / density, (draw.target.size()[1] as i32 - 1 - y) / density)
}
