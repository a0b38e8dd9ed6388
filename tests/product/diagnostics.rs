//! Each mistake is reported at its own file and line. `@` marks that line, and is taken out before the run.

use crate::support::{Folder, fragment};

#[track_caller]
fn reports(files: &[(&str, &str)], level_and_code: &str, words: &str) {
    let folder = Folder::with(&[]);
    files.iter().for_each(|(name, text)| folder.write(name, text.replace('@', "")));
    let marked = |(name, text): &(&str, &str)| {
        Some((name.to_string(), text.lines().position(|line| line.contains('@'))? as u64 + 1))
    };
    let (file, line) = files.iter().find_map(marked).unwrap();
    let outcome = folder.run(&format!("{} -o out.png -s 2x2 --json", files[0].0));
    let first = outcome.diagnostics().first().cloned().unwrap_or_else(|| panic!("nothing is reported for {files:?}"));
    let found = format!("{} {}", first["level"].as_str().unwrap(), first["code"].as_str().unwrap());
    assert_eq!(
        (found.as_str(), first["file"].as_str(), first["line"].as_u64()),
        (level_and_code, Some(file.as_str()), Some(line)),
        "{first}"
    );
    assert!(format!("{} {}", first["message"], first["hints"]).contains(words), "{words:?} is not in {first}");
    assert_eq!(outcome.status, i32::from(level_and_code.starts_with("error")));
}

#[track_caller]
fn script(text: &str, level_and_code: &str, words: &str) {
    reports(&[("scene.lua", text)], level_and_code, words);
}

#[track_caller]
fn shader(text: &str, level_and_code: &str, words: &str) {
    reports(&[("scene.lua", "render.draw { program = 'a' }"), ("a.frag", text)], level_and_code, words);
}

#[test]
fn lua_errors() {
    script("local a = 1\nif a @!= 2 then end", "error lua-syntax", "~=");
    script("render.draw {\n  count = 3\n  @first = 1\n}", "error lua-syntax", "comma");
    script("function render.frame()\n@  print(1)\n\n", "error lua-syntax", "'end' expected");
    script("\nfunction render.frame()\n@  rendr.draw {}\nend", "error lua-runtime", "did you mean `render`");
    script("\n@print(sin(1))", "error lua-runtime", "math.sin");
    script("local function f() error('mine', 2) end\n@f()", "error lua-runtime", "mine");
    script("\n@error({})", "error lua-runtime", "raised an empty table");
    script("render.pass({}, function()\n@  local x = nil + 1\nend)", "error lua-runtime", "arithmetic");
    script("coroutine.wrap(function()\n@  error('deep')\nend)()", "error lua-runtime", "deep");
    script("local function f()\n@  return 1 + f()\nend\nf()", "error lua-runtime", "stack overflow");
    script("\n@table.sort({ {}, {} })", "error lua-runtime", "compare");
    script(
        "local _, problem = pcall(function()\n@  render.mesh 'no.obj'\nend)\nerror(problem)",
        "error file-missing",
        "no.obj",
    );
    let long = format!("{}/scene.lua", "a-folder-with-a-long-name".repeat(4));
    reports(&[(&long, "\n@error('far')")], "error lua-runtime", "\"far\"");
    reports(
        &[("scene.lua", "require 'helper'"), ("helper.lua", "\n\n@x = = 1")],
        "error lua-syntax",
        "unexpected symbol",
    );
}

#[test]
fn options_fields_and_words() {
    script("render.draw {\n  count = 3,\n@  tranform = mat4(),\n}", "error unknown-option", "did you mean `transform`");
    script(
        "render.scene {\n  camera = {\n@    lookat = {0, 0, 0} } }",
        "error unknown-option",
        "did you mean `look_at`",
    );
    script("\n@render.draw { depth_test = 'lequel' }", "error bad-value", "did you mean `lequal`");
    script("\n@render.shape.sphre()", "error unknown-option", "did you mean `sphere`");
    script("local light = render.light()\n@light.colour = 1", "error unknown-option", "did you mean `color`");
    script("\n@render.scene { background = {1, 0} }", "error bad-value", "3 or 4 numbers");
    script("\n@function render:frame(time) end", "error bad-value", "would go to `self`");
    script(
        "local p = render.program { vertex = 'out float a; void main() { a = 1.0; }', captures = 'a' }
        @render.draw { program = p, count = 4, primitive = 'lines_adjacency', capture = render.buffer { bytes = 64 } }",
        "error wrong-primitive",
        "only through a geometry stage",
    );
    script("\n@render.framebuffer { size = {99999, 1} }", "error limit", "limit of 16384");
    script("\n@render.program 'builtin:phnog'", "error bad-value", "did you mean `phong`");
    script("\n@render.draw { camera = { eye = {0, 0, 0} } }", "warning bad-camera", "looks at");
    script("\n@os.execute 'true'", "error not-trusted", "--trust");
}

