//! The thread that runs a scene. It has a context of its own, so whatever a script or a shader does, the window lives.

mod reload;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use super::Shared;
use super::explain::Explainer;
use super::inbox::Inbox;
use super::inspect::Inspector;
use super::messages::{Answer, Order, Wish};
use super::running::{self, Running, Work};
use crate::asset::Files;
use crate::diagnostic::{Code, Diagnostic, Result, error, warning};
use crate::gpu::Gpu;
use crate::run::Setting;
use crate::run::probe::Story;
use crate::run::session::Session;
use crate::run::{Selection, check};
use crate::scene::examine::{Examination, Probe};
use crate::scene::{Input, Kept, Overrides};
use crate::script::Heartbeat;

/// After this long with a new script, the old one plays on beside it.
const STAND_IN_AFTER: Duration = Duration::from_millis(200);
/// A save ends a frame that has taken this long. One that ends by itself keeps its script alive for a shader edit.
const FRAME_GRACE: Duration = Duration::from_secs(1);
const STUCK_AFTER: Duration = Duration::from_secs(2);

/// A call into a script.
#[derive(Clone, Copy)]
struct Task {
    is_trial: bool,
    started: Instant,
}

struct Worker {
    shared: Arc<Shared>,
    me: Weak<Self>,
    inbox: Inbox,
    answers: Sender<Result<Answer>>,
    answered: Cell<u64>,
    task: Cell<Option<Task>>,
    running: RefCell<Option<Running>>,
    /// The files of a run that is being tried, or has failed.
    attempt: RefCell<Option<Arc<Files>>>,
    /// Why the scene that runs is not the one that was saved.
    rejection: RefCell<Option<Diagnostic>>,
    stuck: RefCell<Option<Diagnostic>>,
    inspector: RefCell<Inspector>,
    explainer: Explainer,
    kept: Rc<Kept>,
    gpu: Rc<Gpu>,
}

pub fn run(shared: &Arc<Shared>, orders: Receiver<Order>, answers: Sender<Result<Answer>>) -> Result<()> {
    let gpu = (shared.open_gpu)()?;
    shared.request.take_up(&gpu);
    let (inspector, explainer) = (RefCell::new(Inspector::new()), Explainer::default());
    let (answered, task, running, attempt, rejection, stuck, kept) = Default::default();
    let (shared, inbox) = (shared.clone(), Inbox::new(orders));
    let worker = Rc::new_cyclic(|me| Worker {
        shared,
        me: me.clone(),
        inbox,
        answers,
        answered,
        task,
        running,
        attempt,
        rejection,
        stuck,
        inspector,
        explainer,
        kept,
        gpu,
    });
    while let Some(order) = worker.inbox.wait() {
        worker.obey(&order)?;
    }
    Ok(())
}

fn is_interruption(failure: &Diagnostic) -> bool {
    failure.code == Code::ScriptStuck
}

impl Worker {
    /// Fails with what ends the run.
    fn obey(&self, order: &Order) -> Result<()> {
        let is_first = self.running.borrow().is_none() && self.attempt.borrow().is_none();
        let work = self.take_in(order)?;
        let tried = match &order.saved {
            Some(saved) if !is_first && self.has_changes() => Some(self.follow_save(saved, &order.wish, work)),
            _ if is_first || work == Work::SetUp => Some(self.load(&order.wish, false)),
            _ => None,
        };
        self.stuck.take();
        let standing = self.inbox.standing();
        match tried {
            Some(Ok(())) => {
                self.rejection.take();
                if is_first || order.saved.is_some() {
                    self.explainer.expect_new_scene();
                }
                if standing.serial != order.serial {
                    return self.obey(&standing);
                }
            }
            Some(Err(failure)) if is_interruption(&failure) => return Ok(()),
            Some(Err(failure)) => {
                self.report(&failure, order, order.saved.is_some())?;
                self.rejection.replace(Some(failure));
                self.draw(&standing, work)?;
            }
            None => self.draw(order, work)?,
        }
        self.answer(&standing)?;
        self.explain(order)
    }

