//! The names that the binary knows, against the definitions for editors, the reference, and `tests/promise`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::Command;

use crate::corpus::files_under;
use crate::support::{Folder, read, repository, run};

/// A class or an alias of the definitions, and code whose error lists its names.
const SLIPS: &[(&str, &str)] = &[
    ("render", "_ = render.zz"),
    ("Vec", "_ = vec3(0).unknown"),
    ("Mat", "_ = mat4().zz"),
    ("Quat", "_ = quat().zz"),
    ("Mat4Constructors", "_ = mat4.zz"),
    ("QuatConstructors", "_ = quat.zz"),
    ("SceneOptions", "render.scene { zz = 1 }"),
    ("DrawOptions", "render.draw { zz = 1 }"),
    ("ComputeOptions", "render.compute { zz = 1 }"),
    ("Range", "render.draw { ranges = { { zz = 1 } } }"),
    ("Indirect", "render.draw { indirect = { zz = 1 } }"),
    ("Clear", "render.draw { clear = { zz = 1 } }"),
    ("Blend", "render.draw { blend = { zz = 1 } }"),
    ("Stencil", "render.draw { stencil = { zz = 1 } }"),
    ("AlphaTest", "render.draw { alpha_test = { zz = 1 } }"),
    ("PolygonOffset", "render.draw { polygon_offset = { zz = 1 } }"),
    ("Material", "render.draw { material = { zz = 1 } }"),
    ("Fog", "render.draw { fog = { zz = 1 } }"),
    ("CameraOptions", "render.camera { zz = 1 }"),
    ("Camera", "_ = render.camera().zz"),
    ("Light", "render.light { zz = 1 }"),
    ("ModelOptions", "render.mesh('a.obj', { zz = 1 })"),
    ("MeshOptions", "render.mesh { zz = 1 }"),
    ("Attribute", "render.mesh { attributes = { a = { data = {1}, zz = 1 } } }"),
    ("Mesh", "_ = render.shape.quad().zz"),
    ("Shapes", "_ = render.shape.zz"),
    ("BoxOptions", "render.shape.cube { zz = 1 }"),
    ("RoundOptions", "render.shape.sphere { zz = 1 }"),
    ("IcosphereOptions", "render.shape.icosphere { zz = 1 }"),
    ("TubeOptions", "render.shape.cone { zz = 1 }"),
    ("DiskOptions", "render.shape.disk { zz = 1 }"),
    ("TorusOptions", "render.shape.torus { zz = 1 }"),
    ("SurfaceOptions", "render.shape.surface { zz = 1 }"),
    ("ProgramOptions", "render.program { zz = 1 }"),
    ("Filters", "render.texture { filter = { zz = 1 } }"),
    ("ImageOptions", "render.texture('a.png', { zz = 1 })"),
    ("TextureOptions", "render.texture { zz = 1 }"),
    ("Texture", "_ = render.screen.depth.zz"),
    ("NewAttachment", "render.framebuffer { color = { { zz = 1 } } }"),
    ("TextureAttachment", "render.framebuffer { color = { { texture = render.screen.depth, zz = 1 } } }"),
    ("FramebufferOptions", "render.framebuffer { zz = 1 }"),
    ("Framebuffer", "_ = render.screen.zz"),
    ("BufferOptions", "render.buffer { zz = 1 }"),
    ("Buffer", "_ = render.buffer { bytes = 4 }.zz"),
    ("ParamOptions", "render.param('a', 1, { zz = 1 })"),
    ("TextOptions", "render.text('a', { zz = 1 })"),
    ("Input", "_ = render.input.zz"),
    ("Buttons", "_ = render.input.buttons.zz"),
    ("Compare", "render.draw { depth_test = 'zz' }"),
    ("BlendPreset", "render.draw { blend = 'zz' }"),
    ("BlendFactor", "render.draw { blend = { src = 'zz' } }"),
    ("BlendEquation", "render.draw { blend = { equation = 'zz' } }"),
    ("StencilAction", "render.draw { stencil = { pass = 'zz' } }"),
    ("Face", "render.draw { cull = 'zz' }"),
    ("Winding", "render.draw { front_face = 'zz' }"),
    ("PolygonMode", "render.draw { polygon_mode = 'zz' }"),
    ("Primitive", "render.draw { primitive = 'zz' }"),
    ("FogMode", "render.draw { fog = { mode = 'zz' } }"),
    ("Shading", "render.mesh('a.obj', { normals = 'zz' })"),
    ("Scalar", "render.buffer { type = 'zz' }"),
    ("TextureKind", "render.texture { kind = 'zz' }"),
    ("Filter", "render.texture { filter = 'zz' }"),
    ("Wrap", "render.texture { wrap = 'zz' }"),
    ("LightKind", "render.light { kind = 'zz' }"),
    ("Align", "render.text('a', { align = 'zz' })"),
    ("Builtin", "render.program 'builtin:zz'"),
];

fn between(text: &str, mark: char) -> impl Iterator<Item = &str> {
    text.split(mark).skip(1).step_by(2)
}

fn words_of(text: &str) -> BTreeSet<&str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect()
}

