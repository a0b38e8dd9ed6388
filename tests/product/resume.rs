//! One export, however it is divided or cut short.

use std::fs;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Folder, eventually, fragment};

pub const WORDS: &str = "scene.lua -s 24x16 -f 0-59";

/// A scene with history and random numbers, which is exported whole into `whole`.
pub fn trails() -> Folder {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "local trail = render.framebuffer { history = true }
            function render.frame(_, frame)
              if arg[1] == 'fails' and frame == 50 then error 'too far' end
              render.draw { target = trail, program = 'a', uniforms = { last = trail, spot = { math.random(24), math.random(16) } } }
              render.draw { program = 'builtin:grayscale', uniforms = { image = trail } }
            end",
        ),
        ("a.frag", &fragment("uniform sampler2D last; uniform vec2 spot;", "0.95 * texelFetch(last, ivec2(gl_FragCoord.xy), 0) + step(distance(gl_FragCoord.xy, spot), 3.0)")),
    ]);
    folder.run(&format!("{WORDS} -o whole/%02d.png")).ok();
    folder
}

#[track_caller]
pub fn assert_is_whole(folder: &Folder, name: &str) {
    assert_eq!(folder.names(name), folder.names("whole"));
    assert_frames_are_right(folder, name);
}

#[track_caller]
fn assert_frames_are_right(folder: &Folder, name: &str) {
    for file in folder.names(name).iter().filter(|file| !file.starts_with('.')) {
        assert!(folder.image(&format!("{name}/{file}")) == folder.image(&format!("whole/{file}")), "{name}/{file}");
    }
}

#[test]
fn a_part_shards_and_processes_give_the_same_pixels() {
    let folder = trails();
    folder.run("scene.lua -s 24x16 -f 31-50x3 -o part/%02d.png").ok();
    assert_frames_are_right(&folder, "part");
    for shard in 1..=7 {
        folder.run(&format!("{WORDS} -o shards/%02d.png --shard {shard}/7")).ok();
        assert_eq!(folder.names("shards").len(), 60 * shard / 7);
    }
    assert_is_whole(&folder, "shards");
    folder.run(&format!("{WORDS} -o jobs/%02d.png -j 2")).ends(0, "wrote 60 frames");
    assert_is_whole(&folder, "jobs");
    let failed = folder.run(&format!("{WORDS} -o failed/%02d.png -j 2 -- fails")).ends(1, "scene.lua:3");
    assert_eq!(failed.stderr.matches("error[").count(), 1);
}

#[test]
fn an_export_that_is_killed_twenty_times_is_resumed_to_the_same_pixels() {
    let (folder, words, mut seed) = (trails(), format!("{WORDS} -o out/%02d.png --resume"), 7_u64);
    for round in 0..20 {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        folder
            .names("out")
            .iter()
            .skip(2 * round)
            .filter(|name| !name.starts_with('.'))
            .for_each(|name| fs::remove_file(folder.path("out").join(name)).unwrap());
        let before = folder.names("out");
        let process = folder.start(&mut folder.command(&words));
        while folder.names("out") == before && !folder.log().contains("error") {
            std::thread::sleep(Duration::from_micros(200));
        }
        std::thread::sleep(Duration::from_micros((seed >> 33) % 10_000));
        drop(process);
        assert_frames_are_right(&folder, "out");
    }
    folder.run(&words).ok();
    assert_is_whole(&folder, "out");
}

#[test]
fn resume_draws_only_what_is_missing_and_refuses_what_was_made_otherwise() {
    let (folder, words) = (trails(), format!("{WORDS} -o whole/%02d.png --resume"));
    fs::remove_file(folder.path("whole/07.png")).unwrap();
    folder.write("whole/09.png", &fs::read(folder.path("whole/09.png")).unwrap()[..60]);
    folder.run(&words).ends(0, "wrote 2 frames").ends(0, "kept 58");
    for (more, reason) in [
        ("-s 9x9", "`--size 24x16`, and now that is 9x9"),
        ("--seed 1", "--seed"),
        ("-D A", "without `-D`"),
        ("-- x", "ARG"),
    ] {
        folder.run(&format!("{words} {more}")).ends(2, reason);
    }
    let shader = fs::read_to_string(folder.path("a.frag")).unwrap();
    folder.write("a.frag", shader.replace("0.95", "0.9"));
    folder.run(&words).ends(2, "`a.frag` has changed");
    folder.write("a.frag", shader);
    folder.run(&words).ends(0, "kept 60");
    folder.write_image("whole/03.png", 1, &[[0; 4]]);
    folder.run(&words).ends(2, "does not say what made it");
}

#[test]
fn a_stamp_of_version_1_is_understood() {
    let folder = Folder::with(&[]);
    // The digests are XXH3 of no bytes, and of the input's name.
    folder.write("scene.lua", "");
    let input = twox_hash::XxHash3_64::oneshot(b"scene.lua");
    let options = format!(
        r#""--attachment":"screen","--fps":"60","--frames":"0","--samples":"1","--seed":"0","--size":"1x1","--supersample":"1","INPUT":"{input:016x}""#
    );
    let file = |version: u8| {
        format!(
            "P6\n# {{\"render-stamp\":{version},\"options\":{{{options}}},\"files\":{{\"scene.lua\":\"2d06800538d394c2\"}}}}\n1 1\n255\nabc"
        )
    };
    folder.write("a.ppm", file(1));
    folder.run("scene.lua -s 1x1 -o a.ppm --resume").ends(0, "kept 1");
    folder.write("a.ppm", file(2));
    folder.run("scene.lua -s 1x1 -o a.ppm --resume").ends(2, "later version");
}

#[test]
fn ctrl_c_finishes_the_frames_in_flight_and_says_how_to_go_on() {
    for options in ["", "-j 2"] {
        let folder = trails();
        let mut process =
            folder.start(&mut folder.command(&format!("scene.lua -s 24x16 -f 0-999999 -o out/%02d.png {options}")));
        assert!(eventually(|| folder.names("out").len() > 5));
        kill_process(Pid::from_child(&process.0), Signal::INT).unwrap();
        assert_eq!(process.0.wait().unwrap().code(), Some(130));
        assert!(folder.log().contains("--resume") && !folder.names("out")[0].starts_with('.'), "{}", folder.log());
    }
}

#[test]
fn a_write_that_fails_leaves_the_older_file_intact() {
    let folder = trails();
    let old = fs::read(folder.path("whole/00.png")).unwrap();
    let mut shell = std::process::Command::new("sh");
    // The limit on a file's size stands in for a full disk.
    shell.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1; exec \"$0\" scene.lua -s 900x900 -f 0-3 -o whole/%02d.png",
        env!("CARGO_BIN_EXE_render"),
    ]);
    crate::support::run(shell.current_dir(folder.path("")).env("MESA_SHADER_CACHE_DISABLE", "true"))
        .ends(3, "cannot write");
    assert!(fs::read(folder.path("whole/00.png")).unwrap() == old && folder.names("whole").len() == 60);
}
