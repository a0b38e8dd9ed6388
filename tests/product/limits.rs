//! `--root`, `--timeout` and `--max-memory`, and the manual's loop for grading.

use std::os::unix::fs::symlink;
use std::process::Command;

use crate::support::{Folder, repository, run};

#[test]
fn root_confines_every_kind_of_read() {
    let triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n";
    let folder = Folder::with(&[
        ("secret/a.lua", "return 1"),
        ("secret/a.glsl", "// nothing"),
        ("secret/a.frag", "out vec4 c; void main() { c = vec4(1); }"),
        ("secret/a.obj", triangle),
        ("secret/a.mtl", "newmtl m\n"),
        ("work/outer.obj", &format!("mtllib ../secret/a.mtl\n{triangle}")),
        ("work/inner.obj", &format!("mtllib inner.mtl\n{triangle}")),
        ("work/inner.mtl", "newmtl m\nmap_Kd ../secret/a.png\n"),
        ("workshop/a.lua", "return 1"),
    ]);
    folder.write_image("secret/a.png", 1, &[[1; 4]]);
    symlink("../secret", folder.path("work/door")).unwrap();
    symlink("../secret/a.lua", folder.path("work/linked.lua")).unwrap();
    for script in [
        "io.open '../secret/a.lua'",
        "io.lines 'door/a.lua'",
        "io.input '../workshop/a.lua'",
        "dofile '../secret/a.lua'",
        "loadfile 'linked.lua'",
        "require 'door.a'",
        "require 'linked'",
        "render.texture 'door/a.png'",
        "render.mesh '../secret/a.obj'",
        "render.mesh 'outer.obj'",
        "render.mesh 'inner.obj'",
        "render.program 'door/a'",
        "render.program { fragment = '#include \"../secret/a.glsl\"\\nvoid main() {}' }",
    ] {
        folder.write("work/scene.lua", script);
        folder.run("work/scene.lua -s 1x1 -o out.png --root work").ends(1, "error[outside-root]");
        assert_eq!(folder.run("work/scene.lua -s 1x1 -o out.png --root .").status, 0, "{script}");
    }
    folder.write("work/scene.lua", "render.texture '../secret/b.png'");
    assert!(!folder.run("work/scene.lua -o out.png --root work").ends(1, "outside-root").stderr.contains("a.png"));
    folder.run("secret/a.frag -o out.png --root work").ends(1, "outside-root");
    folder.run("secret/a.frag -o out.png --root nowhere").ends(2, "no such folder");
}

#[test]
fn the_timeout_ends_whatever_runs() {
    let endless = "uniform float n = 1.0; out vec4 c; void main() { c = vec4(0); for (int i = 0; i < 60000; i++) c += sin(c + n + gl_FragCoord); }";
    for (script, has_line) in [
        ("while true do pcall(function() while true do end end) end", true),
        ("while true do coroutine.resume(coroutine.create(function() while true do end end)) end", true),
        ("xpcall(error, function() while true do end end)", true),
        ("function render.frame() while true do end end", true),
        ("('a'):rep(200):find(('a*'):rep(20) .. 'b')", false),
        ("KEPT = setmetatable({}, { __gc = function() while true do end end }) render.draw {}", false),
        (&format!("render.draw {{ program = render.program {{ fragment = '{endless}' }} }}"), false),
    ] {
        let outcome = Folder::scene(script).run("scene.lua -o out.png --timeout 1.5 --json").ends(124, "timeout");
        assert!(!has_line || outcome.diagnostics()[0]["line"] == 1, "{script}\n{}", outcome.stderr);
    }
    Folder::scene("function render.frame() end")
        .run("check scene.lua -s 1x1 -f 2000000000 --timeout 0.5")
        .ends(124, "timeout");
    Folder::scene("render.draw {}").run("scene.lua -s 1x1 -o out.png --timeout 1e30").ok();
}

