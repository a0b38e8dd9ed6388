//! Video, as `ffprobe` and ffmpeg's decoders see it.

use std::process::Command;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::formats::decoded;
use crate::support::{Folder, fragment, run};

/// The left half is one colour and the right another, which changes with each frame.
fn halves() -> Folder {
    Folder::with(&[
        (
            "scene.lua",
            "function render.frame(_, n) print(n) assert(n ~= tonumber(arg[1]), 'broken') render.draw { program = 'a', uniforms = { n = n % 8 } } end",
        ),
        (
            "a.frag",
            &fragment(
                "uniform float n;",
                "(gl_FragCoord.x < 32.0 ? vec4(230, 40, 20, 255) : vec4(10, 30.0 * n, 200, 128)) / 255.0",
            ),
        ),
    ])
}

pub fn probed(folder: &Folder, name: &str) -> Value {
    let mut command = Command::new("ffprobe");
    command.args("-v error -count_frames -show_streams -of json".split(' ')).arg(folder.path(name));
    serde_json::from_str::<Value>(&run(&mut command).ok().stdout).unwrap()["streams"][0].clone()
}

#[test]
fn each_format_has_its_frames_rate_size_tags_and_colours() {
    let folder = halves();
    for (name, options, codec, size, rate) in [
        ("a.mp4", "--fps 30000/1001", "h264", [66, 34], "30000/1001"),
        ("a.webm", "--alpha --fps 24", "vp9", [65, 33], "24/1"),
        ("a.mov", "--alpha --fps 29.97", "prores", [65, 33], "2997/100"),
        ("a.gif", "--fps 25", "gif", [65, 33], "25/1"),
    ] {
        folder.run(&format!("scene.lua -s 65x33 -f 0-6 -o {name} {options}")).ok();
        let stream = probed(&folder, name);
        let facts = ["codec_name", "nb_read_frames", "r_frame_rate", "width", "height"]
            .map(|key| stream[key].to_string().replace('"', ""));
        assert_eq!(facts, [codec, "7", rate, &size[0].to_string(), &size[1].to_string()], "{name}");
        if codec != "gif" {
            let tags = ["color_space", "color_primaries", "color_transfer", "color_range"]
                .map(|key| stream[key].as_str().unwrap_or(""));
            assert_eq!(tags, ["bt709", "bt709", "iec61966-2-1", "tv"], "{name}");
        }
        let pixels = decoded(&folder, if codec == "vp9" { "-c:v libvpx-vp9" } else { "" }, name, "rgba");
        for (n, frame) in (0..).zip(pixels.chunks(4 * size[0] * size[1])) {
            let alpha = if options.contains("alpha") { 128 } else { 255 };
            for (x, y, expected) in [(12, 12, [230, 40, 20, 255]), (size[0] - 1, size[1] - 1, [10, 30 * n, 200, alpha])]
            {
                let found = &frame[4 * (y * size[0] + x)..][..4];
                assert!(found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 4), "{name}, frame {n}: {found:?}");
            }
        }
    }
    assert_eq!((&probed(&folder, "a.mp4")["pix_fmt"], folder.names("").len()), (&"yuv420p".into(), 6));
}

#[test]
fn a_name_stays_a_name_and_ffmpegs_faults_are_told() {
    let folder = halves();
    for name in ["-y.mp4", "pipe:1 'a' $b;.mp4"] {
        run(folder.command("scene.lua -s 64x32 -f 0-1").arg("-o").arg(name)).ok();
        assert_eq!(probed(&folder, name)["nb_read_frames"], "2");
    }
    assert_eq!(run(folder.command("scene.lua -f 0 -o a.mp4").env("PATH", "")).ends(3, "apt install ffmpeg").stdout, "");
    assert_eq!(
        folder
            .run("scene.lua -f 0 -o a.mp4 --ffmpeg-arg -c:v --ffmpeg-arg nothing")
            .ends(3, "lacks the encoder")
            .stdout,
        ""
    );
    folder.write("old.mp4", "old");
    folder
        .run("scene.lua -s 64x32 -f 0-99 -o old.mp4 --ffmpeg-arg -nonsense --ffmpeg-arg 1")
        .ends(3, "ffmpeg says: Unrecognized option");
    folder.run("scene.lua -s 64x32 -f 0-9 -o old.mp4 -- 4").ends(1, "4 frames are kept as old.partial.mp4");
    assert_eq!(std::fs::read(folder.path("old.mp4")).unwrap(), b"old");
    assert_eq!(probed(&folder, "old.partial.mp4")["nb_read_frames"], "4");
    assert!(!folder.names("").iter().any(|name| name.starts_with('.')));
    folder.run("scene.lua -o a.mp4").ends(2, "--duration");
}

#[test]
fn ctrl_c_closes_a_video_so_that_it_plays() {
    let folder = halves();
    let mut process = folder.start(&mut folder.command("scene.lua -s 64x32 -f 0-999999 -o a.mp4"));
    folder.wait_for_log("\n20\n");
    kill_process(Pid::from_child(&process.0), Signal::INT).unwrap();
    assert_eq!(process.0.wait().unwrap().code(), Some(130));
    let drawn = folder.log().lines().filter(|line| line.parse::<u32>().is_ok()).count();
    assert_eq!(probed(&folder, "a.mp4")["nb_read_frames"], drawn.to_string());
    assert!(folder.log().contains(&format!("-f {drawn}-999999")), "{}", folder.log());
}

#[test]
fn shards_and_processes_make_one_video() {
    let (folder, words) = (halves(), "scene.lua -s 64x32 -f 0-9 -o");
    folder.run(&format!("{words} whole.mp4")).ok();
    folder.run(&format!("{words} jobs.mp4 -j 3")).ok();
    for shard in [3, 1, 2] {
        assert!(!folder.path("shards.mp4").exists());
        folder.run(&format!("{words} shards.mp4 --shard {shard}/3")).ok();
    }
    assert_eq!(folder.run(&format!("{words} shards.mp4 --resume")).ends(0, "kept 10").stdout, "");
    assert_eq!(folder.names(""), ["a.frag", "jobs.mp4", "scene.lua", "shards.mp4", "whole.mp4"]);
    let [whole, jobs, shards] = ["whole.mp4", "jobs.mp4", "shards.mp4"].map(|name| decoded(&folder, "", name, "rgba"));
    assert!(whole.len() == 10 * 64 * 32 * 4 && whole == jobs && whole == shards);
}
