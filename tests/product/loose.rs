//! Scenes without a script, and glslViewer's passes.

use crate::support::{Folder, fragment, run};

const SQUARE: &str = "v 10 10 0\nv 14 10 0\nv 14 14 0\nv 10 14 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4";
const VERTEX: &str = "void main() { gl_Position = ftransform(); gl_TexCoord[0] = gl_MultiTexCoord0; }";

fn with_images(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    folder.write("square.obj", SQUARE);
    folder.write_image("red.png", 2, &[[200, 0, 0, 255]; 6]);
    folder.write_image("GREEN.PNG", 1, &[[0, 100, 0, 255]]);
    folder
}

/// The middle pixel and a corner.
fn picture(folder: &Folder, words: &str) -> [[u8; 4]; 2] {
    folder.run(&format!("{words} -o out.png -s 15x15")).ok();
    [folder.image("out.png").get_pixel(7, 7).0, folder.pixel("out.png")]
}

const BLACK: [u8; 4] = [0, 0, 0, 255];

#[test]
fn files_come_in_any_order_and_images_go_to_the_samplers_in_theirs() {
    let shader = "uniform sampler2D zebra, ant; void main() { gl_FragColor = texture2D(zebra, vec2(0)) + texture2D(ant, vec2(0)).ggga / 4.0; }";
    for (vertex, fragment) in [
        ("a.vs", "b.fsh"),
        ("a.vertexshader", "a.fragmentshader"),
        ("a_vs.glsl", "a.frag.glsl"),
        ("one.glsl", "two.txt"),
    ] {
        let folder = with_images(&[(vertex, VERTEX), (fragment, shader)]);
        assert_eq!(
            picture(&folder, &format!("red.png {fragment} square.obj GREEN.PNG {vertex}")),
            [[225, 25, 25, 255], BLACK]
        );
    }
}

#[test]
fn the_subject_follows_from_what_is_given() {
    let folder = with_images(&[("a.vert", VERTEX), ("a.frag", &fragment("", "0.2"))]);
    assert_eq!(picture(&folder, "a.frag"), [[51, 51, 51, 255]; 2]);
    for words in ["a.vert a.frag", "a.frag square.obj"] {
        assert_eq!(picture(&folder, words), [[51, 51, 51, 255], BLACK]);
    }
    // Ambient, diffuse and the highlight.
    assert_eq!(picture(&folder, "square.obj GREEN.PNG"), [[64, 184, 64, 255], BLACK]);
    assert_eq!(picture(&folder, "square.obj builtin:normals"), [[0, 0, 255, 255], BLACK]);
    assert_eq!(picture(&folder, "builtin:normals")[1], BLACK);
    assert_eq!(picture(&folder, "red.png"), [[200, 0, 0, 255]; 2]);
    folder.run("square.obj -o tall.png -s 9x60").ok();
    assert_eq!(
        [folder.image("tall.png").get_pixel(4, 30)[0] > 0, folder.image("tall.png").get_pixel(0, 30)[0] > 0],
        [true, false]
    );
}

#[test]
fn a_filter_takes_its_images_size() {
    let shader = "uniform sampler2D u_tex1, u_tex0; uniform vec2 u_tex0Resolution; varying vec2 v_texcoord;
        void main() { gl_FragColor = vec4(1.0 - texture2D(u_tex0, v_texcoord).r, u_tex0Resolution / 255.0, 1); }";
    let folder = with_images(&[("a.frag", shader)]);
    folder.run("a.frag red.png -o out.png").ok();
    assert_eq!((folder.image("out.png").dimensions(), folder.pixel("out.png")), ((2, 3), [55, 2, 3, 255]));
}

