//! What is said when an export ends.

use std::path::Path;

use super::pipeline::Written;
use super::plan::{Export, Track, as_ranges};
use crate::diagnostic::{Code, Diagnostic, Reporter, counted, error};
use crate::output::{Format, VideoFormat, ffmpeg};
use crate::scene::Settings;

/// What a format does to a video that its user may not expect.
pub fn remarks(export: &Export, settings: &Settings) -> Result<Option<Diagnostic>, Diagnostic> {
    let Some(format) = export.video_format() else { return Ok(None) };
    let (rate, [width, height]) = (settings.fps.per_second(), ffmpeg::coded_size(format, settings.size));
    let remark = |words: String| Some(Diagnostic::remark(Code::VideoAdapted, words));
    Ok(match format {
        VideoFormat::Gif if rate > 100.0 => {
            return Err(error!(Usage, "a GIF cannot have more than 100 frames a second").hint("add `--fps 50`"));
        }
        VideoFormat::Gif if rate > 50.0 => {
            remark("browsers slow down a GIF of more than 50 frames a second".to_owned())
                .map(|note| note.hint("add `--fps 50`"))
        }
        _ if [width, height] != settings.size => {
            remark(format!("an MP4 has even sides, so the picture's edge is repeated to make {width}x{height}"))
        }
        _ => None,
    })
}

/// `frames` are those that were to be drawn.
pub fn with_what_is_kept(
    failure: Diagnostic,
    export: &Export,
    track: &Track,
    frames: &[u64],
    written: &Written,
) -> Diagnostic {
    let count = (written.frames as usize).min(frames.len());
    let Some((first, last)) = frames.first().zip(frames[..count].last()) else { return failure };
    if let Some(video) = written.videos.first() {
        let failure = failure.note(format!("{} are kept as {}", counted(count, "frame"), video.display()));
        return failure
            .hint(format!("to go on, export `-f {}` to a second file", as_ranges(&frames[count..])))
            .hint("or start again with `--resume`, which keeps a video's frames on the disk until it is whole");
    }
    let Some(files) = &track.files else { return failure };
    // Writers and processes finish out of order, so the whole files need not be the first ones.
    let is_in_order = failure.code != Code::OutputFailed && export.processes() == 1;
    let kept = match count {
        _ if !is_in_order => format!("{} written and kept", counted(count, "frame")),
        1 => format!("frame {first} was written to {}, and is kept", files.path(*first).display()),
        _ => format!("frames {first} to {last} were written to {files}, and are kept ({count} files)"),
    };
    let goes_on = failure.code.exit_status() != 1;
    goes_on
        .then_some("to go on, run the same command with `--resume`")
        .into_iter()
        .fold(failure.note(kept), Diagnostic::hint)
}

/// `frames` are all of this process, and `has_video` is whether a video that is gathered has been made.
pub fn report(
    reporter: &Reporter,
    export: &Export,
    tracks: &[Track],
    frames: &[u64],
    written: &Written,
    has_video: bool,
    seconds: f64,
) {
    let name = |track: &Track, frame: Option<&u64>| {
        let video = track.video.clone().filter(|_| has_video || track.files.is_none());
        video
            .or_else(|| Some(track.files.as_ref()?.path(*frame?)))
            .as_deref()
            .map(|path| Path::display(path).to_string())
    };
    let (first, last) = (name(&tracks[0], frames.first()), name(&tracks[tracks.len() - 1], frames.last()));
    let ([width, height], kept) = (written.size.unwrap_or_default(), frames.len() as u64 - written.frames);
    if reporter.wants_json() && export.format != Format::Raw {
        let result = serde_json::json!({
            "frames": written.frames, "kept": kept, "first": first, "last": last, "width": width, "height": height, "seconds": seconds,
        });
        reporter.output(format!("{result}\n").as_bytes());
    }
    let place = match first.zip(last) {
        Some((first, last)) if first != last => format!(" to {first} ... {last}"),
        Some((only, _)) => format!(" to {only}"),
        None => String::new(),
    };
    let kept = if kept > 0 { format!(", and kept {kept}") } else { String::new() };
    reporter.status(&format!(
        "wrote {} of {width}x{height}{place} in {seconds:.2} s{kept}",
        counted(written.frames, "frame")
    ));
    if export.gathers_video() && !has_video {
        reporter.status("the video is made once the frames of all shards are there");
    }
}
