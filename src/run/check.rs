//! `render check`, and the same diagnosis unasked for a picture of one colour.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::rc::Rc;

use serde_json::json;

use super::Setting;
use super::session::Session;
use super::{Frames, Request, Selection};
use crate::diagnostic::{Code, Diagnostic, Result, counted, warning};
use crate::gpu::Gpu;
use crate::output::Picture;
use crate::scene::examine::{Check, Examination};

/// So many frames lead up to the one that shows whether a scene is seekable.
const LEAD: u64 = 3;

/// Tells whether all is well.
pub fn run(request: &Request, selection: &Selection) -> Result<bool> {
    let (gpu, reporter) = (request.open_gpu()?, &request.reporter);
    let setting = Setting { examination: Some(Examination::Check(Box::default())), ..request.setting() };
    let mut session = Session::start(request, &gpu, &request.new_files(), setting)?;
    let frames = selection.frames(session.scene.settings().fps)?.unwrap_or(Frames::only(0));
    reporter.start_progress(frames.count());
    let ran = frames.iter().try_for_each(|frame| {
        session.run_up_to(frame)?;
        session.draw(frame).map_err(|failure| failure.in_frame(frame))?;
        let picture = session.read_picture()?;
        let is_flat = picture.is_flat() || picture.size == [1, 1];
        with_check(&session, |check| check.end_frame(&session.scene, is_flat));
        reporter.advance_progress();
        Ok(())
    });
    reporter.end_progress();
    let Some(Examination::Check(check)) = session.scene.examine(None) else { return ran.map(|()| true) };
    if reporter.wants_details() && !reporter.wants_json() {
        reporter.output(bindings(&check).as_bytes());
    }
    findings(&session, &check).iter().for_each(|finding| reporter.report(finding));
    ran?;
    if session.promises_seekable() {
        let last = frames.get(frames.count() - 1).unwrap_or(0);
        let shown = (frames.count() > LEAD).then(|| session.read_picture()).transpose()?;
        drop(session);
        broken_promise(request, &gpu, last, shown)?.iter().for_each(|finding| reporter.report(finding));
    }

    let warnings = reporter.warning_count();
    if reporter.wants_json() {
        let mut result = json!({ "frames": frames.count(), "draws": check.draw_count, "warnings": warnings });
        if reporter.wants_details() {
            result["bindings"] = bindings_as_json(&check);
        }
        reporter.output(format!("{result}\n").as_bytes());
    }
    let verdict = if warnings == 0 { "nothing is wrong".to_owned() } else { counted(warnings, "warning") };
    reporter.status(&format!(
        "checked {} in {}: {verdict}",
        counted(check.draw_count, "draw"),
        counted(frames.count(), "frame")
    ));
    Ok(warnings == 0)
}

fn with_check<T>(session: &Session, use_it: impl FnOnce(&mut Check) -> T) -> Option<T> {
    let Some(Examination::Check(mut check)) = session.scene.examine(None) else { return None };
    let result = use_it(&mut check);
    session.scene.examine(Some(Examination::Check(check)));
    Some(result)
}

fn findings(session: &Session, check: &Check) -> Vec<Diagnostic> {
    // The session itself tells of a script that has neither a frame nor a draw.
    let is_told =
        |finding: &Diagnostic| finding.code == Code::NothingDrawn && session.is_still() && check.draw_count == 0;
    let place = |finding: Diagnostic| session.place_of("render.frame").into_iter().fold(finding, Diagnostic::at);
    check.findings().into_iter().filter(|finding| !is_told(finding)).map(place).collect()
}

fn bindings(check: &Check) -> String {
    let mut text = String::new();
    for (site, names) in &check.bindings {
        let place = site.place.as_ref().map_or("the draw".to_owned(), |place| format!("the draw at {place}"));
        let width = names.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        let _ =
            writeln!(text, "{}", [place].iter().chain(&site.notes).map(String::as_str).collect::<Vec<_>>().join(", "));
        names.iter().for_each(|(name, source)| _ = writeln!(text, "  {name:<width$}  {source}"));
    }
    text
}

