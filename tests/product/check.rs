//! `render check`: for each code its causes, and near misses that must stay quiet.

use crate::desktop::Desktop;
use crate::support::{Folder, repository};

/// The quad is 2 by 2, and faces a camera 3 units away. With a `fov` of 90, a unit there is 10 pixels.
const PREAMBLE: &str = "render.scene { size = {60, 60}, camera = render.camera { fov = 90 } } \
    local quad, at = render.shape.quad(), mat4.translate \
    local function shader(body, head) return render.program { fragment = (head or '') .. 'out vec4 color; void main() {' .. body .. '}' } end \
    local function staged(body, head) return render.program { vertex = (head or '') .. 'in vec3 position; void main() {' .. body .. '}' } end";

/// `frame` starts on line 2. In it, `draw` draws the quad, and `cover` is a plain `render.draw`.
fn check(frame: &str, options: &str) -> (i32, Vec<serde_json::Value>) {
    let frame = frame.replace("draw {", "render.draw { mesh = quad,").replace("cover {", "render.draw {");
    let folder = Folder::scene(&format!("{PREAMBLE} function render.frame(time, frame)\n{frame}\nend"));
    let outcome = folder.run(&format!("check scene.lua --json {options}"));
    (outcome.status, outcome.diagnostics())
}

/// Each frame has just one finding, which stands at its last line, and has these words.
#[track_caller]
fn finds(code: &str, cases: &[(&str, &str)]) {
    for (frame, words) in cases {
        let (status, found) = check(frame, "");
        let is_right = |one: &serde_json::Value| {
            one["code"] == code
                && one["line"] == 1 + frame.lines().count()
                && one.to_string().replace("\\\"", "'").contains(words)
        };
        assert!(
            status == 1 && found.len() == 1 && is_right(&found[0]),
            "{frame}\nwanted {code} with {words:?}, got {found:#?}"
        );
        assert!(!found[0]["hints"].as_array().unwrap().is_empty());
    }
}

#[track_caller]
fn stays_quiet(frames: &[&str]) {
    frames.iter().for_each(|frame| assert_eq!(check(frame, ""), (0, Vec::new()), "{frame}"));
}

#[test]
fn nothing_drawn() {
    finds(
        "nothing-drawn",
        &[
            (
                "draw { target = render.framebuffer { name = 'gbuffer' }, clear = {0, 0, 0} }",
                "`gbuffer` is drawn to, but never shown",
            ),
            ("draw {}\nrender.pass { clear = {0, 0, 1} }", "wipes 1 draw"),
            ("draw { count = 0 }", "no vertices"),
            (
                "draw { program = render.program { geometry = 'layout(triangles) in; layout(points, max_vertices = 1) out; void main() { gl_Position = vec4(0); }' } }",
                "EmitVertex",
            ),
        ],
    );
    let (status, found) = check("", "");
    assert_eq!((status, &found[0]["code"], &found[0]["line"]), (1, &"nothing-drawn".into(), &1.into()));
    stays_quiet(&[
        "local f = render.framebuffer {} draw { target = f, clear = {0, 0, 0} } cover { program = 'builtin:grayscale', uniforms = { image = f } }",
        "cover { clear = {1, 0, 0} }",
        "render.text 'only a label'",
    ]);
}

#[test]
fn outside_view() {
    finds(
        "outside-view",
        &[
            ("draw { transform = at(0, 0, 5) }", "behind the camera, by 2 units"),
            ("draw { transform = at(0, 0, -197) }", "far clip plane: 200 units away, where `far` is 100"),
            ("draw { transform = at(0, 0, 2.95) }", "near clip plane: at most 0.05 units"),
            ("draw { camera = render.camera { height = 4, far = 2 } }", "far clip plane: 3 units"),
            ("draw { transform = at(9, 0, 0) }", "50 pixels to the right of the view"),
            ("draw { transform = at(-5, 6, 0) }", "10 pixels to the left of and 20 pixels above"),
            ("draw { transform = mat4.scale(0.001) }", "smaller than a pixel: 0.02 by 0.02"),
            ("draw { transform = mat4.rotate(math.pi / 2, 1, 0, 0) }", "edge on"),
            ("draw { viewport = {60, 0, 10, 10} }", "has no pixel of the 60x60"),
            ("draw { clip_planes = { {1, 0, 0, -5} } }", "cut off all of the draw's 400 fragments"),
            ("draw { program = staged 'gl_Position = vec4(position.xy, 2, 1);' }", "runs from 2 to 2"),
            ("draw { program = staged 'gl_Position = vec4(position, 1) * 0.0;' }", "`gl_Position.w` is 0"),
            ("cover { program = shader 'color = vec4(0.5);' }\ndraw { transform = at(0, 0, 5) }", "behind"),
        ],
    );
    stays_quiet(&[
        "draw { transform = at(3.9, 0, 0) }",
        "for x = -3, 9 do draw { transform = at(x, 0, x / 10) } end",
        "draw {}\ndraw { transform = at(0, 0, 5) }",
    ]);
    assert_eq!(check("draw { transform = at(9 - frame, 0, 0) }", "-f 0-9"), (0, Vec::new()));
}

