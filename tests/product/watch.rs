//! `--watch` with `-o`.

use crate::support::{Folder, eventually, fragment};

#[track_caller]
fn comes_to(folder: &Folder, expected: [u8; 3]) {
    let shown = || image::open(folder.path("out.png")).ok().map(|image| image.into_rgb8().get_pixel(0, 0).0);
    assert!(
        eventually(|| shown() == Some(expected)),
        "{:?}\n{}",
        shown(),
        std::fs::read_to_string(folder.path("log")).unwrap()
    );
}

#[test]
fn every_file_that_the_scene_reads_or_misses_is_watched() {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "render.draw { program = 'a', uniforms = { green = require 'green', image = render.texture 'later/blue.png' } }",
        ),
        ("green.lua", "return 0.2"),
        (
            "a.frag",
            &fragment(
                "#include \"red.glsl\"\nuniform float green; uniform sampler2D image;",
                "RED, green, texture(image, vec2(0)).ba",
            ),
        ),
        ("red.glsl", "#define RED 0.2"),
    ]);
    let _running = folder.start(&mut folder.command("scene.lua -o out.png -s 1x1 --watch"));
    folder.wait_for_log("there is no file `later/blue.png`");
    folder.write_image("later/blue.png", 1, &[[0, 0, 9, 255]]);
    comes_to(&folder, [51, 51, 9]);

    folder.write("green.lua", "return 0.4");
    comes_to(&folder, [51, 102, 9]);

    folder.write("red.glsl", "#define RED broken");
    folder.wait_for_log("`broken` is not declared");
    comes_to(&folder, [51, 102, 9]);

    folder.write("red.new", "#define RED 1.0");
    std::fs::rename(folder.path("red.new"), folder.path("red.glsl")).unwrap();
    comes_to(&folder, [255, 102, 9]);
}
