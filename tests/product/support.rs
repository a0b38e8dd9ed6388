//! A folder to run `render` in, and ways to look at what it did.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::RgbaImage;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::Value;

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn scene(script: &str) -> Self {
        Self::with(&[("scene.lua", script)])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// An image whose rows are given from the top.
    pub fn write_image(&self, name: &str, width: u32, pixels: &[[u8; 4]]) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        RgbaImage::from_raw(width, pixels.len() as u32 / width, pixels.concat())
            .unwrap()
            .save(self.path(name))
            .unwrap();
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn image(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    pub fn pixel(&self, name: &str) -> [u8; 4] {
        self.image(name).get_pixel(0, 0).0
    }

    /// `words` are parted by spaces. There is no display unless a test gives one.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_render"));
        command.args(words.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn run(&self, words: &str) -> Outcome {
        run(&mut self.command(words))
    }

    /// Also has `glslangValidator` judge every shader that the driver was given.
    #[track_caller]
    pub fn run_validated(&self, command: &mut Command) -> Outcome {
        let dump = tempfile::tempdir().unwrap();
        let outcome = run(command.env("MESA_SHADER_DUMP_PATH", dump.path()));
        let mut validator = Command::new("glslangValidator");
        for file in fs::read_dir(dump.path()).unwrap().map(|entry| entry.unwrap()) {
            let stages =
                [("VS", "vert"), ("TC", "tesc"), ("TE", "tese"), ("GS", "geom"), ("FS", "frag"), ("CS", "comp")];
            let (_, ending) =
                stages.iter().find(|(start, _)| file.file_name().to_str().unwrap().starts_with(start)).unwrap();
            fs::rename(file.path(), file.path().with_extension(ending)).unwrap();
            validator.arg(file.path().with_extension(ending));
        }
        assert!(validator.get_args().len() > 0, "Mesa dumped no shader: {}", outcome.stderr);
        let verdict = validator.output().expect("the tests need glslangValidator");
        assert!(
            verdict.status.success(),
            "in {}:\n{}{}",
            dump.keep().display(),
            String::from_utf8_lossy(&verdict.stdout),
            outcome.stderr
        );
        outcome
    }

    /// Runs in the background, with what it prints going to the file `log`.
    pub fn start(&self, command: &mut Command) -> Background {
        let log = fs::File::create(self.path("log")).unwrap();
        Background(command.stdout(log.try_clone().unwrap()).stderr(log).spawn().unwrap())
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.path("log")).unwrap()
    }

    #[track_caller]
    pub fn wait_for_log(&self, words: &str) {
        assert!(eventually(|| self.log().contains(words)), "{words:?} never came; the log has:\n{}", self.log());
    }
}

pub fn run(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Outcome { status: output.status.code().unwrap_or(-1), stdout, stderr }
}

impl Outcome {
    /// Succeeded, with no warning.
    #[track_caller]
    pub fn ok(self) -> Self {
        assert!(
            self.status == 0 && !self.stderr.contains("warning"),
            "status {}\n{}{}",
            self.status,
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn ends(self, status: i32, words: &str) -> Self {
        assert!(
            self.status == status && self.stderr.contains(words),
            "wanted {status} and {words:?}, got {}\n{}",
            self.status,
            self.stderr
        );
        self
    }

    /// What a run with `--json` reported.
    pub fn diagnostics(&self) -> Vec<Value> {
        self.stderr
            .lines()
            .map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("no JSON: {line}")))
            .collect()
    }
}

/// A process that ends with the test.
pub struct Background(pub Child);

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Waits for something that another process does. The limit only keeps a failing test from hanging.
pub fn eventually(mut holds: impl FnMut() -> bool) -> bool {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !holds() {
        if Instant::now() > deadline {
            return false;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    true
}

/// A fragment stage whose colour is `expression`.
pub fn fragment(declarations: &str, expression: &str) -> String {
    format!("#version 330\n{declarations}\nout vec4 result;\nvoid main() {{ result = vec4({expression}); }}\n")
}

/// Runs the same cases every time.
pub fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 20, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}
