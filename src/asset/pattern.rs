//! The pictures that stand in where a shader is given none. All are RGBA bytes, and repeat without a seam.

use glam::{IVec3, UVec3, Vec3};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Checker,
    /// A random value in each texel, for Shadertoy.
    Static,
    /// glman's: an octave of smooth noise in each channel, around one half.
    Octaves,
    /// The Orange Book's: the same, but each octave from 0 up.
    RisingOctaves,
}

fn random(cell: IVec3, seed: u32) -> u32 {
    let mixed = cell.as_uvec3().wrapping_mul(UVec3::new(0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d));
    let start = mixed.x ^ mixed.y ^ mixed.z ^ (seed + 1).wrapping_mul(0x1656_67b1);
    let stir = |bits: u32, factor: u32| (bits ^ bits >> 16).wrapping_mul(factor);
    let bits = stir(stir(start, 0x7feb_352d), 0x846c_a68b);
    bits ^ bits >> 16
}

/// Gradient noise from -1 to 1 that repeats after `period` cells.
fn smooth(point: Vec3, period: i32) -> f32 {
    let within = point.fract_gl();
    let blend = within * within * (3.0 - 2.0 * within);
    let corner = |number: i32| {
        let corner = IVec3::new(number & 1, number >> 1 & 1, number >> 2);
        let [x, y, z, _] = random((point.as_ivec3() + corner) % period, period as u32)
            .to_le_bytes()
            .map(|byte| f32::from(byte) - 127.5);
        let weights = Vec3::select(corner.cmpeq(IVec3::ONE), blend, 1.0 - blend);
        weights.element_product() * Vec3::new(x, y, z).normalize().dot(within - corner.as_vec3())
    };
    (1.5 * (0..8).map(corner).sum::<f32>()).clamp(-1.0, 1.0)
}

impl Pattern {
    /// The length of each side.
    pub fn side(self, is_volume: bool) -> u32 {
        match (self, is_volume) {
            (Self::Checker, _) => 8,
            (Self::Static, true) => 32,
            (_, true) => 64,
            (_, false) => 256,
        }
    }

    pub fn bytes(self, size: [u32; 3]) -> Vec<u8> {
        let [width, height, depth] = size.map(|side| side as i32);
        let places =
            (0..depth).flat_map(|z| (0..height).flat_map(move |y| (0..width).map(move |x| IVec3::new(x, y, z))));
        places.flat_map(|place| self.texel(place, width)).collect()
    }

    fn texel(self, place: IVec3, side: i32) -> [u8; 4] {
        let octave = |number: i32| {
            smooth((place.as_vec3() + 0.5) / side as f32 * (4 << number) as f32, 4 << number) / (2 << number) as f32
        };
        let level = |value: f32| (value * 255.0).round() as u8;
        match self {
            Self::Checker if place.element_sum() % 2 == 0 => [102, 102, 102, 255],
            Self::Checker => [204, 204, 204, 255],
            // On the site, green and alpha are red and blue moved by (37, 17), which many a 3D noise counts on.
            Self::Static => {
                let [here, moved] = [place, (place - IVec3::new(37, 17, 0)).rem_euclid(IVec3::splat(side))]
                    .map(|at| random(at, 0).to_le_bytes());
                [here[0], moved[0], here[1], moved[1]]
            }
            Self::Octaves => [0, 1, 2, 3].map(|number| level(0.5 + octave(number))),
            Self::RisingOctaves => {
                [0, 1, 2, 3].map(|number| level((octave(number) + 1.0 / (2 << number) as f32) / 2.0))
            }
        }
    }
}
