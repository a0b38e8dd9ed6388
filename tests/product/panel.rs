//! The panel, worked with the mouse. Places are in points from its top left corner.

use crate::desktop::{Desktop, SCALE};
use crate::support::{Background, Folder, eventually, fragment};

const WIDTH: u32 = 200;
const TIMELINE: f64 = 20.0;
const FIRST_CONTROL: f64 = 102.0;
/// In a panel with no controls.
const KEYS_HEADING: f64 = 283.0;
const ROW: f64 = 24.0;

struct Lab {
    id: String,
    _process: Background,
    desktop: Desktop,
}

impl Lab {
    fn open(folder: &Folder, options: &str) -> Self {
        let desktop = Desktop::new();
        let (process, id) = desktop.open(folder, &format!("scene.lua -s {WIDTH}x880 {options}"));
        desktop.comes_to_be_called(&id, "x880");
        desktop.xdotool("key F1");
        let is_painted = |picture: &image::RgbaImage| picture.get_pixel(picture.width() - 3, 3).0 == [27, 27, 27, 255];
        desktop.comes_to_show(&id, |picture| picture.width() == WIDTH + 480 && is_painted(picture));
        Self { id, _process: process, desktop }
    }

    fn point(&self, x: f64, y: f64) {
        self.desktop.xdotool(&format!(
            "mousemove --window {} {} {}",
            self.id,
            WIDTH + (x * SCALE) as u32,
            (y * SCALE) as u32
        ));
    }

    fn click(&self, x: f64, y: f64) {
        self.point(x, y);
        self.desktop.xdotool("click 1");
    }

    #[track_caller]
    fn comes_to(&self, color: [u8; 3]) {
        self.desktop.comes_to(&self.id, color);
    }
}

#[test]
fn controls_set_params_and_uniforms_outlive_edits_and_are_copied_as_options() {
    let script = |more: &str| {
        format!(
            "local red = render.param('red', 0.2, {{ min = 0, max = 0.8 }})
            render.param('is_blue', false) render.param('words', 'a $b')
            function render.frame()
              render.draw {{ program = 'a', uniforms = {{ red = red, is_blue = render.param('is_blue', false), {more} }} }}
            end"
        )
    };
    let shader = fragment("uniform float red, green; uniform bool is_blue;", "red, green, is_blue, 1");
    let folder = Folder::with(&[("scene.lua", &script("")), ("a.frag", &shader)]);
    let lab = Lab::open(&folder, "--watch");
    lab.comes_to([51, 0, 0]);
    lab.click(224.0, FIRST_CONTROL);
    lab.comes_to([204, 0, 0]);
    lab.click(97.0, FIRST_CONTROL + ROW);
    lab.comes_to([204, 0, 255]);
    lab.click(224.0, FIRST_CONTROL + 3.0 * ROW);
    lab.comes_to([204, 255, 255]);

    lab.click(60.0, FIRST_CONTROL + 4.0 * ROW);
    let options = "--set green=1 --set is_blue=true --set red=0.8 --set 'words=a $b'";
    folder.wait_for_log(options);
    lab.desktop.xdotool("key F12");
    folder.wait_for_log(&format!("saved {}", folder.path("scene-001.png").display()));
    let mut shell = std::process::Command::new("sh");
    shell
        .arg("-c")
        .arg(format!("\"$0\" scene.lua -s {WIDTH}x880 -o out.png {options}"))
        .arg(env!("CARGO_BIN_EXE_render"));
    crate::support::run(shell.current_dir(folder.path(""))).ok();
    assert!(folder.image("scene-001.png") == folder.image("out.png"));
    lab.desktop.xdotool("key F12");
    folder.wait_for_log("scene-002.png");

    // Once the script sets the uniform, it has no control, and that no say.
    folder.write("scene.lua", script("green = 0.4"));
    lab.comes_to([204, 102, 255]);
    lab.click(296.0, FIRST_CONTROL);
    lab.comes_to([51, 102, 255]);
    lab.desktop.xdotool("key F1");
    lab.desktop.comes_to_show(&lab.id, |picture| picture.width() == WIDTH);
}

#[test]
fn the_timeline_scrubs() {
    let folder = Folder::scene(
        "render.scene { seekable = true, duration = 2 }
        function render.frame(_, frame) render.draw { clear = { frame / 255, 0, 0 } } end",
    );
    let lab = Lab::open(&folder, "");
    lab.desktop.xdotool("key space");
    lab.point(160.0, TIMELINE);
    lab.desktop.xdotool("mousedown 1");
    lab.desktop.comes_to_show(&lab.id, |picture| (59..=60).contains(&picture.get_pixel(0, 0)[0]));
    lab.point(315.0, TIMELINE);
    lab.comes_to([119, 0, 0]);
}

#[test]
fn an_attachment_shows_with_its_range_at_full_size_and_under_the_magnifier() {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "render.scene { background = {0, 0, 1} }
            local data = render.framebuffer { color = { { format = 'r32f' } }, depth = false }
            function render.frame() render.draw { target = data, program = 'a' } render.text '.' end",
        ),
        ("a.frag", &fragment("", "gl_FragCoord.y < 300.0 ? -10.0 : gl_FragCoord.y < 600.0 ? 40.0 : 0.0")),
    ]);
    let lab = Lab::open(&folder, "-f 0");
    lab.click(40.0, KEYS_HEADING);
    // 0 lies a fifth of the way from -10 to 40.
    let in_panel = |picture: &image::RgbaImage, color: [u8; 4]| {
        picture
            .enumerate_pixels()
            .filter(|(x, _, pixel)| *x > WIDTH && pixel.0 == color)
            .map(|(x, y, _)| (x, y))
            .collect::<Vec<_>>()
    };
    let mut thumbnail = Vec::new();
    assert!(eventually(|| {
        thumbnail =
            lab.desktop.screenshot(&lab.id).map(|picture| in_panel(&picture, [51, 51, 51, 255])).unwrap_or_default();
        thumbnail.len() > 1000
    }));
    let (x, y) = thumbnail[thumbnail.len() / 2];
    lab.click(f64::from(x - WIDTH) / SCALE, f64::from(y) / SCALE);
    let levels = |picture: &image::RgbaImage| [200, 400, 800].map(|y| picture.get_pixel(100, y)[2]);
    lab.desktop.comes_to_show(&lab.id, |picture| levels(picture) == [51, 255, 0]);

    lab.desktop.xdotool(&format!("mousemove --window {} 100 200", lab.id));
    lab.desktop.comes_to_show(&lab.id, |picture| in_panel(picture, [51, 51, 51, 255]).len() > thumbnail.len() + 15_000);
    lab.click(f64::from(x - WIDTH) / SCALE, f64::from(y) / SCALE);
    lab.desktop.comes_to_show(&lab.id, |picture| levels(picture) == [255; 3]);
}
