//! The terminal view, on a pseudo-terminal whose other end is an emulator.

use std::fs::File;
use std::io::{Read, Write};
use std::sync::{Arc, Mutex};

use base64::prelude::{BASE64_STANDARD, Engine};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};
use vt100::Color;

use crate::support::{Background, Folder, eventually, fragment};

const PLAIN: &str = "\x1b[?62;22c";

struct Terminal {
    master: File,
    /// Keeps the terminal's modes after the process has gone.
    _slave: File,
    seen: Arc<Mutex<(vt100::Parser, String)>>,
    process: Background,
}

impl Terminal {
    /// One of 40 by 12 cells, which gives `answers` to the questions about it.
    fn run(folder: &Folder, words: &str, answers: &'static str) -> Self {
        let master = File::from(openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap());
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let flags = rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let slave = File::from(rustix::fs::open(ptsname(&master, []).unwrap(), flags, 0.into()).unwrap());
        tcsetwinsize(&master, Winsize { ws_row: 12, ws_col: 40, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let mut command = std::process::Command::new("setsid");
        command.args(["--ctty", env!("CARGO_BIN_EXE_render")]).args(words.split(' ')).current_dir(folder.path(""));
        ["DISPLAY", "WAYLAND_DISPLAY", "TERM_PROGRAM", "LC_TERMINAL"]
            .iter()
            .for_each(|name| _ = command.env_remove(name));
        command.env("TERM", "xterm");
        let end = || slave.try_clone().unwrap();
        let process = Background(command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap());
        let seen = Arc::new(Mutex::new((vt100::Parser::new(side(12), side(40), 0), String::new())));
        let (shared, mut emulator) = (seen.clone(), master.try_clone().unwrap());
        std::thread::spawn(move || {
            let (mut bytes, mut has_answered) = ([0; 4096], false);
            while let Ok(count @ 1..) = emulator.read(&mut bytes) {
                let (parser, text) = &mut *shared.lock().unwrap();
                parser.process(&bytes[..count]);
                *text += &String::from_utf8_lossy(&bytes[..count]);
                if !has_answered && text.contains("\x1b[c") {
                    has_answered = emulator.write_all(answers.as_bytes()).is_ok();
                }
            }
        });
        Self { master, _slave: slave, seen, process }
    }

    #[track_caller]
    fn comes_to(&self, holds: impl Fn(&vt100::Screen) -> bool) {
        let contents = || self.seen.lock().unwrap().0.screen().contents();
        assert!(eventually(|| holds(self.seen.lock().unwrap().0.screen())), "the screen has:\n{}", contents());
    }

    #[track_caller]
    fn comes_to_say(&self, words: &str) {
        self.comes_to(|screen| screen.contents().replace('\n', "").contains(words));
    }

    /// What stands between the first `start` and the next `end`.
    fn piece(&self, start: &str, end: &str) -> String {
        let find = || Some(self.seen.lock().unwrap().1.split_once(start)?.1.split_once(end)?.0.to_owned());
        assert!(eventually(|| find().is_some()), "{:?}", self.seen.lock().unwrap().1);
        find().unwrap()
    }

    fn press(&self, keys: &str) {
        (&self.master).write_all(keys.as_bytes()).unwrap();
    }

    #[track_caller]
    fn ends_restored(&mut self, status: i32) {
        assert!(eventually(|| self.process.0.try_wait().unwrap().is_some()));
        assert_eq!(self.process.0.wait().unwrap().code(), Some(status));
        self.comes_to(|screen| !screen.alternate_screen() && !screen.hide_cursor());
        assert!(tcgetattr(&self.master).unwrap().local_modes.contains(LocalModes::ECHO | LocalModes::ICANON));
    }
}

fn side(cells: u16) -> std::num::NonZeroU16 {
    cells.try_into().unwrap()
}

fn halves(screen: &vt100::Screen, row: u16, column: u16) -> Option<[Color; 2]> {
    screen.cell(row, column).filter(|cell| cell.contents() == "▀").map(|cell| [cell.fgcolor(), cell.bgcolor()])
}

const COUNTING: &str = "render.scene { size = {80, 40} }
    function render.frame(_, frame) render.draw { clear = { frame % 256 / 255, 1, 0 } } end";

#[test]
fn with_no_display_a_still_is_printed_in_half_blocks() {
    let shader = fragment("", "floor(gl_FragCoord.xy) / 255.0, 0, 1");
    let folder = Folder::with(&[("scene.lua", "render.draw { program = 'a' }"), ("a.frag", &shader)]);
    let mut terminal = Terminal::run(&folder, "scene.lua -s 120x60", PLAIN);
    terminal.ends_restored(0);
    // A half block is the mean of three by three pixels, which is the middle one.
    let expected =
        |row: u16, column: u16| [0, 3].map(|down| Color::Rgb(3 * column as u8 + 1, 58 - 6 * row as u8 - down, 0));
    terminal.comes_to(|screen| {
        (0..10).all(|row| (0..40).all(|column| halves(screen, row, column) == Some(expected(row, column))))
    });
}

#[test]
fn it_plays_obeys_keys_and_follows_resizes_and_saves() {
    let folder = Folder::scene(COUNTING);
    let mut terminal = Terminal::run(&folder, "scene.lua --terminal --watch", PLAIN);
    terminal.comes_to(|screen| matches!(halves(screen, 0, 0), Some([Color::Rgb(5.., 255, 0), _])));
    terminal.press(" \x1b[H..");
    terminal.comes_to(|screen| halves(screen, 9, 39) == Some([Color::Rgb(2, 255, 0); 2]));

    terminal.seen.lock().unwrap().0.screen_mut().set_size(side(30), side(60));
    tcsetwinsize(&terminal.master, Winsize { ws_row: 30, ws_col: 60, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
    terminal.comes_to(|screen| halves(screen, 14, 59).is_some() && halves(screen, 15, 0).is_none());

    folder.write("scene.lua", "error 'half typed'");
    terminal.comes_to_say("half typed");
    terminal.comes_to(|screen| halves(screen, 0, 0).is_some());
    folder.write("scene.lua", COUNTING.replace("1, 0 }", "0, 1 }"));
    terminal.comes_to(|screen| {
        halves(screen, 0, 0) == Some([Color::Rgb(2, 0, 255); 2]) && !screen.contents().contains("half")
    });
    terminal.press("\x1b");
    terminal.ends_restored(0);
    terminal.comes_to_say("half typed");
}

#[test]
fn the_terminal_is_restored_however_the_run_ends() {
    let folder = Folder::scene(&format!(
        "{COUNTING} function render.key(name) assert(name ~= 'e', 'failed late') while name == 'l' do end end"
    ));
    for (keys, signal, status) in [
        ("\x03", None, 130),
        ("l\x03", None, 130),
        ("e", None, 1),
        ("", Some(Signal::TERM), 143),
        ("", Some(Signal::HUP), 129),
    ] {
        let mut terminal = Terminal::run(&folder, "scene.lua --terminal", PLAIN);
        terminal.comes_to(|screen| screen.alternate_screen() && halves(screen, 0, 0).is_some());
        terminal.press(keys);
        signal.into_iter().for_each(|signal| kill_process(Pid::from_child(&terminal.process.0), signal).unwrap());
        terminal.ends_restored(status);
        terminal.comes_to(|screen| screen.contents().contains("failed late") == (status == 1));
    }
}

#[test]
fn a_terminal_with_graphics_gets_real_pixels() {
    let shader = fragment(
        "",
        "gl_FragCoord.x < 20.0, gl_FragCoord.y < 12.0, fract(sin(dot(gl_FragCoord.xy, vec2(12.9, 78.2))) * 437.5) < 0.5, 1",
    );
    let folder = Folder::with(&[("a.frag", &shader)]);
    folder.run("a.frag -s 200x120 -o out.png").ok();
    let decode = |text: &str| image::load_from_memory(&BASE64_STANDARD.decode(text).unwrap()).unwrap().into_rgba8();
    for words in ["a.frag -s 200x120 --terminal", "a.frag -s 200x120 --terminal -f 0"] {
        let kitty = Terminal::run(&folder, words, "\x1b_Gi=31;OK\x1b\\\x1b[?62c");
        let (pieces, last) = (kitty.piece("\x1b_Ga=T,f=100", "m=0;"), kitty.piece("m=0;", "\x1b\\"));
        let chunks: Vec<&str> = pieces.split("\x1b\\").filter_map(|piece| Some(piece.split_once("m=1;")?.1)).collect();
        assert!(!chunks.is_empty() && chunks.iter().all(|chunk| chunk.len() == 4096));
        assert!(decode(&(chunks.concat() + &last)) == folder.image("out.png"));

        let iterm = Terminal::run(&folder, words, "\x1bP>|iTerm2 3.5\x1b\\\x1b[?62;4c");
        assert!(
            decode(iterm.piece("\x1b]1337;File=inline=1", "\x07").split_once(':').unwrap().1)
                == folder.image("out.png")
        );

        let sixel = Terminal::run(&folder, words, "\x1b[6;20;10t\x1b[?62;4;22c");
        let image =
            icy_sixel::SixelImage::decode(format!("\x1bP{}\x1b\\", sixel.piece("\x1bP", "\x1b\\")).as_bytes()).unwrap();
        assert_eq!(image.dimensions(), (200, 120));
        assert!(
            image.pixels.iter().zip(folder.image("out.png").iter()).all(|(shown, exact)| shown.abs_diff(*exact) < 8)
        );
    }
}

#[test]
fn a_large_model_shows_that_it_is_loading() {
    let folder = Folder::with(&[]);
    folder.write("large.obj", format!("#{}\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", " ".repeat(17 << 20)));
    let terminal = Terminal::run(&folder, "large.obj -o out.png", PLAIN);
    terminal.piece("loading large.obj", "out.png");
    terminal.comes_to(|screen| !screen.contents().contains("loading"));
}
