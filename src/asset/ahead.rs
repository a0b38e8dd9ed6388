//! A model that is loaded while the driver starts, on the guess that the scene will ask for it.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread::{self, JoinHandle};

use super::model::Model;
use super::{Files, Reading};
use crate::diagnostic::Diagnostic;

/// Beside the time of a larger file the driver's start is nothing, and a wrong guess would cost memory.
const MAX_BYTES: usize = 8 << 20;

type Loaded = (Model, Vec<Diagnostic>, Vec<Reading>);

pub struct Ahead {
    path: PathBuf,
    thread: JoinHandle<Option<Loaded>>,
}

impl Ahead {
    /// Guesses the first model among the `inputs`, or else the first that a script among them names or is given.
    /// `files` are its own, so that a wrong guess leaves no trace in the scene's.
    pub fn start(mut files: Files, inputs: &[PathBuf], arguments: impl Iterator<Item = PathBuf>) -> Option<Self> {
        files.max_bytes = files.max_bytes.min(MAX_BYTES);
        let is_small = |path: &Path| path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_BYTES as u64);
        let mut named = inputs.to_vec();
        if let [script] = inputs
            && script.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lua"))
            && is_small(script)
        {
            let source = files.read_text(script).ok()?;
            let quoted = source.text.split(['"', '\'']).map(PathBuf::from);
            named.extend(
                quoted
                    .chain(arguments)
                    .filter(|name| Model::has_model_extension(name))
                    .map(|name| source.folder().join(name)),
            );
        }
        let path = named.into_iter().find(|path| Model::has_model_extension(path) && is_small(path))?;
        let (own_path, (running, is_running)) = (path.clone(), mpsc::channel::<()>());
        let load = move || {
            drop(running);
            let mut warnings = Vec::new();
            let (model, readings) = files.recording(|| Model::load(&files, &own_path, None, &mut warnings));
            Some((model.ok()?, warnings, readings))
        };
        let thread = thread::Builder::new().name("model".to_owned()).spawn(load).ok()?;
        // No thread can start while the driver's libraries are being loaded.
        let _ = is_running.recv();
        Some(Self { path, thread })
    }

    pub fn is_of(&self, path: &Path) -> bool {
        self.path == path
    }

    /// Nothing if the load has failed, or if a file has changed since.
    pub fn finish(self, files: &Files, warnings: &mut Vec<Diagnostic>) -> Option<Model> {
        let (model, found, readings) = self.thread.join().ok()??;
        readings.iter().all(Reading::still_holds).then(|| {
            files.adopt(&readings);
            warnings.extend(found);
            model
        })
    }
}
