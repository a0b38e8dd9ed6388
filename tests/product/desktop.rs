//! An X server of the test's own, with real keys, a real mouse, and a way to see its windows.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use image::RgbaImage;

use crate::support::{Background, Folder, eventually, run};

/// Pixels to a point. It is not 1, so that every test shows what is wrongly scaled.
pub const SCALE: f64 = 1.5;

/// A faked click of the wheel is a notch as it goes down, and another as it comes up.
pub const ZOOM_OF_A_CLICK: f64 = -0.2;

pub struct Desktop {
    pub name: String,
    _server: Background,
}

impl Desktop {
    pub fn new() -> Self {
        let mut command = Command::new("Xvfb");
        command
            .args("-displayfd 1 -screen 0 800x900x24 -nolisten tcp -nocursor -noreset".split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = Background(command.spawn().expect("the tests need Xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        Self { name: format!(":{}", number.trim()), _server: server }
    }

    /// Opens a window, gives it the keyboard, and gives its id.
    pub fn open(&self, folder: &Folder, words: &str) -> (Background, String) {
        let process = folder
            .start(folder.command(words).env("DISPLAY", &self.name).env("WINIT_X11_SCALE_FACTOR", SCALE.to_string()));
        let find = || self.xdotool("search --onlyvisible --name .");
        assert!(eventually(|| !find().is_empty()), "no window: {}", folder.log());
        let id = find();
        self.xdotool(&format!("windowfocus --sync {id}"));
        (process, id)
    }

    pub fn xdotool(&self, words: &str) -> String {
        run(Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.name)).stdout.trim().to_owned()
    }

    pub fn screenshot(&self, id: &str) -> Option<RgbaImage> {
        let dump = Command::new("xwd")
            .args(["-silent", "-nobdrs", "-id", id, "-display", &self.name])
            .output()
            .expect("the tests need xwd")
            .stdout;
        // An XWD header is big-endian words; a colour table of 12 bytes an entry follows it.
        let word = |index: usize| Some(u32::from_be_bytes(dump.get(4 * index..4 * index + 4)?.try_into().ok()?));
        let (start, size, row) = (word(0)? + 12 * word(19)?, word(11)? / 8, word(12)?);
        Some(RgbaImage::from_fn(word(4)?, word(5)?, |x, y| {
            let pixel = &dump[(start + y * row + x * size) as usize..];
            [pixel[2], pixel[1], pixel[0], 255].into()
        }))
    }

    #[track_caller]
    pub fn comes_to_show(&self, id: &str, holds: impl Fn(&RgbaImage) -> bool) {
        assert!(eventually(|| self.screenshot(id).is_some_and(|picture| holds(&picture))));
    }

    /// Looks at the top left pixel, which no message covers.
    #[track_caller]
    pub fn comes_to(&self, id: &str, [red, green, blue]: [u8; 3]) {
        let shown = || self.screenshot(id).map(|picture| picture.get_pixel(0, 0).0);
        assert!(eventually(|| shown() == Some([red, green, blue, 255])), "the window has {:?}", shown());
    }

    #[track_caller]
    pub fn comes_to_be_called(&self, id: &str, words: &str) {
        let title = || self.xdotool(&format!("getwindowname {id}"));
        assert!(eventually(|| title().contains(words)), "the title is {:?}", title());
    }
}
