//! A range of frames to files. Drawing, reading back and encoding overlap: while one frame is drawn, the one before
//! it is on its way from the driver, and those before that are with the writers.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use crossbeam_channel::unbounded;

use super::session::{Session, Setting};
use super::watch::Watcher;
use super::{Frames, Request, Selection, check};
use crate::asset::Files;
use crate::diagnostic::{Code, Diagnostic, Reporter, Result, counted, error};
use crate::gpu::{Gpu, Readback, Scalar};
use crate::output::{Pattern, Picture, Writers};
use crate::scene::Kept;
use crate::script::Heartbeat;

/// So many paths are checked against the scene's files before anything is written; each is checked in its turn too.
const PATHS_CHECKED_AHEAD: usize = 10_000;

pub struct Export {
    pub pattern: Pattern,
    pub selection: Selection,
    pub keeps_alpha: bool,
}

pub fn run(request: &Request, export: &Export) -> Result<()> {
    let gpu = request.open_gpu()?;
    let Some(watch) = request.watch else {
        return export_once(request, export, &gpu, &request.new_files(), request.setting());
    };
    let (reporter, kept, (saved, saves)) = (&request.reporter, Rc::<Kept>::default(), unbounded());
    let watcher = Watcher::start(watch, reporter, move |path| drop(saved.send(path)))?;
    let pending = saves.clone();
    let heartbeat: Heartbeat =
        Rc::new(move |_| if pending.is_empty() { Ok(()) } else { Err(error!(ScriptStuck, "the export was stopped")) });
    loop {
        let files = request.new_files();
        watcher.follow(vec![files.clone()]);
        let setting = Setting { kept: Some(kept.clone()), heartbeat: Some(heartbeat.clone()), ..request.setting() };
        match export_once(request, export, &gpu, &files, setting) {
            Ok(()) => kept.drop_unused(),
            Err(failure) if failure.code == Code::ScriptStuck => reporter.status("the export is abandoned"),
            Err(failure) => reporter.report(&failure),
        }
        watcher.follow(vec![files]);
        if saves.is_empty() {
            reporter.status("watching for changes; Ctrl-C ends it");
        }
        let changed = saves.recv().map_err(|_| error!(WatchFailed, "the thread that watches files has failed"))?;
        reporter.forget_warnings();
        reporter.status(&format!("{} changed", saves.try_iter().last().unwrap_or(changed).display()));
    }
}

impl Export {
    fn frames(&self, session: &Session) -> Result<Frames> {
        let settings = session.scene.settings();
        let frames = match (self.selection.frames(settings.fps)?, settings.duration) {
            (Some(frames), _) => frames,
            (None, _) if !self.pattern.is_numbered() => Frames::only(0),
            (None, Some(seconds)) => Frames::lasting(seconds, settings.fps)?,
            (None, None) => {
                return Err(error!(Usage, "`{}` is numbered, but nothing says which frames to write", self.pattern)
                    .hint("add `-f 0-119` or `--duration 2`, or give the scene a `duration`"));
            }
        };
        self.check_room_for(&frames).map(|()| frames)
    }

    pub fn check_room_for(&self, frames: &Frames) -> Result<()> {
        match frames.count() {
            count if count > 1 && !self.pattern.is_numbered() => {
                Err(error!(Usage, "{count} frames cannot go into the one image `{}`", self.pattern)
                    .hint(format!("put the frame's number into the name: `-o {}`", self.pattern.with_number())))
            }
            _ => Ok(()),
        }
    }

    fn path(&self, frame: u64, files: &Files) -> Result<PathBuf> {
        let path = self.pattern.path(frame);
        match files.has_read(&path) {
            true => Err(error!(OutputIsInput, "the scene reads `{}`, so it is not overwritten", path.display())
                .hint("give `-o` another name")),
            false => Ok(path),
        }
    }
}

