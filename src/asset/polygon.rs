//! Polygons to triangles.

use std::ops::Range;

use glam::{DVec3, Vec3};

/// Appends the corners of two fewer triangles than the polygon has `corners`, wound as it is; none for a line.
pub fn triangulate(corners: Range<u32>, position: impl Fn(u32) -> Vec3, out: &mut Vec<u32>) {
    let Range { start, end } = corners;
    let fan = (start + 2..end).flat_map(|corner| [start, corner - 1, corner]);
    if corners.len() <= 3 {
        return out.extend(fan);
    }
    let origin = position(start).as_dvec3();
    let point = |corner: u32| position(start + (corner - start) % (end - start)).as_dvec3() - origin;
    let normal: DVec3 = corners.clone().map(|corner| point(corner).cross(point(corner + 1))).sum();
    let turns_left = |at: u32| (point(at + 1) - point(at)).cross(point(at + 2) - point(at + 1)).dot(normal) > 0.0;
    let Some(normal) = normal.try_normalize().filter(|_| !corners.clone().all(turns_left)) else {
        return out.extend(fan);
    };

    let (across, up) = normal.any_orthonormal_pair();
    let flat = corners.clone().map(|corner| [point(corner).dot(across), point(corner).dot(up)]);
    let mut ears: Vec<u32> = Vec::new();
    earcut::Earcut::new().earcut(flat, &[] as &[u32], &mut ears);
    let filled = out.len() + (corners.len() - 2) * 3;
    for ear in ears.as_chunks::<3>().0 {
        let [a, b, c] = ear.map(|corner| start + corner);
        let keeps_winding = (point(b) - point(a)).cross(point(c) - point(a)).dot(normal) >= 0.0;
        out.extend(if keeps_winding { [a, b, c] } else { [a, c, b] });
    }
    // Corners on a straight edge yield no ear. Empty triangles keep the count that every other reader reports.
    out.resize(filled.max(out.len()), start);
}