    /// Diagnoses a flat picture, and probes a pixel. It comes after the answer, so that no picture waits for it.
    fn explain(&self, order: &Order) -> Result<()> {
        let (request, wish) = (&self.shared.request, &order.wish);
        let Some((frame, is_still)) =
            self.running.borrow().as_ref().map(|own| (own.session.drawn().unwrap_or(0), own.session.is_still()))
        else {
            return Ok(());
        };
        if self.explainer.take_wish_to_diagnose() {
            let (setting, replays) =
                (self.setting(wish, wish.size, true), matches!(self.shared.selection, Selection::Listed(_)));
            let findings = self.as_task(true, || Ok(check::diagnose(request, &self.gpu, setting, frame, replays)))?;
            // What has been said already, as of a uniform that nothing sets, is likely to be the cause.
            let causes = if findings.is_empty() { Vec::new() } else { request.reporter.warnings() };
            findings.iter().for_each(|finding| request.reporter.report(finding));
            self.explainer.set_findings([causes, findings].concat());
            self.stuck.take();
            self.answer(&self.inbox.standing())?;
        }
        let Some(pixel) = order.probe else { return Ok(()) };
        let probe = Probe::new(pixel, wish.inspection.enlarged.as_deref().unwrap_or("screen"));
        let story = self.as_task(is_still, || match is_still {
            true => {
                let setting =
                    Setting { examination: Some(Examination::Probe(probe)), ..self.setting(wish, wish.size, true) };
                Story::take_from(&Session::start(request, &self.gpu, &request.new_files(), setting.muted())?).map(Some)
            }
            false => self.running.borrow_mut().as_mut().map(|running| running.probe(probe)).transpose(),
        });
        let text =
            story.map_or_else(|failure| Some(failure.plain_text() + "\n"), |story| story.map(|story| story.as_text()));
        text.iter().for_each(|text| request.reporter.output(text.as_bytes()));
        self.explainer.story.replace(text);
        self.answer(&self.inbox.standing())
    }

    fn take_in(&self, order: &Order) -> Result<Work> {
        Ok(self.with_running(order, |running| running.take_in(order))?.unwrap_or(Work::Nothing))
    }

    /// Does what can be done without a new set-up.
    fn draw(&self, order: &Order, work: Work) -> Result<()> {
        let draw = |running: &mut Running| {
            if running.is_past(&order.wish) {
                running.skip_to(&order.wish);
            }
            running.draw(&order.wish)
        };
        if work == Work::Nothing { Ok(()) } else { self.with_running(order, draw).map(drop) }
    }

    /// Calls into the scene that runs, which halts if that fails.
    fn with_running<T>(&self, order: &Order, call: impl FnOnce(&mut Running) -> Result<T>) -> Result<Option<T>> {
        let outcome = self.as_task(false, || self.running.borrow_mut().as_mut().map(call).transpose());
        outcome.or_else(|failure| {
            if !is_interruption(&failure) {
                self.report(&failure, order, false)?;
                self.running.borrow_mut().iter_mut().for_each(|running| running.halt(failure.clone(), &order.wish));
            }
            Ok(None)
        })
    }

    fn as_task<T>(&self, is_trial: bool, call: impl FnOnce() -> Result<T>) -> Result<T> {
        let outer = self.task.replace(Some(Task { is_trial, started: Instant::now() }));
        let outcome = call();
        self.task.set(outer);
        if !is_trial && outcome.as_ref().is_err_and(is_interruption) {
            // A script that was stopped cannot go on.
            let files = self.running.take().map(|running| running.session.scene.files.clone());
            self.attempt.replace_with(|attempt| attempt.take().or(files));
        }
        outcome
    }

