//! A teapot from Bézier curves of this project's own: a turned body and lid, and a swept spout and handle.

use glam::{Vec2, Vec3, vec2};

use super::{Sample, build, turn};
use crate::asset::model::Model;

/// Each is a chain of cubic curves that share their ends. A profile's points are (radius, height), bottom first.
#[rustfmt::skip]
const BODY: &[[f32; 2]] = &[
    [0.0, 0.04], [0.3, 0.04], [0.5, 0.04], [0.56, 0.02],
    [0.62, 0.0], [0.7, -0.01], [0.7, 0.06],
    [0.7, 0.13], [1.06, 0.2], [1.06, 0.6],
    [1.06, 0.9], [0.88, 1.12], [0.68, 1.22],
    [0.62, 1.25], [0.68, 1.32], [0.61, 1.32],
    [0.57, 1.32], [0.56, 1.29], [0.55, 1.25],
];
#[rustfmt::skip]
const LID: &[[f32; 2]] = &[
    [0.56, 1.25], [0.56, 1.38], [0.3, 1.43], [0.13, 1.45],
    [0.04, 1.46], [0.05, 1.51], [0.1, 1.55],
    [0.19, 1.62], [0.12, 1.71], [0.0, 1.71],
];
/// A spine's points are (x, height). Both start inside the body.
const SPOUT: &[[f32; 2]] = &[[0.78, 0.5], [1.55, 0.48], [1.22, 1.08], [1.68, 1.27]];
#[rustfmt::skip]
const HANDLE: &[[f32; 2]] = &[
    [-0.76, 1.0], [-1.15, 1.22], [-1.64, 1.22], [-1.64, 0.86],
    [-1.64, 0.56], [-1.25, 0.42], [-0.88, 0.36],
];

/// Enough to look smooth when it fills a picture.
pub const TEAPOT_SEGMENTS: u32 = 12;

/// Its spout points along +x, and it fits a sphere of `radius`. Each curve is cut into `segments`.
pub fn teapot(radius: f32, segments: u32) -> Model {
    let around = 4 * segments;
    let mut teapot = build("teapot", |model| {
        for profile in [BODY, LID] {
            model.add_turned([around, segments * (profile.len() as u32 / 3)], |v| {
                let (point, slope) = follow(profile, v);
                (point, -slope.perp())
            });
        }
        let spout_radius = |v: f32| 0.085 + 0.2 * (1.0 - v).powf(1.6);
        add_swept(model, [2 * segments, 2 * segments], SPOUT, spout_radius, 1.0);
        add_lip(model, [2 * segments, segments], spout_radius(1.0));
        add_swept(model, [2 * segments, 3 * segments], HANDLE, |v| 0.062 + 0.1 * (v - 0.5).powi(2), 1.4);
    });
    teapot.fit();
    teapot.positions.iter_mut().for_each(|position| *position *= radius);
    teapot
}

/// The point at `t`, from 0 to 1, along a chain of curves, and the direction there.
fn follow(chain: &[[f32; 2]], t: f32) -> (Vec2, Vec2) {
    let curves = chain.len() / 3;
    let curve = ((t * curves as f32) as usize).min(curves - 1);
    let t = t * curves as f32 - curve as f32;
    let [a, b, c, d] = [0, 1, 2, 3].map(|point| Vec2::from(chain[3 * curve + point]));
    let (ab, bc, cd) = (a.lerp(b, t), b.lerp(c, t), c.lerp(d, t));
    let (from, to) = (ab.lerp(bc, t), bc.lerp(cd, t));
    (from * (1.0 - t) + to * t, (to - from).normalize())
}

/// The direction at `u` around a spine that runs along `slope`, `flatness` times as far in z.
fn around_spine(slope: Vec2, u: f32, flatness: f32) -> Vec3 {
    let around = turn(u);
    (slope.perp() * around.x).extend(around.y * flatness)
}

fn add_swept(model: &mut Model, cells: [u32; 2], spine: &[[f32; 2]], radius: impl Fn(f32) -> f32, flatness: f32) {
    const STEP: f32 = 1e-3;
    let point = |u: f32, v: f32| {
        let (centre, slope) = follow(spine, v.clamp(0.0, 1.0));
        centre.extend(0.0) + around_spine(slope, u + 1.0, flatness) * radius(v.clamp(0.0, 1.0))
    };
    model.add_sheet(cells, |uv| {
        let tangent = point(uv.x + STEP, uv.y) - point(uv.x - STEP, uv.y);
        let along = point(uv.x, uv.y + STEP) - point(uv.x, uv.y - STEP);
        Sample { position: point(uv.x, uv.y), normal: tangent.normalize().cross(along.normalize()), tangent, uv }
    });
}

/// Rounds off the end of the spout, and closes it a little way inside.
fn add_lip(model: &mut Model, cells: [u32; 2], radius: f32) {
    let (centre, slope) = follow(SPOUT, 1.0);
    let profile = [[1.0, 0.0], [1.0, 0.3], [0.72, 0.3], [0.7, 0.0], [0.68, -0.5], [0.5, -0.9], [0.0, -0.9]];
    model.add_sheet(cells, |uv| {
        let (point, direction) = follow(&profile, uv.y);
        let lift = |flat: Vec2| around_spine(slope, uv.x, 1.0) * flat.x + slope.extend(0.0) * flat.y;
        let (normal, tangent) = (lift(vec2(direction.y, -direction.x)), around_spine(slope, uv.x + 0.25, 1.0));
        Sample { position: centre.extend(0.0) + lift(point) * radius, normal, tangent, uv }
    });
}
