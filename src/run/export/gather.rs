//! The frames that are on the disk already: for `--resume`, and to make a video of.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::interrupt;
use super::origin::Origin;
use super::plan::{Export, Track, as_ranges};
use crate::asset::Files;
use crate::asset::image::{Depth, Image};
use crate::diagnostic::{Code, Reporter, Result, error};
use crate::output::ffmpeg::{Film, Video};
use crate::output::{self, Channel, Picture};

/// Those of `frames` that any track lacks. It fails if one that is there was made in another way.
pub fn missing(origin: &mut Origin, tracks: &[Track], frames: &[u64]) -> Result<Vec<u64>> {
    let mut missing = Vec::new();
    for &frame in frames {
        let mut is_there = true;
        for (track, files) in tracks.iter().filter_map(|track| Some((track, track.files.as_ref()?))) {
            let wanted = origin.stamp(track, &frame.to_string(), &BTreeMap::new());
            is_there &= origin.find(&files.path(frame), &wanted, false)?.is_some();
        }
        missing.extend((!is_there).then_some(frame));
    }
    Ok(missing)
}

pub fn clear_leftovers(tracks: &[Track], frames: &[u64]) {
    let files = tracks.iter().flat_map(|track| &track.files);
    output::clear_leftovers(files.flat_map(|files| frames.iter().map(|&frame| files.path(frame))));
}

/// Whether the track's video has been made of just these frames. Any other file there is an older output.
pub fn has_video(origin: &mut Origin, export: &Export, track: &Track, frames: &[u64]) -> bool {
    let wanted = origin.video_stamp(export, track, &as_ranges(frames));
    track.video.as_ref().is_some_and(|video| origin.find(video, &wanted, true).is_ok_and(|found| found.is_some()))
}

/// Makes the track's video, if all its frames are there, and removes them. Tells whether there is one now.
pub fn make_video(
    origin: &mut Origin,
    export: &Export,
    film: &Film,
    track: &Track,
    frames: &[u64],
    reporter: &Reporter,
) -> Result<bool> {
    let (Some(files), Some(path)) = (&track.files, &track.video) else { return Ok(false) };
    let folder = files.path(0).with_file_name("");
    // Of shards that end together, one makes the video. Where there are no locks both may, to the same effect.
    let lock = File::create(folder.join("lock")).inspect(|lock| drop(lock.lock()));
    let mut stamp = origin.video_stamp(export, track, &as_ranges(frames));
    for &frame in frames {
        let wanted = origin.stamp(track, &frame.to_string(), &BTreeMap::new());
        match origin.find(&files.path(frame), &wanted, false) {
            Ok(Some(found)) => stamp.files.extend(found.files),
            // A frame of an older export is one that its shard has yet to replace.
            Err(failure) if failure.code != Code::ResumeRefused => return Err(failure),
            _ => return Ok(lock.is_err() || !folder.exists()),
        }
    }
    output::clear_leftovers([path.clone()].into_iter());
    reporter.start_progress(frames.len() as u64);
    let encoded = encode(
        &Film { stamp: Some(stamp.to_text()), ..film.clone() },
        path,
        frames.iter().map(|&frame| files.path(frame)),
        reporter,
    );
    reporter.end_progress();
    encoded.map_err(|failure| {
        failure.note(format!("the frames are kept in {}, and `--resume` tries again", folder.display()))
    })?;
    remove_frames(&folder);
    Ok(true)
}

fn encode(film: &Film, path: &Path, mut frames: impl Iterator<Item = PathBuf>, reporter: &Reporter) -> Result<()> {
    let Some(first) = frames.next().map(|first| load(&first)).transpose()? else { return Ok(()) };
    let video = Video::start(film, path, &first)?;
    for picture in [Ok(first)].into_iter().chain(frames.map(|frame| load(&frame))) {
        let stopped =
            if interrupt::is_asked() { Err(error!(Interrupted, "the encoding was interrupted")) } else { Ok(()) };
        match stopped.and(picture).map(|picture| video.stream.write(picture)) {
            Ok(true) => reporter.advance_progress(),
            Ok(false) => break,
            Err(failure) => {
                video.abandon();
                return Err(failure);
            }
        }
    }
    video.finish(true).map(drop)
}

fn load(path: &Path) -> Result<Picture> {
    let mut image = Image::load(&Files::unconfined(), path)?;
    image.flip();
    Ok(Picture {
        size: image.size,
        channel: if image.depth == Depth::Byte { Channel::Byte } else { Channel::Short },
        pixels: image.bytes,
    })
}

/// Only what we put there goes, and the folder only if that was all.
fn remove_frames(folder: &Path) {
    let is_ours = |name: &str| {
        name == "lock"
            || name.starts_with(".render-")
            || name.strip_suffix(".png").is_some_and(|number| number.parse::<u64>().is_ok())
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter(|entry| entry.file_name().to_str().is_some_and(is_ours))
        .for_each(|entry| drop(fs::remove_file(entry.path())));
    let _ = fs::remove_dir(folder);
}
