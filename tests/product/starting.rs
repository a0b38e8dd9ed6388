//! A new user's first commands: help, `render new`, completions and the Debian package.

use std::fs;
use std::process::Command;

use crate::support::{Folder, repository, run};

#[test]
fn help_leads_with_examples_and_is_short() {
    let folder = Folder::with(&[]);
    let (bare, full) = (
        folder.run("").ends(2, "render --help").stderr,
        run(folder.command("--help").env("COLUMNS", "80")).ok().stdout,
    );
    for (help, lines) in [(bare, 24), (full, 80)] {
        assert!(help.lines().nth(2) == Some("Examples:") && help.lines().count() <= lines, "{help}");
        assert!(help.lines().all(|line| line.len() <= 80), "{help}");
    }
}

#[test]
fn a_copy_of_each_example_draws_what_the_example_does() {
    let folder = Folder::with(&[]);
    let listed = folder.run("new").ok().stdout;
    assert!(listed.lines().count() > 30);
    for name in listed.lines().map(|line| line.split(' ').next().unwrap()) {
        let said = folder.run(&format!("new {name} copies/{name}")).ok().stdout;
        assert!(said.ends_with(&format!("Next: render copies/{name}/scene.lua --watch\n")), "{said}");
        folder.run(&format!("copies/{name}/scene.lua --root copies/{name} -s 64x36 -o copy.png")).ok();
        run(folder.command("-s 64x36 -o example.png").arg(repository(&format!("scripts/{name}.lua")))).ok();
        assert!(folder.image("copy.png") == folder.image("example.png"), "{name}");
    }
    assert_eq!(folder.names("copies/teapot"), [".luarc.json", "render.d.lua", "scene.lua"]);
    assert_eq!(folder.names("copies/toon/assets"), ["knot.obj"]);
}

#[test]
fn a_copy_overwrites_nothing() {
    let folder = Folder::with(&[("a/glsl/phong.frag", "mine"), ("b/glsl", "mine"), ("it's mine/.luarc.json", "mine")]);
    folder.run("new phong a").ends(2, "`a/glsl/phong.frag` is there already");
    folder.run("new phong b").ends(2, "`b/glsl` is there already");
    assert!(folder.names("a") == ["glsl"] && folder.names("b") == ["glsl"]);
    let said = run(folder.command("new teapot").arg("it's mine")).ok().stdout;
    assert!(said.contains("render \"it's mine/scene.lua\" --watch"), "{said}");
    assert_eq!(fs::read_to_string(folder.path("it's mine/.luarc.json")).unwrap(), "mine");
    folder.run("new teapott").ends(2, "did you mean `teapot`?");
    folder.run("new teapot").ok();
    assert!(folder.path("teapot/scene.lua").exists());
}

#[test]
fn each_shell_takes_its_completions() {
    let folder = Folder::with(&[]);
    for shell in ["bash", "zsh", "fish"] {
        folder.write(&format!("{shell}/_render"), folder.run(&format!("completions {shell}")).ok().stdout);
    }
    for (shell, script, offered) in [
        (
            "bash",
            "source bash/_render; COMP_WORDS=(render --supers); COMP_CWORD=1; _render render --supers render; echo $COMPREPLY",
            "--supersample",
        ),
        (
            "bash",
            "source bash/_render; COMP_WORDS=(render new tea); COMP_CWORD=2; _render render tea new; echo $COMPREPLY",
            "teapot",
        ),
        ("fish", "source fish/_render; complete -C 'render diff --tol'", "--tolerance"),
        (
            "zsh",
            "zsh -n zsh/_render && fpath+=(zsh) && autoload compinit && compinit -u -D && echo $_comps[render]",
            "_render",
        ),
    ] {
        let outcome =
            run(Command::new(shell).args(["-c", script]).current_dir(folder.path("")).env("HOME", folder.path("")));
        assert!(outcome.stdout.starts_with(offered), "{shell}: {outcome:?}");
    }
}

#[test]
fn the_debian_package_holds_a_binary_that_works_and_its_pages() {
    let folder = Folder::with(&[]);
    let mut build = Command::new(repository("tools/deb"));
    build.env("RENDER", env!("CARGO_BIN_EXE_render")).env("CARGO_TARGET_DIR", folder.path(""));
    let package = run(build.env("DPKG_DEB_COMPRESSOR_TYPE", "none")).ends(0, "").stdout;
    run(Command::new("dpkg-deb").args(["--extract", package.trim()]).arg(folder.path("root"))).ok();
    for path in [
        "man/man1/render.1.gz",
        "man/man7/render-lua.7.gz",
        "bash-completion/completions/render",
        "doc/render/docs/tutorial.md",
    ] {
        assert!(folder.path("root/usr/share").join(path).is_file(), "{path}");
    }
    let depends = run(Command::new("dpkg-deb").args(["--field", package.trim(), "Depends"])).ok().stdout;
    assert!(depends.contains("libc6 (>= ") && depends.contains("libegl1"), "{depends}");
    for words in ["new toon", "toon/scene.lua -s 64x36 -o out.png"] {
        run(Command::new(folder.path("root/usr/bin/render")).args(words.split(' ')).current_dir(folder.path(""))).ok();
    }
}
