//! Why a draw covers no pixel, from the positions that its program makes.

use glam::{DVec2, DVec4, Vec4Swizzles};

use super::blank::fragments;
use super::rounded;
use crate::diagnostic::{Diagnostic, Result, counted, warning};
use crate::glsl::trial::Counted;
use crate::gpu::{Primitive, State};
use crate::scene::draw::{Draw, Primitives, Question, untested};
use crate::scene::program::Linked;

pub fn explain(draw: &Draw, linked: &Linked) -> Result<Diagnostic> {
    let open = State { cull: None, ..untested(draw.state) };
    let ([x, y, width, height], [all_x, all_y]) = (open.viewport, draw.target.size().map(i64::from));
    let [left, bottom, right, top] = [x, y, x.saturating_add(width), y.saturating_add(height)].map(i64::from);
    if left.max(0) >= right.min(all_x) || bottom.max(0) >= top.min(all_y) {
        let outside = warning!(
            OutsideView,
            "the viewport, {width}x{height} at ({x}, {y}), has no pixel of the {all_x}x{all_y} target"
        );
        return Ok(outside
            .about("viewport")
            .hint("`viewport` is {x, y, width, height}, in pixels from the bottom left"));
    }
    if open.clip_distances != 0 {
        let unclipped = draw.count(Question::new(Counted::All, State { clip_distances: 0, ..open }))?;
        if unclipped > 0 {
            let clipped =
                warning!(OutsideView, "its clip planes cut off all of the draw's {}", fragments(draw, unclipped));
            return Ok(clipped
                .about("clip_planes")
                .about("clip_distances")
                .hint("a plane keeps what is at a positive distance"));
        }
    }
    let Primitives { kind, count, corners } = draw.primitives()?;
    let to_eye = draw.camera.projection_matrix(1.0).inverse();
    let is_direction = |corner: &DVec4| (to_eye * *corner).w.abs() < 1e-4;
    let broken = corners.iter().filter(|corner| !corner.is_finite()).count();
    Ok(if count == 0 {
        warning!(NothingDrawn, "the draw makes no primitive").hint(match (linked.geometry, linked.tessellation) {
            (Some(_), _) => {
                "a geometry stage calls `EmitVertex()` for each corner, and `max_vertices` must allow for them"
            }
            (_, Some(_)) => "a patch with an outer tessellation level of 0 is dropped: set `gl_TessLevelOuter`",
            _ => "a triangle takes three vertices, and a line two",
        })
    } else if broken > 0 {
        warning!(NotANumber, "`gl_Position` holds NaN or infinity at {broken} of {}", counted(corners.len(), "corner"))
            .hint("look for a division by 0, or `normalize` of a zero vector, in the shader and in the matrices")
    } else if linked.uniforms.takes_projection() && corners.iter().all(is_direction) {
        warning!(
            OutsideView,
            "all {} have a w of 0 before the projection, which makes them directions",
            counted(corners.len(), "corner")
        )
        .hint("a position needs a w of 1, as in `vec4(position, 1.0)`; and a matrix that nothing sets is all 0")
    } else if corners.iter().all(|corner| corner.w == 0.0) && draw.camera.view_matrix().w_axis.z != 0.0 {
        warning!(OutsideView, "`gl_Position.w` is 0 at all {}", counted(corners.len(), "corner"))
            .hint("a position needs a w of 1, as in `vec4(position, 1.0)`; and a matrix that nothing sets is all 0")
    } else {
        in_depth(draw, linked, &corners).unwrap_or_else(|| in_picture(draw, kind, count, &corners))
    })
}

fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

