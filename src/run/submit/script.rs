//! The job scripts. No `#SBATCH` line has a word of the user's, and `sbatch` reads none after the first command.

use std::ffi::{OsStr, OsString};

use crate::diagnostic::{Result, error};
use crate::run::export::{ROLE, as_ranges};

/// In single quotes nothing is special. `sbatch` takes CR LF for a script from Windows, so the two are kept apart.
fn quoted(word: &OsStr) -> Vec<u8> {
    let escape = |&byte: &u8| match byte {
        b'\'' => b"'\\''".to_vec(),
        b'\r' => b"\r''".to_vec(),
        other => vec![other],
    };
    [b"'".to_vec(), word.as_encoded_bytes().iter().flat_map(escape).collect(), b"'".to_vec()].concat()
}

/// `ours` is for the shell, and `words` stay text.
fn script(options: &[String], role: &str, ours: &str, words: &[OsString]) -> Result<Vec<u8>> {
    let failed = |cause| error!(SlurmFailed, "cannot tell where render runs: {cause}");
    let (folder, program) = (std::env::current_dir().map_err(failed)?, std::env::current_exe().map_err(failed)?);
    let head: String = options.iter().map(|option| format!("#SBATCH --{option}\n")).collect();
    let mut text = format!("#!/bin/sh\n{head}cd ").into_bytes();
    text.extend(
        [
            quoted(folder.as_os_str()),
            format!(" || exit\n{role}exec ").into(),
            quoted(program.as_os_str()),
            format!(" {ours}").into(),
        ]
        .concat(),
    );
    words.iter().for_each(|word| text.extend([b" ".to_vec(), quoted(word)].concat()));
    text.push(b'\n');
    Ok(text)
}

/// The array that draws these shards, of `count`.
pub fn for_frames(shards: &[u64], count: u64, jobs: u64, words: &[OsString]) -> Result<Vec<u8>> {
    let array = format!("array={}", as_ranges(shards).replace('x', ":"));
    let options = ["job-name=render".to_owned(), array, "output=render-%A_%a.log".to_owned()];
    let options: Vec<String> = options.into_iter().chain((jobs > 1).then(|| format!("cpus-per-task={jobs}"))).collect();
    script(&options, &format!("export {ROLE}=task\n"), &format!("--shard=\"$SLURM_ARRAY_TASK_ID/{count}\""), words)
}

/// The job that makes a video of the frames.
pub fn for_video(words: &[OsString]) -> Result<Vec<u8>> {
    script(&["job-name=render-video".to_owned(), "output=render-%j.log".to_owned()], "", "--resume", words)
}
