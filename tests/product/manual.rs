//! Every snippet in the README and the docs, run in the order of its page.
//!
//! A `lua` or `glsl` block is a file, named by its first line; a script without a name is `scene.lua`. `sh` must
//! succeed. In `console`, the lines after a `$` must be printed, but for `...`.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use crate::support::{Folder, Outcome, fragment, read, repository, run};

/// Stands in for `render` in `sh` blocks, to keep pictures small, and to need no window and no cluster.
const SMALL: &str = r#"#!/bin/bash
words=()
for word; do [[ $word == --watch || $word == --wait ]] || words+=("$word"); done
case " $* " in
  " new "* | " diff "* | " info "* | " completions "* | " probe "*) ;;
  " submit "*) words+=(--dry-run) ;;
  " check "* | *" -o "*) words+=(-s 64x36) ;;
  *) words+=(-s 64x36 -o window.png) ;;
esac
exec "$RENDER" "${words[@]}"
"#;

const SCENE: &str = "render.scene { seekable = true }
    local gbuffer = render.framebuffer { name = 'gbuffer', color = { { name = 'normal' } } }
    function render.frame()
      render.draw { target = gbuffer, clear = true, mesh = render.shape.cube() }
      render.draw { material = { diffuse_map = gbuffer }, program = 'builtin:unlit' }
    end";

const SHADERTOY: &str = "void mainImage(out vec4 color, vec2 at) { color = vec4(at / iResolution.xy, 0, 1); }";

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md")).chain([repository("README.md")]).collect()
}

/// The files that the pages speak of without showing them.
fn folder_of_a_user() -> Folder {
    let project = serde_json::json!({ "renderpass": [{ "type": "image", "name": "Image", "code": SHADERTOY, "inputs": [], "outputs": [] }] });
    let folder = Folder::with(&[
        ("bin/render", SMALL),
        ("scene.lua", SCENE),
        ("solution/scene.lua", SCENE),
        ("submissions/one/scene.lua", SCENE),
        ("clouds.glsl", SHADERTOY),
        ("project.json", &project.to_string()),
        (
            "toon.vert",
            "in vec4 position; uniform mat4 MVP; out vec2 uv; void main() { uv = position.xy; gl_Position = MVP * position; }",
        ),
        (
            "toon.frag",
            &fragment(
                "in vec2 uv; uniform sampler2D wood; uniform vec4 unused; uniform vec3 tint = vec3(1);",
                "texture(wood, uv).rgb * tint, 1",
            ),
        ),
        (
            "move.comp",
            "#version 430\nlayout(local_size_x = 1) in; buffer Numbers { float all[]; }; void main() { all[gl_WorkGroupID.x] += 1; }",
        ),
    ]);
    fs::set_permissions(folder.path("bin/render"), fs::Permissions::from_mode(0o755)).unwrap();
    for (from, to) in [("knot.obj", "bunny.obj"), ("bricks.png", "wood.png"), ("photo.png", "photo.jpg")] {
        fs::copy(repository("assets").join(from), folder.path(to)).unwrap();
    }
    folder
}

fn shell(folder: &Folder, script: &str) -> Outcome {
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    let mut bash = Command::new("bash");
    bash.args(["-e", "-c", script]).current_dir(folder.path("")).env("PATH", path).env("HOME", folder.path(""));
    run(bash.env("RENDER", env!("CARGO_BIN_EXE_render")))
}

fn run_block(folder: &Folder, language: &str, text: &str) {
    let (first, rest) = text.split_once('\n').unwrap();
    match language {
        "lua" => {
            let name = first.strip_prefix("-- ").filter(|name| name.ends_with(".lua")).unwrap_or("scene.lua");
            folder.write(name, text);
            let outcome = folder.run(&format!("{name} -s 64x36 -o out.png"));
            // A page may show a faulty scene, and then what is said of it.
            assert!(
                outcome.status == 0
                    && outcome.stderr.matches("warning").count() == outcome.stderr.matches("[outside-view]").count(),
                "{text}{}",
                outcome.stderr
            );
        }
        "glsl" => folder.write(first.strip_prefix("// ").expect("a shader names its file"), text),
        "sh" => {
            // Building and testing are checked by `the_commands_that_build_are_those_of_the_workflow`.
            let builds = |line: &&str| ["tools/", "cargo ", "sudo "].iter().any(|start| line.starts_with(start));
            let outcome = shell(folder, &text.lines().filter(|line| !builds(line)).collect::<Vec<_>>().join("\n")).ok();
            assert!(!text.contains("grade=") || outcome.stdout == "one: pass\n", "{}", outcome.stdout);
        }
        "console" => {
            let outcome = folder.run(first.strip_prefix("$ render ").unwrap());
            let printed = outcome.stderr + &outcome.stdout;
            assert!(
                rest.split("...\n").all(|part| printed.contains(part)),
                "the page has\n{rest}\nbut this is printed:\n{printed}"
            );
        }
        "json" => _ = serde_json::from_str::<serde_json::Value>(text).unwrap(),
        other => panic!("a block in `{other}` is not tested:\n{text}"),
    }
}

#[test]
fn every_block_of_code_runs() {
    let mut blocks = 0;
    for page in pages() {
        let (folder, text) = (folder_of_a_user(), fs::read_to_string(&page).unwrap());
        for (language, code) in text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
            println!("{}: {}", page.display(), code.lines().next().unwrap());
            run_block(&folder, language, code);
            blocks += 1;
        }
    }
    assert!(blocks > 20);
}

#[test]
fn the_table_of_opengl_calls_runs() {
    let page = read("docs/opengl.md");
    let cells = page.lines().filter_map(|row| row.strip_prefix("| ")?.split(" | ").nth(1));
    let statement =
        |code: &str| if code.starts_with('{') { format!("render.pass({code})\n") } else { format!("{code}\n") };
    let script: String = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(statement).collect();
    let folder = folder_of_a_user();
    folder.write("scene.lua", script + "print(buffer:read()[3])");
    let outcome = folder.run("scene.lua -o out.png");
    assert!(
        outcome.status == 0 && outcome.stdout.ends_with("\n4.0\n") && !outcome.stderr.contains("unknown"),
        "{outcome:?}"
    );
}

#[test]
fn the_commands_that_build_are_those_of_the_workflow() {
    let (readme, workflow) = (read("README.md"), read(".github/workflows/test.yml"));
    let command = workflow.split_once("- run: ").unwrap().1.trim();
    assert!(command.contains("cargo test") && readme.contains(&format!("\n{command} ")));
    let words = readme.split_once("cargo run --release -- ").unwrap().1.split_once("  ").unwrap().0;
    let (script, options) = words.split_once(' ').unwrap();
    run(Folder::with(&[]).command(options).arg(repository(script))).ok();
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_anchor = |line: &str| {
                line.starts_with('#')
                    && line.trim_start_matches(['#', ' ']).to_lowercase().replace(['`', '.'], "").replace(' ', "-")
                        == anchor
            };
            let is_there =
                target.exists() && (anchor.is_empty() || fs::read_to_string(&target).unwrap().lines().any(is_anchor));
            assert!(is_there, "{}: {link}", page.display());
        }
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || read("README.md").contains(name), "the README lacks {name}");
    }
}
