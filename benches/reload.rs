//! The time from a save to its pixels in a window, and whether reloads leave anything behind. Debian or Ubuntu only.

mod support;

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, ImageFormat};
use x11rb::rust_connection::RustConnection;

use support::{Outcome, Process, RENDER};

const SAVES: usize = 41;
const RELOADS: usize = 500;

/// The script decides the model's red, and the shader its green.
fn source(is_shader: bool, level: u8) -> String {
    match is_shader {
        true => format!(
            "#version 330\nin vec3 normal; uniform float red; out vec4 color;
            void main() {{ color = vec4(red, {level}.0 / 255.0, max(normalize(normal).z, 0.0), 1); }}"
        ),
        false => format!(
            "local model, program = render.mesh 'ball.obj', render.program 'shade'
            function render.frame(time)
              render.draw {{ mesh = model, program = program, transform = mat4.rotate(time, 0, 1, 0), uniforms = {{ red = {level} / 255 }} }}
            end"
        ),
    }
}

struct Lab {
    render: Process,
    x11: RustConnection,
    _server: Process,
    folder: tempfile::TempDir,
    level: u8,
}

impl Lab {
    fn open(options: &[&str]) -> Outcome<Self> {
        let ((server, display), folder) = (support::start_display()?, tempfile::tempdir()?);
        support::write_ball(&folder.path().join("ball.obj"), [250, 140])?;
        for (name, text) in [("scene.lua", source(false, 1)), ("shade.frag", source(true, 1))] {
            fs::write(folder.path().join(name), text)?;
        }
        let mut render = Command::new(RENDER);
        render
            .args(["scene.lua", "--watch"])
            .args(options)
            .current_dir(&folder)
            .stderr(fs::File::create(folder.path().join("log"))?);
        // With a cache of its own, each timed shader is one that the driver has never compiled.
        let render =
            Process(render.env("DISPLAY", &display).env("MESA_SHADER_CACHE_DIR", folder.path().join("cache")).spawn()?);
        let lab = Self { render, x11: x11rb::connect(Some(&display))?.0, _server: server, folder, level: 1 };
        wait(|| lab.shows(true)).map(|()| lab)
    }

    fn path(&self, is_shader: bool) -> PathBuf {
        self.folder.path().join(if is_shader { "shade.frag" } else { "scene.lua" })
    }

    fn log(&self) -> Outcome<String> {
        Ok(fs::read_to_string(self.folder.path().join("log"))?)
    }

    fn shows(&self, is_shader: bool) -> Outcome<bool> {
        let image =
            self.x11.get_image(ImageFormat::Z_PIXMAP, self.x11.setup().roots[0].root, 640, 300, 1, 1, !0)?.reply()?;
        Ok(image.data[if is_shader { 1 } else { 2 }] == self.level)
    }

    /// Gives the milliseconds until the save is on the screen.
    fn save(&mut self, is_shader: bool) -> Outcome<f64> {
        self.level = self.level % 251 + 1;
        let started = Instant::now();
        fs::write(self.path(is_shader), source(is_shader, self.level))?;
        wait(|| self.shows(is_shader))?;
        Ok(started.elapsed().as_secs_f64() * 1000.0)
    }

    fn save_broken(&self, is_shader: bool, text: &str) -> Outcome<()> {
        let errors = self.log()?.matches("error[").count();
        fs::write(self.path(is_shader), source(is_shader, self.level) + text)?;
        wait(|| Ok(self.log()?.matches("error[").count() > errors))
    }

    fn holdings(&self) -> Outcome<String> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.render.0.id()))?;
        let memory =
            status.split_once("VmRSS:").and_then(|(_, rest)| rest.split_whitespace().next()).ok_or("no VmRSS")?;
        let log = self.log()?;
        let objects = log.lines().rfind(|line| line.ends_with("OpenGL objects")).ok_or("no count of objects")?;
        Ok(format!("{:.1} MiB, {objects}", memory.parse::<f64>()? / 1024.0))
    }
}

fn wait(mut holds: impl FnMut() -> Outcome<bool>) -> Outcome<()> {
    let deadline = Instant::now() + Duration::from_secs(30);
    while !holds()? {
        if Instant::now() > deadline {
            return Err("the window does not follow".into());
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(())
}

fn main() -> Outcome<()> {
    support::install_packages()?;
    println!("from a save to its pixels: 70,000 triangles at 1280x720, median of {SAVES} saves");
    for (state, options) in [("playing", &[][..]), ("paused", &["-f", "0"])] {
        let mut lab = Lab::open(options)?;
        for (edit, is_shader) in [("shader", true), ("script", false)] {
            let save = |round: usize| {
                // Saves fall on every part of a frame.
                std::thread::sleep(Duration::from_millis(150 + round as u64));
                lab.save(is_shader)
            };
            let mut times = (0..SAVES).map(save).collect::<Outcome<Vec<f64>>>()?;
            times.sort_by(f64::total_cmp);
            println!(
                "{edit} edit, {state:<9}{:.0} ms (from {:.0} to {:.0})",
                times[SAVES / 2],
                times[0],
                times[SAVES - 1]
            );
        }
    }
    let mut lab = Lab::open(&["-v", "-f", "0"])?;
    for done in (4..=RELOADS + 100).step_by(4) {
        lab.save_broken(true, "oops")?;
        lab.save(true)?;
        lab.save_broken(false, " function render.frame() render.framebuffer {} error 'oops' end")?;
        lab.save(false)?;
        if done % 100 == 0 {
            println!("after {done} reloads, half broken: {}", lab.holdings()?);
        }
    }
    Ok(())
}
