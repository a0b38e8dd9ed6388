//! Tangents by MikkTSpace, the convention that normal maps are baked in.

use bevy_mikktspace::{Geometry, TangentSpace};
use glam::{Vec2, Vec3, Vec4};

struct Surface<'a> {
    positions: &'a [Vec3],
    normals: &'a [Vec3],
    uvs: &'a [Vec2],
    triangles: &'a [u32],
    sums: Vec<Vec4>,
}

/// One unit tangent for each vertex, with the sign of the bitangent in `w`. Where the UVs give no direction, or
/// there are none, any direction in the surface serves.
pub fn by_vertex(positions: &[Vec3], normals: &[Vec3], uvs: &[Vec2], triangles: &[u32]) -> Vec<Vec4> {
    let mut surface = Surface { positions, normals, uvs, triangles, sums: vec![Vec4::ZERO; positions.len()] };
    if uvs.len() == positions.len() && normals.len() == positions.len() && !triangles.is_empty() {
        // A failure leaves zeros, which the fallback below fills.
        let _ = bevy_mikktspace::generate_tangents(&mut surface);
    }
    let finish = |(sum, normal): (Vec4, &Vec3)| {
        let normal = normal.normalize_or(Vec3::Z);
        let along = sum.truncate().reject_from_normalized(normal);
        along.normalize_or(normal.any_orthonormal_vector()).extend(if sum.w < 0.0 { -1.0 } else { 1.0 })
    };
    surface.sums.into_iter().zip(normals).map(finish).collect()
}

impl Surface<'_> {
    fn vertex(&self, face: usize, corner: usize) -> usize {
        self.triangles[face * 3 + corner] as usize
    }
}

impl Geometry for Surface<'_> {
    fn num_faces(&self) -> usize {
        self.triangles.len() / 3
    }

    fn num_vertices_of_face(&self, _face: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.positions[self.vertex(face, corner)].into()
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.normals[self.vertex(face, corner)].into()
    }

    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        self.uvs[self.vertex(face, corner)].into()
    }

    fn set_tangent(&mut self, tangent: Option<TangentSpace>, face: usize, corner: usize) {
        let vertex = self.vertex(face, corner);
        self.sums[vertex] += tangent.map_or(Vec4::ZERO, |tangent| tangent.tangent_encoded().into());
    }
}
