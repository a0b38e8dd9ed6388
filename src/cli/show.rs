//! `render INPUT`: a window, the terminal, or with `-o` an export.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::sync::Arc;

use super::{export, scene};
use crate::diagnostic::{Reporter, Result};
use crate::run::{self, Watch, terminal, window};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// Run again when a file that the scene uses changes
    #[arg(short, long, conflicts_with_all = ["resume", "shard", "jobs"])]
    watch: bool,
    /// With --watch, for folders that send no events
    #[arg(long, requires = "watch")]
    poll: bool,
    /// Show the picture in the terminal
    #[arg(long, conflicts_with = "output")]
    terminal: bool,
    #[command(flatten)]
    export: export::Arguments,
    #[command(flatten)]
    scene: scene::Arguments,
}

pub fn run(arguments: Arguments, words: Vec<OsString>, reporter: Arc<Reporter>) -> Result<()> {
    let selection = arguments.scene.selection();
    let watch = arguments.watch.then_some(if arguments.poll { Watch::Polling } else { Watch::Events });
    let mut request = arguments.scene.into_request(watch, reporter)?;
    let Some(output) = arguments.export.output.clone() else {
        let uses_terminal = arguments.terminal || (!window::has_display() && std::io::stdout().is_terminal());
        return if uses_terminal { terminal::run(request, selection) } else { window::run(request, selection) };
    };
    let export = arguments.export.into_export(&output, selection, words)?;
    request.overrides.attachments.clone_from(&export.attachments);
    run::export::run(&request, &export)
}
