//! `render probe`.

use std::sync::Arc;

use super::{scene, values};
use crate::diagnostic::{Reporter, Result};
use crate::run::probe;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The pixel, counted from 0,0 at the top left
    #[arg(value_name = "X,Y", value_parser = values::pixel)]
    pixel: [u32; 2],
    /// Probe a framebuffer, as gbuffer.normal or gbuffer.depth
    #[arg(long, value_name = "NAME", default_value = "screen")]
    attachment: String,
    #[command(flatten)]
    scene: scene::Arguments,
}

pub fn run(arguments: Arguments, reporter: Arc<Reporter>) -> Result<()> {
    let selection = arguments.scene.selection();
    let mut request = arguments.scene.into_request(None, reporter)?;
    request.overrides.attachments.push(arguments.attachment.clone());
    probe::run(&request, &selection, arguments.pixel, &arguments.attachment)
}
