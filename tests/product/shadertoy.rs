//! Shadertoy shaders and projects.

use serde_json::json;

use crate::support::Folder;

fn image(body: &str) -> String {
    format!("void mainImage(out vec4 c, in vec2 p) {{ {body} }}")
}

/// Adds 1 to red each frame, which a float buffer keeps past 1; green is the row, and alpha 3.
const COUNTER: &str = "c = vec4(texelFetch(iChannel0, ivec2(p), 0).r + STEP, floor(p.y), 0, 3);";
const SHOW: &str = "c = vec4(texture(iChannel0, p / iResolution.xy).rga / 255.0, 0);";

#[test]
fn uniforms_and_ignored_alpha() {
    let values = "vec3(iResolution), vec3(iTime * 10.0, iFrame, iTimeDelta * 100.0), vec3(iFrameRate, iChannelTime[3], length(iMouse)), iDate.xyz - vec3(1990, 0, 0)";
    let folder = Folder::with(&[("a.glsl", &image(&format!("c.rgb = vec3[]({values})[int(p.x)] / 255.0;")))]);
    folder.run_validated(&mut folder.command("a.glsl -o out.png -s 4x1 -f 40 --fps 20 --alpha")).ok();
    assert_eq!(
        folder.image("out.png").into_raw(),
        [[4, 1, 1, 255], [20, 40, 5, 255], [20, 2, 0, 255], [10, 0, 1, 255]].concat()
    );
}

#[test]
fn an_empty_channel_is_noise_and_a_cube_is_told_by_its_use() {
    let folder = Folder::with(&[(
        "a.glsl",
        &image("c = texture(iChannel0, p / 256.0) + 0.0 * c + texture(iChannel1, vec3(0, 0, -1)) / 2.0;"),
    )]);
    folder
        .run("a.glsl -o out.png -s 8x8")
        .ends(0, "`iChannel1`, a `samplerCube`, is given no texture, so it reads noise");
    let noise = folder.image("out.png");
    assert!(noise.pixels().map(|pixel| pixel[0]).collect::<std::collections::HashSet<_>>().len() > 16);
    (0..7).for_each(|index| folder.write_image(&format!("{index}.png"), 1, &[[10 * index, 0, 0, 255]]));
    folder.run("a.glsl 0.png 1.png 2.png 3.png 4.png 5.png 6.png -o out.png").ok();
    assert_eq!(folder.pixel("out.png"), [30, 0, 0, 255]);
}

#[test]
fn a_json_project_with_common_a_buffer_and_a_local_texture() {
    for (kind, source, wrap) in [("type", "filepath", false), ("ctype", "src", true)] {
        let buffer = json!({ "id": "a", kind: "buffer", "channel": 0, "sampler": { "filter": "nearest" } });
        let texture = json!({ kind: "texture", source: "/media/a/rows.png", "channel": 2, "sampler": { "vflip": "true", "filter": "nearest" } });
        let keyboard = json!({ kind: "keyboard", "channel": 1 });
        let shown = format!(
            "{SHOW} c.b += texture(iChannel2, p / iResolution.xy).r + texelFetch(iChannel1, ivec2(32, 0), 0).r;"
        );
        let project = json!({ "renderpass": [
            { "type": "image", "name": "Image", "code": image(&shown), "inputs": [buffer, texture, keyboard] },
            { "type": "buffer", "name": "Buffer A", "code": image(COUNTER), "inputs": [buffer], "outputs": [{ "id": "a" }] },
            { "type": "common", "name": "Common", "code": "#define STEP 1.0" },
        ] });
        let folder = Folder::with(&[(
            "toy.json",
            &if wrap { json!({ "Shader": project }) } else { json!([project]) }.to_string(),
        )]);
        folder.write_image("rows.png", 1, &[[100, 0, 0, 255], [0, 0, 0, 255]]);
        folder.run("toy.json -o out.png -s 1x2 -f 6").ok();
        assert_eq!(folder.image("out.png").into_raw(), [7, 1, 103, 255, 7, 0, 3, 255]);
    }
}

#[test]
fn a_projects_errors_name_the_pass() {
    let project = json!({ "renderpass": [{ "type": "image", "name": "Image", "code": image("") }, { "type": "common", "name": "Common", "code": "\nfloat f = g;" }] });
    let folder = Folder::with(&[
        ("toy.json", &project.to_string()),
        ("cut.json", "{\n\"renderpass\": [,"),
        ("other.json", "{}"),
    ]);
    folder.run("toy.json -o out.png").ends(1, "toy.json[Common]:2");
    folder.run("cut.json -o out.png").ends(1, "cut.json:2");
    folder.run("other.json -o out.png").ends(1, "no Shadertoy project");
}

#[test]
fn files_that_name_their_channels() {
    let folder = Folder::with(&[
        (
            "image.glsl",
            &format!("#iChannel0 \"file://passes/a.glsl\"\n#iChannel0::MinFilter \"Nearest\"\n{}", image(SHOW)),
        ),
        (
            "passes/a.glsl",
            &format!(
                "#iChannel0 \"self\"\n#iUniform float STEP = 2 in {{ 0, 5 }}\n#iKeyboard\n{}",
                image(&format!("{COUNTER} if (isKeyDown(Key_A)) c.r = 0.;"))
            ),
        ),
        ("remote.glsl", &format!("#iChannel0 \"https://example.invalid/a.png\"\n{}", image(SHOW))),
    ]);
    folder.run("image.glsl -o out.png -s 1x2 -f 3").ok();
    assert_eq!(folder.image("out.png").into_raw(), [8, 1, 3, 255, 8, 0, 3, 255]);
    folder.run("passes/a.glsl -o out.png -s 1x1 -f 3 --set STEP=0.05 --alpha").ok();
    assert_eq!(folder.pixel("out.png"), [51, 0, 0, 255]);
    folder.run("remote.glsl -o out.png -s 1x1").ends(0, "nothing is downloaded");
}
