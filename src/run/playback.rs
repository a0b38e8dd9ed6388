//! Which frame a window shows, and when.

use std::time::{Duration, Instant};

use super::session::Session;
use super::{Frames, Selection};
use crate::diagnostic::Result;
use crate::scene::FrameRate;

pub struct Playback {
    /// `None` for frames without end.
    frames: Option<Frames>,
    fps: FrameRate,
    /// A seekable scene keeps to the clock and loops. Any other must run every frame, however long that takes.
    is_seekable: bool,
    /// When the first frame was due.
    start: Instant,
    /// How many frames have been due, where the next one is then.
    position: u64,
}

impl Playback {
    /// A seekable scene goes on from where the `earlier` one was.
    pub fn new(session: &Session, selection: &Selection, earlier: Option<&Self>) -> Result<Self> {
        let (settings, is_seekable) = (session.scene.settings(), session.is_seekable());
        let own =
            settings.duration.filter(|_| is_seekable).and_then(|seconds| Frames::lasting(seconds, settings.fps).ok());
        let frames = if session.is_still() { Some(Frames::only(0)) } else { selection.frames(settings.fps)?.or(own) };
        let start = earlier.filter(|_| is_seekable).map_or_else(Instant::now, |earlier| earlier.start);
        Ok(Self { frames, fps: settings.fps, is_seekable, start, position: 0 })
    }

    /// When the next frame is due; `None` if the last one stays.
    pub fn due(&self) -> Option<Instant> {
        let stays = |frames: &Frames| self.position >= frames.count() && (!self.is_seekable || frames.count() == 1);
        self.start.checked_add(self.time_of(self.position)).filter(|_| !self.frames.as_ref().is_some_and(stays))
    }

    /// The frame to draw now. A seekable scene can draw one again at any time.
    pub fn next_frame(&mut self) -> Option<u64> {
        let now = Instant::now();
        if self.is_seekable {
            let position = ((now - self.start).as_secs_f64() * self.fps.per_second()) as u64;
            self.position = position + 1;
            return self.frames.as_ref().map_or(Some(position), |frames| frames.get(position % frames.count()));
        }
        let late = now.checked_duration_since(self.due()?)?;
        // Time that was lost is not made up for by hurrying.
        self.start += late.saturating_sub(self.time_of(1));
        self.position += 1;
        self.frames.as_ref().map_or(Some(self.position - 1), |frames| frames.get(self.position - 1))
    }

    fn time_of(&self, position: u64) -> Duration {
        Duration::try_from_secs_f64(self.fps.time_of(position)).unwrap_or(Duration::MAX)
    }
}
