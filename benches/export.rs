//! What saving frames costs on top of drawing them, and whether memory grows with their number. Linux only.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

const ROUNDS: usize = 7;

/// Runs the turntable, and gives the seconds that the process took and what it printed.
fn turntable(words: &str) -> Result<(f64, String), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_render"));
    command
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/turntable.lua"))
        .args(words.split(' '))
        .current_dir(&folder);
    let started = Instant::now();
    let output = command.output()?;
    let seconds = started.elapsed().as_secs_f64();
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok((seconds, String::from_utf8(output.stdout)?))
}

fn report(name: &str, mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    let median = seconds[ROUNDS / 2];
    println!("{name:<28}{median:.2} s (from {:.2} to {:.2})", seconds[0], seconds[ROUNDS - 1]);
    median
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut drawn, mut saved) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        // The scene is not seekable, so all 120 frames are drawn for the one that is saved.
        drawn.push(turntable("-o last.png -f 119 -- sync")?.0);
        saved.push(turntable("-o %03d.png -f 0-119")?.0);
    }
    println!("120 frames of 70,000 triangles at 1280x720, median of {ROUNDS} runs");
    let ratio = 1.0 / report("drawn and waited for", drawn) * report("exported as PNG", saved);
    println!("{:<28}{ratio:.2} (the aim is 1.15 at most)", "ratio");
    for frames in [200, 2000] {
        let (_, peak) = turntable(&format!("-o %04d.png -f 0-{0} --trust -- memory {0}", frames - 1))?;
        println!("{:<28}{:.1} MiB", format!("peak memory, {frames} frames"), peak.trim().parse::<f64>()? / 1024.0);
    }
    Ok(())
}