fn export_once(request: &Request, export: &Export, gpu: &Rc<Gpu>, files: &Arc<Files>, setting: Setting) -> Result<()> {
    let (started, reporter) = (Instant::now(), &request.reporter);
    let mut second =
        Some(Setting { kept: setting.kept.clone(), heartbeat: setting.heartbeat.clone(), ..request.setting() });
    let mut session = Session::start(request, gpu, files, setting)?;
    let frames = export.frames(&session)?;
    frames.iter().take(PATHS_CHECKED_AHEAD).try_for_each(|frame| export.path(frame, files).map(drop))?;

    let mut pipeline = Pipeline::new(gpu, Writers::start(frames.count(), export.keeps_alpha)?)?;
    let last = frames.get(frames.count() - 1).unwrap_or(0);
    reporter.start_progress(if session.is_seekable() { frames.count() } else { last + 1 });
    let mut explain = |pipeline: &Pipeline| {
        if let Some(setting) = second.take_if(|_| pipeline.is_first_flat == Some(true)) {
            let findings = check::diagnose(request, gpu, setting, frames.get(0).unwrap_or(0), true);
            findings.iter().for_each(|finding| reporter.report(finding));
        }
    };
    let drawn = frames.iter().try_for_each(|frame| {
        for step in session.frames_before(frame).chain([frame]) {
            session.draw(step).map_err(|failure| in_frame(failure, step, frame))?;
            reporter.advance_progress();
        }
        pipeline.push(&session, export.path(frame, files)?).map(|()| explain(&pipeline))
    });
    let finished = pipeline.finish();
    reporter.end_progress();
    if drawn.is_ok() {
        explain(&pipeline);
    }
    let written = pipeline.writers.written();
    match (drawn, finished) {
        (Ok(()), Ok(())) => report_result(reporter, export, &session, &frames, started.elapsed().as_secs_f64()),
        (Err(failure), _) | (_, Err(failure)) => return Err(with_kept_frames(failure, export, &frames, written)),
    }
    Ok(())
}

fn in_frame(failure: Diagnostic, frame: u64, wanted: u64) -> Diagnostic {
    match (failure.code.exit_status(), frame == wanted) {
        (2, _) => failure,
        (_, true) => failure.note(format!("in frame {frame}")),
        (_, false) => failure
            .note(format!("in frame {frame}, which runs before frame {wanted} since the scene is not `seekable`")),
    }
}

fn with_kept_frames(failure: Diagnostic, export: &Export, frames: &Frames, written: u64) -> Diagnostic {
    let [first, last] = [0, written.saturating_sub(1)].map(|position| frames.get(position).unwrap_or(0));
    let kept = match written {
        0 => return failure,
        // Writers finish out of order, so after a failed write the whole files need not be the first ones.
        _ if failure.code == Code::OutputFailed => {
            format!("{} written and kept", counted(written, "frame"))
        }
        1 => format!("frame {first} was written to {}, and is kept", export.pattern.path(first).display()),
        _ => format!("frames {first} to {last} were written to {}, and are kept ({written} files)", export.pattern),
    };
    failure.note(kept)
}

fn report_result(reporter: &Reporter, export: &Export, session: &Session, frames: &Frames, seconds: f64) {
    let ([width, height], count) = (session.scene.screen().size(), frames.count());
    let [first, last] =
        [0, count - 1].map(|position| export.pattern.path(frames.get(position).unwrap_or(0)).display().to_string());
    if reporter.wants_json() {
        let result = serde_json::json!({ "frames": count, "first": first, "last": last, "width": width, "height": height, "seconds": seconds });
        reporter.output(format!("{result}\n").as_bytes());
    }
    let place = if count == 1 { first } else { format!("{first} ... {last}") };
    reporter.status(&format!("wrote {} of {width}x{height} to {place} in {seconds:.2} s", counted(count, "frame")));
}

/// Frames on their way from the driver to the writers.
struct Pipeline {
    /// The first is free; the second holds the frame before, if there is a `pending` one.
    readbacks: [Readback; 2],
    pending: Option<(PathBuf, Picture)>,
    is_first_flat: Option<bool>,
    writers: Writers,
}

impl Pipeline {
    fn new(gpu: &Rc<Gpu>, writers: Writers) -> Result<Self> {
        Ok(Self { readbacks: [Readback::new(gpu)?, Readback::new(gpu)?], pending: None, is_first_flat: None, writers })
    }

    fn push(&mut self, session: &Session, path: PathBuf) -> Result<()> {
        let texture = session.picture()?;
        let shape = texture.shape();
        let is_deep = shape.format.has_more_than_8_bits();
        self.readbacks[0].start(&*texture.current()?, if is_deep { Scalar::U16 } else { Scalar::U8 })?;
        self.hand_over()?;
        self.readbacks.swap(0, 1);
        self.pending = Some((path, Picture { size: shape.flat_size(), is_deep, pixels: Vec::new() }));
        Ok(())
    }

    fn hand_over(&mut self) -> Result<()> {
        let Some((path, mut picture)) = self.pending.take() else { return Ok(()) };
        picture.pixels = self.writers.spare_memory();
        self.readbacks[1].finish(&mut picture.pixels)?;
        self.is_first_flat.get_or_insert_with(|| picture.is_flat());
        self.writers.write(path, picture)
    }

    fn finish(&mut self) -> Result<()> {
        self.hand_over().and(self.writers.finish())
    }
}