/// The names of each class, with those that it inherits, and the words of each alias.
fn definitions() -> BTreeMap<String, BTreeSet<String>> {
    let (mut all, mut current) = (BTreeMap::<String, BTreeSet<String>>::new(), String::new());
    for line in read("editor/render.d.lua").replace("render.", "").replace("builtin:", "").lines() {
        let words: Vec<&str> = line.split([' ', '?', ':', '(']).filter(|word| !word.is_empty()).collect();
        let names: Vec<String> = match words[..] {
            ["---@class", name, ref parent @ ..] => {
                current = name.to_owned();
                parent.iter().flat_map(|parent| all[*parent].clone()).collect()
            }
            ["---@alias", name, ..] => {
                current = name.to_owned();
                between(line, '"').map(str::to_owned).collect()
            }
            ["---|", word] => vec![word.replace('"', "")],
            ["---@field" | "function", name, ..] if !name.starts_with('[') => vec![name.to_owned()],
            _ => continue,
        };
        all.entry(current.clone()).or_default().extend(names);
    }
    all
}

#[test]
fn the_definitions_have_the_names_that_the_binary_knows() {
    let (definitions, mut faults) = (definitions(), Vec::new());
    for (class, slip) in SLIPS {
        let error = Folder::scene(slip).run("scene.lua -s 1x1 -o out.png").ends(1, "error").stderr;
        let listed =
            error.lines().find(|line| line.contains("= note: the ") && line.contains(" are ")).unwrap_or_default();
        let known: BTreeSet<String> = between(listed, '`').map(|name| name.replace("builtin:", "")).collect();
        // An attachment is a new one for the lack of a `texture`.
        let differences = known
            .symmetric_difference(&definitions[*class])
            .filter(|name| (*class, &name[..]) != ("NewAttachment", "texture"));
        faults.extend(differences.map(|name| format!("{class}: {name}")));
    }
    assert!(faults.is_empty(), "only one of the binary and editor/render.d.lua has {faults:#?}");

    let defined: BTreeSet<&String> = definitions.values().flatten().collect();
    for source in files_under(&repository("src/script")).iter().map(|path| fs::read_to_string(path).unwrap()) {
        let asked = [".read(\"", ".set(\"", ".switch(\"", ".take(\""]
            .map(|call| source.split(&format!("fields{call}")).skip(1).collect::<Vec<_>>());
        for name in asked.concat().iter().map(|rest| rest.split_once('"').unwrap().0.to_owned()) {
            assert!(defined.contains(&name), "a table of options with `{name}` is missing from the definitions");
        }
    }
}

#[test]
fn the_reference_and_the_promise_have_every_name() {
    let code_of = |page: &str| between(&read(page), '`').collect::<Vec<_>>().join(" ");
    let (reference, promise) =
        (code_of("docs/lua.md") + " " + &code_of("docs/shaders.md"), read("tests/promise/api.lua"));
    let mut missing = Vec::new();
    for (class, names) in definitions().iter().filter(|(class, _)| !["Color", "Format"].contains(&&class[..])) {
        missing.extend(
            names
                .iter()
                .filter(|name| !words_of(&promise).contains(&name[..]))
                .map(|name| format!("promise: {class}.{name}")),
        );
        // The reference gives the rule that makes the factors.
        let unlisted = names.iter().filter(|name| class != "BlendFactor" && !words_of(&reference).contains(&name[..]));
        missing.extend(unlisted.map(|name| format!("reference: {class}.{name}")));
    }
    let commands = read("tests/promise/commands.sh");
    let given: BTreeSet<&str> = commands.split([' ', '\n', '=']).collect();
    let folder = Folder::with(&[]);
    for command in ["", "new", "check", "probe", "diff", "submit", "info", "completions"] {
        let help = folder.run(&format!("{command} --help")).ok().stdout;
        let starts = help
            .lines()
            .filter(|line| line.starts_with("  "))
            .flat_map(|line| line.trim_start().split("  ").next())
            .flat_map(|start| start.split([' ', ',']));
        let is_name = |word: &&str| word.starts_with('-') && word.len() > 1 && !word.contains(['/', '%']);
        missing.extend(
            starts
                .filter(is_name)
                .chain([command])
                .filter(|word| !given.contains(word))
                .map(|word| format!("promise: {word}")),
        );
    }
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn the_scripts_and_command_lines_of_the_promise_work() {
    let folder = Folder::with(&[]);
    let mut bash = Command::new("bash");
    bash.arg(repository("tests/promise/commands.sh"))
        .current_dir(folder.path(""))
        .env("RENDER", env!("CARGO_BIN_EXE_render"));
    let outcome = run(bash.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"));
    assert!(outcome.status == 0 && outcome.stdout.ends_with("all kept\n"), "{}{}", outcome.stdout, outcome.stderr);
}

/// The tables of these pages are made from the code, or checked against it, by tests of their own.
#[test]
fn the_promised_words_keep_their_rows_in_the_manual() {
    let mut page = String::new();
    for line in read("tests/promise/words.txt").lines().filter(|line| !line.starts_with('#')) {
        if line.ends_with(".md") {
            page = read(line);
            continue;
        }
        let is_its_row = |row: &str| {
            row.starts_with('|')
                && words_of(line).into_iter().filter(|word| !word.is_empty()).all(|word| words_of(row).contains(word))
        };
        assert!(page.lines().any(is_its_row), "no row has {line}");
    }
}
