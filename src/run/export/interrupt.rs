//! Ctrl-C, and the other polite ways to be told to stop: the frames in flight are finished first.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;

/// A frame that has not ended this long after the signal is given up.
const PATIENCE: Duration = Duration::from_secs(10);

static SIGNAL: AtomicI32 = AtomicI32::new(0);
static HAS_WORK: AtomicBool = AtomicBool::new(false);
static IS_DRAWING: AtomicBool = AtomicBool::new(false);

pub fn is_asked() -> bool {
    SIGNAL.load(SeqCst) != 0
}

/// While there is no work that stopping would lose, a signal ends the process at once.
pub fn guard(has_work: bool) {
    HAS_WORK.store(has_work, SeqCst);
}

pub fn drawing<T>(draw: impl FnOnce() -> T) -> T {
    IS_DRAWING.store(true, SeqCst);
    (draw(), IS_DRAWING.store(false, SeqCst)).0
}

fn stop(signal: i32) {
    let exit = move || signal_hook::low_level::exit(128 + signal);
    if SIGNAL.swap(signal, SeqCst) != 0 || !HAS_WORK.load(SeqCst) {
        exit();
    }
    let deadline = Instant::now() + PATIENCE;
    let _ = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(deadline.saturating_duration_since(Instant::now()));
        if IS_DRAWING.load(SeqCst) {
            exit();
        }
    });
}

/// Where this cannot be set up, a signal kills the process, which leaves every file whole too.
pub fn listen() {
    #[cfg(unix)]
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, signal_hook::consts::SIGTERM]) {
        let _ = std::thread::Builder::new().name("signals".to_owned()).spawn(move || signals.forever().for_each(stop));
    }
}

/// For a process of `-j`, whose input ends when its parent wants it to stop, or has died.
pub fn stop_at_end_of_input() {
    let _ = std::thread::Builder::new().name("parent".to_owned()).spawn(|| {
        let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        stop(SIGINT);
    });
}
