//! What a save does to a scene in a window.

use image::RgbaImage;

use crate::desktop::{Desktop, ZOOM_OF_A_CLICK};
use crate::support::{Folder, eventually, fragment};

/// Red; and blue for half of the time.
const BLINKING: &str =
    "function render.frame(_, frame) render.draw { program = 'a', uniforms = { blue = frame // 8 % 2 } } end";

fn plain(color: &str) -> String {
    format!("function render.frame() render.draw {{ clear = {{{color}}} }} end")
}

/// The scenes here are of one colour.
fn has_message(picture: &RgbaImage) -> bool {
    picture.pixels().any(|pixel| pixel != picture.get_pixel(0, 0))
}

#[test]
fn a_broken_save_is_shown_over_the_last_good_scene_which_plays_on() {
    let shader = fragment("uniform float blue;", "1, 0, blue, 1");
    let (folder, desktop) = (Folder::with(&[("scene.lua", BLINKING), ("a.frag", &shader)]), Desktop::new());
    let (_process, id) = desktop.open(&folder, "scene.lua -s 300x200 --watch");
    desktop.comes_to(&id, [255, 0, 0]);
    for (file, broken, words, good) in [
        ("scene.lua", "function render.frame(", "lua-syntax", BLINKING),
        ("scene.lua", "function render.frame() error('half typed') end", "half typed", BLINKING),
        ("a.frag", &fragment("", "oops"), "`oops` is not declared", &shader),
        ("a.frag", &fragment("uniform sampler2D blue;", "texture(blue, vec2(0))"), "uniform-type", &shader),
        ("scene.lua", "local n = 0\nwhile true do n = n + 1 end", "script-stuck", BLINKING),
    ] {
        folder.write(file, broken);
        folder.wait_for_log(words);
        for blue in [0, 255, 0] {
            desktop
                .comes_to_show(&id, |picture| has_message(picture) && picture.get_pixel(0, 0).0 == [255, 0, blue, 255]);
        }
        folder.write(file, good);
        desktop.comes_to_show(&id, |picture| !has_message(picture));
    }
    assert_eq!(folder.log().matches("half typed").count(), 2, "once as the message, once as the line");
}

#[test]
fn the_next_save_replaces_a_first_run_that_fails_or_never_ends() {
    for (script, words) in [
        ("oops(", "lua-syntax"),
        ("function render.frame(_, frame) assert(frame < 5, 'too far') end", "in frame 5"),
        ("while true do pcall(coroutine.wrap(function() while true do end end)) end", "script-stuck"),
        ("function render.frame(_, frame) while frame > 2 do end end", "script-stuck"),
        // No hook fires inside a pattern match.
        ("print 'matching' ; ('a'):rep(200):find(('a*'):rep(20) .. 'b')", "matching"),
    ] {
        let (folder, desktop) = (Folder::scene(script), Desktop::new());
        let (mut process, id) = desktop.open(&folder, "scene.lua -s 300x200 --watch");
        folder.wait_for_log(words);
        desktop.comes_to_show(&id, |picture| has_message(picture) || words == "matching");
        folder.write("scene.lua", plain("0, 1, 0"));
        desktop.comes_to_show(&id, |picture| picture.pixels().all(|pixel| pixel.0 == [0, 255, 0, 255]));
        desktop.xdotool("key Escape");
        assert!(eventually(|| process.0.try_wait().unwrap().is_some()));
        assert_eq!(process.0.wait().unwrap().code(), Some(0));
    }
}

#[test]
fn a_shader_edit_keeps_lua_and_the_framebuffers_unless_the_set_up_drew_with_it() {
    let shows = |blue| {
        fragment(
            "uniform sampler2D kept, baked;",
            &format!("texture(kept, vec2(0)).r, texture(baked, vec2(0)).g, BLUE({blue}), 1"),
        )
    };
    let folder = Folder::with(&[
        (
            "scene.lua",
            "print 'set up'
            local kept, baked = render.framebuffer {}, render.framebuffer {}
            render.draw { target = baked, program = 'bake' }
            function render.key() render.draw { target = kept, clear = {1, 0, 0} } end
            function render.frame() render.draw { program = 'show', uniforms = { kept = kept, baked = baked } } end",
        ),
        ("bake.frag", &fragment("", "0.2")),
        ("show.frag", &shows("0.2").replace("\nuniform", "\n#include \"blue.glsl\"\nuniform")),
        ("blue.glsl", "#define BLUE(x) x"),
    ]);
    let desktop = Desktop::new();
    let (_process, id) = desktop.open(&folder, "scene.lua -s 40x30 --watch");
    desktop.comes_to(&id, [0, 51, 51]);
    desktop.xdotool("key a");
    desktop.comes_to(&id, [255, 51, 51]);
    folder.write("blue.glsl", "#define BLUE(x) 2.0 * x");
    desktop.comes_to(&id, [255, 51, 102]);
    folder.write("show.frag", shows("0.6").replace("BLUE", ""));
    desktop.comes_to(&id, [255, 51, 153]);
    assert_eq!(folder.log().matches("set up").count(), 1);
    folder.write("bake.frag", fragment("", "0.4"));
    desktop.comes_to(&id, [0, 102, 153]);
}

