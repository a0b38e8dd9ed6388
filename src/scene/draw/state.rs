//! The fixed-function state that a draw's options come to.

use super::Draw;
use super::primitive::Assembly;
use crate::diagnostic::{Result, counted, error};
use crate::gpu::{Caps, Compare, PolygonMode, Primitive, State};
use crate::scene::program::Linked;
use crate::scene::{Framebuffer, Options};

pub fn resolve(options: &Options, target: &Framebuffer, caps: &Caps) -> Result<State> {
    if options.stencil.is_some() && !target.has_stencil() {
        return Err(error!(BadFramebuffer, "the draw has a `stencil` test, but {} has no stencil", target.describe())
            .about("stencil")
            .hint("make the framebuffer with `stencil = true`, or turn the test off with `stencil = false`"));
    }
    let planes = options.clip_planes.as_ref().map_or(0, |planes| planes.len());
    let needed = planes.max(8 - options.clip_distances.leading_zeros() as usize);
    if needed > caps.max_clip_distances as usize {
        return Err(error!(
            Limit,
            "{} are above the driver's limit of {}",
            counted(needed, "clip plane"),
            caps.max_clip_distances
        )
        .about("clip_planes"));
    }
    let depth_test = match options.depth_test.filter(|_| !options.covers_target() || options.own.depth_test) {
        // OpenGL writes no depths with the test off, which is not what a draw that asks for them means.
        None if options.own.depth_write && options.depth_write => Some(Compare::Always),
        test => test,
    };
    let [width, height] = target.size().map(|side| side as i32);
    let viewport = options.viewport.unwrap_or([0, 0, width, height]);
    if viewport[2].max(viewport[3]) > caps.max_size as i32 {
        return Err(error!(
            Limit,
            "a viewport of {}x{} is above the driver's limit of {}", viewport[2], viewport[3], caps.max_size
        )
        .about("viewport"));
    }
    Ok(State {
        viewport,
        scissor: options.scissor,
        blend: options.blend,
        depth_test: depth_test.filter(|_| target.has_depth()),
        depth_write: options.depth_write,
        depth_range: options.depth_range,
        stencil: options.stencil,
        cull: options.cull,
        front_face: options.front_face,
        polygon_mode: options.polygon_mode,
        polygon_offset: options.polygon_offset,
        color_mask: options.color_mask,
        point_size: Some(options.point_size),
        line_width: options.line_width,
        clip_distances: options.clip_distances | ((1_u16 << planes) - 1) as u8,
        rasterize: options.rasterize,
    })
}

pub fn for_program(state: State, linked: &Linked) -> State {
    State {
        point_size: state.point_size.filter(|_| !linked.sets_point_size),
        // Clipping by a distance that the shader never writes is undefined.
        clip_distances: if linked.sets_clip_distances { state.clip_distances } else { 0 },
        ..state
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WideLines {
    Driver,
    GeometryStage,
    /// Where there is no room for a geometry stage of ours: thin lines, side by side.
    Repeating,
}

/// Makes `state` ask for no wider lines than the driver draws, and says how they are made wide then.
pub fn limit_line_width(draw: &Draw, linked: &Linked, assembly: &Assembly, state: &mut State) -> WideLines {
    if state.line_width <= draw.scene.gpu.caps.max_line_width {
        return WideLines::Driver;
    }
    state.line_width = 1.0;
    match assembly.rasterized {
        Primitive::Lines
            if linked.geometry.is_none() && draw.program.captures.is_empty() && !assembly.has_adjacency() =>
        {
            *state = State { cull: None, polygon_mode: PolygonMode::Fill, polygon_offset: None, ..*state };
            WideLines::GeometryStage
        }
        Primitive::Lines => WideLines::Repeating,
        Primitive::Triangles if state.polygon_mode == PolygonMode::Line => WideLines::Repeating,
        _ => WideLines::Driver,
    }
}

/// Of two rectangles, each as x, y, width and height.
pub fn overlap((a, b): ([i32; 4], [i32; 4])) -> [i32; 4] {
    let [x, y] = [0, 1].map(|axis| a[axis].max(b[axis]));
    let end = |axis: usize| a[axis].saturating_add(a[axis + 2]).min(b[axis].saturating_add(b[axis + 2]));
    [x, y, (end(0) - x).max(0), (end(1) - y).max(0)]
}

/// `state` with its viewport moved by each whole pixel across a line of `width`, in x and in y.
pub fn shifted(state: State, width: f32) -> impl Iterator<Item = State> {
    let [x, y, viewport_width, viewport_height] = state.viewport;
    let scissor = overlap((state.scissor.unwrap_or(state.viewport), state.viewport));
    let width = width.round() as i32;
    let steps = (0..width).map(move |step| step - width / 2);
    let shifts = steps.clone().map(|step| (0, step)).chain(steps.filter(|&step| step != 0).map(|step| (step, 0)));
    shifts.map(move |(right, up)| State {
        viewport: [x + right, y + up, viewport_width, viewport_height],
        scissor: Some(scissor),
        ..state
    })
}
