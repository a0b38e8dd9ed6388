//! `render probe`, and `printf` in shaders.

use serde_json::{Value, json};

use crate::desktop::Desktop;
use crate::support::{Folder, run};

fn draws(folder: &Folder, words: &str) -> Vec<Value> {
    let story: Value = serde_json::from_str(&folder.run(&format!("probe {words} --json")).ok().stdout).unwrap();
    story["steps"].as_array().unwrap().iter().filter(|step| step["kind"] == "draw").cloned().collect()
}

fn prints(draw: &Value) -> Vec<&str> {
    draw["prints"].as_array().unwrap().iter().map(|print| print["text"].as_str().unwrap()).collect()
}

#[track_caller]
fn assert_near(found: &Value, expected: &[f64]) {
    let numbers: Vec<f64> =
        found.as_array().cloned().unwrap_or(vec![found.clone()]).iter().filter_map(Value::as_f64).collect();
    assert!(
        numbers.len() == expected.len() && numbers.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.003),
        "{found}"
    );
}

#[test]
fn each_draw_at_the_pixel_tells_its_fate() {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "render.scene { size = {10, 10}, background = {0, 0, 1}, mesh = render.shape.quad(), program = 'a',
              camera = render.camera { height = 2, near = 1, far = 5 }, uniforms = { alpha = 0.25 } }
            function render.frame()
              render.draw { blend = 'alpha' }
              render.draw { transform = mat4.translate(0, 0, -1) }
              render.draw { cull = 'front' }
              render.draw { scissor = {0, 0, 1, 1} }
              render.draw { uniforms = { alpha = -1 } }
              render.draw { alpha_test = { test = 'greater', ref = 0.5 } }
              render.draw { stencil = { test = 'never' } }
              render.draw { transform = mat4.translate(9, 0, 0) }
            end",
        ),
        (
            "a.frag",
            "in vec2 uv; uniform float alpha; out vec4 color;
            float checked(float a) {
              if (a < 0.0) discard; else printf(\"kept\");
              return a;
            }
            void main() { printf(\"before\"); color = vec4(uv, 0, checked(alpha)); printf(\"after\"); }",
        ),
    ]);
    let all = draws(&folder, "2,3 scene.lua");
    let fates: Vec<Value> = all.iter().map(|draw| json!([draw["line"], draw["stopped_by"]])).collect();
    assert_eq!(
        json!(fates),
        json!([[4, null], [5, "depth"], [6, "culling"], [7, "scissor"], [8, "discard"], [9, "alpha"], [10, "stencil"]])
    );
    assert_near(&all[0]["inputs"]["gl_FragCoord"], &[2.5, 6.5, 0.5, 1.0]);
    assert_near(&all[0]["outputs"]["color"], &[0.25, 0.65, 0.0, 0.25]);
    assert_near(&all[0]["before"], &[0.0, 0.0, 1.0, 1.0]);
    assert_near(&all[0]["after"], &[0.0625, 0.1625, 0.75, 1.0]);
    assert_near(&json!([all[1]["depth"], all[1]["target_depth"]]), &[0.75, 0.5]);
    all.iter().for_each(|draw| assert_near(&draw["inputs"]["uv"], &[0.25, 0.65]));
    assert_eq!((prints(&all[0]), prints(&all[4])), (vec!["before", "kept", "after"], vec!["before"]));

    let text = folder.run("probe 2,3 scene.lua").ok().stdout;
    for words in [
        "gl_FragCoord.xy is (2.5, 6.5)",
        "draw at scene.lua:8: stopped by the `discard` at a.frag:3",
        "191, 255) of 255",
    ] {
        assert!(text.contains(words), "{text}");
    }
    folder.run("probe 10,0 scene.lua").ends(2, "0,0 to 9,9");
    folder.run("probe 0,0 scene.lua -f 0-1").ends(2, "one frame");
}