#[test]
fn what_nothing_sets_only_warns_at_its_declaration() {
    let folder = with_images(&[(
        "a.frag",
        &fragment("uniform vec2 tint;\nuniform sampler2D wood;", "tint, texture(wood, gl_FragCoord.xy / 8.0).ba"),
    )]);
    let warnings = folder.run("a.frag -o out.png -s 2x1 --json").ends(0, "--set tint=1,1").diagnostics();
    let mut places: Vec<String> =
        warnings.iter().map(|warning| format!("{} {}", warning["code"], warning["line"])).collect();
    places.sort();
    assert_eq!(places, ["\"sampler-unbound\" 3", "\"uniform-unset\" 2"]);
    assert_eq!(folder.image("out.png").into_raw(), [0, 0, 102, 255, 0, 0, 204, 255]);
    assert_eq!(picture(&folder, "a.frag --set tint=1,0.2 --set wood=red.png")[0], [255, 51, 0, 255]);
    folder.run("a.frag red.png GREEN.PNG -o out.png").ends(0, "no sampler is left for `GREEN.PNG`");
}

#[test]
fn files_that_do_not_go_together_are_wrong_usage() {
    let folder = with_images(&[
        ("a.frag", &fragment("", "1")),
        ("b.fs", &fragment("", "1")),
        ("notes.txt", "hello"),
        ("scene.lua", ""),
    ]);
    for (words, message) in
        [("a.frag b.fs", "both fragment stages"), ("notes.txt", "is no script"), ("scene.lua a.frag", "after `--`")]
    {
        folder.run(&format!("{words} -o out.png")).ends(2, message);
    }
    folder.run("a.frag absent.png -o out.png").ends(1, "there is no file `absent.png`");
    folder.run("a.frag red.png -o red.png").ends(2, "output-is-input");
}

#[test]
fn a_shader_that_needs_more_than_its_version_runs_with_a_note() {
    let folder = Folder::with(&[
        ("a.frag", &fragment("const vec4 grey = { 0.2, 0.2, 0.2, 1 };", "grey")),
        ("b.frag", &fragment("", "1").replace("330", "460")),
    ]);
    folder.run("a.frag -o out.png -s 1x1").ends(0, "needs a later GLSL").ends(0, "a.frag:2");
    assert_eq!(folder.pixel("out.png"), [51, 51, 51, 255]);
    run(folder.command("b.frag -o out.png -s 1x1").env("MESA_GL_VERSION_OVERRIDE", "4.1")).ends(0, "GLSL 410 at most");
}

#[test]
fn glmans_timer_runs_from_0_to_1_in_ten_seconds() {
    let folder = Folder::with(&[("a.frag", &fragment("uniform float Timer, timer;", "Timer, timer / 20.0, 0, 1"))]);
    assert_eq!(picture(&folder, "a.frag -f 720")[0], [51, 153, 0, 255]);
}

#[test]
fn glslviewers_buffers_count_up_and_are_post_processed() {
    let shader = "uniform sampler2D u_buffer0; // 4x2\nuniform sampler2D u_doubleBuffer0, u_scene; uniform vec2 u_resolution; void main() {
        #if defined( BUFFER_0 )\n gl_FragColor = vec4(u_resolution.x * 10.0);
        #elif defined(DOUBLE_BUFFER_0)\n gl_FragColor = texture2D(u_doubleBuffer0, vec2(0.5)) + texture2D(u_buffer0, vec2(0.5));
        #elif defined(POSTPROCESSING) && defined(GLSLVIEWER)\n gl_FragColor = texture2D(u_scene, vec2(0.5)).grba;
        #else\n gl_FragColor = vec4(texture2D(u_doubleBuffer0, vec2(0.5)).r / 255.0, 0, 0, 1);\n#endif\n}";
    assert_eq!(picture(&Folder::with(&[("a.frag", shader)]), "a.frag -f 2")[0], [0, 120, 0, 255]);
}

#[test]
fn glslviewers_model_has_its_varyings_and_a_background() {
    let shader = "#ifdef MODEL_VERTEX_NORMAL\nvarying vec3 v_normal;\n#endif\nvarying vec4 v_position; uniform float u_cameraDistance; void main() {
        #ifdef BACKGROUND\n gl_FragColor = vec4(1, 0, 0, 1);\n#else\n gl_FragColor = vec4(v_position.x, u_cameraDistance / 5.0, v_normal.z, 1);\n#endif\n}";
    assert_eq!(
        picture(&with_images(&[("a.frag", shader)]), "a.frag square.obj"),
        [[0, 153, 255, 255], [255, 0, 0, 255]]
    );
}
