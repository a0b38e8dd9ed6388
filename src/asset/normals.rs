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
    for triangle in triangles.as_chunks().0 {
        let face = Face::of(positions, triangle);
        (0..3).for_each(|corner| sums[triangle[corner] as usize] += face.weighted(corner));
    }
    sums.into_iter().map(|sum| sum.normalize_or(Vec3::Z)).collect()
}

/// One normal for each entry of `triangles`. Vertices at the same position count as one.
pub fn by_corner(positions: &[Vec3], triangles: &[u32], smoothing: Smoothing) -> Vec<Vec3> {
    if matches!(smoothing, Smoothing::None) {
        let flat = |triangle| face_normal(corners_of(positions, triangle)).normalize_or(Vec3::Z);
        return triangles.as_chunks().0.iter().flat_map(|triangle| [flat(triangle); 3]).collect();
    }
    let (faces, (corners, ends)) = side_by_side(
        || triangles.as_chunks().0.iter().map(|triangle| Face::of(positions, triangle)).collect::<Vec<Face>>(),
        || corners_by_point(positions, triangles),
    );
    let mut normals = vec![Vec3::ZERO; triangles.len()];
    for meeting in ends.windows(2).map(|ends| &corners[ends[0] as usize..ends[1] as usize]) {
        let weighted = |&corner: &u32| faces[corner as usize / 3].weighted(corner as usize % 3);
        let shares = |own: u32, other: u32| match (smoothing, own as usize / 3, other as usize / 3) {
            (Smoothing::Within(cosine), own, other) => faces[own].normal.dot(faces[other].normal) >= cosine,
            (Smoothing::Groups(groups), own, other) => {
                own == other || (groups[own] != 0 && groups[own] == groups[other])
            }
            (Smoothing::All | Smoothing::None, ..) => true,
        };
        let all_share = meeting.len() > MAX_COMPARED_FACES
            || matches!(smoothing, Smoothing::All)
            || (0..meeting.len()).all(|at| meeting[at..].iter().all(|&other| shares(meeting[at], other)));
        let whole = all_share.then(|| meeting.iter().map(weighted).sum::<Vec3>().try_normalize());
        for &own in meeting {
            let part =
                || meeting.iter().filter(|&&other| shares(own, other)).map(weighted).sum::<Vec3>().try_normalize();
            let shared = whole.unwrap_or_else(part);
            normals[own as usize] = shared.unwrap_or_else(|| faces[own as usize / 3].normal.normalize_or(Vec3::Z));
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

fn corners_of(positions: &[Vec3], &[a, b, c]: &[u32; 3]) -> [Vec3; 3] {
    [positions[a as usize], positions[b as usize], positions[c as usize]]
}

/// Zero for a face without area.
fn face_normal([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).as_dvec3().cross((c - a).as_dvec3()).normalize_or_zero().as_vec3()
}

struct Face {
    normal: Vec3,
    angles: [f32; 3],
}

impl Face {
    fn of(positions: &[Vec3], triangle: &[u32; 3]) -> Self {
        let [a, b, c] = corners_of(positions, triangle);
        let (ab, bc, ca) = ((b - a).normalize_or_zero(), (c - b).normalize_or_zero(), (a - c).normalize_or_zero());
        let angle = |arriving: Vec3, leaving: Vec3| leaving.dot(-arriving).clamp(-1.0, 1.0).acos();
        Self { normal: face_normal([a, b, c]), angles: [angle(ca, ab), angle(ab, bc), angle(bc, ca)] }
    }

    fn weighted(&self, corner: usize) -> Vec3 {
        self.normal * self.angles[corner]
    }
}

/// Runs `second` on a thread of its own, if one can be had.
fn side_by_side<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &second);
        (first(), thread.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(&second))
    })
}