#[test]
fn all_culled() {
    finds(
        "all-culled",
        &[
            ("draw { cull = 'front' }", "would make 400 fragments"),
            ("draw { cull = 'back', transform = mat4.scale { -1, 1, 1 } }", "mirrors"),
            ("draw { cull = 'back', front_face = 'cw' }", "front_face = 'ccw'"),
        ],
    );
    stays_quiet(&["draw { cull = 'back' }", "cover { mesh = render.shape.cube(), cull = 'front' }"]);
}

#[test]
fn all_hidden() {
    finds(
        "all-hidden",
        &[
            ("draw { transform = at(0, 0, 1) }\ndraw {}", "depth test `less` stops all of the draw's 400 fragments"),
            ("draw {}\ndraw {}", "lequal"),
            ("draw { depth_test = 'greater' }", "holds the depth 1.0"),
            ("draw { stencil = { test = 'equal', ref = 1 } }", "stencil test stops all of the draw's 400"),
            ("draw { scissor = {0, 0, 5, 5} }", "scissor is 5x5"),
        ],
    );
    stays_quiet(&[
        "draw { transform = at(0.9, 0, 1) }\ndraw {}",
        "draw { scissor = {0, 0, 21, 21} }",
        "draw { stencil = { test = 'never', fail = 'replace', ref = 1 } }\ndraw { stencil = { test = 'equal', ref = 1 } }",
        "draw { transform = at(0, 0, 1) }\ndraw { transform = at(2, 0, 0) }\ndraw { transform = at(-2, 0, 0) }\ndraw {}",
    ]);
}

#[test]
fn all_discarded() {
    finds(
        "all-discarded",
        &[
            (
                "draw { program = shader 'color = vec4(1); if (gl_FragCoord.x > 0.0) discard;' }",
                "discards all of the draw's 400 fragments",
            ),
            (
                "draw { alpha_test = { test = 'greater', ref = 0.5 }, material = { opacity = 0.2 } }",
                "no alpha is `greater` 0.5",
            ),
        ],
    );
    stays_quiet(&["draw { program = shader 'color = vec4(1); if (gl_FragCoord.xy != vec2(30.5)) discard;' }"]);
}

#[test]
fn all_black() {
    finds(
        "all-black",
        &[
            ("cover { program = shader 'color = vec4(0.001, -1, 0, 1);' }", "3600 fragments are black"),
            ("draw { blend = 'alpha', program = shader 'color = vec4(1, 1, 1, 0);' }", "transparent"),
            (
                "draw { clear = {0.2, 0.4, 1}, program = shader 'color = vec4(0.2, 0.4, 1, 1);' }",
                "background's colour, (0.2, 0.4, 1)",
            ),
            (
                "draw { ambient = {0, 0, 0}, clear = {1, 1, 1}, lights = { render.light { kind = 'point', position = {0, 0, -3} } } }",
                "the light is behind the surface",
            ),
            (
                "draw { program = shader('color = vec4(vec3(dot(normal, to_sun)), 1);', 'in vec3 normal; uniform vec3 to_sun;'), uniforms = { to_sun = {0, 0, -1} } }",
                "the light is behind",
            ),
            ("draw { ambient = {0, 0, 0}, lights = { render.light { color = {0, 0, 0} } } }", "no light reaches it"),
            ("draw { color_mask = { false, false, false, false } }", "color_mask"),
            ("draw {}\ncover { program = shader 'color = vec4(0);' }", "are black"),
        ],
    );
    let through_filter =
        "local f = render.framebuffer {} draw { target = f, clear = {0, 0, 0}, program = shader 'color = vec4(0);' }
        cover { program = 'builtin:grayscale', uniforms = { image = f } }";
    let (_, found) = check(through_filter, "");
    assert_eq!((found.len(), &found[0]["line"]), (1, &2.into()), "the cause, and not what follows from it");
    stays_quiet(&[
        "draw { program = shader 'color = vec4(0, 0, 1.0 / 255.0, 0);' }",
        "draw { clear = {1, 1, 1}, program = shader 'color = vec4(0, 0, 0, 1);' }",
        "draw { color_mask = { false, false, false, false } }\ndraw { depth_test = 'equal' }",
    ]);
}

