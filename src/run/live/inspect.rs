//! Fetching a scene's pixels for whoever shows it.

use std::time::{Duration, Instant};

use super::messages::{Answer, Inspection, Texel, Thumbnail, Wish};
use crate::diagnostic::Result;
use crate::run::session::Session;
use crate::scene::{Plane, Scene};

const THUMBNAIL_SIDE: u32 = 256;
const THUMBNAIL_INTERVAL: Duration = Duration::from_millis(250);
/// A script may make framebuffers by the thousand.
const MAX_THUMBNAILS: usize = 64;

pub struct Inspector {
    last: Inspection,
    surveyed: Instant,
    has_stale_thumbnails: bool,
}

impl Inspector {
    pub fn new() -> Self {
        Self { last: Inspection::default(), surveyed: Instant::now(), has_stale_thumbnails: true }
    }

    /// Puts into `answer` what is asked for and new.
    pub fn fill(&mut self, answer: &mut Answer, session: &Session, is_redrawn: bool, wish: &Wish) -> Result<()> {
        let last = std::mem::replace(&mut self.last, wish.inspection.clone());
        let Inspection { wants_thumbnails, enlarged, pixel } = &wish.inspection;
        if is_redrawn {
            answer.picture = Some(session.read_picture()?);
            self.has_stale_thumbnails = true;
        }
        if wish.inspection == Inspection::default() {
            return Ok(());
        }
        let (scene, planes) = (&*session.scene, session.scene.planes());
        let is_due = wish.is_resting || self.surveyed.elapsed() > THUMBNAIL_INTERVAL;
        if *wants_thumbnails && self.has_stale_thumbnails && is_due {
            let small = planes.iter().take(MAX_THUMBNAILS).map(|plane| thumbnail(scene, plane, THUMBNAIL_SIDE));
            answer.thumbnails = Some(small.collect::<Result<_>>()?);
            (self.surveyed, self.has_stale_thumbnails) = (Instant::now(), false);
        }
        let chosen = planes.iter().find(|plane| Some(&plane.name) == enlarged.as_ref());
        if let Some(plane) = chosen.filter(|_| is_redrawn || last.enlarged != *enlarged) {
            answer.enlarged = Some(thumbnail(scene, plane, u32::MAX)?);
        }
        if let (Some(plane), Some(pixel)) = (chosen.or(planes.first()), *pixel) {
            answer.texel = plane.read(pixel).ok().map(|values| Texel { pixel, format: plane.format, values });
        }
        Ok(())
    }
}

fn thumbnail(scene: &Scene, plane: &Plane, side: u32) -> Result<Thumbnail> {
    let likeness = plane.likeness(scene, side)?;
    Ok(Thumbnail { name: plane.name.clone(), format: plane.format, size: plane.size, likeness })
}
