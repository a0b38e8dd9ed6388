//! Frames on their way out. Drawing, reading back and encoding overlap: while one frame is drawn, the one before it is
//! on its way from the driver, and those before that are with the writers.

use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use super::older::unless_read;
use super::origin::Origin;
use super::plan::{Export, Track};
use super::take::Take;
use crate::diagnostic::{Result, error};
use crate::gpu::{Gpu, Readback};
use crate::output::ffmpeg::{Film, Video};
use crate::output::{Format, Job, Picture, Stream, Writers, claim_stdout};
use crate::scene::Scene;

pub struct Pipeline<'a> {
    export: &'a Export,
    film: Option<Film>,
    lanes: Vec<Lane<'a>>,
    writers: Writers,
    /// Whether the first picture of the screen has one colour.
    pub is_first_flat: Option<bool>,
    /// Whether a pipe's reader has gone.
    pub is_closed: bool,
}

struct Lane<'a> {
    track: &'a Track,
    take: Take,
    /// The first is free; the second holds the frame before, if a `pending` one has no pixels yet.
    readbacks: [Readback; 2],
    pending: Option<(Picture, Option<(PathBuf, String)>)>,
    /// That of a pipe's frames, which cannot change.
    size: Option<[u32; 2]>,
    video: Option<Video>,
    raw: Option<Stream>,
}

impl Lane<'_> {
    fn stream(&self) -> Option<&Stream> {
        self.raw.as_ref().or(self.video.as_ref().map(|video| &video.stream))
    }

    fn spare_memory(&self, writers: &mut Writers) -> Vec<u8> {
        self.stream().map_or_else(|| writers.spare_memory(), Stream::spare_memory)
    }
}

/// What has come out.
#[derive(Default)]
pub struct Written {
    pub frames: u64,
    pub videos: Vec<PathBuf>,
    pub size: Option<[u32; 2]>,
}

/// What becomes of a video.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Whole,
    Partial,
    Abandoned,
}

pub fn stdout_failed(cause: &io::Error) -> crate::diagnostic::Diagnostic {
    error!(OutputFailed, "cannot write to stdout: {cause}")
}

impl<'a> Pipeline<'a> {
    pub fn new(
        gpu: &Rc<Gpu>,
        export: &'a Export,
        tracks: &'a [Track],
        film: Option<Film>,
        frames: usize,
    ) -> Result<Self> {
        let lane = |track| {
            let raw = (export.format == Format::Raw).then(|| Stream::start(claim_stdout()?, !export.keeps_alpha));
            let (readbacks, raw) =
                ([Readback::new(gpu)?, Readback::new(gpu)?], raw.transpose().map_err(|cause| stdout_failed(&cause))?);
            Ok(Lane { track, take: Take::of(export, track), readbacks, pending: None, size: None, video: None, raw })
        };
        let files = frames * tracks.iter().filter(|track| track.files.is_some()).count();
        let (lanes, writers) =
            (tracks.iter().map(lane).collect::<Result<_>>()?, Writers::start(files, export.encoding())?);
        Ok(Self { export, film, lanes, writers, is_first_flat: None, is_closed: false })
    }

    /// Takes the frame that has just been drawn in `scene`, or else the `pictures` of it that were drawn elsewhere.
    pub fn push(
        &mut self,
        scene: &Scene,
        frame: u64,
        pictures: Option<Vec<Picture>>,
        origin: &mut Origin,
    ) -> Result<()> {
        // A frame is written with all its attachments or with none.
        let planes = self.lanes.iter().map(|lane| lane.take.plane(scene)).collect::<Result<Vec<_>>>()?;
        let (new_files, mut pictures) = (origin.new_files(), pictures.into_iter().flatten());
        for (index, plane) in planes.iter().enumerate() {
            let lane = &mut self.lanes[index];
            let path =
                lane.track.files.as_ref().map(|files| unless_read(files.path(frame), &scene.files)).transpose()?;
            let file = path.map(|path| (path, origin.stamp(lane.track, &frame.to_string(), &new_files).to_text()));
            let picture = pictures.next().map_or_else(|| lane.take.start(scene, plane, &mut lane.readbacks[0]), Ok)?;
            self.hand_over(index)?;
            self.lanes[index].readbacks.swap(0, 1);
            self.lanes[index].pending = Some((picture, file));
        }
        Ok(())
    }

    /// For each picture of a frame.
    pub fn spare_memory(&mut self) -> Vec<Vec<u8>> {
        self.lanes.iter().map(|lane| lane.spare_memory(&mut self.writers)).collect()
    }

    fn hand_over(&mut self, index: usize) -> Result<()> {
        let lane = &mut self.lanes[index];
        let Some((mut picture, file)) = lane.pending.take() else { return Ok(()) };
        if picture.pixels.is_empty() {
            picture.pixels = lane.spare_memory(&mut self.writers);
            lane.readbacks[1].finish(&mut picture.pixels)?;
        }
        if lane.track.attachment == "screen" {
            self.is_first_flat.get_or_insert_with(|| picture.is_flat());
        }
        let size = *lane.size.get_or_insert(picture.size);
        if size != picture.size && !matches!(self.export.format, Format::Image(_)) {
            return Err(error!(
                BadValue,
                "`{}` changes its size, which the frames of a video cannot", lane.track.attachment
            ));
        }
        if let Some((path, stamp)) = file {
            return self.writers.write(Job { path, picture, stamp });
        }
        if let (None, Some(film), Some(path)) = (&lane.video, &self.film, &lane.track.video) {
            lane.video = Some(Video::start(film, path, &picture)?);
        }
        self.is_closed |= !lane.stream().is_some_and(|stream| stream.write(picture));
        Ok(())
    }

    /// Lets the last frame through.
    pub fn flush(&mut self) -> Result<()> {
        (0..self.lanes.len()).try_for_each(|index| self.hand_over(index))
    }

    /// Waits for all that is under way.
    pub fn finish(mut self, ending: Ending) -> (Written, Result<()>) {
        let mut outcome = self.writers.finish();
        let mut written = Written {
            frames: self.writers.written() / self.lanes.len() as u64,
            size: self.lanes[0].size,
            ..Written::default()
        };
        for Lane { video, raw, .. } in self.lanes {
            match video {
                Some(video) if ending == Ending::Abandoned => video.abandon(),
                Some(video) => {
                    let finished = video.finish(ending == Ending::Whole);
                    outcome = outcome
                        .and(finished.map(|(path, frames)| (written.videos.push(path), written.frames = frames).0));
                }
                None => {}
            }
            if let Some((frames, ended)) = raw.map(Stream::finish) {
                written.frames = frames;
                let failure = ended.err().filter(|cause| cause.kind() != io::ErrorKind::BrokenPipe);
                outcome = outcome.and(failure.map_or(Ok(()), |cause| Err(stdout_failed(&cause))));
            }
        }
        (written, outcome)
    }
}
