//! Shapes made from formulas. Each is centred on the origin with y up, and wound counter-clockwise from outside.

mod icosphere;
mod teapot;

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};

use super::model::Model;
pub use icosphere::icosphere;
pub use teapot::{TEAPOT_SEGMENTS, teapot};

/// A point of a surface, with its normal and the direction in which u grows. Neither need be of unit length.
#[derive(Clone, Copy)]
struct Sample {
    position: Vec3,
    normal: Vec3,
    tangent: Vec3,
    uv: Vec2,
}

impl Model {
    fn add_vertex(&mut self, sample: Sample) {
        let normal = sample.normal.normalize_or_zero();
        let tangent = sample.tangent.normalize_or(normal.normalize_or(Vec3::Z).any_orthonormal_vector());
        self.positions.push(sample.position);
        self.normals.push(normal);
        self.tangents.push(tangent.extend(1.0));
        self.uvs.push(sample.uv);
    }

    /// Adds a sheet of cells, with u and v from 0 to 1. It faces the side from which u runs right and v up.
    fn add_sheet(&mut self, [columns, rows]: [u32; 2], mut sample: impl FnMut(Vec2) -> Sample) {
        let first = self.positions.len() as u32;
        for row in 0..=rows {
            (0..=columns)
                .for_each(|at| self.add_vertex(sample(vec2(at as f32 / columns as f32, row as f32 / rows as f32))));
        }
        for corner in (0..rows).flat_map(|row| (0..columns).map(move |column| first + row * (columns + 1) + column)) {
            let above = corner + columns + 1;
            for triangle in [[corner, corner + 1, above + 1], [corner, above + 1, above]] {
                // Where an edge of the sheet shrinks to a point, as at a pole, half of each cell is empty.
                let [a, b, c] = triangle.map(|index| self.positions[index as usize]);
                if a != b && b != c && c != a {
                    self.indices.extend(triangle);
                }
            }
        }
    }

    /// Adds a flat sheet around `centre`, which reaches `right` and `up` from it.
    fn add_rectangle(&mut self, cells: [u32; 2], centre: Vec3, right: Vec3, up: Vec3) {
        self.add_sheet(cells, |uv| {
            let position = centre + right * (2.0 * uv.x - 1.0) + up * (2.0 * uv.y - 1.0);
            Sample { position, normal: right.normalize().cross(up.normalize()), tangent: right, uv }
        });
    }

    /// Turns a profile about the y axis. For v, `profile` gives a point and its normal, as (radius, height).
    fn add_turned(&mut self, cells: [u32; 2], profile: impl Fn(f32) -> (Vec2, Vec2)) {
        self.add_sheet(cells, |uv| {
            let (point, normal) = profile(uv.y);
            let outward = outward(uv.x);
            let lift = |flat: Vec2| outward * flat.x + Vec3::Y * flat.y;
            Sample { position: lift(point), normal: lift(normal), tangent: Vec3::Y.cross(outward), uv }
        });
    }

    /// Adds a disk or a ring that faces `right` cross `up`.
    fn add_disk(&mut self, segments: u32, [inner, outer]: [f32; 2], centre: Vec3, right: Vec3, up: Vec3) {
        self.add_sheet([segments, 1], |at| {
            let flat = turn(at.x) * (outer * (1.0 - at.y) + inner * at.y);
            let position = centre + right * flat.x + up * flat.y;
            Sample { position, normal: right.cross(up), tangent: right, uv: flat / outer / 2.0 + 0.5 }
        });
    }
}

/// The cosine and sine of a part of a turn; exact at each quarter, so that seams and poles close.
fn turn(part: f32) -> Vec2 {
    let (sine, cosine) = (f64::from(part.fract()) * std::f64::consts::TAU).sin_cos();
    Vec2::from([cosine, sine].map(|value| if value.abs() < 1e-9 { 0.0 } else { value as f32 }))
}

/// The horizontal direction at `u`. The seam is at the back, so that the middle of a texture faces +z.
fn outward(u: f32) -> Vec3 {
    let around = turn(u);
    vec3(-around.y, 0.0, -around.x)
}

/// The inverse of the sphere's mapping.
fn sphere_uv(direction: Vec3) -> Vec2 {
    vec2(direction.x.atan2(direction.z) / TAU + 0.5, direction.y.clamp(-1.0, 1.0).asin() / PI + 0.5)
}

