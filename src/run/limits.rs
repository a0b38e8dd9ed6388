//! What a scene that nobody has read may use.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::diagnostic::{Diagnostic, Reporter, Result, error};

/// After the time is up, a script has this long to be stopped at a line.
const GRACE: Duration = Duration::from_millis(400);

#[derive(Clone)]
pub struct Limits {
    /// With its links resolved.
    pub root: Option<PathBuf>,
    pub max_memory: usize,
    pub timeout: Option<Timeout>,
}

#[derive(Clone, Copy)]
pub struct Timeout {
    seconds: f64,
    deadline: Instant,
}

impl Timeout {
    /// Starts a thread that ends the process when the time is up, whatever the others are doing. `None` for a time
    /// that never comes.
    pub fn start(seconds: f64, reporter: Arc<Reporter>) -> Result<Option<Self>> {
        let length = Duration::try_from_secs_f64(seconds).ok().filter(|length| length.as_secs() < u32::MAX.into());
        let Some(timeout) = length.map(|length| Self { seconds, deadline: Instant::now() + length }) else {
            return Ok(None);
        };
        let watch = move || {
            std::thread::sleep((timeout.deadline + GRACE).saturating_duration_since(Instant::now()));
            let failure = timeout
                .failure()
                .note("it was outside Lua's reach: waiting, or in a shader, a pattern match or a file");
            let status = failure.code.exit_status().into();
            // The output may be a pipe that is full.
            let _ = std::thread::Builder::new().spawn(move || {
                super::terminal::give_back();
                reporter.end_progress();
                reporter.release();
                reporter.report(&failure);
                signal_hook::low_level::exit(status)
            });
            std::thread::sleep(GRACE);
            signal_hook::low_level::exit(status)
        };
        let started = std::thread::Builder::new().name("timeout".to_owned()).spawn(watch);
        started
            .map(|_| Some(timeout))
            .map_err(|cause| error!(DriverError, "cannot start a thread for `--timeout`: {cause}"))
    }

    pub fn check(&self) -> Result<()> {
        if Instant::now() < self.deadline { Ok(()) } else { Err(self.failure()) }
    }

    fn failure(&self) -> Diagnostic {
        error!(Timeout, "the run has taken more than the {} s that `--timeout` allows", self.seconds)
    }
}
