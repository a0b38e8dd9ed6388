//! `render new`.

use std::path::PathBuf;

use clap::ValueHint;

use crate::diagnostic::{Reporter, Result};
use crate::run::new;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The example to copy; without one, all are listed
    example: Option<String>,
    /// Where scene.lua goes, with its shaders and assets [default: the example's name]
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    folder: Option<PathBuf>,
}

pub fn run(Arguments { example, folder }: Arguments, reporter: &Reporter) -> Result<()> {
    let Some(name) = example else {
        new::list(reporter);
        return Ok(());
    };
    new::copy(&name, &folder.unwrap_or_else(|| name.as_str().into()), reporter)
}
