//! Threads that encode and write frames while the next ones are drawn.

use std::path::PathBuf;
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

use super::{Encoder, Encoding, Picture, atomic};
use crate::diagnostic::{Result, error};

/// Each thread holds two pictures' worth of memory. More than this cannot be kept busy by one that draws.
const MAX_THREADS: usize = 8;

pub struct Job {
    pub path: PathBuf,
    pub picture: Picture,
    pub stamp: String,
}

pub struct Writers {
    /// Bounded, so that drawing waits for the disk and memory stays level. `None` once all is handed in.
    queue: Option<Sender<Job>>,
    /// How each write went, and the picture's memory for the next one.
    outcomes: Receiver<(Result<()>, Vec<u8>)>,
    threads: Vec<JoinHandle<()>>,
    spare: Vec<Vec<u8>>,
    written: u64,
}

impl Writers {
    pub fn start(files: usize, encoding: Encoding) -> Result<Self> {
        let ((queue, jobs), (report, outcomes)) = (bounded::<Job>(1), unbounded());
        let count = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS).min(files);
        let start = |_| {
            let (jobs, report) = (jobs.clone(), report.clone());
            thread::Builder::new().name("encode".to_owned()).spawn(move || {
                let mut encoder = Encoder::default();
                for Job { path, picture, stamp } in jobs {
                    let outcome =
                        encoder.encode(&picture, encoding, &stamp).and_then(|file| atomic::write(&path, file));
                    let _ = report.send((outcome, picture.pixels));
                }
            })
        };
        let threads = (0..count)
            .map(start)
            .collect::<Result<_, _>>()
            .map_err(|cause| error!(OutputFailed, "cannot start a thread: {cause}"))?;
        Ok(Self { queue: Some(queue), outcomes, threads, spare: Vec::new(), written: 0 })
    }

    /// Memory for the next picture.
    pub fn spare_memory(&mut self) -> Vec<u8> {
        self.spare.pop().unwrap_or_default()
    }

    /// Waits while the queue is full. Fails if an earlier picture could not be written.
    pub fn write(&mut self, job: Job) -> Result<()> {
        let sent = self.queue.as_ref().is_some_and(|queue| queue.send(job).is_ok());
        self.collect()?;
        if sent { Ok(()) } else { Err(error!(OutputFailed, "the threads that write frames have ended")) }
    }

    /// Waits for all pictures.
    pub fn finish(&mut self) -> Result<()> {
        self.queue = None;
        let lost = self.threads.drain(..).filter_map(|thread| thread.join().err()).count();
        self.collect()?;
        if lost == 0 { Ok(()) } else { Err(error!(OutputFailed, "a thread that writes frames has failed")) }
    }

    /// How many files are known to be whole.
    pub fn written(&self) -> u64 {
        self.written
    }

    fn collect(&mut self) -> Result<()> {
        let mut result = Ok(());
        for (outcome, memory) in self.outcomes.try_iter() {
            // Pictures that bring their own memory take none from here.
            self.spare.extend((self.spare.len() < MAX_THREADS).then_some(memory));
            self.written += u64::from(outcome.is_ok());
            result = result.and(outcome);
        }
        result
    }
}
