//! Slurm's own commands. They are given words, and never a line for a shell.

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

use crate::diagnostic::{Result, error};

/// The states that a job does not leave. Any other, also of a later Slurm, is taken to lead on.
const ENDS: [&str; 10] = [
    "COMPLETED",
    "FAILED",
    "CANCELLED",
    "TIMEOUT",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "BOOT_FAIL",
    "DEADLINE",
    "PREEMPTED",
    "REVOKED",
];

/// A job, or a task of an array.
pub struct Task {
    /// As `12` or `12_3`.
    pub id: String,
    pub state: String,
}

impl Task {
    pub fn has_ended(&self) -> bool {
        ENDS.contains(&self.state.as_str())
    }
}

fn run(command: &mut Command, input: &[u8]) -> Result<String> {
    let name = command.get_program().display().to_string();
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let answer = spawned.and_then(|mut child| {
        // One that refuses its options does not read, and says so itself.
        let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input));
        child.wait_with_output()
    });
    let answer = answer.map_err(|cause| match cause.kind() {
        ErrorKind::NotFound => error!(NoSlurm, "there is no `{name}` on the PATH")
            .hint("run this on a login node of a Slurm cluster; `--dry-run` prints the job script, and `-j` uses this machine"),
        _ => error!(NoSlurm, "`{name}` cannot be started: {cause}"),
    })?;
    let words = String::from_utf8_lossy(&answer.stderr);
    match answer.status.success() {
        true => Ok(String::from_utf8_lossy(&answer.stdout).into_owned()),
        false => {
            Err(words.lines().fold(error!(SlurmFailed, "`{name}` has failed"), |failure, line| failure.note(line)))
        }
    }
}

/// Gives the job's number.
pub fn submit(script: &[u8], arguments: &[OsString]) -> Result<String> {
    let answer = run(Command::new("sbatch").arg("--parsable").args(arguments), script)?;
    // The cluster's name may follow.
    let id = answer.lines().next_back().and_then(|line| line.split(';').next()).filter(|id| id.parse::<u64>().is_ok());
    id.map(str::to_owned)
        .ok_or_else(|| error!(SlurmFailed, "`sbatch` gives no job's number").note(answer.trim().to_owned()))
}

/// The tasks that the controller still knows, which it does for some minutes after their end. That needs no accounting.
pub fn tasks(job: &str) -> Result<Vec<Task>> {
    let mut command = Command::new("squeue");
    command.args(["--noheader", "--array", "--states=all", "--format=%i %T", "--jobs", job]);
    // These would filter the list.
    std::env::vars_os()
        .filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_"))
        .for_each(|(name, _)| _ = command.env_remove(name));
    let task =
        |line: &str| line.trim().split_once(' ').map(|(id, state)| Task { id: id.to_owned(), state: state.to_owned() });
    match run(&mut command, &[]) {
        Err(failure) if failure.notes.iter().any(|line| line.contains("Invalid job id")) => Ok(Vec::new()),
        listed => Ok(listed?.lines().filter_map(task).collect()),
    }
}

/// Where a task writes, if Slurm tells it in full.
pub fn log_of(task: &str) -> Option<String> {
    let shown = run(Command::new("scontrol").args(["show", "job", task]), &[]).ok()?;
    shown.lines().find_map(|line| line.trim_start().strip_prefix("StdOut=")).map(str::to_owned)
}
