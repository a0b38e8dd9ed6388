//! Frames in their order into a pipe, on a thread, while the next ones are drawn.

use std::io::{self, IoSlice, Write};
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender, bounded};

use super::Picture;

/// Takes stdout for frames. All else that is written there from now on, also by a program that a script starts, goes
/// to stderr.
#[cfg(unix)]
pub fn claim_stdout() -> io::Result<&'static std::fs::File> {
    static CLAIMED: std::sync::OnceLock<std::fs::File> = std::sync::OnceLock::new();
    if let Some(file) = CLAIMED.get() {
        return Ok(file);
    }
    let copy = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(CLAIMED.get_or_init(|| copy.into()))
}

#[cfg(not(unix))]
pub fn claim_stdout() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

pub struct Stream {
    queue: Sender<Picture>,
    spare: Receiver<Vec<u8>>,
    /// It tells how many frames went in, and why no more did.
    thread: JoinHandle<(u64, io::Result<()>)>,
}

impl Stream {
    /// With `sets_alpha`, the pictures are of bytes, and are made opaque.
    pub fn start(mut pipe: impl Write + Send + 'static, sets_alpha: bool) -> io::Result<Self> {
        let ((queue, pictures), (recycle, spare)) = (bounded::<Picture>(1), bounded(4));
        let write = move || {
            let mut count = 0;
            let written = pictures.iter().try_for_each(|mut picture| {
                if sets_alpha {
                    picture.pixels.as_chunks_mut::<4>().0.iter_mut().for_each(|pixel| pixel[3] = 255);
                }
                write_rows(&mut pipe, &picture)?;
                count += 1;
                let _ = recycle.try_send(picture.pixels);
                Ok(())
            });
            (count, written)
        };
        Ok(Self { queue, spare, thread: std::thread::Builder::new().name("pipe".to_owned()).spawn(write)? })
    }

    /// Memory for the next picture.
    pub fn spare_memory(&self) -> Vec<u8> {
        self.spare.try_recv().unwrap_or_default()
    }

    /// Tells whether the pipe still takes frames.
    pub fn write(&self, picture: Picture) -> bool {
        self.queue.send(picture).is_ok()
    }

    /// Closes the pipe, and gives the number of frames that went into it.
    pub fn finish(self) -> (u64, io::Result<()>) {
        drop(self.queue);
        self.thread.join().unwrap_or_else(|_| (0, Err(io::Error::other("the thread that writes frames has failed"))))
    }
}

fn write_rows(pipe: &mut impl Write, picture: &Picture) -> io::Result<()> {
    let mut rows: Vec<IoSlice> = picture.rows_from_top().map(IoSlice::new).collect();
    let mut rest = &mut rows[..];
    while !rest.is_empty() {
        match pipe.write_vectored(rest) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) => IoSlice::advance_slices(&mut rest, count),
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
    pipe.flush()
}