#[test]
fn a_script_edit_keeps_the_time_the_pause_and_the_camera() {
    let script = |blue| {
        format!(
            "assert(not SEEN) SEEN = true
            local early = render.framebuffer {{}}
            function render.frame(_, frame)
              render.draw {{ target = early, program = 'a', uniforms = {{ n = frame, blue = {blue} }} }}
              render.draw {{ program = 'show', uniforms = {{ image = early }} }}
            end"
        )
    };
    let folder = Folder::with(&[
        ("scene.lua", &script("0")),
        ("a.frag", &fragment("uniform float n, blue; uniform vec3 eye;", "n / 255.0, eye.z / 5.0, blue, 1")),
        ("show.frag", &fragment("uniform sampler2D image;", "texture(image, vec2(0))")),
    ]);
    let desktop = Desktop::new();
    let (_process, id) = desktop.open(&folder, "scene.lua -s 40x30 --watch");
    desktop.comes_to_be_called(&id, " fps");
    desktop.xdotool(&format!("key space key Home key period key period mousemove --window {id} 9 9 click 4"));
    let nearer = (153.0 * ZOOM_OF_A_CLICK.exp()).round() as u8;
    desktop.comes_to(&id, [2, nearer, 0]);
    folder.write("scene.lua", script("1"));
    desktop.comes_to(&id, [2, nearer, 255]);
    desktop.comes_to_be_called(&id, "paused at frame 2");
}

#[test]
fn a_script_edit_reads_no_unchanged_model_or_image_again_and_leaves_no_object_behind() {
    let script = |blue: u8| {
        format!(
            "local mesh, image = render.mesh 'a.obj', render.texture 'a.png'
            local red = image:read(0, 0).x
            if {blue} == 4 then image:update {{ 0, 0, 0, 0 }} end
            render.scene {{ background = {{ red, mesh.bounds.max.x, {blue} / 255 }} }}
            function render.frame() render.draw {{ target = render.framebuffer {{}}, mesh = mesh }} render.draw {{ mesh = mesh }} end"
        )
    };
    let folder = Folder::with(&[("scene.lua", &script(1)), ("a.obj", "v 0 0 0\nv 0.2 0 0\nv 0 1 0\nf 1 2 3\n")]);
    folder.write_image("a.png", 1, &[[9, 0, 0, 255]]);
    let desktop = Desktop::new();
    let (_process, id) = desktop.open(&folder, "scene.lua -s 40x30 -f 0 --watch -v");
    desktop.comes_to(&id, [9, 51, 1]);

    let (opened, opens) = std::sync::mpsc::channel();
    let mut watcher = notify::recommended_watcher(opened).unwrap();
    for name in ["a.obj", "a.png"] {
        notify::Watcher::watch(&mut watcher, &folder.path(name), notify::RecursiveMode::NonRecursive).unwrap();
    }
    for blue in [2, 3, 4] {
        folder.write("scene.lua", format!("render.texture 'a.png' error('broken {blue}')"));
        folder.wait_for_log(&format!("broken {blue}"));
        folder.write("scene.lua", script(blue));
        desktop.comes_to(&id, [9, 51, blue]);
    }
    assert!(opens.try_recv().is_err());
    let counts: Vec<_> =
        folder.log().lines().filter(|line| line.ends_with("OpenGL objects")).map(str::to_owned).collect();
    assert_eq!(counts, vec![counts[0].clone(); 3]);

    // The last script has drawn over its texture, which therefore is no longer the file's.
    folder.write("scene.lua", script(5));
    desktop.comes_to(&id, [9, 51, 5]);
    assert!(eventually(|| opens.try_recv().is_ok()));
}

#[test]
fn loose_files_keep_their_trails_through_a_shader_edit() {
    let shader = |seed, blue| {
        format!(
            "#iChannel0 \"self\"\nvoid mainImage(out vec4 c, vec2 p) {{
              c = vec4(iFrame == 0 ? {seed} : texture(iChannel0, vec2(0.5)).r, 0, {blue}, 1);
            }}"
        )
    };
    let (folder, desktop) = (Folder::with(&[("a.glsl", &shader("0.2", "0"))]), Desktop::new());
    let (_process, id) = desktop.open(&folder, "a.glsl -s 40x30 --watch");
    desktop.comes_to_be_called(&id, " fps");
    folder.write("a.glsl", shader("0.4", "1"));
    desktop.comes_to(&id, [51, 0, 255]);
    desktop.xdotool("key Home");
    desktop.comes_to(&id, [102, 0, 255]);
}

#[test]
fn the_window_takes_a_new_size_only_when_the_script_asks_for_one() {
    let script = |size, green| {
        format!(
            "render.scene {{ size = {{{size}}} }} local w = render.width {}",
            plain(&format!("w / 255, {green}, 0"))
        )
    };
    let (folder, desktop) = (Folder::scene(&script("60, 40", 0)), Desktop::new());
    let (_process, id) = desktop.open(&folder, "scene.lua --watch");
    desktop.xdotool(&format!("windowsize {id} 90 50"));
    desktop.comes_to_be_called(&id, "90x50");
    folder.write("scene.lua", script("60, 40", 1));
    desktop.comes_to(&id, [90, 255, 0]);
    folder.write("scene.lua", script("70, 30", 1));
    desktop.comes_to_show(&id, |picture| picture.dimensions() == (70, 30) && picture.get_pixel(0, 0)[0] == 70);
}
