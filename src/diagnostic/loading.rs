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

    /// For a reader that can tell how far into the file it has come. Every line may call it.
    pub fn reach(&self, offset: usize) {
        let Some(bar) = self.0.as_ref().filter(|bar| offset as u64 >= bar.position() + (1 << 20)) else { return };
        if bar.position() == 0 {
            bar.set_style(style("{wide_bar} {percent}% read"));
        }
        bar.set_position(offset as u64);
    }

    /// `part` lies inside `whole`.
    pub fn reach_text(&self, part: &str, whole: &str) {
        self.reach(part.as_ptr() as usize - whole.as_ptr() as usize);
    }
}

fn style(end: &str) -> ProgressStyle {
    ProgressStyle::with_template(&format!("{{spinner}} loading {{msg}}, {{elapsed}} {end}"))
        .unwrap_or_else(|_| ProgressStyle::default_spinner())
}
