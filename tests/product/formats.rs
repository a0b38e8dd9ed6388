//! Image formats, attachments, supersampling and the raw stream. ffmpeg is the reader that has not written them.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::support::{Folder, fragment};

/// Top row first.
pub fn decoded(folder: &Folder, before: &str, name: &str, layout: &str) -> Vec<u8> {
    let mut command = Command::new("ffmpeg");
    command.args(["-v", "error"]).args(before.split_whitespace()).arg("-i").arg(folder.path(name));
    command.args(["-sws_flags", "accurate_rnd+full_chroma_int", "-f", "rawvideo", "-pix_fmt", layout, "-"]);
    let output = command.stdin(Stdio::null()).output().expect("the tests need ffmpeg");
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// Green, blue, red and alpha, each for all pixels.
fn floats(folder: &Folder, name: &str) -> Vec<f32> {
    decoded(folder, "", name, "gbrapf32le").as_chunks().0.iter().map(|value| f32::from_le_bytes(*value)).collect()
}

#[test]
fn every_image_format_holds_the_picture() {
    let folder = Folder::with(&[("a.frag", &fragment("", "(100.0 + floor(gl_FragCoord.xy)) / 255.0, 0.2, 0.4"))]);
    let expected = |alpha: u8| (0..5).rev().flat_map(move |y| (0..7).flat_map(move |x| [100 + x, 100 + y, 51, alpha]));
    for (name, has_alpha, tolerance) in
        [("a.png", true, 0), ("a.TGA", true, 0), ("a.bmp", true, 0), ("a.ppm", false, 0), ("a.jpg", false, 3)]
    {
        for (option, alpha) in [("", 255), ("--alpha", 102)] {
            let outcome = folder.run(&format!("a.frag -s 7x5 -o {name} {option}"));
            if alpha < 255 && !has_alpha {
                outcome.ends(2, "no alpha");
                continue;
            }
            outcome.ok();
            let pixels = decoded(&folder, "", name, "rgba");
            assert!(
                pixels.len() == 140 && pixels.iter().zip(expected(alpha)).all(|(a, b)| a.abs_diff(b) <= tolerance),
                "{name} {pixels:?}"
            );
            folder.run(&format!("a.frag -s 7x5 -o {name} {option} --resume")).ends(0, "kept 1");
        }
    }
    let length = |quality: u8| {
        folder.run(&format!("a.frag -s 150x150 -o q.jpg --quality {quality}")).ok();
        std::fs::metadata(folder.path("q.jpg")).unwrap().len()
    };
    assert!(length(10) < length(100));
    folder.run("a.frag -o a.png --quality 50").ends(2, "JPEG and video");
}

#[test]
fn attachments_are_exported_with_their_own_precision() {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "local g = render.framebuffer { name = 'g', color = { { name = 'far', format = 'rgba32f' }, { name = 'id', format = 'r8ui' } } }
            render.draw { target = g, program = 'a', depth_write = true } render.draw {} g = nil collectgarbage()",
        ),
        ("a.frag", "out vec4 far; out uint id; void main() { far = vec4(-2.5, 1000, 0.25, 0.5); id = 7u; gl_FragDepth = 0.75; }"),
    ]);
    let words = "scene.lua -s 1x1 --attachment g.far --attachment g.id --attachment g.depth";
    folder.run(&format!("{words} -o {{attachment}}.exr --alpha")).ok();
    folder.run(&format!("{words} -o {{attachment}}.exr --alpha --resume")).ends(0, "kept 1");
    assert_eq!(
        [floats(&folder, "g.far.exr"), floats(&folder, "g.id.exr")],
        [[1000.0, 0.25, -2.5, 0.5], [7.0, 7.0, 7.0, 1.0]]
    );
    folder.run("diff g.far.exr g.far.exr").ok();
    assert!((floats(&folder, "g.depth.exr")[0] - 0.75).abs() < 1e-6);
    folder.run(&format!("{words} -o {{attachment}}.png")).ok();
    let shorts = |name| {
        decoded(&folder, "", name, "rgb48be")
            .chunks(2)
            .map(|both| u16::from_be_bytes([both[0], both[1]]))
            .collect::<Vec<_>>()
    };
    assert_eq!([shorts("g.far.png"), shorts("g.depth.png")], [[0, 65535, 16384], [49151; 3]]);
    assert_eq!(decoded(&folder, "", "g.id.png", "rgb24"), [7; 3]);
    folder.run(&format!("{words} -o a.png")).ends(2, "{attachment}");
    folder.run("scene.lua -s 1x1 --attachment g.fur -o a.png").ends(2, "did you mean `g.far`?");
}

#[test]
fn supersampling_averages_without_fringes_and_scripts_count_in_output_pixels() {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "local copy, grid = render.framebuffer {}, render.framebuffer { size = {3, 3} }
            render.draw { program = 'a', viewport = {0, 0, 2, 1} }
            for x, size in ipairs { '', 'gl_PointSize = 2.0;' } do
              render.draw { count = 1, primitive = 'points', point_size = 2, viewport = {4 * x - 4, 2, 4, 4},
                program = render.program { vertex = 'void main() { gl_Position = vec4(0, 0, 0, 1); ' .. size .. '}', fragment = 'out vec4 c; void main() { c = vec4(1); }' } }
            end
            print(render.width, copy.size[1], copy.color[1].size[2], grid.size[1], render.screen:read(1, 0).x)",
        ),
        ("a.frag", &fragment("uniform vec2 resolution;", "gl_FragCoord.x < 5.0 ? vec4(1, resolution.x / 255.0, 0, 1) : vec4(0)")),
    ]);
    assert_eq!(folder.run("scene.lua -s 8x6 --supersample 4 -o a.png").ok().stdout, "8\t8\t6\t3\t0.25\n");
    folder.run("scene.lua -s 8x6 --supersample 4 -o b.png --alpha").ok();
    let (opaque, clear) = (folder.image("a.png"), folder.image("b.png"));
    assert_eq!(
        [opaque.get_pixel(0, 5).0, opaque.get_pixel(1, 5).0, clear.get_pixel(1, 5).0],
        [[255, 8, 0, 255], [64, 2, 0, 255], [255, 8, 0, 64]]
    );
    assert_eq!(opaque.pixels().filter(|pixel| pixel.0 == [255; 4]).count(), 8);
    folder.run("scene.lua -s 9000x9 --supersample 16 -o a.png").ends(1, "limit of");
}

#[test]
fn raw_frames_stream_until_the_reader_has_had_enough() {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "function render.frame(_, n) print 'noise' render.draw { program = 'a', uniforms = { n = n } } end",
        ),
        ("a.frag", &fragment("uniform float n;", "n / 255.0, gl_FragCoord.y > 1.0, 0, 0")),
    ]);
    let output = folder.command("scene.lua -s 1x2 -f 3-4 -o -").output().unwrap();
    assert_eq!(output.stdout, [3, 255, 0, 255, 3, 0, 0, 255, 4, 255, 0, 255, 4, 0, 0, 255]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("noise"));

    folder.write("loud.lua", "os.execute 'echo before' function render.frame() os.execute 'echo within' end");
    let output = folder.command("loud.lua --trust -s 1x1 -f 0-1 -o -").output().unwrap();
    assert_eq!(output.stdout, [0, 0, 0, 255, 0, 0, 0, 255]);
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("before\nwithin\n"));

    let mut endless = folder
        .command("a.frag --set n=1 -s 64x64 -f 0-999999 -o -")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    endless.stdout.take().unwrap().read_exact(&mut [0; 99]).unwrap();
    let output = endless.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(0), ""));
}
