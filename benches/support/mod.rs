//! What the benchmarks share: models of any size, and whole processes measured in turn.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::error::Error;
use std::fs;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

pub type Outcome<T> = Result<T, Box<dyn Error>>;

pub const RENDER: &str = env!("CARGO_BIN_EXE_render");
pub const BENCHES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches");
pub const BUNNY: &str = "/usr/share/glmark2/models/bunny.obj";

pub fn succeed(command: &mut Command) -> Outcome<()> {
    if command.status()?.success() { Ok(()) } else { Err(format!("{command:?} has failed").into()) }
}

pub fn install_packages() -> Outcome<()> {
    succeed(Command::new(format!("{BENCHES}/../tools/setup")).arg("benches"))
}

/// Whether the words after `cargo bench --` ask for this part. With none, all are wanted.
pub fn is_wanted(title: &str) -> bool {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    words.is_empty() || words.iter().any(|word| title.contains(word))
}

/// Writes a bumpy ball of `2 * around * along` triangles as an OBJ with no normals.
pub fn write_ball(path: &Path, [around, along]: [u32; 2]) -> Outcome<()> {
    let mut file = BufWriter::new(fs::File::create(path)?);
    for (u, v) in (0..=along).flat_map(|v| (0..=around).map(move |u| (u, v))) {
        let [turn, tilt] = [2.0 * f64::from(u) / f64::from(around), f64::from(v) / f64::from(along)]
            .map(|share| share * std::f64::consts::PI);
        let radius = 0.9 + 0.05 * (9.0 * turn).sin() * (7.0 * tilt).sin();
        let [x, y, z] = [tilt.sin() * turn.cos(), tilt.cos(), tilt.sin() * turn.sin()].map(|unit| unit * radius);
        writeln!(file, "v {x:.6} {y:.6} {z:.6}")?;
    }
    for a in (0..along).flat_map(|v| (0..around).map(move |u| v * (around + 1) + u + 1)) {
        let [b, c, d] = [a + 1, a + around + 2, a + around + 1];
        writeln!(file, "f {a} {b} {c}\nf {a} {c} {d}")?;
    }
    Ok(file.flush()?)
}

/// A process that ends when this is dropped.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// An X server, and its value of `DISPLAY`.
pub fn start_display() -> Outcome<(Process, String)> {
    let options = "-displayfd 1 -screen 0 1280x720x24 -nolisten tcp -nocursor -noreset".split(' ');
    let mut server = Process(Command::new("Xvfb").args(options).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?);
    let mut number = String::new();
    BufReader::new(server.0.stdout.take().ok_or("Xvfb has no output")?).read_line(&mut number)?;
    Ok((server, format!(":{}", number.trim())))
}

/// A command with a folder of its own, and what its runs took.
pub struct Runner {
    pub name: String,
    pub folder: tempfile::TempDir,
    words: Vec<String>,
    seconds: Vec<f64>,
    pub peak_mib: f64,
}

impl Runner {
    /// `start` is taken word by word, and `rest` is parted at its spaces.
    pub fn new(name: &str, start: &[&str], rest: &str) -> Outcome<Self> {
        let words = start.iter().copied().chain(rest.split_whitespace()).map(str::to_owned).collect();
        Ok(Self { name: name.to_owned(), folder: tempfile::tempdir()?, words, seconds: Vec::new(), peak_mib: 0.0 })
    }

    /// Runs it in an empty folder, and gives the seconds. The peak memory is that of its largest process.
    pub fn run(&mut self) -> Outcome<f64> {
        self.folder = tempfile::tempdir()?;
        let mut command = Command::new("/usr/bin/time");
        command.args(["-f", "%M"]).args(&self.words).current_dir(&self.folder);
        let started = Instant::now();
        let output = command.output()?;
        let (seconds, said) = (started.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
        if !output.status.success() {
            return Err(format!("{} has failed: {said}", self.name).into());
        }
        self.peak_mib = self.peak_mib.max(said.lines().last().unwrap_or("").parse::<f64>()? / 1024.0);
        Ok(seconds)
    }

    pub fn median(&self) -> f64 {
        self.seconds[self.seconds.len() / 2]
    }

    /// The name, the median, the range and the peak memory.
    pub fn summary(&self) -> String {
        let (least, most) = (self.seconds[0], self.seconds[self.seconds.len() - 1]);
        format!("  {:<26}{:>7.3} s ({least:.3} to {most:.3}){:>7.0} MiB", self.name, self.median(), self.peak_mib)
    }
}

/// In turn, so that a slow minute of the machine's falls on all alike.
pub fn measure(runners: &mut [Runner], rounds: usize) -> Outcome<()> {
    for _ in 0..rounds {
        for runner in &mut *runners {
            let seconds = runner.run()?;
            runner.seconds.push(seconds);
            runner.seconds.sort_by(f64::total_cmp);
        }
    }
    Ok(())
}
