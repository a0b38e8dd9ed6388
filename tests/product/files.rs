//! How a scene finds its files.

use crate::support::{Folder, fragment, run};

#[test]
fn paths_are_relative_to_the_file_that_names_them() {
    let folder = Folder::with(&[
        (
            "a b/scene.lua",
            "#!/usr/bin/env render\nrender.draw { program = require 'lib.look' } print(dofile 'lib/answer.lua', arg[0], ...)",
        ),
        (
            "a b/lib/look.lua",
            "return render.program { fragment = 'glsl/' .. io.open('name.txt'):read 'a', defines = { BLUE = 1 } }",
        ),
        ("a b/lib/name.txt", "look.frag"),
        ("a b/lib/answer.lua", "return 42"),
        (
            "a b/lib/glsl/look.frag",
            &fragment("#include \"parts/red.glsl\"\n#include \"green.glsl\"", "red, green, BLUE / 5.0, 1"),
        ),
        ("a b/lib/glsl/parts/red.glsl", "#include \"../one.glsl\"\n#include \"../one.glsl\"\nconst float red = one;"),
        ("a b/lib/glsl/one.glsl", "#pragma once\nconst float one = 1.0;"),
        ("shared/green.glsl", "const float green = GREEN;"),
    ]);
    let outcome = run(folder.command("-o out.png -s 1x1 -I shared -D GREEN=0.4 -D BLUE=3").args([
        "a b/scene.lua",
        "--",
        "x y",
        "-o",
    ]))
    .ok();
    assert_eq!(outcome.stdout, "42\ta b/scene.lua\tx y\t-o\n");
    assert_eq!(folder.pixel("out.png"), [255, 102, 153, 255]);
}

#[test]
fn a_base_finds_every_stage() {
    let folder = Folder::with(&[
        ("scene.lua", "local all, n = render.program 'all', render.buffer { bytes = 4 }
            render.compute { program = all, uniforms = { N = n } } render.draw { program = all, uniforms = { blue = n:read()[1] } }"),
        ("all.vs", "#version 400\nin vec4 position; void main() { gl_Position = position; }"),
        ("all.tesc", "#version 400\nlayout(vertices = 3) out; patch out float red; void main() { red = 0.2; gl_TessLevelInner[0] = 1;
            for (int i = 0; i < 3; i++) gl_TessLevelOuter[i] = 1; gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position; }"),
        ("all.tes.glsl", "#version 400\nlayout(triangles) in; patch in float red; out vec2 both; void main() { both = vec2(red, 0.4);
            gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * gl_TessCoord; }"),
        ("all.GEOM", "#version 400\nlayout(triangles) in; layout(triangle_strip, max_vertices = 3) out; in vec2 both[]; out vec2 rg;
            void main() { for (int i = 0; i < 3; i++) { rg = both[i]; gl_Position = gl_in[i].gl_Position; EmitVertex(); } }"),
        ("all_fs.glsl", &fragment("in vec2 rg; uniform float blue;", "rg, blue, 1")),
        ("all.comp", "#version 430\nlayout(local_size_x = 1) in; buffer N { float n; }; void main() { n = 0.6; }"),
    ]);
    folder.run("scene.lua -o out.png -s 3x2").ok();
    assert_eq!(folder.pixel("out.png"), [51, 102, 153, 255]);
}

#[test]
fn trust_lifts_the_restrictions() {
    let script = "io.open('made.txt', 'w'):write(os.getenv 'GREETING', io.popen('echo there'):read 'l', load(string.dump(load 'return 1'))()):close()
        function render.frame() end";
    let folder = Folder::with(&[("in/scene.lua", script)]);
    folder.run("in/scene.lua -o out.png").ends(1, "writing a file needs `--trust`");
    assert_eq!(folder.names("in"), ["scene.lua"]);
    run(folder.command("in/scene.lua -o out.png -s 1x1 --trust").env("GREETING", "hi ")).ok();
    assert_eq!(std::fs::read_to_string(folder.path("in/made.txt")).unwrap(), "hi there1");
}

#[test]
fn a_script_with_a_byte_order_mark_and_crlf_runs() {
    let folder = Folder::with(&[
        ("scene.lua", "\u{feff}-- é\r\nrender.draw { program = 'a' }\r\n"),
        ("a.frag", &format!("\u{feff}{}", fragment("", "0.2").replace('\n', "\r\n"))),
    ]);
    folder.run("scene.lua -o out.png -s 1x1").ok();
    assert_eq!(folder.pixel("out.png"), [51, 51, 51, 255]);
}
