//! The suites in `tests/lua`, which check the Lua API from inside a scene.

use crate::support::{Folder, Outcome, repository, run};

fn suite(name: &str, words: &str, version: Option<&str>) -> Outcome {
    let folder = Folder::with(&[]);
    let mut command = folder.command(&format!("-o out.png {words}"));
    command
        .arg(repository(&format!("tests/lua/{name}.lua")))
        .envs(version.map(|version| ("MESA_GL_VERSION_OVERRIDE", version)));
    let outcome = run(&mut command);
    assert!(outcome.status == 0 && outcome.stdout.ends_with(" passed\n"), "{}{}", outcome.stdout, outcome.stderr);
    outcome
}

macro_rules! suites {
    ($($name:ident),*) => {
        $(#[test]
        fn $name() {
            suite(stringify!($name), "", None).ok();
        })*
    };
}

suites!(math, language, lighting, uniforms, vertices, stages, textures, targets, state);

#[test]
fn dialects_are_rewritten_into_glsl_that_is_valid_by_the_specification() {
    let folder = Folder::with(&[]);
    let mut command = folder.command("-o out.png -s 1x1");
    let outcome = folder.run_validated(command.arg(repository("tests/lua/dialects.lua"))).ok();
    assert!(outcome.stdout.ends_with(" passed\n"));
}

#[test]
fn lighting_and_state_on_a_forward_compatible_3_3_context() {
    for name in ["lighting", "state"] {
        suite(name, "", Some("3.3FC")).ok();
    }
}

#[test]
fn a_draw_never_depends_on_the_draws_before_it() {
    for seed in [1, 2] {
        suite("independence", &format!("--seed {seed}"), None);
    }
}
