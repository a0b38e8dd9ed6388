//! Video, through the user's `ffmpeg`.

mod arguments;

use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use super::atomic::Draft;
use super::{Picture, Stream, VideoFormat};
use crate::diagnostic::{Diagnostic, Result, error};
pub use arguments::coded_size;

const PROGRAM: &str = "ffmpeg";
/// So many of ffmpeg's last lines are shown.
const MAX_LINES: usize = 12;

/// All about a video but its pixels.
#[derive(Clone)]
pub struct Film {
    pub format: VideoFormat,
    /// As `30000/1001`.
    pub rate: String,
    pub frames: u64,
    pub keeps_alpha: bool,
    pub quality: Option<u8>,
    pub arguments: Vec<String>,
    pub stamp: Option<String>,
}

fn missing(what: &str) -> Diagnostic {
    error!(NoFfmpeg, "a video needs ffmpeg, but {what}")
        .hint("on Debian or Ubuntu: sudo apt install ffmpeg; on Fedora, that of RPM Fusion; on macOS: brew install ffmpeg")
        .hint("`-o frames/%04d.png` needs no ffmpeg")
}

fn ask(option: &str) -> Result<String> {
    let answer = Command::new(PROGRAM).args(["-hide_banner", option]).stdin(Stdio::null()).output();
    let answer = answer.map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => missing("there is none on the PATH"),
        _ => missing(&format!("it cannot be started: {cause}")),
    })?;
    match answer.status.success() {
        true => Ok(String::from_utf8_lossy(&answer.stdout).into_owned()),
        false => Err(with_words(missing("it does not run"), &answer.stderr)),
    }
}

pub fn version() -> Option<String> {
    Some(ask("-version").ok()?.split_whitespace().nth(2)?.to_owned())
}

/// `arguments` are the user's, which may name another encoder.
pub fn check(format: VideoFormat, arguments: &[String]) -> Result<()> {
    let is_codec = |word: &String| ["-c", "-c:v", "-codec", "-codec:v", "-vcodec"].contains(&word.as_str());
    let own = arguments.iter().rposition(is_codec).and_then(|at| arguments.get(at + 1));
    let (encoder, listed) = (own.map_or(arguments::encoder(format), String::as_str), ask("-encoders")?);
    // A codec's name stands for its first encoder, which the list marks.
    let has_it = |line: &str| {
        line.split_whitespace().nth(1) == Some(encoder)
            || (own.is_some() && line.ends_with(&format!("(codec {encoder})")))
    };
    if listed.lines().any(has_it) { Ok(()) } else { Err(missing(&format!("this one lacks the encoder `{encoder}`"))) }
}

fn with_words(failure: Diagnostic, words: &[u8]) -> Diagnostic {
    let words = String::from_utf8_lossy(words);
    let lines: Vec<&str> = words.lines().filter(|line| !line.trim().is_empty()).collect();
    lines[lines.len().saturating_sub(MAX_LINES)..]
        .iter()
        .fold(failure, |failure, line| failure.note(format!("ffmpeg says: {line}")))
}

/// A video that is being written, under a name of its own until it is done.
pub struct Video {
    pub stream: Stream,
    process: Child,
    words: std::fs::File,
    draft: Draft,
    path: PathBuf,
}

impl Video {
    /// It will take pictures like `first`.
    pub fn start(film: &Film, path: &Path, first: &Picture) -> Result<Self> {
        let draft = Draft::beside(path)?;
        let failed = |cause: io::Error| error!(FfmpegFailed, "cannot start ffmpeg: {cause}");
        // With this protocol in front, no name is taken for an option or for another protocol.
        let name: OsString = ["file:".as_ref(), draft.path().as_os_str()].into_iter().collect();
        let (mut command, words) = (Command::new(PROGRAM), tempfile::tempfile().map_err(failed)?);
        command.args(arguments::for_film(film, first.size, first.channel)).arg(name);
        // Ctrl-C is for us alone: ffmpeg would stop before it has the frames in flight.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(words.try_clone().map_err(failed)?);
        let mut process = command.spawn().map_err(failed)?;
        let pipe = process.stdin.take().ok_or(io::Error::other("it has no input")).map_err(failed)?;
        Ok(Self { stream: Stream::start(pipe, false).map_err(failed)?, process, words, draft, path: path.to_owned() })
    }

    /// Closes the video, and gives its name and its number of frames. One that is not `whole` replaces no file.
    pub fn finish(mut self, whole: bool) -> Result<(PathBuf, u64)> {
        let ((count, written), ended) = (self.stream.finish(), self.process.wait());
        let mut words = Vec::new();
        let _ = self.words.rewind().and_then(|()| self.words.read_to_end(&mut words));
        // Some versions tell of a file that could not be finished, and still exit with 0.
        let is_cut = String::from_utf8_lossy(&words).contains("Error writing trailer");
        if is_cut || written.is_err() || !ended.as_ref().is_ok_and(|status| status.success()) {
            let how = ended.map_or_else(|cause| cause.to_string(), |status| status.to_string());
            return Err(with_words(
                error!(FfmpegFailed, "ffmpeg has failed to write `{}` ({how})", self.path.display()),
                &words,
            ));
        }
        if whole || !self.path.exists() {
            return self.draft.replace(&self.path).map(|()| (self.path, count));
        }
        let ending = self.path.extension().unwrap_or_default().to_string_lossy();
        let partial = self.path.with_extension(format!("partial.{ending}"));
        self.draft.replace(&partial).map(|()| (partial, count))
    }

    pub fn abandon(mut self) {
        let _ = self.process.kill();
        let _ = (self.stream.finish(), self.process.wait());
    }
}
