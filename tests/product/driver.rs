//! Devices, and drivers that lack something.

use crate::support::{Folder, run};

#[test]
fn info_lists_the_devices_that_device_chooses_from() {
    let folder = Folder::scene("function render.frame() end");
    let info: serde_json::Value = serde_json::from_str(&folder.run("info --json").ok().stdout).unwrap();
    let software = info["devices"].as_array().unwrap().iter().find(|device| device["software"] == true).unwrap();
    let name = software["name"].as_str().unwrap();
    assert!(folder.run("info").ok().stdout.contains(name));
    for device in ["software", &software["index"].to_string(), &name[..6]] {
        folder.run(&format!("scene.lua -o out.png -s 1x1 -v --device {device}")).ends(0, name);
    }
    folder.run("scene.lua -o out.png --device voodoo").ends(3, name);
}

#[test]
fn without_a_driver_or_a_display_the_way_out_is_named() {
    let folder = Folder::scene("");
    for words in ["scene.lua -o out.png", "info"] {
        run(folder.command(words).env("__EGL_VENDOR_LIBRARY_FILENAMES", folder.path("none.json")))
            .ends(3, "apt install");
        run(folder.command(words).env("MESA_GL_VERSION_OVERRIDE", "3.1")).ends(3, "OpenGL 3.3");
    }
    folder.run("scene.lua").ends(3, "-o shot.png");
}

#[test]
fn what_an_older_driver_lacks_is_named_with_its_version() {
    for (version, call, words) in [
        (
            "4.1",
            "render.program { compute = 'void main() {}' }",
            "a compute stage needs OpenGL 4.3, but the driver has 4.1",
        ),
        (
            "3.3",
            "render.program { tess_eval = 'void main() {}' }",
            "tessellation needs OpenGL 4.0, but the driver has 3.3",
        ),
        ("3.3", "render.texture { kind = 'cube_array', size = {1, 1, 1} }", "needs OpenGL 4.0"),
        (
            "4.1",
            "render.program { fragment = '#version 430\\nbuffer B { float b; }; void main() { b = 1.0; }' }",
            "storage buffers, which needs OpenGL 4.3",
        ),
        (
            "3.3",
            "render.program { fragment = '#version 400\\nuniform dvec4 d; out vec4 c; void main() { c = vec4(d); }' }",
            "needs OpenGL 4.0",
        ),
    ] {
        let folder = Folder::scene(&format!("\n{call}"));
        run(folder.command("scene.lua -o out.png").env("MESA_GL_VERSION_OVERRIDE", version))
            .ends(3, words)
            .ends(3, "scene.lua:2");
    }
}

#[test]
fn an_error_that_only_the_driver_finds_is_reported_at_its_line() {
    // Which formats can be drawn into is the driver's own choice, and Mesa's leaves this one out.
    let folder = Folder::scene("\nrender.framebuffer { color = { { format = 'rgb9_e5' } } }");
    folder.run("scene.lua -o out.png").ends(1, "scene.lua:2");
}

/// Under another name, llvmpipe gets what a GPU gets: whole draws, and reading back through a pixel buffer.
#[test]
fn what_is_done_for_a_software_driver_changes_no_pixel() {
    let folder = Folder::scene(
        "local torus = render.shape.torus { segments = {200, 100} }
        local numbered = render.program '#version 330\\nout vec4 color; void main() { color = vec4(gl_PrimitiveID / 40000.0); }'
        function render.frame(time)
          render.draw { mesh = torus, program = numbered, transform = mat4.rotate(1, 1, 0, 0) }
          render.draw { mesh = torus, blend = 'alpha', material = { opacity = 0.5 }, transform = mat4.rotate(9 * time + 2, 1, 0, 1) }
        end",
    );
    folder.run("scene.lua -s 97x64 -f 0-3 -o software/%d.png").ok();
    run(folder.command("scene.lua -v -s 97x64 -f 0-3 -o other/%d.png").env("force_gl_renderer", "Other"))
        .ends(0, "drawing with Other");
    folder.run("diff software other").ok();
}
