//! A scene that has worked, and how it comes to the picture that is wished for.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use chrono::{Datelike, Timelike};
use glam::DVec4;

use super::messages::{Order, Outline, Wish};
use super::{TRANSPORT_KEYS, Timeline};
use crate::diagnostic::{Diagnostic, Result};
use crate::run::Selection;
use crate::run::probe::Story;
use crate::run::session::Session;
use crate::scene::Input;
use crate::scene::examine::{Examination, Probe};

/// A long way to a frame is gone in parts of this length, each of which ends in a picture.
const SLICE: Duration = Duration::from_millis(50);

pub struct Running {
    pub session: Session,
    timeline: Timeline,
    /// Whether a frame was drawn since the picture was last fetched.
    pub has_new_picture: bool,
    /// The failure of a frame, with the time and the values that led to it. Only others are worth a try.
    halt: Option<(Diagnostic, Wish)>,
    /// What the picture was drawn with.
    sets: Vec<(String, String)>,
}

/// What it takes to meet a wish.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Work {
    Nothing,
    Frame,
    SetUp,
}

impl Running {
    pub fn new(session: Session, selection: &Selection, wish: &Wish) -> Result<Self> {
        let timeline = Timeline::of(&session, selection)?;
        Ok(Self { session, timeline, has_new_picture: false, halt: None, sets: wish.sets.clone() })
    }

    pub fn outline(&self) -> Outline {
        let scene = &self.session.scene;
        Outline {
            timeline: self.timeline.clone(),
            title: scene.settings().title,
            asked_size: scene.asked_size(),
            knobs: scene.knobs(),
            frame: self.session.drawn().unwrap_or(0),
        }
    }

    pub fn failure(&self) -> Option<&Diagnostic> {
        self.halt.as_ref().map(|(failure, _)| failure)
    }

    pub fn halt(&mut self, failure: Diagnostic, wish: &Wish) {
        self.halt = Some((failure, wish.clone()));
    }

    pub fn is_behind(&self, wish: &Wish) -> bool {
        self.halt.is_none() && self.session.drawn() != Some(self.timeline.frame_at(wish.seconds))
    }

    /// Whether the wish is for a frame that only a new start leads to.
    pub fn is_past(&self, wish: &Wish) -> bool {
        !self.session.is_seekable() && self.session.drawn() > Some(self.timeline.frame_at(wish.seconds))
    }

    /// Hands the scene an order's size, values and input.
    pub fn take_in(&mut self, order: &Order) -> Result<Work> {
        let (wish, session, scene) = (&order.wish, &self.session, &self.session.scene);
        if self.halt.as_ref().is_some_and(|(_, failed)| (failed.seconds, &failed.sets) == (wish.seconds, &wish.sets)) {
            return Ok(Work::Nothing);
        }
        let size = wish.size.map(|size| size.map(|side| side.min(scene.gpu.caps.max_size)));
        let is_resized = size.is_some_and(|size| size != scene.screen().output_size());
        let earlier = scene.input.take();
        let mut input = Input { date: earlier.date, ..wish.input.clone() };
        input.absorb(&earlier);
        let (is_moved, is_touched) = (input.orbit != earlier.orbit, input != earlier);
        scene.input.replace(input);
        let is_tweaked = self.sets != wish.sets;
        self.sets.clone_from(&wish.sets);
        let needs_set_up = (is_tweaked && scene.change_sets(&wish.sets)) || self.is_past(wish);
        if !session.is_still() {
            size.into_iter().try_for_each(|size| scene.resize(size))?;
        }
        order.keys.iter().try_for_each(|(name, down)| session.key(name, *down))?;

        // To draw a frame again takes a simulation one step on, so there it needs a good reason.
        let is_told = session.hears_keys() && order.keys.iter().any(|(name, _)| !TRANSPORT_KEYS.contains(&&**name));
        let looks_different = is_resized || is_moved || is_tweaked || is_told || (is_touched && session.is_seekable());
        Ok(if needs_set_up || (session.is_still() && (is_resized || is_moved)) {
            Work::SetUp
        } else if looks_different || self.halt.is_some() || self.is_behind(wish) {
            Work::Frame
        } else {
            Work::Nothing
        })
    }

    /// Goes on from the wished-for time, without the frames that lead there.
    pub fn skip_to(&mut self, wish: &Wish) {
        self.session.skip_to(self.timeline.frame_at(wish.seconds));
    }

    /// As [`Self::skip_to`], for a new scene. Simulations seed themselves in frame 0, so that may have to run.
    pub fn start_at(&mut self, wish: &Wish, needs_seed: bool) -> Result<()> {
        if needs_seed && !self.session.frames_before(self.timeline.frame_at(wish.seconds)).is_empty() {
            self.run_frame(0, true)?;
        }
        self.skip_to(wish);
        Ok(())
    }

    /// Draws the wished-for frame, or the last one on the way there that time allows.
    pub fn draw(&mut self, wish: &Wish) -> Result<()> {
        let (started, goal) = (Instant::now(), self.timeline.frame_at(wish.seconds));
        let mut before = self.session.frames_before(goal);
        while started.elapsed() < SLICE
            && let Some(frame) = before.next()
        {
            self.run_frame(frame, true)?;
        }
        let frame = before.next().unwrap_or(goal);
        self.run_frame(frame, false)?;
        if self.session.scene.take_late_orbit() && wish.is_resting {
            self.run_frame(frame, false)?;
        }
        (self.halt, self.has_new_picture) = (None, true);
        Ok(())
    }

    /// Takes over the edits of some shaders, unless they or the next frame fail.
    pub fn relink(&mut self, paths: &[PathBuf], wish: &Wish) -> Result<()> {
        let undo = self.session.scene.relink(paths)?;
        self.session.forget_warnings();
        self.draw(wish).inspect_err(|_| self.session.scene.undo_relink(undo))
    }

    /// Draws the present frame again, and tells what becomes of a pixel.
    pub fn probe(&mut self, probe: Probe) -> Result<Story> {
        self.session.scene.examine(Some(Examination::Probe(probe)));
        let drawn = self.run_frame(self.session.drawn().unwrap_or(0), false);
        let story = Story::take_from(&self.session);
        self.has_new_picture = drawn.is_ok();
        drawn.and(story)
    }

    fn run_frame(&mut self, frame: u64, is_unseen: bool) -> Result<()> {
        self.session.scene.input.borrow_mut().date = Some(date());
        let drawn = if is_unseen { self.session.hurry_through(frame) } else { self.session.draw(frame) };
        drawn.map_err(|failure| failure.in_frame(frame))
    }
}

/// The local date and time, as Shadertoy's `iDate` has them.
pub fn date() -> DVec4 {
    let now = chrono::Local::now();
    let seconds = f64::from(now.num_seconds_from_midnight()) + f64::from(now.nanosecond()) / 1e9;
    DVec4::new(now.year().into(), now.month0().into(), now.day().into(), seconds)
}
