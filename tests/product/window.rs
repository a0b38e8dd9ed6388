//! The window, on an X server of the test's own.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use image::RgbaImage;

use crate::support::{Background, Folder, eventually, fragment, run};

struct Desktop {
    name: String,
    _server: Background,
}

impl Desktop {
    fn new() -> Self {
        let mut command = Command::new("Xvfb");
        command
            .args("-displayfd 1 -screen 0 400x300x24 -nolisten tcp -nocursor -noreset".split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = Background(command.spawn().expect("the tests need Xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        Self { name: format!(":{}", number.trim()), _server: server }
    }

    /// Opens a window, gives it the keyboard, and gives its id.
    fn open(&self, folder: &Folder, words: &str) -> (Background, String) {
        let process =
            folder.start(folder.command(words).env("DISPLAY", &self.name).env("WINIT_X11_SCALE_FACTOR", "1.5"));
        let find = || self.xdotool("search --onlyvisible --name .");
        assert!(
            eventually(|| !find().is_empty()),
            "no window: {}",
            std::fs::read_to_string(folder.path("log")).unwrap()
        );
        let id = find();
        self.xdotool(&format!("windowfocus --sync {id}"));
        (process, id)
    }

    fn xdotool(&self, words: &str) -> String {
        run(Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.name)).stdout.trim().to_owned()
    }

    fn screenshot(&self, id: &str) -> Option<RgbaImage> {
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
    fn comes_to_show(&self, id: &str, holds: impl Fn(&RgbaImage) -> bool) {
        assert!(eventually(|| self.screenshot(id).is_some_and(|picture| holds(&picture))));
    }
}

#[track_caller]
pub fn assert_window_shows_export(folder: &Folder, words: &str) {
    folder.run(&format!("{words} -o out.png")).ok();
    let (exported, desktop) = (folder.image("out.png"), Desktop::new());
    assert!(exported.pixels().any(|pixel| pixel != exported.get_pixel(0, 0)));
    let (mut process, id) = desktop.open(folder, words);
    desktop.comes_to_show(&id, |picture| *picture == exported);
    desktop.xdotool("key Escape");
    assert!(eventually(|| process.0.try_wait().unwrap().is_some()));
    assert_eq!(process.0.wait().unwrap().code(), Some(0));
}

#[test]
fn the_window_shows_what_an_export_holds_and_closes_on_escape() {
    for (settings, frame) in [
        ("seekable = true, samples = 4", 40),
        ("srgb = true, background = {0.2, 0.3, 0.4, 0}", 3),
        ("format = 'rgba8'", 0),
    ] {
        let folder = Folder::scene(&format!(
            "render.scene {{ size = {{201, 151}}, {settings} }}
            local teapot = render.shape.teapot()
            function render.frame(time) render.draw {{ mesh = teapot, transform = mat4.rotate(time, 0, 1, 0), material = {{ diffuse = '#c86432' }} }} end"
        ));
        assert_window_shows_export(&folder, &format!("scene.lua -f {frame}"));
    }
}

#[test]
fn the_scene_follows_the_windows_size() {
    for script in ["function render.frame() render.draw { program = 'size' } end", "render.draw { program = 'size' }"] {
        let folder = Folder::with(&[
            ("scene.lua", script),
            ("size.frag", &fragment("uniform vec2 resolution;", "resolution / 255.0, 0, 1")),
        ]);
        let desktop = Desktop::new();
        let (_process, id) = desktop.open(&folder, "scene.lua -s 100x80");
        desktop.comes_to_show(&id, |picture| picture.pixels().all(|pixel| pixel.0 == [100, 80, 0, 255]));
        desktop.xdotool(&format!("windowsize {id} 150 60"));
        desktop.comes_to_show(&id, |picture| {
            picture.dimensions() == (150, 60) && picture.pixels().all(|pixel| pixel.0 == [150, 60, 0, 255])
        });
    }
}

#[test]
fn a_script_hears_the_keyboard_and_the_mouse() {
    let folder = Folder::scene(
        "local input, presses = render.input, 0
        function render.key(name, down) print('key', name, down) end
        function render.frame()
          if input.pressed.left then presses = presses + 1 end
          if input.keys.left and input.buttons.right then print('both', input.mouse, presses) end
        end",
    );
    let desktop = Desktop::new();
    let (_process, id) = desktop.open(&folder, "scene.lua -s 100x80");
    desktop.xdotool(&format!("mousemove --window {id} 10 19 keydown Left mousedown 3"));
    folder.wait_for_log("both\tvec2(10, 60)\t1\n");
    desktop.xdotool("mouseup 3 keyup Left key W key Prior");
    ["left\ttrue", "left\tfalse", "w\ttrue", "page_up\tfalse"]
        .iter()
        .for_each(|heard| folder.wait_for_log(&format!("key\t{heard}")));
}

#[test]
fn the_mouse_orbits_the_camera() {
    let folder = Folder::with(&[
        ("scene.lua", "function render.frame() render.draw { program = 'eye' } end"),
        ("eye.frag", &fragment("uniform vec3 eye;", "abs(eye) / 3.0, 1")),
    ]);
    let desktop = Desktop::new();
    let (_process, id) = desktop.open(&folder, "scene.lua -s 200x100");
    desktop.comes_to_show(&id, |picture| picture.get_pixel(0, 0).0 == [0, 0, 255, 255]);
    // A quarter of the height is one radian.
    desktop.xdotool(&format!("mousemove --window {id} 50 50 mousedown 1 mousemove --window {id} 75 50 mouseup 1"));
    let expected = [1_f64.sin(), 0.0, 1_f64.cos(), 1.0].map(|value| (value * 255.0).round() as u8);
    desktop.comes_to_show(&id, |picture| picture.get_pixel(0, 0).0 == expected);
}

#[test]
fn a_broken_save_keeps_the_last_good_scene_running() {
    let script =
        "function render.frame(_, frame) render.draw { program = 'a', uniforms = { blue = frame // 4 % 2 } } end";
    let folder = Folder::with(&[("scene.lua", script), ("a.frag", &fragment("uniform float blue;", "1, 0, blue, 1"))]);
    let desktop = Desktop::new();
    let (_process, id) = desktop.open(&folder, "scene.lua -s 40x30 --watch");
    let comes_to = |color: [u8; 4]| desktop.comes_to_show(&id, |picture| picture.get_pixel(20, 29).0 == color);
    folder.write("scene.lua", "function render.frame() error('half typed') end");
    folder.wait_for_log("half typed");
    comes_to([255, 0, 0, 255]);
    comes_to([255, 0, 255, 255]);
    folder.write("a.frag", fragment("uniform float blue;", "0, 1, 0, 1"));
    folder.write("scene.lua", script);
    comes_to([0, 255, 0, 255]);
}

#[test]
fn the_viewers_keys_switch_its_program() {
    let (folder, desktop) = (Folder::with(&[]), Desktop::new());
    let words = format!("{} -s 160x90", crate::support::repository("scripts/viewer.lua").display());
    let exported = |frame: u32| {
        folder.run(&format!("{words} -f {frame} -o out.png")).ok();
        folder.image("out.png")
    };
    let (_process, id) = desktop.open(&folder, &format!("{words} -f 0"));
    for (key, frame) in [("Right", 120), ("Right", 240), ("Left", 120)] {
        desktop.xdotool(&format!("key {key}"));
        let expected = exported(frame);
        desktop.comes_to_show(&id, |picture| *picture == expected);
    }
}

#[test]
fn without_watch_a_failing_scene_ends_the_run() {
    let (folder, desktop) =
        (Folder::scene("function render.frame(_, frame) assert(frame < 2, 'too far') end"), Desktop::new());
    run(folder.command("scene.lua -s 40x30").env("DISPLAY", &desktop.name)).ends(1, "in frame 2");
}
