//! A scene that plays while someone watches: the side of it that a window and a terminal share. The time, the camera
//! and the controls' values are kept here, so they outlive any script, and even the thread that runs it.

mod clock;
mod explain;
mod inbox;
mod inspect;
mod link;
mod messages;
mod running;
mod tweaks;
mod worker;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, unbounded};

use super::watch::Watcher;
use super::{Request, Selection};
use crate::diagnostic::{Diagnostic, Result};
use crate::gpu::Opener;
use crate::output::Picture;
use crate::scene::Input;
pub use clock::{Clock, Timeline};
use link::Link;
use messages::{Answer, Order, Wish};
pub use messages::{Inspection, Outline, Texel, Thumbnail};
pub use tweaks::Tweaks;

/// The keys that work the viewer. A script hears them too.
const TRANSPORT_KEYS: [&str; 6] = ["space", ",", ".", "home", "f1", "f12"];
/// Input waits for the next frame, if that is no further off.
const UNNOTICED: Duration = Duration::from_millis(100);
/// The frame rate is counted over this long.
const RATE_PERIOD: Duration = Duration::from_millis(500);

/// Called on another thread when [`Live::update`] has something to do.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// What the scene's thread works with.
struct Shared {
    request: Request,
    selection: Selection,
    open_gpu: Opener,
    watcher: Option<Watcher>,
    wake: Wake,
}

/// The latest of all that the scene's thread has told.
#[derive(Default)]
pub struct Shown {
    pub outline: Option<Outline>,
    pub picture: Option<Picture>,
    pub thumbnails: Vec<Thumbnail>,
    pub enlarged: Option<Thumbnail>,
    pub texel: Option<Texel>,
    /// What the last probe found.
    pub story: Option<String>,
    pub troubles: Vec<Diagnostic>,
    is_halted: bool,
    is_catching_up: bool,
}

/// What an update has changed.
#[derive(Clone, Copy, Default)]
pub struct News {
    pub any: bool,
    pub picture: bool,
    pub thumbnails: bool,
    pub troubles: bool,
}

pub struct Live {
    pub clock: Clock,
    pub input: Input,
    pub tweaks: Tweaks,
    /// `None` leaves the size to the scene.
    pub size: Option<[u32; 2]>,
    pub inspection: Inspection,
    /// A pixel that is yet to be probed, from the top left.
    pub probe: Option<[u32; 2]>,
    /// While nobody can see the scene, only a save makes it draw.
    pub is_hidden: bool,
    pub shown: Shown,
    shared: Arc<Shared>,
    link: Link,
    saves: Receiver<PathBuf>,
    keys: Vec<(String, bool)>,
    last_wish: Option<Wish>,
    /// Since when pictures are being counted, how many came, and how many came a second in the period before.
    rate: (Instant, u32, Option<f64>),
}

impl Live {
    pub fn start(request: Request, selection: Selection, open_gpu: Opener, wake: Wake) -> Result<Self> {
        let ((saved, saves), waker) = (unbounded(), wake.clone());
        let on_save = move |path| saved.send(path).map_or((), |()| waker());
        let watcher = request.watch.map(|watch| Watcher::start(watch, &request.reporter, on_save)).transpose()?;
        let shared = Arc::new(Shared { request, selection, open_gpu, watcher, wake });
        let (input, size, inspection, is_hidden, shown, keys, last_wish, probe) = Default::default();
        let (tweaks, link) = (Tweaks::new(&shared.request.overrides.sets), Link::start(&shared)?);
        let (clock, rate) = (Clock::new(), (Instant::now(), 0, None));
        Ok(Self {
            clock,
            input,
            tweaks,
            size,
            inspection,
            probe,
            is_hidden,
            shown,
            shared,
            link,
            saves,
            keys,
            last_wish,
            rate,
        })
    }

    pub fn request(&self) -> &Request {
        &self.shared.request
    }

    /// The scene's title, or else its first file.
    pub fn name(&self) -> String {
        let title = self.shown.outline.as_ref().and_then(|outline| outline.title.clone());
        title.unwrap_or_else(|| self.request().inputs[0].display().to_string())
    }

    /// The name, the size, and how it plays.
    pub fn summary(&self) -> String {
        let size = self.shown.picture.as_ref().map(|Picture { size: [width, height], .. }| format!("{width}x{height}"));
        let frame = self.shown.outline.as_ref().map(|outline| outline.frame);
        let pace = match (frame, self.rate.2) {
            (None, _) if self.shown.troubles.is_empty() => Some("loading".to_owned()),
            _ if self.shown.is_halted => Some("stopped".to_owned()),
            (Some(frame), _) if self.clock.is_paused() => Some(format!("paused at frame {frame}")),
            (Some(frame), _) if self.is_resting() => Some(format!("frame {frame}")),
            (_, rate) => rate.map(|rate| format!("{rate:.0$} fps", usize::from(rate < 10.0))),
        };
        [Some(self.name()), size, pace].into_iter().flatten().collect::<Vec<_>>().join(" - ")
    }

    /// Tells the scene of a key that went down or came up.
    pub fn key(&mut self, name: &str, down: bool) {
        self.input.set_key(name, down);
        self.keys.push((name.to_owned(), down));
    }

