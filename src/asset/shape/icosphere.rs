//! A sphere of nearly equal triangles: an icosahedron, with each triangle cut in four again and again.

use glam::{Vec3, vec3};
use rustc_hash::FxHashMap;

use super::{Sample, build, outward, sphere_uv};
use crate::asset::model::Model;

pub fn icosphere(radius: f32, subdivisions: u32) -> Model {
    let triangles =
        (0..subdivisions).fold(icosahedron(), |triangles, _| triangles.into_iter().flat_map(split).collect());
    build("icosphere", |model| {
        let mut vertices = FxHashMap::default();
        for corners in triangles {
            let middle = sphere_uv(corners.iter().sum::<Vec3>().normalize()).x;
            for direction in corners {
                // Each triangle takes the u on its own side of the seam, and at a pole the u of its middle.
                let mut uv = sphere_uv(direction);
                uv.x = if direction.y.abs() > 0.999_999 { middle } else { uv.x + (middle - uv.x).round() };
                let index = *vertices.entry(direction.extend(uv.x).to_array().map(f32::to_bits)).or_insert_with(|| {
                    let tangent = Vec3::Y.cross(outward(uv.x + 1.0));
                    model.add_vertex(Sample { position: direction * radius, normal: direction, tangent, uv });
                    model.positions.len() as u32 - 1
                });
                model.indices.push(index);
            }
        }
    })
}

/// A vertex at each pole, and two rings of five between them.
fn icosahedron() -> Vec<[Vec3; 3]> {
    let ring = |step: u32| {
        let height = if step.is_multiple_of(2) { 0.5 } else { -0.5 };
        (outward((step % 10) as f32 / 10.0) + vec3(0.0, height, 0.0)).normalize()
    };
    let strip = |step: u32| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|offset| ring(2 * step + offset));
        [[Vec3::Y, a, c], [a, b, c], [b, d, c], [-Vec3::Y, d, b]]
    };
    (0..5).flat_map(strip).collect()
}

fn split([a, b, c]: [Vec3; 3]) -> [[Vec3; 3]; 4] {
    let (ab, bc, ca) = ((a + b).normalize(), (b + c).normalize(), (c + a).normalize());
    [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
}
