//! `render submit`: an export as a Slurm job array on a shared file system.

mod script;
mod slurm;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use super::Request;
use super::export::{Export, Share, Work};
use super::session::Session;
use crate::diagnostic::{Code, Reporter, Result, counted, error};
use crate::output::ffmpeg;

const USUAL_SHARDS: u64 = 16;
/// The controller is asked ever less often, down to this, since every user of a cluster shares it.
const MAX_PAUSE: Duration = Duration::from_secs(30);
/// So many questions in a row may fail, as when the controller restarts.
const MAX_FAILURES: u32 = 8;

pub struct Submission {
    pub shards: Option<u64>,
    pub waits: bool,
    pub is_dry: bool,
    pub sbatch_arguments: Vec<OsString>,
}

pub fn run(request: &Request, export: &Export, submission: &Submission) -> Result<()> {
    let reporter = &request.reporter;
    if let Some(format) = export.video_format().filter(|_| !submission.is_dry) {
        ffmpeg::check(format, &export.ffmpeg_arguments)?;
    }
    let work = set_up(request, export)?;
    let most = work.as_ref().map_or(u64::MAX, |work| work.all.len() as u64);
    let count = submission.shards.unwrap_or(USUAL_SHARDS).min(most);
    let has_work = |number: &u64| {
        let lacks = |work: &Work| {
            Share { number: *number, count }.of(&work.all).iter().any(|frame| work.wanted.binary_search(frame).is_ok())
        };
        work.as_ref().is_none_or(lacks)
    };
    let shards: Vec<u64> = (1..=count).filter(has_work).collect();
    let needs_video = export.video_format().is_some() && work.as_ref().is_none_or(|work| !work.tracks.is_empty());
    let frames = (!shards.is_empty())
        .then(|| script::for_frames(&shards, count, export.processes(), &export.words))
        .transpose()?;
    let video = needs_video.then(|| script::for_video(&export.words)).transpose()?;
    if submission.is_dry {
        let scripts: Vec<Vec<u8>> = frames.into_iter().chain(video).collect();
        let texts: Vec<_> = scripts.iter().map(|script| String::from_utf8_lossy(script)).collect();
        match reporter.wants_json() {
            true => reporter.output(format!("{}\n", serde_json::json!({ "scripts": texts })).as_bytes()),
            false => reporter.output(&scripts.join(&b'\n')),
        }
        return Ok(());
    }

    let files = work.iter().flat_map(|work| {
        work.tracks
            .iter()
            .take(1)
            .flat_map(|track| &track.files)
            .flat_map(|files| work.wanted.iter().map(|&frame| files.path(frame)))
    });
    let awaited: Vec<_> = files.map(|path| (modified(&path), path)).collect();
    let array = frames.map(|script| slurm::submit(&script, &submission.sbatch_arguments)).transpose()?;
    let after =
        array.iter().flat_map(|job| [format!("--dependency=afterok:{job}").into(), "--kill-on-invalid-dep=yes".into()]);
    let arguments: Vec<OsString> = submission.sbatch_arguments.iter().cloned().chain(after).collect();
    array
        .iter()
        .for_each(|job| reporter.status(&format!("submitted job {job}, of {}", counted(shards.len(), "shard"))));
    let encoder = video.map(|script| slurm::submit(&script, &arguments)).transpose()?;
    encoder.iter().for_each(|job| reporter.status(&format!("submitted job {job}, which makes the video")));
    if reporter.wants_json() {
        reporter.output(
            format!("{}\n", serde_json::json!({ "job": array, "shards": shards, "video_job": encoder })).as_bytes(),
        );
    }
    if array.is_none() && encoder.is_none() {
        reporter.status("nothing is missing, so nothing is submitted");
    } else if submission.waits {
        array.iter().try_for_each(|job| wait(job, awaited.clone(), reporter))?;
        encoder.iter().try_for_each(|job| wait(job, Vec::new(), reporter))?;
        reporter.status(&format!("wrote {}", export.pattern));
    }
    Ok(())
}

/// Finds mistakes before they wait in a queue. `None` on a login node with no OpenGL, where the shards see to all.
fn set_up(request: &Request, export: &Export) -> Result<Option<Work>> {
    let gpu = match request.open_gpu() {
        Err(failure) if matches!(failure.code, Code::NoOpenGl | Code::NoDevice) => {
            request.reporter.status("this machine cannot run the scene, so it is submitted unchecked");
            return Ok(None);
        }
        gpu => gpu?,
    };
    let session = request
        .reporter
        .without_output(true, || Session::start(request, &gpu, &request.new_files(), request.setting()))?;
    Work::of(request, export, &session).map(Some)
}

fn modified(path: &std::path::Path) -> Option<SystemTime> {
    std::fs::metadata(path).and_then(|metadata| metadata.modified()).ok()
}

/// `awaited` are the job's frames, each with the time of the file that was there before.
fn wait(job: &str, mut awaited: Vec<(Option<SystemTime>, PathBuf)>, reporter: &Reporter) -> Result<()> {
    let (mut ends, mut pause, mut failures) = (BTreeMap::new(), Duration::from_millis(250), 0);
    reporter.start_progress(awaited.len() as u64);
    let listed = loop {
        std::thread::sleep(pause);
        pause = pause.mul_f64(1.1).min(MAX_PAUSE);
        let tasks = slurm::tasks(job);
        awaited.extract_if(.., |(before, path)| modified(path) != *before).for_each(|_| reporter.advance_progress());
        failures = if tasks.is_ok() { 0 } else { failures + 1 };
        match tasks {
            Err(failure) if failures > MAX_FAILURES => {
                break Err(failure.note(format!("job {job} may still be running")));
            }
            Err(_) => pause = (2 * pause).min(MAX_PAUSE),
            Ok(tasks) => {
                for task in tasks.iter().filter(|task| task.has_ended() && task.state != "COMPLETED") {
                    let log = || slurm::log_of(&task.id).unwrap_or(format!("render-{}.log", task.id));
                    ends.entry(task.id.clone()).or_insert_with(|| (task.state.clone(), log()));
                }
                // One that was put back into the queue has another chance.
                tasks.iter().filter(|task| task.state == "COMPLETED").for_each(|task| drop(ends.remove(&task.id)));
                if tasks.iter().all(slurm::Task::has_ended) {
                    break Ok(());
                }
            }
        }
    };
    reporter.end_progress();
    listed?;
    let failure = error!(ShardFailed, "job {job} has failed").hint("once that is mended, submit again with `--resume`");
    let describe = |(id, (state, log)): (&String, &(String, String))| match id.split_once('_') {
        Some((_, shard)) => format!("shard {shard} ended as {state}; its log is {log}"),
        None => format!("it ended as {state}; its log is {log}"),
    };
    if ends.is_empty() {
        Ok(())
    } else {
        Err(ends.iter().map(describe).fold(failure, |failure, note| failure.note(note)))
    }
}
