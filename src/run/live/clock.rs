//! Which frame is shown, and when.

use std::time::{Duration, Instant};

use crate::diagnostic::Result;
use crate::run::session::Session;
use crate::run::{Frames, Selection};
use crate::scene::FrameRate;

/// A scene with more frames a second than this runs several for each that is shown.
const USUAL_REFRESH_RATE: f64 = 60.0;

/// The frames that a scene plays. A position counts them from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Timeline {
    pub fps: FrameRate,
    /// `None` for frames without end.
    frames: Option<Frames>,
    /// A seekable scene keeps to the clock and loops. Any other must run every frame, however long that takes.
    is_seekable: bool,
}

impl Timeline {
    pub fn of(session: &Session, selection: &Selection) -> Result<Self> {
        let (settings, is_seekable) = (session.scene.settings(), session.is_seekable());
        let own =
            settings.duration.filter(|_| is_seekable).and_then(|seconds| Frames::lasting(seconds, settings.fps).ok());
        let frames = if session.is_still() { Some(Frames::only(0)) } else { selection.frames(settings.fps)?.or(own) };
        Ok(Self { fps: settings.fps, frames, is_seekable })
    }

    pub fn length(&self) -> Option<u64> {
        self.frames.as_ref().map(Frames::count)
    }

    fn bound(&self, position: u64) -> u64 {
        match self.length() {
            Some(length) if self.is_seekable => position % length,
            Some(length) => position.min(length - 1),
            None => position,
        }
    }

    pub fn frame_at(&self, seconds: f64) -> u64 {
        let position = self.bound(self.fps.frames_in(seconds));
        self.frames.as_ref().and_then(|frames| frames.get(position)).unwrap_or(position)
    }
}

pub struct Clock {
    /// `None` until a scene has worked.
    pub timeline: Option<Timeline>,
    is_paused: bool,
    /// Seconds, and not a position, so that an edit of the frame rate keeps the time.
    seconds: f64,
    /// When the present frame was due.
    anchor: Instant,
}

impl Clock {
    pub fn new() -> Self {
        Self { timeline: None, is_paused: false, seconds: 0.0, anchor: Instant::now() }
    }

    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    pub fn position(&self) -> u64 {
        self.timeline.as_ref().map_or(0, |timeline| timeline.bound(timeline.fps.frames_in(self.seconds)))
    }

    pub fn is_paused(&self) -> bool {
        self.is_paused
    }

    pub fn toggle_pause(&mut self) {
        self.is_paused = !self.is_paused;
        self.hold();
    }

    /// Lets the time since the last frame count for nothing.
    pub fn hold(&mut self) {
        self.anchor = Instant::now();
    }

    pub fn seek(&mut self, position: u64) {
        self.seconds = self.timeline.as_ref().map_or(0.0, |timeline| timeline.fps.time_of(timeline.bound(position)));
        self.hold();
    }

    /// Pauses, one frame on or back.
    pub fn step(&mut self, forwards: bool) {
        let looped = self.timeline.as_ref().filter(|timeline| timeline.is_seekable).and_then(Timeline::length);
        let position = self.position() + looped.unwrap_or(0);
        self.is_paused = true;
        self.seek(if forwards { position + 1 } else { position.saturating_sub(1) });
    }

    /// When the next frame is due; `None` if this one stays.
    pub fn due(&self) -> Option<Instant> {
        let timeline = self.timeline.as_ref().filter(|_| !self.is_paused)?;
        let goes_on = timeline.bound(self.position() + 1) != self.position();
        self.anchor.checked_add(duration(timeline.fps.time_of(1))).filter(|_| goes_on)
    }

    /// Moves on to the frame that is due.
    pub fn advance(&mut self) {
        let now = Instant::now();
        let Some(timeline) = self.timeline.as_ref().filter(|_| self.due().is_some_and(|due| due <= now)) else {
            return;
        };
        let (fps, rate) = (timeline.fps, timeline.fps.per_second());
        let due = (((now - self.anchor).as_secs_f64() * rate) as u64).max(1);
        let taken = if timeline.is_seekable { due } else { due.min((rate / USUAL_REFRESH_RATE).ceil() as u64) };
        self.seconds = fps.time_of(timeline.bound(self.position().saturating_add(taken)));
        // Time that was lost is not made up for by hurrying.
        self.anchor += duration(fps.time_of(due));
    }
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}
