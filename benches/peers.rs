//! `render` beside moderngl, LÖVE and F3D. Debian or Ubuntu only. Words after `--` choose jobs by their titles.

mod support;

use std::path::Path;
use std::process::Command;

use image::{Rgb, RgbImage};

use support::{BENCHES, BUNNY, Outcome, RENDER, Runner, is_wanted, measure, succeed};

/// What `render` tells ffmpeg of the encoder, after the conversion that a user would write.
const FFMPEG: &str = "ffmpeg -loglevel error -f rawvideo -pixel_format rgb0 -video_size 1280x720 -framerate 60 -i pipe:0 \
    -vf vflip,scale=out_color_matrix=bt709,format=yuv420p -colorspace bt709 -c:v libx264 -crf 18 -movflags +faststart out.mp4";
const F3D: &str = "--dry-run --output 000.png --resolution 1280,720 --bg-color 0,0,0 --camera-position 0,0,4 \
    --camera-focal-point 0,0,0 --camera-view-up 0,1,0 --camera-view-angle 45";

/// How many times as fast as a peer `render` must be, and aims to be.
type Goal = [f64; 2];
type Likeness = fn(&Rgb<u8>, &Rgb<u8>) -> bool;

struct Job {
    title: &'static str,
    rounds: usize,
    /// The file that shows what was drawn, and whether two of its pixels are alike.
    proof: (&'static str, Likeness),
    ours: Runner,
    peers: Vec<(Runner, Goal)>,
}

/// The peers weigh normals by area, and `render` by angle.
fn have_one_colour(ours: &Rgb<u8>, theirs: &Rgb<u8>) -> bool {
    ours.0.iter().zip(theirs.0).all(|(ours, theirs)| ours.abs_diff(theirs) <= 16)
}

/// F3D has lights of its own.
fn have_one_outline(ours: &Rgb<u8>, theirs: &Rgb<u8>) -> bool {
    (ours.0 == [0; 3]) == (theirs.0 == [0; 3])
}

fn install_python_packages() -> Outcome<String> {
    let folder = concat!(env!("CARGO_TARGET_TMPDIR"), "/moderngl");
    let python = format!("{folder}/bin/python");
    if !Path::new(&python).exists() {
        succeed(Command::new("python3").args(["-m", "venv", folder]))?;
    }
    let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement"];
    succeed(Command::new(&python).args(install).arg(format!("{BENCHES}/peers/requirements.txt")))?;
    Ok(python)
}

fn jobs(python: &str, display: &str, ball: &str) -> Outcome<Vec<Job>> {
    let [turntable, cubes, script, game] =
        ["scenes/turntable.lua", "scenes/cubes.lua", "peers/with_moderngl.py", "peers/love"]
            .map(|path| format!("{BENCHES}/{path}"));
    let display = format!("DISPLAY={display}");
    let ours = |scene: &str, words: &str, argument: &str| {
        Runner::new(
            "render",
            &[&[RENDER, scene], &words.split(' ').collect::<Vec<_>>()[..], &["--", argument]].concat(),
            "",
        )
    };
    let moderngl = |name: &str, scene: &str, words: &str| Runner::new(name, &[python, &script, scene], words);
    let love = |scene: &str, frames: &str| Runner::new("LÖVE", &["env", &display, "love", &game, scene], frames);
    Ok(vec![
        Job {
            title: "120 PNG frames of a turntable",
            rounds: 5,
            proof: ("020.png", have_one_colour),
            ours: ours(&turntable, "-o %03d.png -f 0-119", BUNNY)?,
            peers: vec![
                (moderngl("moderngl, plain", BUNNY, "120 plain")?, [3.0, 5.0]),
                (moderngl("moderngl, tuned", BUNNY, "120 tuned")?, [1.7, 2.5]),
                (love(BUNNY, "120")?, [3.5, 6.0]),
                (moderngl("moderngl, drawing alone", BUNNY, "120 alone")?, [1.0 / 1.15; 2]),
            ],
        },
        Job {
            title: "The same to MP4",
            rounds: 5,
            proof: ("out.mp4", have_one_colour),
            ours: ours(&turntable, "-o out.mp4 -f 0-119", BUNNY)?,
            peers: vec![(moderngl("moderngl", BUNNY, &format!("120 pipe {FFMPEG}"))?, [1.0, 1.3])],
        },
        Job {
            title: "Start to the first PNG",
            rounds: 15,
            proof: ("000.png", have_one_colour),
            ours: ours(&turntable, "-o 000.png", BUNNY)?,
            peers: vec![(moderngl("moderngl", BUNNY, "1 plain")?, [3.0, 5.0]), (love(BUNNY, "1")?, [2.5, 4.0])],
        },
        Job {
            title: "30 frames of 5,000 cubes",
            rounds: 9,
            proof: ("020.png", have_one_colour),
            ours: ours(&cubes, "-o %03d.png -f 0-29", "5000")?,
            peers: vec![(moderngl("moderngl", "cubes", "30 plain")?, [1.5, 3.0]), (love("cubes", "30")?, [1.0, 2.0])],
        },
        Job {
            title: "A million triangles of OBJ to one PNG",
            rounds: 7,
            proof: ("000.png", have_one_outline),
            ours: ours(&turntable, "-o 000.png", ball)?,
            peers: vec![(Runner::new("F3D", &["env", &display, "f3d", ball], F3D)?, [2.0, 5.0])],
        },
    ])
}

/// The picture in a file, or frame 20 of a video.
fn picture(path: &Path) -> Outcome<RgbImage> {
    let frame = path.with_extension("png");
    if frame != path {
        succeed(
            Command::new("ffmpeg")
                .args(["-v", "error", "-i"])
                .arg(path)
                .args(["-vf", "select=eq(n\\,20)", "-frames", "1"])
                .arg(&frame),
        )?;
    }
    Ok(image::open(frame)?.into_rgb8())
}

fn bytes_written(runner: &Runner) -> Outcome<u64> {
    std::fs::read_dir(&runner.folder)?.map(|entry| Ok(entry?.metadata()?.len())).sum()
}

impl Job {
    /// Also warms the caches of the system and of the driver, for all alike.
    fn check_pictures(&mut self) -> Outcome<()> {
        let (name, are_alike) = self.proof;
        self.ours.run()?;
        let ours = picture(&self.ours.folder.path().join(name))?;
        let drawn = ours.pixels().filter(|pixel| pixel.0 != [0; 3]).count();
        for (peer, _) in self.peers.iter_mut().filter(|(peer, _)| !peer.name.contains("alone")) {
            peer.run()?;
            let theirs = picture(&peer.folder.path().join(name))?;
            let unlike = ours.pixels().zip(theirs.pixels()).filter(|(ours, theirs)| !are_alike(ours, theirs)).count();
            if ours.dimensions() != theirs.dimensions() || unlike * 100 >= drawn {
                return Err(format!("{} draws another picture: {unlike} of {drawn} pixels differ", peer.name).into());
            }
        }
        Ok(())
    }