#[test]
fn missing_and_broken_files() {
    reports(
        &[("scene.lua", "\n@render.texture 'wod.png'"), ("wood.png", "")],
        "error file-missing",
        "did you mean `wood.png`",
    );
    reports(&[("scene.lua", "\n@render.texture 'wood.png'"), ("wood.png", "text")], "error bad-image", "wood.png");
    reports(&[("scene.lua", "\n@require 'helpr'"), ("helper.lua", "")], "error file-missing", "did you mean `helper`");
    reports(&[("scene.lua", "render.mesh 'a.obj'"), ("a.obj", "v 0 0 0\n@f 1 2 3")], "error bad-model", "2");
    script("\n@render.program 'absent'", "error file-missing", "absent.frag");
    Folder::with(&[]).run("absent.lua -o out.png").ends(1, "there is no file `absent.lua`");
}

#[test]
fn shader_errors() {
    shader(
        "#version 330\nin vec3 normal; out vec4 c;\nvoid main() {\n@  c = vec4(normall, 1);\n}",
        "error shader-compile",
        "did you mean `normal`",
    );
    shader("#version 330\nout vec4 c;\nvoid main() {\n@  c = vec4(1)\n}", "error shader-compile", "`;` missing");
    shader("#version 330\n@#include \"absent.glsl\"\nvoid main() {}", "error shader-include", "absent.glsl");
    script(
        "render.program { fragment = [[\n#version 330\nvoid main() {\n@  wrong();\n}]] }",
        "error shader-compile",
        "wrong",
    );
    let includer = ("a.frag", "#version 330\n\n#include \"lib/b.glsl\"\nvoid main() {}");
    reports(
        &[("scene.lua", "render.program 'a'"), includer, ("lib/b.glsl", "// one\n@float f() { return x; }")],
        "error shader-compile",
        "included from a.frag:3",
    );
    let vertex = ("a.vert", "#version 330\nout vec3 tint; void main() { tint = vec3(1); gl_Position = vec4(0); }");
    let fragment = ("a.frag", "#version 330\n@in vec3 tnit; out vec4 c; void main() { c = vec4(tnit, 1); }");
    reports(
        &[("scene.lua", "render.program 'a'"), vertex, fragment],
        "error shader-link",
        "which the vertex stage does not write",
    );
}

#[test]
fn a_shader_and_a_draw_that_disagree() {
    let with = |draw: &str, level_and_code, words| {
        let shader = "#version 330\nuniform vec3 tint; uniform sampler2D wood; out vec4 c; void main() { c = texture(wood, tint.xy); }";
        let text =
            format!("local wood = render.texture {{ size = {{1, 1}} }}\nrender.scene {{ program = 'a' }}\n{draw}");
        reports(&[("scene.lua", &text), ("a.frag", shader)], level_and_code, words);
    };
    with(
        "render.draw { uniforms = {\n wood = wood,\n@ tint = 1 } }",
        "error uniform-type",
        "is a `vec3`, but is given the number 1",
    );
    let four = fragment("uniform vec4 tint;", "tint");
    let three = "@render.draw { program = 'a', uniforms = { tint = {1, 0, 0} } }";
    reports(&[("scene.lua", three), ("a.frag", &four)], "error uniform-type", "add a fourth number");
    with(
        "@render.draw { uniforms = { wood = wood, tnit = vec3() } }",
        "warning uniform-unknown",
        "did you mean `tint`",
    );
    with("@render.draw { uniforms = { wood = wood } }", "warning uniform-unset", "--set tint=1,1,1");
    with("@render.draw { uniforms = { tint = vec3() } }", "warning sampler-unbound", "wood");
}

