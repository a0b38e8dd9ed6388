//! What `--watch` notices, seen through `-o`.

use std::fs;
use std::io::Write;

use crate::support::{Folder, eventually, fragment};

#[track_caller]
fn comes_to(folder: &Folder, expected: [u8; 3]) {
    let shown = || image::open(folder.path("out.png")).ok().map(|image| image.into_rgb8().get_pixel(0, 0).0);
    assert!(eventually(|| shown() == Some(expected)), "{:?}\n{}", shown(), folder.log());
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
    fs::rename(folder.path("red.new"), folder.path("red.glsl")).unwrap();
    comes_to(&folder, [255, 102, 9]);
}

/// Saves `parts/a.frag` three times in one way, with events and with polling.
fn survives(prepare: impl Fn(&Folder), save: impl Fn(&Folder, &str)) {
    for options in ["", "--poll"] {
        let shader = |level: u8| fragment("", &format!("{level}.0 / 255.0, 0, 0, 1"));
        let folder =
            Folder::with(&[("scene.lua", "render.draw { program = 'parts/a' }"), ("parts/a.frag", &shader(1))]);
        prepare(&folder);
        let _running = folder.start(&mut folder.command(&format!("scene.lua -o out.png -s 1x1 --watch {options}")));
        comes_to(&folder, [1, 0, 0]);
        for level in 2..5 {
            save(&folder, &shader(level));
            comes_to(&folder, [level, 0, 0]);
        }
    }
}

#[test]
fn a_save_in_place_shows_even_with_its_old_time_and_length() {
    survives(
        |_| (),
        |folder, text| {
            let mut file = fs::File::options().write(true).open(folder.path("parts/a.frag")).unwrap();
            let modified = file.metadata().unwrap().modified().unwrap();
            file.write_all(text.as_bytes()).and_then(|()| file.set_modified(modified)).unwrap();
        },
    );
}

#[test]
fn a_save_by_renaming_shows() {
    survives(
        |_| (),
        |folder, text| {
            folder.write("parts/.a.tmp", text);
            fs::rename(folder.path("parts/.a.tmp"), folder.path("parts/a.frag")).unwrap();
        },
    );
}

#[test]
fn a_save_that_moves_the_old_file_aside_shows() {
    survives(
        |_| (),
        |folder, text| {
            fs::rename(folder.path("parts/a.frag"), folder.path("parts/a.frag~")).unwrap();
            folder.write("parts/a.frag", text);
            fs::remove_file(folder.path("parts/a.frag~")).unwrap();
        },
    );
}

#[test]
fn a_save_that_truncates_and_writes_in_pieces_shows() {
    survives(
        |_| (),
        |folder, text| {
            let mut file = fs::File::create(folder.path("parts/a.frag")).unwrap();
            for piece in text.as_bytes().chunks(30) {
                std::thread::sleep(std::time::Duration::from_millis(40));
                file.write_all(piece).unwrap();
            }
        },
    );
}

#[test]
fn the_last_of_a_burst_of_saves_shows() {
    survives(
        |_| (),
        |folder, text| {
            for pause in 0..20 {
                folder.write("parts/a.frag", fragment("", &format!("0, 0.{pause}, 0, 1")));
                std::thread::sleep(std::time::Duration::from_millis(pause));
            }
            folder.write("parts/a.frag", text);
        },
    );
}

#[test]
fn a_folder_that_is_deleted_and_made_again_is_still_watched() {
    survives(
        |_| (),
        |folder, text| {
            fs::remove_dir_all(folder.path("parts")).unwrap();
            if text.contains("2.0 /") {
                folder.wait_for_log("file-missing");
            }
            folder.write("parts/a.frag", text);
        },
    );
}

#[test]
fn a_linked_file_is_watched_at_both_ends() {
    let link = |folder: &Folder, target: &str| {
        std::os::unix::fs::symlink(folder.path(target), folder.path("link")).unwrap();
        fs::rename(folder.path("link"), folder.path("parts/a.frag")).unwrap();
    };
    let prepare = |folder: &Folder| {
        folder.write("elsewhere/real.frag", fs::read(folder.path("parts/a.frag")).unwrap());
        link(folder, "elsewhere/real.frag");
    };
    survives(prepare, |folder, text| match text.contains("4.0 /") {
        false => folder.write("elsewhere/real.frag", text),
        true => {
            folder.write("other/real.frag", text);
            link(folder, "other/real.frag");
        }
    });
}

#[test]
fn a_models_material_and_a_data_file_are_watched() {
    let folder = Folder::with(&[
        ("scene.lua", "local m = render.mesh('a.obj').parts[1].material
          render.scene { background = { m.diffuse.x, io.open('green.txt'):read 'n', 0 } } render.draw { clear = { depth = 1 } }"),
        ("a.obj", "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"),
        ("a.mtl", "newmtl m\nKd 0.2 0 0\n"),
        ("green.txt", "0.2"),
    ]);
    let _running = folder.start(&mut folder.command("scene.lua -o out.png -s 1x1 --watch"));
    comes_to(&folder, [51, 51, 0]);
    folder.write("green.txt", "0.4");
    comes_to(&folder, [51, 102, 0]);
    folder.write("a.mtl", "newmtl m\nKd 0.6 0 0\n");
    comes_to(&folder, [153, 102, 0]);
}

#[test]
fn a_save_abandons_an_export_that_is_under_way() {
    for endless in ["function render.frame() end", "while true do pcall(function() while true do end end) end"] {
        let folder = Folder::scene(&format!("print 'begun' {endless}"));
        let _running = folder.start(&mut folder.command("scene.lua -o out.png -f 2000000000 -s 1x1 --watch"));
        folder.wait_for_log("begun");
        folder
            .write("scene.lua", "render.scene { seekable = true, background = {0, 1, 0} } function render.frame() end");
        comes_to(&folder, [0, 255, 0]);
        assert!(folder.log().contains("abandoned") && !folder.log().contains("error"), "{}", folder.log());
    }
}