#[test]
fn not_a_number() {
    let zero = "'uniform float zero = 0.0;'";
    finds(
        "not-a-number",
        &[
            (
                &format!(
                    "cover {{ program = shader('color = vec4(1); if (gl_FragCoord.xy == vec2(7.5, 50.5)) color.g = zero / zero;', {zero}) }}"
                ),
                "`color` holds NaN in 1 of 3600 fragments, such as at 7,9",
            ),
            (&format!("draw {{ program = shader('color = vec4(1.0 / zero);', {zero}) }}"), "infinity in 400 of 400"),
            (
                &format!(
                    "draw {{ program = render.program {{ fragment = {zero} .. 'void main() {{ gl_FragColor = vec4(normalize(vec3(zero)), 1); }}' }} }}"
                ),
                "`gl_FragColor` holds NaN",
            ),
            (
                &format!(
                    "draw {{ program = staged('gl_Position = vec4(position * zero / zero, 1) + sqrt(zero - 1.0);', {zero}) }}"
                ),
                "`gl_Position` holds NaN or infinity at 6 of 6",
            ),
        ],
    );
    stays_quiet(&[&format!(
        "draw {{ program = shader('float n = zero / zero; color = vec4(zero > 1.0 ? n : 3e38);', {zero}) }}"
    )]);
}

#[test]
fn the_shader_and_the_draw_disagree() {
    let with = |body: &str, head: &str, more: &str| {
        format!("draw {{ program = shader('color = vec4(1) + {body};', '{head}'), {more} }}")
    };
    let tint = "uniform float gain = 1.0;";
    finds(
        "uniform-unset",
        &[
            (&with("gain", "uniform float gain;", ""), "--set gain=1"),
            (&with("s.a + s.b", "struct S { float a, b; }; uniform S s;", "uniforms = { ['s.a'] = 1 }"), "`s.b`"),
        ],
    );
    finds(
        "uniform-unknown",
        &[
            (&with("gain", tint, "uniforms = { gian = 1 }"), "did you mean `gain`?"),
            (&with("gain", tint, "bind = { gains = 'time' }"), "did you mean `gain`?"),
        ],
    );
    finds(
        "sampler-unbound",
        &[
            (&with("texture(wood, vec2(0))", "uniform sampler2D wood;", ""), "`wood`"),
            (&with("texture(sky, vec3(1))", "uniform samplerCube sky;", ""), "`sky`"),
        ],
    );
    let heated = "render.mesh { attributes = { position = { {0, 0, 0}, {1, 0, 0}, {0, 1, 0} }, heat = {1, 2, 3} } }";
    let reads = |name: &str| {
        format!("program = staged('gl_Position = vec4(position + {name} / 99.0, 1);', 'in float {name};')")
    };
    finds(
        "attribute-missing",
        &[
            (&format!("cover {{ mesh = {heated}, {} }}", reads("haet")), "did you mean `heat`?"),
            (&format!("cover {{ {} }}", reads("heat")), "the draw has no mesh"),
        ],
    );
    let both =
        "local f = render.framebuffer { name = 'g', color = { { name = 'color' }, { name = 'normal' } } } draw {}\n";
    finds(
        "output-unwritten",
        &[
            ("draw { program = shader 'vec4 colour = vec4(1);' }", "did you mean `colour`?"),
            ("draw { program = shader 'if (gl_FragCoord.x < 30.0) color = vec4(1);' }", "not written in 200 of 400"),
            ("draw { program = render.program { fragment = 'void main() {}' } }", "writes no colour"),
            ("draw { program = staged 'vec4 Position = vec4(position, 1);' }", "never writes `gl_Position`"),
            (
                "draw { program = render.program { vertex = 'in vec4 position; out float k; void main() { float k = 1.0; gl_Position = position; }', fragment = 'in float k; out vec4 c; void main() { c = vec4(1, k, 0, 1); }' } }",
                "never writes `k`",
            ),
            (
                &format!("{both}draw {{ target = f, clear = {{0, 0, 0}}, program = shader 'color = vec4(1);' }}"),
                "the attachment `normal`",
            ),
        ],
    );
    stays_quiet(&[
        &with("gain", tint, ""),
        &with("0.0", "uniform float unused; uniform sampler2D spare;", "uniforms = { unused = 1 }"),
        &format!("cover {{ mesh = {heated}, {} }}", reads("aHeat")),
        "draw { program = shader 'color.r = 1.0;' }",
        "draw {} draw { target = render.framebuffer { color = {} }, clear = { depth = 1 }, program = render.program { fragment = 'void main() {}' } }",
    ]);
}