#[test]
fn lists_that_a_shader_would_misread() {
    let block = |element: &str, data: &str| {
        let fragment = format!(
            "'#version 430\\nlayout(std430) buffer B {{ {element} p[]; }}; out vec4 c; void main() {{ c = vec4(p[1].x); }}'"
        );
        format!(
            "render.draw {{ program = render.program({fragment}),\n@ uniforms = {{ B = render.buffer {{ data = {data} }} }} }}"
        )
    };
    script(&block("vec3", "{ vec3(1), vec3(2), vec3(3) }"), "warning uniform-type", "list of `vec4`s");
    script(&block("int", "{ 1, 2 }"), "warning uniform-type", "i32");
    let program = "render.program { vertex = '#version 330\\nin vec2 xy; void main() { gl_Position = xy.xyxy; }' }";
    script(
        &format!(
            "@render.draw {{ mesh = render.mesh {{ attributes = {{ xy = {{1, 2, 3}} }} }}, program = {program} }}"
        ),
        "warning attribute-type",
        "components = 2",
    );
}

#[test]
fn errors_in_rewritten_shaders_name_what_the_user_wrote() {
    let legacy = "// A comment first.\n#version 120\nuniform sampler2D texture;\nvoid main() {\n";
    shader(
        &format!("{legacy}@  gl_FragColor = texture2D(texture, vec4(1));\n}}"),
        "error shader-compile",
        "`texture2D(sampler2D, vec4)`",
    );
    shader(&format!("{legacy}@  gl_FragColor = gl_LightSource[0].difuse;\n}}"), "error shader-compile", "difuse");
    shader(&format!("{legacy}@  gl_FragColor = gl_Vertex;\n}}"), "error shader-compile", "`gl_Vertex` is not declared");
    shader(&format!("{legacy}  float sample;\n@  sample = gl_Color;\n}}"), "error shader-compile", "vec4");
    shader(
        "void mainImage(out vec4 c, vec2 p) {\n  float a, b;\n@  c = vec4(iTme);\n}",
        "error shader-compile",
        "iTme",
    );
    shader(
        "void mainImage(out vec4 c, vec2 p) {\n  c = texture(iChannel0, p.xyy);\n@  c += wrong;\n}",
        "error shader-compile",
        "wrong",
    );
    shader("#define SIZE 3\nvoid main() {\n@  int SIZE;\n}", "error shader-compile", "`SIZE` is a macro here");
    let vertex = ("a.vert", "varying vec3 tint; void main() { tint = vec3(1); gl_Position = ftransform(); }");
    let fragment = ("a.frag", "\n@varying vec4 tint; void main() { gl_FragColor = tint; }");
    reports(
        &[("scene.lua", "render.program 'a'"), vertex, fragment],
        "error shader-link",
        "the vertex stage declares it as `vec3` at a.vert:1",
    );
    let cycle = [
        ("a.frag", "#include \"b.glsl\""),
        ("b.glsl", "\n#include \"c.glsl\""),
        ("c.glsl", "\n\n@#include \"b.glsl\""),
    ];
    reports(&cycle, "error shader-include", "b.glsl -> c.glsl -> b.glsl");
}

#[test]
fn the_form_for_people_shows_the_source_and_a_warning_comes_once() {
    let folder = Folder::scene("function render.frame()\n  render.draw { uniforms = { tint = 1 } }\nend");
    let text = folder.run("scene.lua -o %d.png -f 0-2 -s 1x1").stderr;
    let expected = "warning[uniform-unknown]: the program declares no uniform `tint`
 --> scene.lua:2:30
  |
2 |   render.draw { uniforms = { tint = 1 } }
  |                              ^^^^
";
    assert_eq!(text.matches(expected).count(), 1, "{text}");
    assert!(folder.run("scene.lua -o out.png -s 1x1 --color always").stderr.contains('\x1b'));
    Folder::scene("function frame() end").run("scene.lua -o out.png -s 1x1").ends(0, "nothing calls `frame`");
}
