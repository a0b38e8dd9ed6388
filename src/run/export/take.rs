//! What an export takes of a frame that has just been drawn.

use super::plan::{Export, Track};
use crate::diagnostic::Result;
use crate::gpu::{Readback, Scalar};
use crate::output::{Channel, Format, ImageFormat, Picture};
use crate::scene::{Finish, Finished, Plane, Scene};

pub struct Take {
    attachment: String,
    format: Format,
    keeps_alpha: bool,
}

impl Take {
    pub fn of(export: &Export, track: &Track) -> Self {
        Self { attachment: track.attachment.clone(), format: export.format, keeps_alpha: export.keeps_alpha }
    }

    pub fn plane(&self, scene: &Scene) -> Result<Plane> {
        scene.plane(&self.attachment)
    }

    /// A picture that has no pixels yet gets them from `readback`.
    pub fn start(&self, scene: &Scene, plane: &Plane, readback: &mut Readback) -> Result<Picture> {
        let channel = self.format.channel(plane.format.has_more_than_8_bits());
        let finish =
            Finish { keeps_alpha: self.keeps_alpha, is_linear: self.format == Format::Image(ImageFormat::Exr) };
        match scene.finish(plane, finish)? {
            Finished::Values { size, values } => Ok(Picture::of_values(size, channel, &values)),
            Finished::Texture(texture) => {
                let scalar = match channel {
                    Channel::Byte => Scalar::U8,
                    Channel::Short => Scalar::U16,
                    Channel::Float => Scalar::F32,
                };
                readback.start(&*texture.current()?, scalar)?;
                Ok(Picture { size: plane.size, channel, pixels: Vec::new() })
            }
        }
    }

    /// Waits for the pixels. `memory` is for them, or for those of the next picture.
    pub fn whole(&self, scene: &Scene, readback: &mut Readback, memory: Vec<u8>) -> Result<Picture> {
        let mut picture = self.start(scene, &self.plane(scene)?, readback)?;
        if picture.pixels.is_empty() {
            picture.pixels = memory;
            readback.finish(&mut picture.pixels)?;
        }
        Ok(picture)
    }
}