    /// Does what a key does to the time and the camera. A held one repeats only a step.
    pub fn transport(&mut self, name: &str, is_repeat: bool) {
        match name {
            "," | "." => self.clock.step(name == "."),
            "space" if !is_repeat => self.clock.toggle_pause(),
            "home" if !is_repeat => {
                self.clock.seek(0);
                self.input.orbit = Default::default();
            }
            _ => {}
        }
    }

    pub fn is_catching_up(&self) -> bool {
        self.shown.is_catching_up
    }

    fn is_resting(&self) -> bool {
        self.shown.is_halted || self.clock.due().is_none()
    }

    /// When to call [`Self::update`] at the latest.
    pub fn next_update(&self) -> Option<Instant> {
        let plays = !self.link.is_busy() && !self.is_hidden && !self.shown.is_halted;
        self.clock.due().filter(|_| plays).into_iter().chain(self.link.deadline()).min()
    }

    /// Takes in what the scene's thread has to tell. Fails with what ends the run.
    pub fn listen(&mut self) -> Result<News> {
        let mut news = News::default();
        while let Some(answer) = self.link.answer()? {
            self.take_in(answer, &mut news);
        }
        Ok(news)
    }

    /// Gives the scene's thread its next order, if there is a reason to.
    pub fn update(&mut self) -> Result<()> {
        let mut saved = self.saves.try_iter().last();
        if self.link.deadline().is_some_and(|deadline| deadline <= Instant::now()) {
            self.request().reporter.status("the scene does not answer, so it is started anew");
            self.link = Link::start(&self.shared)?;
            saved = self.request().inputs.first().cloned();
        }
        let is_unseen = self.is_hidden && self.last_wish.is_some();
        if saved.is_none() && (self.link.is_busy() || is_unseen) {
            return Ok(());
        }
        match self.shown.is_halted || self.shown.is_catching_up {
            true => self.clock.hold(),
            false => self.clock.advance(),
        }
        let knobs = self.shown.outline.as_ref().map_or(&[][..], |outline| &outline.knobs);
        let mut wish = Wish {
            seconds: self.clock.seconds(),
            is_resting: self.is_resting(),
            size: self.size,
            sets: self.tweaks.sets(knobs),
            input: self.input.clone(),
            inspection: self.inspection.clone(),
            outlives_failure: self.request().watch.is_some() || self.tweaks.were_made(),
        };
        // To draw a frame twice would cost time, and take a simulation a step too far.
        let can_wait = !wish.is_resting && self.clock.due().is_some_and(|due| due < Instant::now() + UNNOTICED);
        let is_new = |last: &Wish| last.seconds != wish.seconds || (!can_wait && *last != wish);
        let has_keys = (!can_wait && !self.keys.is_empty()) || self.probe.is_some();
        if saved.is_some() || has_keys || self.shown.is_catching_up || self.last_wish.as_ref().is_none_or(is_new) {
            self.link.give(Order {
                serial: 0,
                wish: wish.clone(),
                keys: std::mem::take(&mut self.keys),
                saved,
                probe: self.probe.take(),
            });
            self.input.end_frame();
            wish.input.end_frame();
            self.last_wish = Some(wish);
        }
        Ok(())
    }

    fn take_in(&mut self, answer: Answer, news: &mut News) {
        let shown = &mut self.shown;
        let texts = |troubles: &[Diagnostic]| troubles.iter().map(Diagnostic::plain_text).collect::<Vec<_>>();
        news.any = true;
        news.picture |= answer.picture.is_some() || answer.enlarged.is_some();
        news.thumbnails |= answer.thumbnails.is_some();
        news.troubles |= texts(&answer.troubles) != texts(&shown.troubles);
        if let Some(outline) = answer.outline {
            if self.clock.timeline.replace(outline.timeline.clone()).is_none() || shown.is_halted {
                self.clock.hold();
            }
            shown.outline = Some(outline);
        }
        let (since, count, _) = &mut self.rate;
        *count += u32::from(answer.picture.is_some());
        if self.last_wish.as_ref().is_none_or(|wish| wish.is_resting) || shown.picture.is_none() {
            self.rate = (Instant::now(), 0, None);
        } else if since.elapsed() > RATE_PERIOD {
            self.rate = (Instant::now(), 0, Some(f64::from(*count) / since.elapsed().as_secs_f64()));
        }
        shown.picture = answer.picture.or(shown.picture.take());
        shown.enlarged = answer.enlarged.or(shown.enlarged.take());
        shown.story = answer.story.or(shown.story.take());
        shown.texel = answer.texel.or(shown.texel.take());
        shown.thumbnails = answer.thumbnails.unwrap_or_else(|| std::mem::take(&mut shown.thumbnails));
        (shown.troubles, shown.is_halted, shown.is_catching_up) =
            (answer.troubles, answer.is_halted, answer.is_catching_up);
    }
}

/// The largest of `size`'s shape that fits `room`.
pub fn fit(size: [f64; 2], room: [u32; 2]) -> [u32; 2] {
    let factor = (f64::from(room[0]) / size[0]).min(f64::from(room[1]) / size[1]);
    [0, 1].map(|axis| ((size[axis] * factor).round() as u32).clamp(1, room[axis].max(1)))
}