    fn run(mut self) -> Outcome<()> {
        println!("{}, median of {}", self.title, self.rounds);
        self.check_pictures()?;
        let (mut runners, goals): (Vec<Runner>, Vec<Goal>) = self.peers.into_iter().unzip();
        runners.insert(0, self.ours);
        measure(&mut runners, self.rounds)?;
        let (ours, megabytes) = (&runners[0], |runner| bytes_written(runner).map(|bytes| bytes as f64 / 1e6));
        println!("{}{:>7.2} MB of files", ours.summary(), megabytes(ours)?);
        for (peer, [must, aim]) in runners[1..].iter().zip(goals) {
            let ratio = peer.median() / ours.median();
            let verdict = if ratio >= aim {
                "aim met"
            } else if ratio >= must {
                "must met"
            } else {
                "MISSED"
            };
            println!(
                "{}{:>7.2} MB{ratio:>6.2}x (must {must:.2}, aim {aim:.2}): {verdict}",
                peer.summary(),
                megabytes(peer)?
            );
        }
        Ok(())
    }
}

fn main() -> Outcome<()> {
    support::install_packages()?;
    let (python, (_server, display), folder) =
        (install_python_packages()?, support::start_display()?, tempfile::tempdir()?);
    let ball = folder.path().join("ball.obj");
    support::write_ball(&ball, [1000, 500])?;
    jobs(&python, &display, &ball.to_string_lossy())?
        .into_iter()
        .filter(|job| is_wanted(job.title))
        .try_for_each(Job::run)
}
