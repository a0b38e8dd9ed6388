//! `render submit`.

use std::ffi::OsString;
use std::sync::Arc;

use super::{export, scene};
use crate::diagnostic::{Reporter, Result, error};
use crate::output::Format;
use crate::run::export::Role;
use crate::run::submit::{self, Submission};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The tasks of the job array; 16, or one for each frame if those are fewer
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    shards: Option<u64>,
    /// Show the progress, and fail if a shard fails
    #[arg(long)]
    wait: bool,
    /// Print the job script, and submit nothing
    #[arg(long, conflicts_with = "wait")]
    dry_run: bool,
    /// One more argument for sbatch, as --partition=gpu; repeatable
    #[arg(long = "sbatch-arg", value_name = "ARG", allow_hyphen_values = true)]
    sbatch_arguments: Vec<OsString>,
    #[command(flatten)]
    export: export::Arguments,
    #[command(flatten)]
    scene: scene::Arguments,
}

pub fn run(arguments: Arguments, words: Vec<OsString>, reporter: Arc<Reporter>) -> Result<()> {
    let Arguments { shards, wait, dry_run, sbatch_arguments, export, mut scene } = arguments;
    let Some(output) = export.output.clone().filter(|output| Format::of(output).ok() != Some(Format::Raw)) else {
        return Err(
            error!(Usage, "`render submit` needs files to write").hint("add `-o frames/%04d.png` or `-o movie.mp4`")
        );
    };
    if export.shard.is_some() {
        return Err(error!(Usage, "`render submit` hands out the shards itself").hint("`--shards N` says how many"));
    }
    let mut export = export.into_export(&output, scene.selection(), words)?;
    export.role = Role::Task;
    // It is each job's, and does not count the time in the queue.
    scene.timeout = None;
    submit::run(
        &scene.into_request(None, reporter)?,
        &export,
        &Submission { shards, waits: wait, is_dry: dry_run, sbatch_arguments },
    )
}
