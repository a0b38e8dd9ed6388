//! `render INPUT`: a window, or with `-o` an export.

use std::rc::Rc;

use super::scene;
use crate::diagnostic::{Reporter, Result};
use crate::output::Pattern;
use crate::run::export::{self, Export};
use crate::run::{Selection, window};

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
    #[command(flatten)]
    scene: scene::Arguments,
}

pub fn run(arguments: Arguments, reporter: Rc<Reporter>) -> Result<()> {
    let selection = arguments.scene.selection();
    let request = arguments.scene.into_request(arguments.watch, reporter)?;
    let Some(output) = arguments.output else { return window::run(&request, &selection) };
    let export = Export { pattern: Pattern::parse(&output)?, selection, keeps_alpha: arguments.alpha };
    if let Selection::Listed(frames) = &export.selection {
        export.check_room_for(frames)?;
    }
    export::run(&request, &export)
}
