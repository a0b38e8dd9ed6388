//! The command line: one file for each command, which turns its arguments into checked settings.

mod check;
mod completions;
mod diff;
mod export;
mod info;
#[cfg(test)]
mod manual;
mod new;
mod probe;
mod scene;
mod show;
mod submit;
mod values;

use std::io::Write;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::diagnostic::{Code, Reporter, Style, Verbosity, error};
use crate::run::export::Role;

const EXAMPLES: &str = "\
Examples:
  render new phong lab                           copy an example to start from
  render scene.lua                               open a window
  render scene.lua --watch                       and follow every save
  render scene.lua -o shot.png                   one frame; needs no display
  render scene.lua -o frames/%04d.png -f 0-239   a range of frames
  render scene.lua -o movie.mp4 --duration 4     a video
  render bunny.obj toon.vert toon.frag wood.png  loose files, with no script
  render clouds.glsl                             a Shadertoy shader
  render check scene.lua                         why is it black?
  render probe 640,360 scene.lua                 why has this pixel its colour?";

const USAGE: &str = "render [OPTIONS] INPUT... [-- ARG...]\n       render COMMAND ...";

/// Draw a Lua scene with GLSL shaders, in a window or into image files
#[derive(Parser)]
#[command(name = "render", version, override_usage = USAGE, args_override_self = true, max_term_width = 100)]
#[command(help_template = format!("{{about}}\n\n{EXAMPLES}\n\n{{usage-heading}} {{usage}}\n\n{{all-args}}"))]
#[command(subcommand_negates_reqs = true, disable_help_subcommand = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    show: show::Arguments,

    /// Print diagnostics and results as JSON
    #[arg(long, global = true, help_heading = "Messages")]
    json: bool,
    /// Print only errors and warnings
    #[arg(short, long, global = true, overrides_with = "verbose", help_heading = "Messages")]
    quiet: bool,
    /// Say more about what is going on
    #[arg(short, long, global = true, help_heading = "Messages")]
    verbose: bool,
    /// auto, always or never; NO_COLOR is honoured
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = "Messages")]
    #[arg(hide_default_value = true, hide_possible_values = true)]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    /// List the examples, or copy one into a folder
    New(new::Arguments),
    /// Report what is wrong with a scene; -v lists what feeds each name
    Check(scene::Arguments),
    /// Explain one pixel: its draws, and the shader's printf lines
    Probe(probe::Arguments),
    /// Compare two images, or two folders of frames
    Diff(diff::Arguments),
    /// Run an export on a Slurm cluster
    Submit(submit::Arguments),
    /// List the OpenGL devices, and tell whether ffmpeg is found
    Info,
    /// Print the completions for a shell
    Completions(completions::Arguments),
}

/// Runs the command that the process was started with, and gives its exit status.
pub fn main() -> ExitCode {
    if std::env::args_os().len() < 2 {
        let template =
            format!("{{about}}\n\n{EXAMPLES}\n\nCommands:\n{{subcommands}}\n\n`render --help` lists the options.");
        let _ = write!(anstream::stderr(), "{}", Cli::command().help_template(template).render_help().ansi());
        return ExitCode::from(Code::Usage.exit_status());
    }
    let matches = Cli::command().try_get_matches();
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
        Some(Command::New(arguments)) => new::run(arguments, &reporter).map(|()| true),
        Some(Command::Completions(arguments)) => {
            completions::run(arguments, Cli::command(), &reporter);
            Ok(true)
        }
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
