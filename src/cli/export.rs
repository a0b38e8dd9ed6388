//! The options of an export, which `render` and `render submit` share.

use std::ffi::OsString;
use std::io::IsTerminal;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command, ValueHint};

use super::values;
use crate::diagnostic::{Result, error};
use crate::output::{Format, Pattern};
use crate::run::Selection;
use crate::run::export::{Export, ROLE, Role, Share};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// png, jpg, ppm, tga, bmp, exr, mp4, webm, mov or gif; %04d is the frame's number; - streams raw RGBA
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::FilePath, allow_hyphen_values = true, help_heading = "Export")]
    pub output: Option<String>,
    /// Keep alpha in the files, which are otherwise opaque
    #[arg(long, help_heading = "Export")]
    alpha: bool,
    /// Export gbuffer.normal, say; several need {attachment} in the path
    #[arg(long = "attachment", value_name = "NAME", requires = "output", help_heading = "Export")]
    attachments: Vec<String>,
    /// From 1 to 100, for JPEG and video
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100), requires = "output", help_heading = "Export")]
    quality: Option<u8>,
    /// One more argument for the encoder; repeatable
    #[arg(
        long = "ffmpeg-arg",
        value_name = "ARG",
        allow_hyphen_values = true,
        requires = "output",
        help_heading = "Export"
    )]
    ffmpeg_arguments: Vec<String>,
    /// Draw only the frames that are missing
    #[arg(long, requires = "output", help_heading = "Export")]
    pub resume: bool,
    /// Draw part K, from 1, of N
    #[arg(long, value_name = "K/N", value_parser = values::share, requires = "output", help_heading = "Export")]
    pub shard: Option<Share>,
    /// Use N processes
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1024), requires = "output", help_heading = "Export")]
    pub jobs: Option<u64>,
}

/// What this process is to the one of ours that started it, if one did.
pub fn role() -> Role {
    match std::env::var(ROLE).as_deref() {
        Ok("task") => Role::Task,
        Ok(share) => values::share(share).map_or(Role::Alone, Role::Worker),
        Err(_) => Role::Alone,
    }
}

impl Arguments {
    pub fn into_export(self, output: &str, selection: Selection, words: Vec<OsString>) -> Result<Export> {
        let (format, pattern, jobs) = (Format::of(output)?, Pattern::parse(output), self.jobs.unwrap_or(1));
        let mut attachments = if self.attachments.is_empty() { vec!["screen".to_owned()] } else { self.attachments };
        let mut seen = std::collections::HashSet::new();
        attachments.retain(|name| seen.insert(name.clone()));
        let is_video = matches!(format, Format::Video(_));
        let refusals = [
            (
                self.alpha && !format.has_alpha(),
                "this format has no alpha",
                "png, tga, bmp, exr, webm, mov and gif have",
            ),
            (
                self.quality.is_some() && !format.has_quality(),
                "`--quality` is for JPEG and video",
                "the other formats lose nothing",
            ),
            (
                !self.ffmpeg_arguments.is_empty() && !is_video,
                "`--ffmpeg-arg` is for video",
                "write to mp4, webm, mov or gif",
            ),
            (
                is_video && pattern.is_numbered(),
                "a video is one file, with no frame's number in its name",
                "`%%` stands for a `%`",
            ),
            (
                attachments.len() > 1 && !pattern.has_attachment(),
                "several attachments cannot go to one name",
                "put `{attachment}` into the path",
            ),
            (
                format == Format::Raw && (self.resume || jobs > 1),
                "a stream cannot be resumed, or made by several processes",
                "write files",
            ),
            (
                format == Format::Raw && std::io::stdout().is_terminal(),
                "raw frames would go to the terminal",
                "pipe them into a program, or use `--terminal`",
            ),
        ];
        if let Some((_, fault, hint)) = refusals.into_iter().find(|(applies, ..)| *applies) {
            return Err(error!(Usage, "`-o {output}`: {fault}").hint(hint));
        }
        let Self { alpha: keeps_alpha, quality, ffmpeg_arguments, resume: resumes, shard, .. } = self;
        let export = Export {
            pattern,
            format,
            selection,
            attachments,
            keeps_alpha,
            quality,
            ffmpeg_arguments,
            resumes,
            shard,
            jobs: self.jobs,
            role: role(),
            words,
        };
        if let Selection::Listed(frames) = &export.selection {
            export.check_room_for(frames)?;
        }
        Ok(export)
    }
}

/// What was given of the options and inputs of `plain`, as words for another process. Each value is joined to its
/// option, so that none can be taken for something else.
pub fn words(plain: &Command, given: &ArgMatches) -> Vec<OsString> {
    let (mut options, mut inputs) = (Vec::new(), Vec::new());
    let is_given =
        |id: &str| given.try_contains_id(id).is_ok() && given.value_source(id) == Some(ValueSource::CommandLine);
    for argument in plain.get_arguments().filter(|argument| is_given(argument.get_id().as_str())) {
        let values = given.get_raw(argument.get_id().as_str()).into_iter().flatten();
        let after = |start: &str, value: &std::ffi::OsStr| [start.as_ref(), value].into_iter().collect::<OsString>();
        match argument
            .get_long()
            .map(|long| format!("--{long}"))
            .or(argument.get_short().map(|short| format!("-{short}")))
        {
            Some(name) if !argument.get_action().takes_values() => options.push(name.into()),
            Some(name) => options.extend(values.map(|value| after(&format!("{name}="), value))),
            None if argument.is_last_set() => {
                inputs.extend(["--".into()].into_iter().chain(values.map(OsString::from)))
            }
            None => inputs.extend(
                values.map(|value| after(if plain.find_subcommand(value).is_some() { "./" } else { "" }, value)),
            ),
        }
    }
    [options, inputs].concat()
}
