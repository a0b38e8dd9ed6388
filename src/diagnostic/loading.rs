//! The bar of a file that takes long to load.

use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The bar goes when this is dropped. The default one shows nothing.
#[derive(Default)]
pub struct Loading(Option<ProgressBar>);

impl Loading {
    pub(super) fn start(path: &Path, length: usize) -> Self {
        let bar = ProgressBar::new(length as u64).with_style(style("")).with_finish(ProgressFinish::AndClear);
        bar.set_message(path.display().to_string());
        bar.enable_steady_tick(Duration::from_millis(100));
        Self(Some(bar))
    }

    /// For a reader that has come to `part`, which lies inside the `whole` text. Every line may call it.
    pub fn reach(&self, part: &str, whole: &str) {
        let offset = (part.as_ptr() as usize - whole.as_ptr() as usize) as u64;
        let Some(bar) = self.0.as_ref().filter(|bar| offset >= bar.position() + (1 << 20)) else { return };
        if bar.position() == 0 {
            bar.set_style(style("{wide_bar} {percent}% read"));
        }
        bar.set_position(offset);
    }
}

fn style(end: &str) -> ProgressStyle {
    ProgressStyle::with_template(&format!("{{spinner}} loading {{msg}}, {{elapsed}} {end}"))
        .unwrap_or_else(|_| ProgressStyle::default_spinner())
}
