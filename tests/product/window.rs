//! The window: its picture, its size, and its keys and mouse.

use crate::desktop::{Desktop, ZOOM_OF_A_CLICK};
use crate::support::{Folder, eventually, fragment, run};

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
fn keys_pause_step_and_reset_the_time_and_the_camera() {
    // The second counts its frames itself, so a step back has to start it anew.
    for script in ["render.scene { seekable = true, duration = 2 } local n", "local n = -1"] {
        let folder = Folder::with(&[
            (
                "scene.lua",
                &format!(
                    "{script}
                    function render.frame(_, frame)
                      n = n and n + 1
                      render.draw {{ program = 'a', uniforms = {{ n = n or frame }} }}
                    end"
                ),
            ),
            ("a.frag", &fragment("uniform float n; uniform vec3 eye;", "n / 255.0, eye.z / 5.0, 0, 1")),
        ]);
        let desktop = Desktop::new();
        let (_process, id) = desktop.open(&folder, "scene.lua -s 120x80");
        desktop.comes_to_be_called(&id, " fps");
        desktop.xdotool("key space key Home");
        desktop.comes_to_be_called(&id, "scene.lua - 120x80 - paused at frame 0");
        for (keys, frame) in [("period key period key period", 3), ("comma", 2), ("period", 3)] {
            desktop.xdotool(&format!("key {keys}"));
            desktop.comes_to(&id, [frame, 153, 0]);
        }
        desktop.xdotool(&format!("mousemove --window {id} 50 50 click 4"));
        let nearer = (153.0 * ZOOM_OF_A_CLICK.exp()).round() as u8;
        desktop.comes_to_show(&id, |picture| picture.get_pixel(0, 0)[1] == nearer);
        desktop.xdotool("key Home");
        desktop.comes_to(&id, [0, 153, 0]);
        desktop.xdotool("key space");
        desktop.comes_to_show(&id, |picture| picture.get_pixel(0, 0)[0] > 5);
    }
}

#[test]
fn a_hidden_window_draws_nothing_until_it_is_back() {
    let (folder, desktop) = (Folder::scene("function render.frame(_, frame) print(frame) end"), Desktop::new());
    let (_process, id) = desktop.open(&folder, "scene.lua -s 40x30");
    desktop.xdotool(&format!("windowunmap --sync {id}"));
    let mut before = String::new();
    assert!(eventually(|| {
        std::thread::sleep(std::time::Duration::from_millis(700));
        std::mem::replace(&mut before, folder.log()) == before
    }));
    desktop.xdotool(&format!("windowmap --sync {id}"));
    folder.wait_for_log(&format!("\n{}\n", before.lines().count() + 10));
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
