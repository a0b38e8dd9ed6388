//! The terminal's keys, under the names that a script knows.

use crossbeam_channel::Sender;
use crossterm::event::{self, KeyCode, KeyEventKind, KeyModifiers};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Event, failed};
use crate::diagnostic::Result;

pub fn forward(events: Sender<Event>) -> Result<()> {
    let listen = move || {
        while let Ok(event) = event::read() {
            translate(&event).into_iter().for_each(|event| drop(events.send(event)));
        }
        let _ = events.send(Event::Signal(SIGTERM));
    };
    std::thread::Builder::new().name("keys".to_owned()).spawn(listen).map(drop).map_err(failed)
}

fn translate(event: &event::Event) -> Option<Event> {
    let key = match event {
        event::Event::Resize(..) => return Some(Event::Resized),
        event::Event::Key(key) if key.kind != KeyEventKind::Release => key,
        _ => return None,
    };
    let name = match key.code {
        KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => return Some(Event::Signal(SIGINT)),
        KeyCode::Esc => return Some(Event::Quit),
        KeyCode::Char(' ') => "space",
        KeyCode::Char(letter) => &letter.to_lowercase().to_string(),
        KeyCode::F(number @ 1..=12) => &format!("f{number}"),
        KeyCode::Left => "left",
        KeyCode::Right => "right",
        KeyCode::Up => "up",
        KeyCode::Down => "down",
        KeyCode::Enter => "enter",
        KeyCode::Tab => "tab",
        KeyCode::Backspace => "backspace",
        KeyCode::Delete => "delete",
        KeyCode::Insert => "insert",
        KeyCode::Home => "home",
        KeyCode::End => "end",
        KeyCode::PageUp => "page_up",
        KeyCode::PageDown => "page_down",
        _ => return None,
    };
    Some(Event::Key(name.to_owned()))
}
