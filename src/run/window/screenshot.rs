//! F12.

use std::path::PathBuf;

use crate::diagnostic::{Result, error};
use crate::output::{Encoder, Encoding, write_new};
use crate::run::live::Live;

/// Saves the scene's picture in the working folder under a name that is free, and tells how that went.
pub fn save(live: &Live) -> String {
    let reporter = &live.request().reporter;
    match write(live) {
        Ok(path) => {
            let words = format!("saved {}", std::path::absolute(&path).unwrap_or(path).display());
            reporter.status(&words);
            words
        }
        Err(failure) => {
            reporter.report(&failure);
            failure.to_string()
        }
    }
}

fn write(live: &Live) -> Result<PathBuf> {
    let picture = live.shown.picture.as_ref().ok_or_else(|| error!(OutputFailed, "there is no picture to save yet"))?;
    let stem = live.request().inputs[0].file_stem().unwrap_or_default().to_string_lossy().replace(':', "-");
    let paths = (1..1_000_000).map(|number| PathBuf::from(format!("{stem}-{number:03}.png")));
    write_new(paths, Encoder::default().encode(picture, Encoding::OPAQUE_PNG, "")?)
}
