//! Asking the terminal what it can show. Its answers cross SSH, which the environment does not.

use std::io::IsTerminal;

use crossterm::terminal::{disable_raw_mode, enable_raw_mode, window_size};

use super::graphics::{Graphics, Protocol};

#[cfg(unix)]
const KITTY_QUESTION: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
/// The terminal's name, the size of a cell, and last the attributes, which every terminal answers.
#[cfg(unix)]
const QUESTIONS: &str = "\x1b[>q\x1b[16t\x1b[c\r\x1b[K";
/// For a terminal that does not say.
const USUAL_CELL: [u32; 2] = [8, 16];

/// For a terminal that is not in raw mode.
pub fn graphics_at_rest() -> Graphics {
    let graphics = graphics(std::io::stdout().is_terminal() && enable_raw_mode().is_ok());
    let _ = disable_raw_mode();
    graphics
}

pub fn graphics(can_ask: bool) -> Graphics {
    let answers = can_ask.then(ask).flatten().unwrap_or_default();
    let numbers = |start, end| -> Vec<u32> {
        between(&answers, start, end).unwrap_or("").split(';').filter_map(|number| number.parse().ok()).collect()
    };
    let names =
        [between(&answers, "\x1bP>|", '\x1b').map(str::to_owned), variable("LC_TERMINAL"), variable("TERM_PROGRAM")];
    // The answer comes first, since inside tmux the variables are the outer terminal's.
    let name = names.into_iter().flatten().next().unwrap_or_default();
    let protocol = if ["iTerm", "WezTerm", "mintty"].iter().any(|known| name.starts_with(known)) {
        Protocol::Iterm
    } else if answers.contains("\x1b_Gi=31;OK") {
        Protocol::Kitty
    } else if numbers("\x1b[?", 'c').iter().skip(1).any(|&attribute| attribute == 4) {
        Protocol::Sixel
    } else {
        Protocol::Blocks
    };
    let cell = match numbers("\x1b[6;", 't')[..] {
        [height @ 1..=500, width @ 1..=500] => [width, height],
        _ => USUAL_CELL,
    };
    Graphics::new(forced().unwrap_or(protocol), cell)
}

/// The size of a cell as the system has it now, which follows a change of font.
pub fn reported_cell() -> Option<[u32; 2]> {
    let size = window_size().ok()?;
    let cell = [size.width.checked_div(size.columns)?, size.height.checked_div(size.rows)?];
    (!cell.contains(&0)).then(|| cell.map(u32::from))
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok()
}

fn forced() -> Option<Protocol> {
    let known = [
        ("kitty", Protocol::Kitty),
        ("iterm2", Protocol::Iterm),
        ("sixel", Protocol::Sixel),
        ("blocks", Protocol::Blocks),
    ];
    let wanted = variable("RENDER_TERMINAL")?;
    known.into_iter().find(|(name, _)| *name == wanted).map(|(_, protocol)| protocol)
}

fn between<'a>(text: &'a str, start: &str, end: char) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

#[cfg(unix)]
fn ask() -> Option<String> {
    use std::fs::File;
    use std::io::Read;
    use std::os::fd::AsFd;
    use std::time::{Duration, Instant};

    use rustix::event::{PollFd, PollFlags, poll};

    let stdin = Some(std::io::stdin())
        .filter(IsTerminal::is_terminal)
        .and_then(|stdin| stdin.as_fd().try_clone_to_owned().ok());
    let mut terminal = stdin.map(File::from).or_else(|| File::open("/dev/tty").ok())?;
    // These two would take Kitty's question for a title.
    let is_multiplexer = variable("TERM").is_some_and(|name| name.starts_with("tmux") || name.starts_with("screen"));
    super::tty::write(&[if is_multiplexer { "" } else { KITTY_QUESTION }, QUESTIONS].concat()).ok()?;
    let (deadline, mut answers, mut byte) = (Instant::now() + Duration::from_secs(1), String::new(), [0]);
    while between(&answers, "\x1b[?", 'c').is_none() {
        let left = deadline.saturating_duration_since(Instant::now()).try_into().ok()?;
        if poll(&mut [PollFd::new(&terminal, PollFlags::IN)], Some(&left)).ok()? == 0 {
            break;
        }
        terminal.read_exact(&mut byte).ok()?;
        answers.push(byte[0].into());
    }
    Some(answers)
}

#[cfg(not(unix))]
fn ask() -> Option<String> {
    None
}