#[test]
fn memory_that_runs_out_is_an_error_at_its_line() {
    let folder = Folder::with(&[]);
    image::GrayImage::new(5000, 5000).save(folder.path("large.png")).unwrap();
    for greedy in [
        "local s = ('x'):rep(1e9)",
        "local s = 'x' while true do s = s .. s end",
        "local t = {} for i = 1, 1e9 do t[i] = i end",
        "local t while true do t = { t } end",
        "local t = {} while true do t[#t + 1] = vec3(1) end",
        "local t = {} while true do t[#t + 1] = render.texture { size = {512, 512} } end",
        "local t = {} while true do t[#t + 1] = render.shape.sphere { segments = 200 } end",
        "render.buffer { bytes = 1e9 }",
        "render.framebuffer { size = {8000, 8000} }",
        "render.texture 'large.png'",
        "local s = ('x'):rep(2e7) local b = render.buffer { bytes = 2.5e7 } local c = render.buffer { bytes = 2.5e7 }",
    ] {
        folder.write("scene.lua", format!("\n{greedy}"));
        let found =
            folder.run("scene.lua -s 8x8 -o out.png --max-memory 64M --json").ends(1, "--max-memory").diagnostics();
        assert!(found[0]["code"] == "out-of-memory" && found[0]["line"] == 2, "{greedy}\n{found:?}");
    }
    folder.write(
        "scene.lua",
        "for i = 1, 60 do render.texture { size = {1024, 1024} } local s = ('x'):rep(5e6) end render.draw {}",
    );
    folder.run("scene.lua -s 8x8 -o out.png --max-memory 64MiB").ok();
    folder.run("scene.lua -o out.png --max-memory lots").ends(2, "512M");
}

#[test]
fn the_manuals_loop_grades_good_wrong_broken_and_endless_work() {
    let manual = std::fs::read_to_string(repository("docs/grading.md")).unwrap();
    let commands: String = manual.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap()).collect();
    let scene = |speed: &str| {
        format!(
            "local cube = render.shape.cube() function render.frame(t) render.draw {{ mesh = cube, transform = mat4.rotate({speed} * t, 0, 1, 0) }} end"
        )
    };
    let folder = Folder::with(&[
        ("solution/scene.lua", &scene("1")),
        ("submissions/good work/scene.lua", &scene("(2 - 1)")),
        ("submissions/wrong/scene.lua", &scene("2")),
        ("submissions/broken/scene.lua", &scene("")),
        ("submissions/copied/scene.lua", "dofile '../../solution/scene.lua'"),
        ("submissions/endless/scene.lua", "while true do pcall(error) end"),
    ]);
    let tools = std::path::Path::new(env!("CARGO_BIN_EXE_render")).parent().unwrap();
    let path = format!("{}:{}", tools.display(), std::env::var("PATH").unwrap());
    let graded = run(Command::new("sh").arg("-c").arg(commands).env("PATH", path).current_dir(folder.path("")));
    assert_eq!(
        graded.stdout,
        "broken: does not run\ncopied: does not run\nendless: too slow\ngood work: pass\nwrong: wrong picture\n"
    );
    assert!(std::fs::read_to_string(folder.path("results/broken/log.txt")).unwrap().contains("scene.lua:1"));
    assert_eq!(folder.names("results/wrong/differences"), ["30.png", "60.png"]);
}

#[test]
fn includes_and_tables_have_their_limits() {
    let folder = Folder::with(&[
        ("deep.frag", "#include \"0.glsl\"\nvoid main() {}"),
        ("large.frag", "#include \"large.glsl\"\n#include \"large.glsl\"\nvoid main() {}"),
        ("large.glsl", &format!("// {}", "a".repeat(5 << 20))),
        ("scene.lua", "local loop = {} loop.a = loop\nrender.draw { uniforms = { a = loop } }"),
    ]);
    (0..70).for_each(|level| folder.write(&format!("{level}.glsl"), format!("#include \"{}.glsl\"", level + 1)));
    folder.run("deep.frag -o out.png").ends(1, "the limits are 64 deep");
    folder.run("large.frag -o out.png").ends(1, "above the limit of 8").ends(1, "large.frag:2");
    folder.run("scene.lua -o out.png").ends(1, "error[limit]").ends(1, "scene.lua:2");
}
