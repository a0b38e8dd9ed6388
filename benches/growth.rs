//! How time and memory grow with ten times the frames, pixels, triangles and draws. Debian or Ubuntu only.

mod support;

use support::{BENCHES, BUNNY, Outcome, RENDER, Runner, is_wanted, measure};

const ROUNDS: usize = 3;

fn report(title: &str, runners: impl FnOnce() -> Outcome<Vec<Runner>>) -> Outcome<()> {
    if is_wanted(title) {
        let mut runners = runners()?;
        measure(&mut runners, ROUNDS)?;
        println!("{title}, median of {ROUNDS}");
        runners.iter().for_each(|runner| println!("{}", runner.summary()));
    }
    Ok(())
}

fn main() -> Outcome<()> {
    support::install_packages()?;
    let ([turntable, cubes], folder) =
        (["turntable", "cubes"].map(|name| format!("{BENCHES}/scenes/{name}.lua")), tempfile::tempdir()?);
    let bunny = |name: &str, words: String| {
        Runner::new(name, &[RENDER, &turntable], &format!("-o %04d.png {words} -- {BUNNY}"))
    };
    report("frames of the turntable", || {
        [12, 120, 1200].iter().map(|frames| bunny(&frames.to_string(), format!("-f 1-{frames}"))).collect()
    })?;
    report("pixels, in 12 frames of it", || {
        ["405x228", "1280x720", "4048x2277"].iter().map(|size| bunny(size, format!("-f 1-12 -s {size}"))).collect()
    })?;
    report("triangles of an OBJ, to one PNG", || {
        let ball = |cells: [u32; 2]| {
            let triangles = (2 * cells[0] * cells[1]).to_string();
            let path = folder.path().join(format!("{triangles}.obj"));
            support::write_ball(&path, cells)?;
            Runner::new(&triangles, &[RENDER, &path.to_string_lossy()], "-o out.png")
        };
        [[250, 200], [1000, 500], [2500, 2000]].into_iter().map(ball).collect()
    })?;
    report("draws in each of 30 frames", || {
        let run = |count: &&str| Runner::new(count, &[RENDER, &cubes], &format!("-o %02d.png -f 0-29 -- {count}"));
        ["500", "5000", "50000"].iter().map(run).collect()
    })
}