fn bindings_as_json(check: &Check) -> serde_json::Value {
    let of_draws = check.bindings.iter().map(|(site, names)| {
        let (file, line) = site.place.as_ref().map(|place| (&place.file, place.line)).unzip();
        json!({ "file": file, "line": line, "names": names.iter().cloned().collect::<BTreeMap<_, _>>() })
    });
    of_draws.collect()
}

/// Draws a frame straight after the set-up, and again after others. `shown` is `last` as the check itself came to it.
fn broken_promise(request: &Request, gpu: &Rc<Gpu>, last: u64, shown: Option<Picture>) -> Result<Option<Diagnostic>> {
    let frame = last.max(LEAD);
    let draw_after = |first: u64| -> Result<_> {
        let mut session = Session::start(request, gpu, &request.new_files(), request.setting().muted())?;
        (first..frame).try_for_each(|earlier| session.draw(earlier))?;
        session.scene.examine(Some(Examination::Check(Check::tracing().into())));
        session.draw(frame)?;
        Ok((
            session.read_picture()?,
            with_check(&session, std::mem::take).unwrap_or_default(),
            session.place_of("seekable"),
        ))
    };
    let ((alone, trace, promise), (after, other, _)) = match draw_after(frame)
        .and_then(|alone| Ok((alone, draw_after(frame - LEAD)?)))
    {
        Ok(both) => both,
        // A frame that was not asked for may fail, but one that was asked for has run well after the others.
        Err(failure) if failure.code.exit_status() == 1 && frame != last => return Ok(None),
        Err(failure) => return Err(failure.note(format!("in frame {frame}, drawn alone, as `seekable = true` allows"))),
    };
    let differing =
        |other: &Picture| other.pixels.chunks(4).zip(alone.pixels.chunks(4)).filter(|(a, b)| a != b).count();
    let count = shown.iter().chain([&after]).map(differing).max().unwrap_or(0);
    let broken = warning!(
        NotSeekable,
        "the scene says `seekable = true`, but frame {frame} depends on those before it"
    )
    .note(format!("drawn alone, it differs in {}", counted(count, "pixel")))
    .hint("work everything out from `time`, with no variable that lasts from frame to frame; or take `seekable` out");
    let broken = promise.iter().fold(broken, |broken, place| broken.note(format!("the promise stands at {place}")));
    Ok((count > 0).then(|| promise.into_iter().fold(trace.first_difference(&other, broken), Diagnostic::at)))
}

/// Why `frame` has come out in one colour. A second, silent run is examined, so that the first stays as it is.
/// Unless it `replays`, that goes from frame 0 straight to `frame`.
pub fn diagnose(request: &Request, gpu: &Rc<Gpu>, setting: Setting, frame: u64, replays: bool) -> Vec<Diagnostic> {
    if request.launch.trusted {
        let words = "the picture is one flat colour; if that is a mistake, `render check` tells why";
        return vec![
            Diagnostic::remark(Code::NothingDrawn, words).note("a trusted script is not run a second time unasked"),
        ];
    }
    let examine = || -> Result<_> {
        let setting = Setting { examination: Some(Examination::Check(Box::default())), ..setting.muted() };
        let mut session = Session::start(request, gpu, &request.new_files(), setting)?;
        if !replays {
            session.run_up_to(frame.min(1))?;
            session.skip_to(frame);
        }
        session.run_up_to(frame)?;
        session.draw(frame)?;
        let is_flat = session.read_picture()?.is_flat();
        Ok(with_check(&session, |check| {
            check.end_frame(&session.scene, is_flat);
            if is_flat { findings(&session, check) } else { Vec::new() }
        }))
    };
    let findings = examine().ok().flatten().unwrap_or_default().into_iter();
    findings.map(|finding| finding.note("this was looked for since the picture is one flat colour")).collect()
}
