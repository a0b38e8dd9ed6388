//! A range of frames to files, a video or a pipe.

mod deputy;
mod gather;
mod interrupt;
mod jobs;
mod older;
mod origin;
mod pipeline;
mod plan;
mod summary;
mod take;

use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use crossbeam_channel::unbounded;

use super::Setting;
use super::session::Session;
use super::watch::Watcher;
use super::{Request, Watch, check};
use crate::asset::Files;
use crate::diagnostic::{Code, Diagnostic, Output, Relayed, Result, error};
use crate::gpu::Gpu;
use crate::output::{Format, Spare, claim_stdout, ffmpeg};
use crate::scene::{Kept, Settings};
use crate::script::Heartbeat;
use deputy::Deputy;
pub use jobs::ROLE;
use older::Older;
use origin::Origin;
use pipeline::{Ending, Pipeline, Written};
pub use plan::{Export, Role, Share, Track, as_ranges};

pub fn run(request: &Request, export: &Export) -> Result<()> {
    if export.role == Role::Alone {
        export.video_format().map_or(Ok(()), |format| ffmpeg::check(format, &export.ffmpeg_arguments))?;
    }
    if export.format == Format::Raw {
        request.reporter.direct_output(Output::Stderr);
        claim_stdout().map_err(|cause| pipeline::stdout_failed(&cause))?;
    }
    interrupt::listen();
    if let Some(watch) = request.watch {
        return export_each_save(request, export, &request.open_gpu()?, watch);
    }
    let files = request.first_files();
    export_once(request, export, &request.open_gpu()?, &files, request.setting())
}

