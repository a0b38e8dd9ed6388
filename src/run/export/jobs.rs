//! `-j`: the same command in several processes, each with a part of the frames, under one progress bar.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crossbeam_channel::{RecvTimeoutError, unbounded};

use super::interrupt;
use super::plan::{Export, Share, as_ranges};
use crate::diagnostic::{Relayed, Reporter, Result, error};

/// Tells a process that it is a worker, as `2/4`, or a `task` of a job array.
pub const ROLE: &str = "RENDER_ROLE";

/// Gives the number of frames that were written, and whether that was all.
pub fn run(export: &Export, frames: &[u64], reporter: &Reporter) -> (u64, Result<()>) {
    let (count, (sender, lines)) = (export.processes().min(frames.len() as u64), unbounded());
    let start = |number| -> std::io::Result<Child> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(&export.words).env(ROLE, format!("{number}/{count}")).stdin(Stdio::piped()).stderr(Stdio::piped());
        // They hear of Ctrl-C from us, so that each hears of it once.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (mut child, sender) = (command.spawn()?, sender.clone());
        let list = as_ranges(Share { number, count }.of(frames));
        child.stdin.iter_mut().try_for_each(|input| writeln!(input, "{list}"))?;
        let lines = child
            .stderr
            .take()
            .into_iter()
            .flat_map(|output| BufReader::new(output).split(b'\n'))
            .map_while(Result::ok);
        std::thread::Builder::new().spawn(move || lines.for_each(|line| drop(sender.send(line))))?;
        Ok(child)
    };
    let started: std::io::Result<Vec<Child>> = (1..=count).map(start).collect();
    drop(sender);
    let mut children = match started {
        Ok(children) => children,
        Err(cause) => return (0, Err(error!(OutputFailed, "cannot start a process for `-j`: {cause}"))),
    };
    let (mut written, mut failure) = (0, None);
    loop {
        match lines.recv_timeout(Duration::from_millis(50)).map(|line| Relayed::parse(&line)) {
            Ok(Relayed::Progress) => reporter.advance_progress(),
            Ok(Relayed::Written(frames)) => written += frames,
            Ok(Relayed::Message(diagnostic)) if diagnostic.level == crate::diagnostic::Level::Error => {
                _ = failure.get_or_insert(diagnostic)
            }
            Ok(Relayed::Message(diagnostic)) => reporter.report(&diagnostic),
            Ok(Relayed::Other(line)) => reporter.status(&line),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if interrupt::is_asked() || failure.is_some() {
            children.iter_mut().for_each(|child| drop(child.stdin.take()));
        }
    }
    let ends: Vec<_> = children.iter_mut().map(Child::wait).collect();
    let death = ends.into_iter().flatten().find(|status| !status.success() && status.code() != Some(130));
    let failure = failure.or(death.map(|status| error!(OutputFailed, "a process of `-j` has ended early ({status})")));
    (written, failure.map_or(Ok(()), Err))
}

/// A worker's frames, which its parent has chosen.
pub fn frames_from_parent() -> Result<Vec<u64>> {
    let mut line = String::new();
    let frames =
        std::io::stdin().read_line(&mut line).ok().and_then(|_| line.trim().parse::<crate::run::Frames>().ok());
    interrupt::stop_at_end_of_input();
    frames
        .map(|frames| frames.iter().collect())
        .ok_or_else(|| error!(Usage, "{ROLE} is for the processes that `-j` starts"))
}
