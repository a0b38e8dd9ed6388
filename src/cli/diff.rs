//! `render diff`.

use std::path::PathBuf;

use super::values;
use crate::diagnostic::{Reporter, Result};
use crate::run::diff::{self, Comparison};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// An image, or a folder of frames
    expected: PathBuf,
    /// The same kind of thing
    actual: PathBuf,
    /// The levels, of 255, that a channel may be off by
    #[arg(long, value_name = "N", default_value = "0", value_parser = values::levels)]
    tolerance: f64,
    /// The pixels of each frame that may differ by more
    #[arg(long, value_name = "N", default_value_t = 0)]
    max_pixels: u64,
    /// Write a PNG of the differences; for folders, of the worst frame, or into a folder of all that fail
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

pub fn run(
    Arguments { expected, actual, tolerance, max_pixels, output }: Arguments,
    reporter: &Reporter,
) -> Result<bool> {
    diff::run(&Comparison { expected, actual, tolerance, max_pixels, output }, reporter)
}
