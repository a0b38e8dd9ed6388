//! `render INPUT`: a window, the terminal, or with `-o` an export.

use std::io::IsTerminal;
use std::sync::Arc;

use super::scene;
use crate::diagnostic::{Reporter, Result};
use crate::output::Pattern;
use crate::run::export::{self, Export};
use crate::run::{Selection, Watch, terminal, window};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// Write PNG files instead of opening a window; %04d or #### stands for the frame's number
    #[arg(short, long, value_name = "PATH")]
    output: Option<String>,
    /// Keep alpha in the files, which are otherwise opaque
    #[arg(long)]
    alpha: bool,
    /// Run the scene again whenever a file that it uses changes
    #[arg(short, long)]
    watch: bool,
    /// With --watch: poll the files, for network and virtual-machine folders that send no events
    #[arg(long, requires = "watch")]
    poll: bool,
    /// Show the picture in the terminal, as is done anyway where there is no display
    #[arg(long, conflicts_with = "output")]
    terminal: bool,
    #[command(flatten)]
    scene: scene::Arguments,
}

pub fn run(arguments: Arguments, reporter: Arc<Reporter>) -> Result<()> {
    let selection = arguments.scene.selection();
    let watch = arguments.watch.then_some(if arguments.poll { Watch::Polling } else { Watch::Events });
    let request = arguments.scene.into_request(watch, reporter)?;
    let Some(output) = arguments.output else {
        let uses_terminal = arguments.terminal || (!window::has_display() && std::io::stdout().is_terminal());
        return if uses_terminal { terminal::run(request, selection) } else { window::run(request, selection) };
    };
    let export = Export { pattern: Pattern::parse(&output)?, selection, keeps_alpha: arguments.alpha };
    if let Selection::Listed(frames) = &export.selection {
        export.check_room_for(frames)?;
    }
    export::run(&request, &export)
}
