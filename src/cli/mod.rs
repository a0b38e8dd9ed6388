//! The command line: one file for each command, which turns its arguments into checked settings.

mod check;
mod diff;
mod export;
mod info;
mod probe;
mod scene;
mod show;
mod submit;
mod values;

use std::process::ExitCode;
use std::sync::Arc;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::diagnostic::{Reporter, Style, Verbosity, error};
use crate::run::export::Role;

const EXAMPLES: &str = "\
Examples:
  render scene.lua                               open a window
  render scene.lua --watch                       and run the scene again on every save
  render scene.lua -o shot.png                   write one frame; needs no display
  render scene.lua -o frames/%04d.png -f 0-239   write a range of frames
  render scene.lua -o movie.mp4 --duration 4     write a video
  render bunny.obj toon.vert toon.frag wood.png  loose files, with no script
  render clouds.glsl                             a Shadertoy or glslViewer shader
  render check scene.lua                         why is it black?
  render probe 640,360 scene.lua                 why has this pixel its colour?

Exit status: 0 done, 1 the scene failed or something was found, 2 wrong usage,
3 the machine lacks something, 124 time-out, 130 interrupted.";

/// Draw a Lua scene with GLSL shaders, in a window or into image files
#[derive(Parser)]
#[command(name = "render", version, after_help = EXAMPLES)]
#[command(arg_required_else_help = true, subcommand_negates_reqs = true, disable_help_subcommand = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    show: show::Arguments,

    /// Print diagnostics as one JSON object a line on stderr, and the result as JSON on stdout
    #[arg(long, global = true, help_heading = "Messages")]
    json: bool,
    /// Print only errors and warnings
    #[arg(short, long, global = true, overrides_with = "verbose", help_heading = "Messages")]
    quiet: bool,
    /// Say more about what is going on
    #[arg(short, long, global = true, help_heading = "Messages")]
    verbose: bool,
    /// When to colour messages; NO_COLOR is honoured
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = "Messages")]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    /// Run frames with no window, and report what is wrong; -v lists what feeds each name
    Check(scene::Arguments),
    /// Explain one pixel: each draw that covers it, and the shader's printf lines
    Probe(probe::Arguments),
    /// Compare two images, or two folders of frames
    Diff(diff::Arguments),
    /// Run an export on a Slurm cluster
    Submit(submit::Arguments),
    /// List the OpenGL devices, with their versions and limits, and tell whether ffmpeg is found
    Info,
}

/// Runs the command that the process was started with, and gives its exit status.
pub fn main() -> ExitCode {
    let matches = Cli::command().args_override_self(true).try_get_matches();
    let (cli, matches) = match matches.and_then(|matches| Ok((Cli::from_arg_matches(&matches)?, matches))) {
        Ok(both) => both,
        Err(failure) => return report_usage(&failure),
    };
    let words = || {
        let mut plain = Cli::command();
        plain.build();
        export::words(&plain, matches.subcommand().map_or(&matches, |(_, own)| own))
    };
    match cli.color {
        ColorChoice::Auto => {}
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
    let verbosity = match (cli.quiet, cli.verbose) {
        (true, _) => Verbosity::Quiet,
        (_, true) => Verbosity::Verbose,
        _ => Verbosity::Normal,
    };
    let style = match export::role() {
        Role::Worker(_) => Style::Relay,
        _ if cli.json => Style::Json,
        _ => Style::Human,
    };
    let reporter = Arc::new(Reporter::new(style, verbosity));
    let outcome = match cli.command {
        Some(Command::Check(arguments)) => check::run(arguments, reporter.clone()),
        Some(Command::Probe(arguments)) => probe::run(arguments, reporter.clone()).map(|()| true),
        Some(Command::Diff(arguments)) => diff::run(arguments, &reporter),
        Some(Command::Info) => info::run(&reporter).map(|()| true),
        Some(Command::Submit(arguments)) => submit::run(arguments, words(), reporter.clone()).map(|()| true),
        None => show::run(cli.show, words(), reporter.clone()).map(|()| true),
    };
    let status = match outcome {
        Ok(is_well) => u8::from(!is_well),
        Err(failure) => {
            reporter.report(&failure);
            failure.code.exit_status()
        }
    };
    if crate::run::has_stray_threads() {
        signal_hook::low_level::exit(status.into());
    }
    ExitCode::from(status)
}

/// Prints what clap has to say, which may be the help.
fn report_usage(failure: &clap::Error) -> ExitCode {
    let wants_json = std::env::args_os().take_while(|word| word != "--").any(|word| word == "--json");
    if wants_json && failure.use_stderr() {
        let text = failure.to_string();
        let message: Vec<&str> = text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
        let usage = error!(Usage, "{}", message.join(" ").trim_start_matches("error: "));
        let tips = text.lines().filter_map(|line| line.trim().strip_prefix("tip: "));
        Reporter::new(Style::Json, Verbosity::Normal).report(&tips.fold(usage, |usage, tip| usage.hint(tip)));
    } else {
        let _ = failure.print();
    }
    ExitCode::from(failure.exit_code() as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_man_page_is_made_from_the_command_line() {
        let mut page = Vec::new();
        clap_mangen::Man::new(Cli::command()).render(&mut page).unwrap();
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/man/render.1");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &page).unwrap();
        }
        assert!(std::fs::read(path).unwrap() == page, "man/render.1 is stale: run `UPDATE_DOCS=1 cargo test --lib`");
    }
}