fn build(name: &str, add: impl FnOnce(&mut Model)) -> Model {
    let mut model = Model::default();
    add(&mut model);
    model.into_one_part(name)
}

/// In x and y, facing +z.
pub fn quad(size: Vec2, cells: [u32; 2]) -> Model {
    build("quad", |model| model.add_rectangle(cells, Vec3::ZERO, Vec3::X * size.x / 2.0, Vec3::Y * size.y / 2.0))
}

/// In x and z, facing +y.
pub fn plane(size: Vec2, cells: [u32; 2]) -> Model {
    build("plane", |model| model.add_rectangle(cells, Vec3::ZERO, Vec3::X * size.x / 2.0, -Vec3::Z * size.y / 2.0))
}

pub fn cube(size: Vec3, cells: [u32; 2]) -> Model {
    let (x, y, z, half) = (Vec3::X, Vec3::Y, Vec3::Z, size / 2.0);
    build("cube", |model| {
        for (right, up) in [(-z, y), (z, y), (x, -z), (x, z), (x, y), (-x, y)] {
            model.add_rectangle(cells, right.cross(up) * half, right * half, up * half);
        }
    })
}

pub fn sphere(radius: f32, cells: [u32; 2]) -> Model {
    build("sphere", |model| {
        model.add_turned(cells, |v| {
            let normal = vec2(turn(v / 2.0).y, -turn(v / 2.0).x);
            (normal * radius, normal)
        });
    })
}

/// A cylinder or a cone along y, with the radii of its bottom and its top.
pub fn tube(name: &str, [bottom, top]: [f32; 2], height: f32, cells: [u32; 2], caps: bool) -> Model {
    build(name, |model| {
        model.add_turned(cells, |v| {
            (vec2(bottom * (1.0 - v) + top * v, (v - 0.5) * height), vec2(height, bottom - top))
        });
        for (radius, side) in [(bottom, -1.0), (top, 1.0)] {
            if caps && radius > 0.0 {
                // The rim starts at the seam, to meet the side's vertices for any number of segments.
                let centre = Vec3::Y * side * height / 2.0;
                model.add_disk(cells[0], [0.0, radius], centre, -Vec3::Z, -Vec3::X * side);
            }
        }
    })
}

/// In x and y, facing +z.
pub fn disk(inner_radius: f32, radius: f32, segments: u32) -> Model {
    build("disk", |model| model.add_disk(segments, [inner_radius, radius], Vec3::ZERO, Vec3::X, Vec3::Y))
}

/// A ring about the y axis.
pub fn torus(radius: f32, tube_radius: f32, cells: [u32; 2]) -> Model {
    build("torus", |model| model.add_turned(cells, |v| (vec2(radius, 0.0) - turn(v) * tube_radius, -turn(v))))
}

/// The surface that `point` describes for u and v from 0 to 1. It is never asked outside that square.
pub fn surface<E>(cells: [u32; 2], mut point: impl FnMut(glam::DVec2) -> Result<glam::DVec3, E>) -> Result<Model, E> {
    const STEP: f64 = 1e-4;
    let mut failure = None;
    let mut model = build("surface", |model| {
        let mut at = |uv: glam::DVec2| match failure {
            None => point(uv).map_err(|cause| failure = Some(cause)).unwrap_or_default(),
            Some(_) => glam::DVec3::ZERO,
        };
        model.add_sheet(cells, |uv| {
            // Slopes are taken just inside the square, where a pole has a direction.
            let inside = uv.as_dvec2().clamp(glam::DVec2::splat(STEP), glam::DVec2::splat(1.0 - STEP));
            let [along_u, along_v] =
                glam::DVec2::AXES.map(|axis| at(inside + axis * STEP / 2.0) - at(inside - axis * STEP / 2.0));
            let (normal, tangent) = (along_u.cross(along_v).normalize_or_zero(), along_u.normalize_or_zero());
            Sample { position: at(uv.as_dvec2()).as_vec3(), normal: normal.as_vec3(), tangent: tangent.as_vec3(), uv }
        });
    });
    model.fill_normals();
    failure.map_or(Ok(model), Err)
}
