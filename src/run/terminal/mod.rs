//! A scene in the terminal.

mod blocks;
mod graphics;
mod keys;
mod probe;
mod scale;
mod tty;

use std::io::IsTerminal;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::live::Live;
use super::{Request, Selection};
use crate::diagnostic::{Diagnostic, Level, Result, error};
use crate::gpu;
use graphics::{Cells, Graphics};
use tty::Takeover;
pub(super) use tty::give_back;

/// A terminal is sent no more pictures than this allows.
const MIN_INTERVAL: Duration = Duration::from_millis(33);
const KEYS: &str = "Space , . Home Esc";

enum Event {
    Wake,
    Key(String),
    Resized,
    Quit,
    Signal(i32),
}

pub fn run(request: Request, selection: Selection) -> Result<()> {
    let ((sender, events), reporter, device) = (unbounded(), request.reporter.clone(), request.device.clone());
    let waker = sender.clone();
    let wake = Arc::new(move || waker.send(Event::Wake).unwrap_or(()));
    let mut live = Live::start(request, selection, Box::new(move || gpu::open_headless(device.as_deref())), wake)?;
    let is_terminal = std::io::stdout().is_terminal();
    if live.request().watch.is_none() || !is_terminal {
        live.clock.toggle_pause();
        wait_for_picture(&mut live, &events)?;
        live.clock.toggle_pause();
        // What does not move is left in the terminal's history, as a command's output is.
        if live.clock.due().is_none() || !is_terminal {
            return print_once(&live);
        }
    }
    reporter.hold();
    let ended = play(&mut live, sender, &events);
    reporter.release();
    ended?.map_or(Ok(()), tty::die_of)
}

fn wait_for_picture(live: &mut Live, events: &Receiver<Event>) -> Result<()> {
    while live.shown.picture.is_none() || live.is_catching_up() {
        live.update()?;
        let _ = events.recv();
        live.listen()?;
    }
    Ok(())
}

fn print_once(live: &Live) -> Result<()> {
    let mut graphics = probe::graphics_at_rest();
    let Cells { columns, rows } = Cells::of_terminal();
    let room = Cells { columns, rows: rows.saturating_sub(2).max(1) };
    live.shown.picture.iter().try_for_each(|picture| tty::write(&graphics.inline(picture, room)?))
}

/// Gives the signal that ended it, if one did.
fn play(live: &mut Live, sender: Sender<Event>, events: &Receiver<Event>) -> Result<Option<i32>> {
    tty::forward_signals(sender.clone())?;
    let takeover = Takeover::begin()?;
    let mut screen = Screen { graphics: probe::graphics(takeover.has_keyboard), layout: None, footer: Vec::new() };
    if takeover.has_keyboard {
        keys::forward(sender)?;
    }
    let (mut is_stale, mut next_picture) = (true, Instant::now());
    loop {
        is_stale |= live.listen()?.picture;
        // While a picture waits for its turn, no other is drawn.
        live.is_hidden = Instant::now() < next_picture;
        live.update()?;
        if !live.is_hidden && is_stale {
            next_picture = Instant::now() + MIN_INTERVAL;
        }
        screen.show(live, !live.is_hidden && std::mem::take(&mut is_stale))?;
        let wake = if live.is_hidden { Some(next_picture) } else { live.next_update() };
        let first = wake.map_or_else(|| events.recv().ok(), |wake| events.recv_deadline(wake).ok());
        for event in first.into_iter().chain(events.try_iter()) {
            match event {
                Event::Wake => {}
                Event::Key(name) => {
                    live.transport(&name, false);
                    [true, false].into_iter().for_each(|down| live.key(&name, down));
                }
                Event::Resized => screen.layout = None,
                Event::Quit => return Ok(None),
                Event::Signal(signal) => return Ok(Some(signal)),
            }
        }
    }
}

/// The picture, and under it the troubles and a line about the scene.
struct Screen {
    graphics: Graphics,
    /// The picture's room and size, when it was last sent.
    layout: Option<(Cells, Option<[u32; 2]>)>,
    footer: Vec<String>,
}

impl Screen {
    fn show(&mut self, live: &Live, has_new_picture: bool) -> Result<()> {
        let (cells, picture) = (Cells::of_terminal(), live.shown.picture.as_ref());
        let footer = footer(live, cells);
        let room = Cells { rows: cells.rows.saturating_sub(footer.len() as u32).max(1), ..cells };
        let layout = Some((room, picture.map(|picture| picture.size)));
        let is_new_layout = std::mem::replace(&mut self.layout, layout) != layout;
        let mut text = if is_new_layout { self.graphics.clear() } else { String::new() };
        if let Some(picture) = picture.filter(|_| has_new_picture || is_new_layout) {
            text += &self.graphics.in_place(picture, room)?;
        }
        if is_new_layout || footer != self.footer {
            let place = |(row, line): (u32, &String)| format!("\x1b[{row};1H\x1b[2K{line}\x1b[0m");
            text.extend((room.rows + 1..).zip(&footer).map(place));
            self.footer = footer;
        }
        // Terminals that know these marks show all between them at once.
        if text.is_empty() { Ok(()) } else { tty::write(&format!("\x1b[?2026h{text}\x1b[?2026l")) }
    }
}

fn footer(live: &Live, cells: Cells) -> Vec<String> {
    let reporter = &live.request().reporter;
    // A script's words and a file's name must not steer the terminal.
    let letters = |line: &str| line.chars().map(|own| if own.is_control() { ' ' } else { own }).collect::<Vec<_>>();
    let rows = |line: &str| letters(line).chunks(cells.columns as usize).map(String::from_iter).collect::<Vec<_>>();
    let colored = |diagnostic: &Diagnostic, text: &str| {
        let color = if diagnostic.level == Level::Error { "\x1b[1;31m" } else { "\x1b[1;33m" };
        let lines = text.lines().filter(|line| line.trim() != "|").enumerate();
        let paint = |(number, line)| {
            rows(line).into_iter().map(move |row| if number == 0 { color.to_owned() + &row } else { row })
        };
        lines.flat_map(paint).collect::<Vec<_>>()
    };
    let mut lines: Vec<String> = match &live.shown.troubles[..] {
        [] => reporter.warnings().iter().take(3).flat_map(|own| colored(own, &format!("warning: {own}"))).collect(),
        troubles => troubles.iter().flat_map(|trouble| colored(trouble, &trouble.plain_text())).collect(),
    };
    lines.truncate(cells.rows as usize / 2);
    let status = [Some(live.summary()), Some(KEYS.to_owned()), reporter.last_held_output()];
    let status = status.into_iter().flatten().collect::<Vec<_>>().join(" - ");
    lines.extend(rows(&status).first().map(|row| format!("\x1b[2m{row}")));
    lines
}

fn failed(cause: impl std::fmt::Display) -> Diagnostic {
    error!(OutputFailed, "cannot use the terminal: {cause}")
}
