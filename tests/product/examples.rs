//! The scenes in `scripts/`.

use std::path::PathBuf;

use crate::support::{Folder, repository, run};

fn examples() -> Vec<PathBuf> {
    let scripts = std::fs::read_dir(repository("scripts")).unwrap().map(|entry| entry.unwrap().path());
    scripts.filter(|path| path.extension().is_some_and(|extension| extension == "lua")).collect()
}

#[test]
fn every_example_follows_its_formula() {
    let folder = Folder::with(&[]);
    let failure = |script: &PathBuf| {
        let mut command = folder.command("-o out.png -s 70x70");
        let outcome =
            run(command.arg(repository("tests/lua/techniques/run.lua")).arg("--").arg(script.file_stem().unwrap()));
        (outcome.status != 0 || outcome.stdout != "1 passed\n").then(|| outcome.stdout + &outcome.stderr)
    };
    let failures: String = examples().iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn the_gallery_shows_every_example() {
    let page = std::fs::read_to_string(repository("docs/gallery.md")).unwrap();
    for script in examples().iter().filter(|script| !script.ends_with("teapot.lua")) {
        let (name, text) = (script.file_stem().unwrap().to_str().unwrap(), std::fs::read_to_string(script).unwrap());
        let sentence = text.lines().next().unwrap().strip_prefix("-- ").unwrap();
        assert!(
            page.contains(sentence) && repository(&format!("docs/gallery/{name}.png")).exists(),
            "run tools/gallery for {name}"
        );
    }
}

#[test]
fn built_in_programs_serve_among_loose_files() {
    let folder = Folder::with(&[]);
    for name in ["phong", "gouraud", "toon", "gooch", "normals", "unlit"] {
        folder
            .run_validated(
                folder.command(&format!("builtin:{name} -o out.png -s 48x48")).arg(repository("assets/street.obj")),
            )
            .ok();
        assert!(folder.image("out.png").pixels().any(|pixel| pixel.0 != [0, 0, 0, 255]), "{name}");
    }
    folder.write_image("in.png", 2, &[[200, 100, 50, 255]; 6]);
    for (words, expected) in [
        ("grayscale", [118; 3]),
        ("blur", [200, 100, 50]),
        ("quantize --set levels=4", [191, 64, 0]),
        ("edges", [255; 3]),
    ] {
        folder.run(&format!("in.png -o out.png builtin:{words}")).ok();
        assert_eq!(
            (folder.image("out.png").dimensions(), &folder.pixel("out.png")[..3]),
            ((2, 3), &expected[..]),
            "{words}"
        );
    }
}

#[test]
fn every_example_draws_something_at_any_size_without_a_warning() {
    let folder = Folder::with(&[]);
    for script in examples() {
        for size in ["1x1", "67x131"] {
            run(folder.command(&format!("-o out.png -f 2 -s {size}")).arg(&script)).ok();
        }
        let picture = folder.image("out.png");
        assert!(picture.pixels().any(|pixel| pixel != picture.get_pixel(0, 0)), "{} is blank", script.display());
    }
}