fn export_each_save(request: &Request, export: &Export, gpu: &Rc<Gpu>, watch: Watch) -> Result<()> {
    let (reporter, kept, (saved, saves)) = (&request.reporter, Rc::<Kept>::default(), unbounded());
    let watcher = Watcher::start(watch, reporter, move |path| drop(saved.send(path)))?;
    let pending = saves.clone();
    let heartbeat: Heartbeat =
        Rc::new(move |_| if pending.is_empty() { Ok(()) } else { Err(error!(ScriptStuck, "the export was stopped")) });
    loop {
        let files = request.new_files();
        watcher.follow(vec![files.clone()]);
        let setting = Setting { kept: Some(kept.clone()), heartbeat: Some(heartbeat.clone()), ..request.setting() };
        match export_once(request, export, gpu, &files, setting) {
            Ok(()) => kept.drop_unused(),
            Err(failure) if failure.code == Code::ScriptStuck => reporter.status("the export is abandoned"),
            // An input that has been put back would count as a save.
            Err(failure) if matches!(failure.code, Code::Interrupted | Code::Timeout | Code::OutputIsInput) => {
                return Err(failure);
            }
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

/// An export whose scene is set up, and what of it is left to do.
pub struct Work {
    /// Those of the whole export.
    pub all: Vec<u64>,
    /// Those of this process that are yet to be drawn.
    pub wanted: Vec<u64>,
    /// Without those whose video is there already.
    pub tracks: Vec<Track>,
    settings: Settings,
    origin: Origin,
    older: Older,
}

impl Work {
    pub fn of(request: &Request, export: &Export, session: &Session) -> Result<Self> {
        let (settings, files, mut tracks) = (session.scene.settings(), &session.scene.files, export.tracks());
        let mut origin = Origin::new(request, export, &settings, files);
        let all = export.frames(&settings)?;
        let older = Older::find(&tracks, &all);
        if let Role::Worker(_) = export.role {
            let wanted = jobs::frames_from_parent()?;
            return Ok(Self { all: wanted.clone(), wanted, tracks, settings, origin, older });
        }
        older.refuse_if_read(files)?;
        let own = export.own_frames(&all);
        summary::remarks(export, &settings)?.iter().for_each(|remark| request.reporter.report(remark));
        let mut wanted = own.to_vec();
        if export.resumes {
            tracks.retain(|track| !gather::has_video(&mut origin, export, track, &all));
            wanted = gather::missing(&mut origin, &tracks, own)?;
        }
        Ok(Self { all, wanted, tracks, settings, origin, older })
    }
}

fn export_once(request: &Request, export: &Export, gpu: &Rc<Gpu>, files: &Arc<Files>, setting: Setting) -> Result<()> {
    let (started, reporter, is_worker) = (Instant::now(), &request.reporter, matches!(export.role, Role::Worker(_)));
    let second = Setting { kept: setting.kept.clone(), heartbeat: setting.heartbeat.clone(), ..request.setting() };
    // The parent has shown what the set-up prints.
    let session = reporter.without_output(is_worker, || Session::start(request, gpu, files, setting))?;
    let mut work = Work::of(request, export, &session)?;
    let own = if is_worker { work.all.clone() } else { export.own_frames(&work.all).to_vec() };
    if export.resumes && !is_worker {
        gather::clear_leftovers(&work.tracks, &own);
    }
    let leads_several_frames = !is_worker && work.wanted.len() > 1;
    let spares = if leads_several_frames { older::spares(&work.tracks, &work.wanted) } else { Vec::new() };
    let (mut written, outcome) = if work.wanted.is_empty() {
        (Written::default(), Ok(()))
    } else if leads_several_frames && export.processes() > 1 {
        drop(session);
        interrupt::guard(true);
        reporter.start_progress(work.wanted.len() as u64);
        let (frames, outcome) = jobs::run(export, &work.wanted, reporter);
        (Written { frames, ..Written::default() }, outcome)
    } else {
        draw(request, export, session, &mut work, second)?
    };
    reporter.end_progress();
    if is_worker {
        reporter.relay(&Relayed::Written(written.frames));
        return outcome;
    }
    if outcome.as_ref().is_err_and(|failure| failure.code == Code::OutputIsInput) {
        return spares.into_iter().map(Spare::put_back).fold(Ok(()), Result::and).and(outcome);
    }
    drop(spares);
    let is_cut = interrupt::is_asked() && (written.frames as usize) < work.wanted.len();
    let outcome = outcome.and(if is_cut { Err(error!(Interrupted, "the export was interrupted")) } else { Ok(()) });
    let outcome =
        outcome.map_err(|failure| summary::with_what_is_kept(failure, export, &work.tracks[0], &work.wanted, &written));
    let has_video = outcome.and_then(|()| make_videos(request, export, &mut work));
    interrupt::guard(false);
    written.size.get_or_insert(work.settings.size);
    if export.format != Format::Raw || written.frames as usize == own.len() {
        summary::report(
            reporter,
            export,
            &export.tracks(),
            &own,
            &written,
            has_video.clone()?,
            started.elapsed().as_secs_f64(),
        );
    }
    has_video.map(drop)
}

/// Makes the videos that are gathered, and tells whether they are all there.
fn make_videos(request: &Request, export: &Export, work: &mut Work) -> Result<bool> {
    let film = export
        .film(&work.settings, work.all.len() as u64)
        .filter(|_| export.gathers_video() && export.role == Role::Alone);
    let Some(film) = film else { return Ok(false) };
    interrupt::guard(true);
    let make = |track| gather::make_video(&mut work.origin, export, &film, track, &work.all, &request.reporter);
    Ok(work.tracks.iter().map(make).collect::<Result<Vec<bool>>>()?.into_iter().all(|is_made| is_made))
}

/// `second` is for the run that explains a flat picture.
fn draw(
    request: &Request,
    export: &Export,
    mut session: Session,
    work: &mut Work,
    second: Setting,
) -> Result<(Written, Result<()>)> {
    let (reporter, gpu, is_worker) =
        (&request.reporter, session.scene.gpu.clone(), matches!(export.role, Role::Worker(_)));
    let (frames, film) = (&work.wanted, export.film(&work.settings, work.wanted.len() as u64));
    let mut pipeline = Pipeline::new(&gpu, export, &work.tracks, film, frames.len())?;
    let mut second = Some(second).filter(|_| !matches!(export.role, Role::Worker(Share { number: 2.., .. })));
    let mut explain = |pipeline: &Pipeline| {
        if let Some(setting) = second.take_if(|_| pipeline.is_first_flat == Some(true)) {
            check::diagnose(request, &gpu, setting, frames[0], true)
                .iter()
                .for_each(|finding| reporter.report(finding));
        }
    };
    reporter.start_progress(if session.is_seekable() { frames.len() as u64 } else { frames[frames.len() - 1] + 1 });
    let mut deputy: Option<Deputy> = None;
    let mut draw_next = |done: usize, pipeline: &mut Pipeline| -> Result<bool> {
        let (frame, started) = (frames[done], Instant::now());
        for earlier in session.frames_before(frame).take_while(|_| !interrupt::is_asked()) {
            let hurried = reporter.without_output(is_worker, || interrupt::drawing(|| session.hurry_through(earlier)));
            hurried.map_err(|failure| on_the_way(failure, earlier, frame))?;
            if !is_worker {
                reporter.advance_progress();
            }
        }
        if interrupt::is_asked() || pipeline.is_closed {
            return Ok(false);
        }
        let pictures = interrupt::drawing(|| deputy.as_mut()?.pictures(&frames[done..], pipeline));
        if pictures.is_none() {
            interrupt::drawing(|| session.draw(frame)).map_err(|failure| failure.in_frame(frame))?;
        }
        work.older.refuse_if_read(&session.scene.files)?;
        interrupt::guard(true);
        pipeline.push(&session.scene, frame, pictures, &mut work.origin)?;
        reporter.advance_progress();
        if done + 1 == deputy::FRAMES_ALONE {
            deputy = Deputy::call(request, export, &session, &work.tracks, frames.len() - done - 1, started.elapsed());
        }
        Ok(true)
    };
    let mut drawn = Ok(true);
    for done in 0..frames.len() {
        drawn = draw_next(done, &mut pipeline);
        if !matches!(drawn, Ok(true)) {
            break;
        }
        explain(&pipeline);
    }
    // A frame may have failed because it read a file that had been replaced.
    let drawn = work.older.refuse_if_read(&session.scene.files).and(drawn);
    let drawn = pipeline.flush().and(drawn.clone()).or_else(|failure| drawn.and(Err(failure)));
    let ending = match &drawn {
        Ok(true) => Ending::Whole,
        Err(_) if request.watch.is_some() => Ending::Abandoned,
        _ => Ending::Partial,
    };
    if ending == Ending::Whole {
        explain(&pipeline);
    }
    let (written, finished) = pipeline.finish(ending);
    Ok((written, drawn.and(finished)))
}

fn on_the_way(failure: Diagnostic, frame: u64, wanted: u64) -> Diagnostic {
    match failure.code.exit_status() {
        2 => failure,
        _ => failure
            .note(format!("in frame {frame}, which runs before frame {wanted} since the scene is not `seekable`")),
    }
}
