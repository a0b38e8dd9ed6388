//! `render completions`.

use clap::Command;
use clap::builder::PossibleValuesParser;
use clap_complete::Shell;

use crate::asset::examples;
use crate::diagnostic::Reporter;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The shell that is to read them
    shell: Shell,
}

pub fn run(Arguments { shell }: Arguments, command: Command, reporter: &Reporter) {
    let names = PossibleValuesParser::new(examples::all().map(|example| example.name));
    let mut command = command.mut_subcommand("new", |new| {
        new.mut_args(|argument| match argument.get_id() == "example" {
            true => argument.value_parser(names.clone()),
            false => argument,
        })
    });
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "render", &mut script);
    reporter.output(&script);
}