#[test]
fn bad_camera() {
    for (camera, words) in [
        ("eye = {0, 0, 0}", "on the point"),
        ("eye = {0, 3, 0}", "along its view"),
        ("near = 0", "above 0"),
        ("far = 0.1", "not beyond"),
        ("view = mat4.scale(0)", "no inverse"),
    ] {
        let (status, found) = check(&format!("draw {{ camera = render.camera {{ {camera} }} }}"), "");
        assert!(
            status == 1
                && found[0]["code"] == "bad-camera"
                && found[0]["line"] == 2
                && found[0].to_string().contains(words),
            "{found:?}"
        );
    }
    stays_quiet(&["draw { camera = render.camera { eye = {0, 3, 1}, up = {0, 0, -1}, height = 4, near = -1 } }"]);
}

#[test]
fn not_seekable() {
    let run = |script: &str, options: &str| {
        let folder = Folder::scene(&format!(
            "render.scene {{ size = {{40, 40}}, seekable = true }} local cube = render.shape.cube()\n{script}"
        ));
        let outcome = folder.run(&format!("check scene.lua --json {options}"));
        (outcome.status, outcome.diagnostics())
    };
    let trail = "local f = render.framebuffer { history = true } function render.frame()
        render.draw { target = f, uniforms = { last = f }, program = render.program { fragment = 'uniform sampler2D last; out vec4 c; void main() { c = texture(last, vec2(0)) + 0.1; }' } }
        render.draw { program = 'builtin:grayscale', uniforms = { image = f } } end";
    for (script, options, words) in [
        (
            "local a = 0 function render.frame() a = a + 0.1\nrender.draw { mesh = cube, transform = mat4.rotate(a, 0, 1, 0) } end",
            "",
            "has another value",
        ),
        (trail, "", "an earlier frame left"),
        (
            "local n = 0 function render.frame() n = n + 1\nrender.draw { mesh = cube, transform = mat4.scale(n > 9 and 2 or 1) } end",
            "-f 0-12",
            "frame 12",
        ),
    ] {
        let (status, found) = run(script, options);
        assert!(
            status == 1
                && found[0]["code"] == "not-seekable"
                && found[0]["line"] == 3
                && found[0].to_string().contains(words),
            "{found:?}"
        );
    }
    let counts_to_no_effect = "local n = 0 function render.frame(time) n = n + 1 render.draw { mesh = cube, transform = mat4.rotate(time, 0, 1, 0) } end";
    assert_eq!(run(counts_to_no_effect, "-f 0-5"), (0, Vec::new()));
}

