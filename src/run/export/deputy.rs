//! A second context that draws every other frame of a seekable scene. With one alone, a software driver's cores wait
//! for Lua, for the vertices and for each picture to be read.
//!
//! The deputy has a run of the scene to itself, and is mute. At a frame that fails, prints, warns or reads a new file it
//! stops, and leaves that frame and all the rest to the first run. So those come as they would without it.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::pipeline::Pipeline;
use super::take::Take;
use super::{Export, Track};
use crate::asset::Reading;
use crate::diagnostic::Result;
use crate::gpu::Readback;
use crate::output::Picture;
use crate::run::session::Session;
use crate::run::{Request, strays};

/// The deputy is called after so many frames, if the rest would take longer than it takes to start.
pub const FRAMES_ALONE: usize = 3;
const WORTH_IT: Duration = Duration::from_millis(250);
/// It doubles what a scene holds, so a larger one does without it.
const MAX_MEMORY: usize = 128 << 20;
/// The time that it has to end in.
const PATIENCE: Duration = Duration::from_millis(50);

/// A frame's number, and spare memory for each of its pictures.
type Order = (u64, Vec<Vec<u8>>);

pub struct Deputy {
    orders: Option<Sender<Order>>,
    /// The pictures of each frame, after an empty list that says it is ready.
    answers: Receiver<Vec<Picture>>,
    is_ready: bool,
    ordered: VecDeque<u64>,
}

/// What its thread starts from.
struct Brief {
    request: Request,
    takes: Vec<Take>,
    readings: Vec<Reading>,
    /// A frame as the first run has drawn it, after others.
    sample: (u64, Vec<Picture>),
}

impl Deputy {
    /// Starts one where that pays. `session` has just drawn a frame, which `took` so long, and so many are `left`.
    pub fn call(
        request: &Request,
        export: &Export,
        session: &Session,
        tracks: &[Track],
        left: usize,
        took: Duration,
    ) -> Option<Self> {
        let scene = &session.scene;
        let (gpu, memory) = (&scene.gpu, scene.gpu.budget.used());
        // A trusted script could do to files twice what it means to do once.
        let is_allowed = export.jobs.is_none() && request.watch.is_none() && !request.launch.trusted;
        let fits = session.is_seekable() && !session.is_still() && memory <= MAX_MEMORY.min(gpu.budget.room());
        let pays = || {
            let has_cores = std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
            let ffmpeg_needs_them = export.video_format().is_some() && !export.gathers_video();
            let is_long = left > 2 * FRAMES_ALONE && took.mul_f64(left as f64) > WORTH_IT;
            gpu.caps.is_software && has_cores && !ffmpeg_needs_them && is_long
        };
        if !(is_allowed && fits && pays()) {
            return None;
        }
        let takes: Vec<Take> = tracks.iter().map(|track| Take::of(export, track)).collect();
        let pictures = pictures_of(session, &takes, &mut Readback::new(gpu).ok()?, Vec::new()).ok()?;
        let (mut request, readings) = (request.clone(), scene.files.readings());
        request.limits.max_memory = gpu.budget.room().min(2 * MAX_MEMORY);
        let brief = Brief { request, takes, readings, sample: (session.drawn()?, pictures) };
        let ((orders, inbox), (outbox, answers)) = (unbounded(), unbounded());
        let serve = move || drop(brief.serve(&inbox, &outbox));
        std::thread::Builder::new().name("deputy".to_owned()).stack_size(strays::STACK_SIZE).spawn(serve).ok()?;
        Some(Self { orders: Some(orders), answers, is_ready: false, ordered: VecDeque::new() })
    }

    /// The pictures of the first of the frames that are `left`, if the deputy has drawn it. If not, it is given the next.
    pub fn pictures(&mut self, left: &[u64], pipeline: &mut Pipeline) -> Option<Vec<Picture>> {
        if self.ordered.pop_front_if(|frame| *frame == left[0]).is_some() {
            return self.answers.recv().ok();
        }
        self.is_ready = self.is_ready || self.answers.try_recv().is_ok();
        // With two orders it never waits for the first run.
        for &frame in left.iter().skip(1).step_by(2).take(2).filter(|_| self.is_ready) {
            if !self.ordered.contains(&frame) && self.orders.as_ref()?.send((frame, pipeline.spare_memory())).is_ok() {
                self.ordered.push_back(frame);
            }
        }
        None
    }
}

impl Drop for Deputy {
    fn drop(&mut self) {
        self.orders = None;
        strays::wait_for_end(&self.answers, Instant::now() + PATIENCE);
    }
}

impl Brief {
    fn serve(self, orders: &Receiver<Order>, answers: &Sender<Vec<Picture>>) -> Result<()> {
        let (setting, first_reporter) = (self.request.setting().muted(), self.request.reporter.clone());
        let request = Request { reporter: setting.reporter.clone(), ..self.request };
        let (gpu, files) = (request.open_gpu()?, request.new_files());
        let (mut session, mut readback) = (Session::start(&request, &gpu, &files, setting)?, Readback::new(&gpu)?);
        let mut draw = |frame, memory| {
            session.draw(frame).and_then(|()| pictures_of(&session, &self.takes, &mut readback, memory))
        };
        // This finds a scene that is not as seekable as it says, and a file that has been saved since.
        if draw(self.sample.0, Vec::new())? != self.sample.1 || !self.readings.iter().all(Reading::still_holds) {
            return Ok(());
        }
        drop(self.sample);
        first_reporter.detail("a second context draws every other frame");
        let traces = || (request.reporter.write_count(), files.count());
        let (before, _) = (traces(), answers.send(Vec::new()));
        for (frame, memory) in orders {
            let pictures = draw(frame, memory)?;
            if traces() != before || answers.send(pictures).is_err() {
                break;
            }
        }
        Ok(())
    }
}

fn pictures_of(
    session: &Session,
    takes: &[Take],
    readback: &mut Readback,
    mut memory: Vec<Vec<u8>>,
) -> Result<Vec<Picture>> {
    takes.iter().map(|take| take.whole(&session.scene, readback, memory.pop().unwrap_or_default())).collect()
}