#[test]
fn of_several_fragments_the_one_that_shows_prints_once() {
    let folder = Folder::with(&[
        ("a.frag", "in vec3 world_position; out vec4 c; void main() { printf(\"z %.1f\", world_position.z); c = vec4(1); }"),
        (
            "scene.lua",
            "local corners = {}
            for _, z in ipairs { -0.5, 0.5, 0 } do for _, xy in ipairs { {-9, -9}, {9, -9}, {0, 9} } do corners[#corners + 1] = { xy[1], xy[2], z } end end
            render.draw { mesh = render.mesh { attributes = { position = corners } }, program = 'a', depth_test = arg[1] or false }",
        ),
    ]);
    for (options, printed) in [("-- less", "z 0.5"), ("", "z 0.0"), ("--samples 4 -- less", "z 0.5")] {
        let story = folder.run(&format!("probe 4,4 scene.lua -s 9x9 {options}")).ok().stdout;
        assert!(
            story.matches("printf").count() == 1 && story.contains(printed) && story.contains("3 fragments"),
            "{story}"
        );
    }
}

#[test]
fn printf_takes_every_kind_of_value_in_every_dialect_and_is_otherwise_compiled_out() {
    let helper = "float twice(float x) { printf(\"twice(%g)\", x); return 2.0 * x; }";
    let body = "for (int i = 0; i < 2; i++) printf(\"i=%d, %.1f // \\\"%%\\\"\\n\", i, twice(float(i)));
        printf(\"%v3f|%v2d|%d|%m2f\", vec3(1, 2.5, -3), ivec2(-1, 7), 1 < 2, mat2(1, 2, 3, 4));";
    let expected = [
        "twice(0)",
        "i=0, 0.0 // \"%\"",
        "twice(1)",
        "i=1, 2.0 // \"%\"",
        "1.000000, 2.500000, -3.000000|-1, 7|1|(1.000000, 2.000000), (3.000000, 4.000000)",
    ];
    for (head, main, input) in [
        ("", "void main() { BODY gl_FragColor = gl_Color + gl_TexCoord[0]; }", "gl_TexCoord[0]"),
        ("#version 120\n", "void main() { BODY gl_FragData[0] = vec4(1); }", "gl_FrontFacing"),
        (
            "#version 100\nprecision mediump float; varying vec2 vUv;",
            "void main() { BODY gl_FragColor = vec4(vUv, 1, 1); }",
            "vUv",
        ),
        ("#version 300 es\nprecision highp float; out vec4 c;", "void main() { BODY c = vec4(1); }", "gl_FragCoord"),
        (
            "#version 330\nin Data { vec2 uv; } data; layout(location = 0) out vec3 c;",
            "void main() { BODY c = data.uv.xyy; }",
            "data.uv",
        ),
        ("#version 450\nout vec4 c;", "void main() { BODY c = vec4(1); }", "gl_FragCoord"),
        ("", "void mainImage(out vec4 c, vec2 p) { BODY c = vec4(1); }", "gl_FragCoord"),
    ] {
        let folder = Folder::with(&[("a.frag", &format!("{head}\n{helper}\n{}", main.replace("BODY", body)))]);
        assert_eq!(folder.run("a.frag -s 4x4 -o out.png").ok().stdout, "");
        let mut command = folder.command("probe 1,1 a.frag -s 4x4 --json -q");
        command.env("MESA_GL_VERSION_OVERRIDE", "3.3").env("MESA_GLSL_VERSION_OVERRIDE", "330");
        let story: Value = serde_json::from_str(&folder.run_validated(&mut command).ok().stdout).unwrap();
        assert_eq!(prints(&story["steps"][1]), expected, "{head}{main}");
        assert!(!story["steps"][1]["inputs"][input].is_null(), "{story}");
    }
}

#[test]
fn a_macro_can_print_an_expression_with_its_text() {
    let shader = r#"
        #define SHOW(x) printf(#x " = %s", x)
        #define HALF 0.5
        out vec4 c;
        void main() { c = vec4(1); SHOW(c.xy  *  HALF); SHOW(max(2,-3)); }"#;
    let [draw] = &draws(&Folder::with(&[("a.frag", shader)]), "1,1 a.frag -s 4x4")[..] else { panic!() };
    assert_eq!(prints(draw), ["c.xy * HALF = 0.5, 0.5", "max(2,-3) = 2"]);
}

#[test]
fn what_printf_cannot_take_is_explained_at_its_line() {
    for (statement, cause) in [
        ("float w[2]; printf(\"%f\", w);", "takes only scalars, vectors and matrices"),
        ("printf(\"%f\", Hit(1.0));", "takes only scalars, vectors and matrices"),
        ("printf(\"%s\", \"near\");", "GLSL has no strings, so \"near\" cannot stand here"),
        ("print(\"here\");", "only `printf` takes one"),
        ("printf(\"%f\", c.x + missing);", "`missing` is not declared"),
    ] {
        let shader = format!("struct Hit {{ float t; }}; out vec4 c;\nvoid main() {{ c = vec4(1);\n{statement}\n}}");
        let outcome =
            Folder::with(&[("a.frag", &shader)]).run("probe 1,1 a.frag -s 4x4").ends(1, cause).ends(1, "a.frag:3");
        assert!(!outcome.stderr.contains("render_"), "{}", outcome.stderr);
    }
}

#[test]
fn an_attachment_is_probed_in_any_frame_with_its_exact_values() {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "local g = render.framebuffer { name = 'g', size = {4, 4}, color = { { name = 'a' }, { name = 'far', format = 'rgba32f' } } }
            local n = 0
            function render.frame() n = n + 1 render.draw { target = g, program = 'a', uniforms = { n = n } } end",
        ),
        ("a.frag", "#version 400\nuniform float n; out vec4 a, far; void main() { a = vec4(1); far = vec4(-1000.5 * n); printf(\"%u %f\", 4000000000u, 0.5lf); }"),
    ]);
    let [draw] = &draws(&folder, "3,3 scene.lua --attachment g.far -f 2")[..] else { panic!() };
    assert_eq!(
        (&draw["before"][0], &draw["after"][0], prints(draw)),
        (&json!(-2001.0), &json!(-3001.5), vec!["4000000000 0.500000"])
    );
    assert!(folder.run("probe 3,3 scene.lua").ok().stdout.contains("no draw covers it"));
    run(&mut folder.command("probe 0,0 scene.lua --attachment g.fur")).ends(2, "did you mean `g.far`?");
}

#[test]
fn the_magnifier_probes_the_pixel_under_it() {
    for script in ["render.draw { program = 'a' }", "function render.frame() render.draw { program = 'a' } end"] {
        let shader = "out vec4 c; void main() { printf(\"at %v2g\", gl_FragCoord.xy); c = vec4(1); }";
        let (folder, desktop) = (Folder::with(&[("scene.lua", script), ("a.frag", shader)]), Desktop::new());
        let (_process, id) = desktop.open(&folder, "scene.lua -s 100x80");
        desktop.xdotool("key F1");
        desktop.comes_to_show(&id, |picture| picture.width() > 100);
        desktop.xdotool(&format!("mousemove --window {id} 10 19 key p"));
        folder.wait_for_log("printf at 10.5, 60.5");
    }
}
