//! Taking the terminal over, and giving it back however the run ends.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use crossbeam_channel::Sender;
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};

use super::{Event, failed};
use crate::diagnostic::Result;

/// The other screen, with no cursor and no wrapping.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l";
/// First ends a picture that may be half sent.
const LEAVE: &str = "\x1b\\\x1b[?2026l\x1b[0m\x1b[2J\x1b[?7h\x1b[?25h\x1b[?1049l";

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub fn write(text: &str) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => Err(failed(cause)),
        _ => Ok(()),
    }
}

pub struct Takeover {
    /// Not so for a process that has a terminal only as its stdout.
    pub has_keyboard: bool,
}

impl Takeover {
    pub fn begin() -> Result<Self> {
        IS_TAKEN.store(true, Ordering::SeqCst);
        let takeover = Self { has_keyboard: enable_raw_mode().is_ok() };
        // A panic's message would be lost with the other screen.
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            usual(panic);
        }));
        write(ENTER).map(|()| takeover)
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        give_back();
    }
}

pub fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = write(LEAVE);
        let _ = disable_raw_mode();
    }
}

#[cfg(unix)]
pub fn forward_signals(events: Sender<Event>) -> Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH]).map_err(failed)?;
    let listen = move || {
        let mut was_told = false;
        for signal in signals.forever() {
            if signal == SIGWINCH {
                let _ = events.send(Event::Resized);
            } else if events.send(Event::Signal(signal)).is_err() || std::mem::replace(&mut was_told, true) {
                // A second one is for a terminal that takes no more output.
                let _ = disable_raw_mode();
                let _ = die_of(signal);
            }
        }
    };
    std::thread::Builder::new().name("signals".to_owned()).spawn(listen).map(drop).map_err(failed)
}

#[cfg(not(unix))]
pub fn forward_signals(_: Sender<Event>) -> Result<()> {
    Ok(())
}

/// Ends the process with the status that a shell gives one that the signal has killed.
pub fn die_of(signal: i32) -> Result<()> {
    signal_hook::low_level::exit(128 + signal)
}