#[test]
fn trial_draws_leave_no_trace() {
    stays_quiet(&["local count, image = render.buffer { data = {0}, type = 'u32' }, render.texture { size = {1, 1}, format = 'r32ui' }
        draw { stencil = { pass = 'incr' }, uniforms = { n = count, image = image }, program = shader(
          'atomicCounterIncrement(n); imageAtomicAdd(image, ivec2(0), 1u); color = vec4(1);',
          '#version 430\\nlayout(binding = 0) uniform atomic_uint n; layout(r32ui) uniform uimage2D image;') }
        assert(count:read()[1] == 400 and image:read(0, 0)[1] == 400)
        draw { depth_test = false, stencil = { test = 'equal', ref = 1 }, material = { diffuse = '#ff0000', specular = {0, 0, 0} } }
        assert(render.screen:read(30, 30).y == 0)"]);
}

#[test]
fn every_example_is_sound() {
    let folder = Folder::with(&[]);
    for script in std::fs::read_dir(repository("scripts")).unwrap().map(|entry| entry.unwrap().path()) {
        if script.extension().is_some_and(|ending| ending == "lua") {
            crate::support::run(folder.command("check -s 160x90").arg(&script)).ok().ends(0, "nothing is wrong");
        }
    }
}

#[test]
fn verbose_lists_what_feeds_each_name() {
    let folder = Folder::with(&[
        ("a.vert", "in vec3 aPos; uniform mat4 MVP, M; void main() { gl_Position = MVP * M * vec4(aPos, 1); }"),
        ("a.frag", "uniform float a, b, c = 1.0, d; out vec4 f; void main() { f = vec4(a, b, c, d); }"),
        (
            "scene.lua",
            "render.draw { mesh = render.shape.cube(), program = 'a', uniforms = { a = 1 }, bind = { b = 'time' } }",
        ),
    ]);
    let listed =
        folder.run("check scene.lua -v --set d=1").ok().stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    for row in [
        "the draw at scene.lua:1",
        "attribute aPos the mesh's `position`",
        "uniform MVP `model_view_projection`, by its name",
        "uniform a `uniforms`",
        "uniform b `time`, by `bind`",
        "uniform c its initialiser",
        "uniform d --set d=1",
        "output f `color` of the screen",
    ] {
        assert!(listed.contains(row), "{row} is not in {listed}");
    }
}

#[test]
fn a_flat_first_frame_is_diagnosed_unasked() {
    let script = |z: u8| {
        format!("print 'once' render.draw {{ mesh = render.shape.cube(), transform = mat4.translate(0, 0, {z}) }}")
    };
    let folder = Folder::scene(&script(9));
    assert_eq!(folder.run("scene.lua -s 60x40 -o out.png").ends(0, "behind the camera").stdout, "once\n");
    folder.run("scene.lua -s 60x40 -o out.png --trust").ends(0, "`render check` tells why");
    folder.write("black.frag", "out vec4 c;\nvoid main() { c = vec4(0); }");
    folder.run("black.frag -s 9x9 -o %d.png -f 0-3").ends(0, "black.frag:2");

    let desktop = Desktop::new();
    let (_process, id) = desktop.open(&folder, "scene.lua -s 300x200 --watch");
    let has_warning = |picture: &image::RgbaImage| picture.pixels().any(|pixel| pixel.0 == [255, 200, 80, 255]);
    desktop.comes_to_show(&id, has_warning);
    folder.wait_for_log("outside-view");
    folder.write("scene.lua", script(0));
    desktop.comes_to_show(&id, |picture| !has_warning(picture) && picture.get_pixel(150, 100)[0] > 0);
}

#[test]
fn only_the_fragments_that_end_up_visible_count() {
    let cube = "cover { mesh = render.shape.cube(),";
    finds(
        "all-black",
        &[(&format!("{cube} ambient = 0, lights = {{ {{ position = {{0, 0, -5}} }} }} }}"), "the light is behind")],
    );
    let root = "shader('color = vec4(sqrt(world_position.z));', 'in vec3 world_position;')";
    stays_quiet(&[
        &format!("{cube} program = {root} }}"),
        "draw { cull = 'front', blend = 'alpha' }\ndraw { cull = 'back' }",
    ]);
}

#[test]
fn usual_slips_are_named() {
    finds(
        "all-black",
        &[
            ("draw { blend = 'multiply' }", "multiplied onto black"),
            ("draw { blend = 'add', clear = {1, 1, 1} }", "onto white"),
        ],
    );
    finds("all-hidden", &[("draw {}\ncover { program = shader 'color = vec4(0.5);' }", "draw a background first")]);
    finds("bad-camera", &[("draw { camera = { fov = math.rad(45) }, program = 'builtin:unlit' }", "takes degrees")]);
    finds(
        "outside-view",
        &[
            (
                "draw { program = staged('gl_Position = MVP * vec4(position, 0);', 'uniform mat4 MVP;') }",
                "vec4(position, 1.0)",
            ),
            ("cover { mesh = render.shape.plane { size = 10 } }", "edge on"),
        ],
    );
    let uncleared = "F = F or render.framebuffer { name = 'off' } draw { target = F }
        cover { program = 'builtin:grayscale', uniforms = { image = F } }";
    assert!(check(uncleared, "-f 0-1").1[0].to_string().contains("`off` is never cleared"));
}

#[test]
fn bindings_come_as_json_too_and_may_name_one_element() {
    let folder = Folder::scene(
        "render.draw { bind = { ['c[1]'] = 'light_color' }, lights = { { color = {0.2, 0.4, 0.6} } },
          program = 'uniform vec3 c[2]; out vec4 color; void main() { color = vec4(c[1] - c[0], 1); }' }",
    );
    folder.run("scene.lua -s 1x1 -o out.png").ok();
    assert_eq!(folder.pixel("out.png"), [51, 102, 153, 255]);
    let result: serde_json::Value = serde_json::from_str(&folder.run("check scene.lua -v --json").stdout).unwrap();
    assert_eq!(result["bindings"][0]["names"]["uniform c"], "`light_color`, by `bind`");
}