    /// A failure that is on show already is printed again only after a save.
    fn report(&self, failure: &Diagnostic, order: &Order, is_news: bool) -> Result<()> {
        if !order.wish.outlives_failure || failure.code == Code::Timeout {
            return Err(failure.clone());
        }
        if is_news || !self.troubles().iter().any(|shown| shown.to_string() == failure.to_string()) {
            self.shared.request.reporter.report(failure);
        }
        Ok(())
    }

    fn troubles(&self) -> Vec<Diagnostic> {
        let halt = self.running.try_borrow().ok().and_then(|running| running.as_ref()?.failure().cloned());
        let failure = self.stuck.borrow().clone().or_else(|| self.rejection.borrow().clone()).or(halt);
        failure.map_or_else(|| self.explainer.findings(), |failure| vec![failure])
    }

    fn setting(&self, wish: &Wish, size: Option<[u32; 2]>, has_worked: bool) -> Setting {
        let request = &self.shared.request;
        let overrides = Overrides {
            sets: wish.sets.clone(),
            shown_size: size.map(|size| size.map(|side| side.min(self.gpu.caps.max_size))),
            forgives_sets: has_worked || wish.sets != request.overrides.sets,
            ..request.overrides.clone()
        };
        let me = self.me.clone();
        let heartbeat: Heartbeat = Rc::new(move |locate| me.upgrade().map_or(Ok(()), |worker| worker.beat(locate)));
        Setting {
            overrides,
            input: Input { date: Some(running::date()), ..wish.input.clone() },
            kept: Some(self.kept.clone()),
            heartbeat: request.watch.map(|_| heartbeat),
            ..request.setting()
        }
    }

    /// What goes on while a script keeps the thread.
    fn beat(&self, locate: &dyn Fn(Diagnostic) -> Diagnostic) -> Result<()> {
        let Some(Task { is_trial, started }) = self.task.get() else { return Ok(()) };
        let busy = started.elapsed();
        self.inbox.collect();
        if self.inbox.is_closed() || (self.inbox.has_save() && (is_trial || busy > FRAME_GRACE)) {
            return Err(error!(ScriptStuck, "the script was stopped"));
        }
        if busy > STUCK_AFTER && self.stuck.borrow().is_none() {
            let stuck = warning!(ScriptStuck, "the script has been busy for {} seconds, now here", busy.as_secs());
            let stuck = locate(stuck.hint("if this loop never ends, mend it: the next save replaces the script"));
            self.shared.request.reporter.report(&stuck);
            self.stuck.replace(Some(stuck));
            match is_trial {
                true => self.answer(&self.inbox.standing())?,
                false => self.send(Answer { troubles: self.troubles(), ..Answer::default() }),
            }
        }
        if is_trial && busy > STAND_IN_AFTER { self.stand_in() } else { Ok(()) }
    }

    /// Lets the last good scene carry out an order.
    fn stand_in(&self) -> Result<()> {
        let order = match self.inbox.take() {
            Some(order) => order,
            None if self.answered.get() < self.inbox.serial() => self.inbox.standing(),
            None => return Ok(()),
        };
        self.draw(&order, self.take_in(&order)?)?;
        self.answer(&order)
    }

    fn answer(&self, order: &Order) -> Result<()> {
        let mut answer = Answer { serial: order.serial, story: self.explainer.story.take(), ..Answer::default() };
        if let Some(running) = &mut *self.running.borrow_mut() {
            let is_redrawn = std::mem::take(&mut running.has_new_picture);
            self.inspector.borrow_mut().fill(&mut answer, &running.session, is_redrawn, &order.wish)?;
            answer.outline = Some(running.outline());
            (answer.is_halted, answer.is_catching_up) = (running.failure().is_some(), running.is_behind(&order.wish));
        } else {
            answer.is_halted = true;
        }
        answer.picture.iter().for_each(|picture| self.explainer.look_at(picture));
        answer.troubles = self.troubles();
        self.answered.set(order.serial);
        self.send(answer);
        Ok(())
    }

    fn send(&self, answer: Answer) {
        let _ = self.answers.send(Ok(answer));
        (self.shared.wake)();
    }
}