fn in_depth(draw: &Draw, linked: &Linked, corners: &[DVec4]) -> Option<Diagnostic> {
    let is_too_near = corners.iter().all(|corner| corner.w <= 0.0 || corner.z < -corner.w);
    if !is_too_near && !corners.iter().all(|corner| corner.z > corner.w) {
        return None;
    }
    if !linked.uniforms.takes_projection() {
        let [low, high] = extremes(corners.iter().map(|corner| corner.z / corner.w.abs())).map(rounded);
        let plane = if is_too_near { "near" } else { "far" };
        let outside = warning!(
            OutsideView,
            "the draw lies beyond the {plane} clip plane: `gl_Position.z / w` runs from {low} to {high}"
        );
        return Some(outside.hint(
            "only -1 to 1 shows; the program takes no projection from the camera, whose `near` and `far` see to that",
        ));
    }
    let to_eye = draw.camera.projection_matrix(1.0).inverse();
    let [least, most] = extremes(corners.iter().map(|corner| to_eye * *corner).map(|eye| -eye.z / eye.w));
    let ([near, far], [from, to]) = (draw.camera.depth_limits().map(rounded), [least, most].map(rounded));
    let span = |from: String, to: String| if from == to { from } else { format!("{from} to {to}") };
    let eye = draw.camera.view_matrix().inverse().w_axis.xyz().to_array().map(rounded).join(", ");
    Some(match is_too_near {
        true if most <= 0.0 => warning!(
            OutsideView,
            "the draw is behind the camera, by {} units",
            span(rounded(0.0 - most), rounded(0.0 - least))
        )
        .note(format!("the camera is at ({eye})"))
        .hint("move the object or the camera; the default one stands at z = 3, and looks towards -z"),
        true => warning!(
            OutsideView,
            "the draw is nearer than the near clip plane: at most {to} units away, where `near` is {near}"
        )
        .hint("lower the camera's `near`, or move the camera back")
        .hint("if the camera is not that close, see that the shader has `projection * view * model`, in that order"),
        false => warning!(
            OutsideView,
            "the draw is beyond the far clip plane: {} units away, where `far` is {far}",
            span(from, to)
        )
        .hint("raise the camera's `far`, or bring the object nearer"),
    })
}

fn in_picture(draw: &Draw, kind: Primitive, count: u64, corners: &[DVec4]) -> Diagnostic {
    let size = DVec2::new(draw.state.viewport[2].into(), draw.state.viewport[3].into());
    let to_pixel = |corner: &DVec4| (corner.xy() / corner.w + 1.0) / 2.0 * size;
    let pixels: Vec<DVec2> = corners.iter().filter(|corner| corner.w > 0.0).map(to_pixel).collect();
    let [[left, right], [bottom, top]] = [0, 1].map(|axis| extremes(pixels.iter().map(|pixel| pixel[axis])));
    let gaps =
        [(-right, "to the left of"), (left - size.x, "to the right of"), (-top, "below"), (bottom - size.y, "above")];
    let sides: Vec<String> = gaps
        .iter()
        .filter(|(gap, _)| *gap >= 0.0)
        .map(|(gap, side)| format!("{} pixels {side}", rounded(*gap)))
        .collect();
    let (extent, shapes) =
        (DVec2::new(right - left, top - bottom), counted(count, ["point", "line", "triangle"][kind.corners() - 1]));
    let [width, height] = extent.to_array().map(rounded);
    let areas = pixels.as_chunks::<3>().0.iter().map(|[a, b, c]| (*b - *a).perp_dot(*c - *a).abs() / 2.0);
    let (area, is_whole) = (areas.sum::<f64>(), kind == Primitive::Triangles && pixels.len() == corners.len());
    if !sides.is_empty() {
        warning!(OutsideView, "the draw lies {} the view", sides.join(" and "))
            .hint("move the object, or turn the camera to it with `look_at`")
    } else if extent.max_element() < 2.0 && pixels.len() == corners.len() {
        warning!(OutsideView, "the draw is smaller than a pixel: {width} by {height} pixels").hint(
            "scale it up or bring it nearer; `render.mesh(path, { fit = true })` sizes a model to the default view",
        )
    } else if kind == Primitive::Triangles && (extent.min_element() < 0.01 || is_whole && area < extent.max_element()) {
        warning!(
            OutsideView,
            "the draw is thinner than a pixel: it spans {width} by {height} pixels, with an area of {}",
            rounded(area)
        )
        .hint("a flat shape cannot be seen edge on: turn it, or move the camera out of its plane")
    } else {
        warning!(OutsideView, "the view lies between the draw's {shapes}, which span {width} by {height} pixels")
            .hint("it may be far too large, or lie around the camera; `render.mesh(path, { fit = true })` sizes a model to the default view")
    }
}
