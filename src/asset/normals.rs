//! Normals for models that have none. Faces count by their angle at a vertex, so that the way a polygon is cut
//! into triangles does not show.

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::model::Shading;

/// With more faces than this at one point, comparing each with each would take too long, and all are smoothed.
const MAX_COMPARED_FACES: usize = 1024;

/// Which faces that meet in a point share their normal there.
#[derive(Clone, Copy)]
pub enum Smoothing<'a> {
    All,
    None,
    /// Those whose normals are no further apart than the angle with this cosine.
    Within(f32),
    /// Those in the same group, given for each triangle. Group 0 is flat.
    Groups(&'a [u32]),
}

impl Smoothing<'_> {
    /// For a file that says nothing: edges sharper than 60 degrees stay sharp.
    pub const CREASED: Self = Self::Within(0.499);

    /// What a script asks for wins.
    pub fn unless(self, asked: Option<Shading>) -> Self {
        asked.map_or(self, |shading| if shading == Shading::Flat { Self::None } else { Self::All })
    }
}

/// One normal for each vertex, from the triangles that use it.
pub fn by_vertex(positions: &[Vec3], triangles: &[u32]) -> Vec<Vec3> {
    let mut sums = vec![Vec3::ZERO; positions.len()];
    for triangle in triangles.as_chunks::<3>().0 {
        let corners = triangle.map(|index| positions[index as usize]);
        let normal = face_normal(corners);
        for (corner, &index) in triangle.iter().enumerate() {
            sums[index as usize] += normal * angle_at(corners, corner);
        }
    }
    sums.into_iter().map(|sum| sum.normalize_or(Vec3::Z)).collect()
}

/// One normal for each entry of `triangles`. Vertices at the same position count as one.
pub fn by_corner(positions: &[Vec3], triangles: &[u32], smoothing: Smoothing) -> Vec<Vec3> {
    let corners_of = |face: usize| [0, 1, 2].map(|corner| positions[triangles[face * 3 + corner] as usize]);
    let faces: Vec<Vec3> = (0..triangles.len() / 3).map(|face| face_normal(corners_of(face))).collect();
    let mut normals: Vec<Vec3> = faces.iter().flat_map(|normal| [normal.normalize_or(Vec3::Z); 3]).collect();
    if matches!(smoothing, Smoothing::None) {
        return normals;
    }
    let (corners, ends) = corners_by_point(positions, triangles);
    let mut around: Vec<(usize, Vec3)> = Vec::new();
    for meeting in ends.windows(2).map(|ends| &corners[ends[0] as usize..ends[1] as usize]) {
        around.clear();
        around.extend(meeting.iter().map(|&corner| {
            let face = corner as usize / 3;
            (face, faces[face] * angle_at(corners_of(face), corner as usize % 3))
        }));
        let whole = around.iter().map(|(_, weighted)| weighted).sum::<Vec3>().try_normalize();
        for &corner in meeting {
            let own = corner as usize / 3;
            let shares = |&&(other, _): &&(usize, Vec3)| match smoothing {
                Smoothing::Within(cosine) => faces[own].dot(faces[other]) >= cosine,
                Smoothing::Groups(groups) => own == other || (groups[own] != 0 && groups[own] == groups[other]),
                Smoothing::All | Smoothing::None => true,
            };
            let shared = match around.len() > MAX_COMPARED_FACES || around.iter().all(|face| shares(&face)) {
                true => whole,
                false => around.iter().filter(shares).map(|(_, part)| part).sum::<Vec3>().try_normalize(),
            };
            normals[corner as usize] = shared.unwrap_or(normals[corner as usize]);
        }
    }
    normals
}

/// The corners, sorted by the point that they lie in, and where those of each point begin and end.
fn corners_by_point(positions: &[Vec3], triangles: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let (points, mut starts) = (weld(positions), vec![0_u32; positions.len() + 1]);
    triangles.iter().for_each(|&index| starts[points[index as usize] as usize] += 1);
    (1..starts.len()).for_each(|point| starts[point] += starts[point - 1]);
    let mut corners = vec![0; triangles.len()];
    for (corner, &index) in triangles.iter().enumerate().rev() {
        let start = &mut starts[points[index as usize] as usize];
        *start -= 1;
        corners[*start as usize] = corner as u32;
    }
    (corners, starts)
}

/// For each position, the index of the first that equals it.
fn weld(positions: &[Vec3]) -> Vec<u32> {
    let mut first = FxHashMap::with_capacity_and_hasher(positions.len(), Default::default());
    // Adding zero turns -0 into 0.
    let key = |position: &Vec3| (*position + Vec3::ZERO).to_array().map(f32::to_bits);
    positions.iter().zip(0..).map(|(position, index)| *first.entry(key(position)).or_insert(index)).collect()
}

fn face_normal([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).as_dvec3().cross((c - a).as_dvec3()).normalize_or_zero().as_vec3()
}

fn angle_at(corners: [Vec3; 3], corner: usize) -> f32 {
    let edge = |step: usize| (corners[(corner + step) % 3] - corners[corner]).normalize_or_zero();
    edge(1).dot(edge(2)).clamp(-1.0, 1.0).acos()
}
