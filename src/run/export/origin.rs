//! What a frame is made from: stamped into its file, and compared when an export goes on.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hasher;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use twox_hash::XxHash3_64;

use super::plan::{Export, Track};
use crate::asset::Files;
use crate::diagnostic::{Diagnostic, Result, error};
use crate::output::stamp::{Found, Stamp};
use crate::output::{Format, ImageFormat};
use crate::run::Request;
use crate::scene::Settings;

/// Every stamp lists so many of the files that frames have read. Of further ones, each lists those that are new.
const MAX_REPEATED: usize = 64;

pub struct Origin {
    files: Arc<Files>,
    /// The first input's, with its links resolved. Paths count from here, so that the scene may be moved.
    folder: PathBuf,
    options: BTreeMap<String, String>,
    of_set_up: BTreeMap<String, String>,
    repeated: BTreeMap<String, String>,
    /// By real path.
    digests: HashMap<PathBuf, String>,
    /// The same for files that only stamps have named.
    checked: HashMap<PathBuf, String>,
    /// How many files the scene had read when they were last listed.
    listed: usize,
}

fn digest(bytes: &[u8]) -> String {
    format!("{:016x}", XxHash3_64::oneshot(bytes))
}

fn digest_of_file(path: &Path) -> Option<String> {
    let (mut file, mut hasher, mut block) =
        (std::fs::File::open(path.is_file().then_some(path)?).ok()?, XxHash3_64::new(), vec![0; 1 << 16]);
    while let count @ 1.. = file.read(&mut block).ok()? {
        hasher.write(&block[..count]);
    }
    Some(format!("{:016x}", hasher.finish()))
}

/// `path` as seen from `folder`. The file's own name stays, so that a link is followed anew each time.
fn relative(path: &Path, folder: &Path) -> String {
    let whole = Path::new(".").join(path);
    let real =
        whole.parent().and_then(|parent| Some(parent.canonicalize().ok()?.join(whole.file_name()?))).unwrap_or(whole);
    let shared = real.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let way: PathBuf =
        folder.components().skip(shared).map(|_| Component::ParentDir).chain(real.components().skip(shared)).collect();
    way.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

impl Origin {
    /// Call after the set-up.
    pub fn new(request: &Request, export: &Export, settings: &Settings, files: &Arc<Files>) -> Self {
        let first = request.inputs.iter().find(|input| input.is_file()).map(|input| Path::new(".").join(input));
        let folder =
            first.as_deref().and_then(Path::parent).unwrap_or(Path::new(".")).canonicalize().unwrap_or_default();
        let (overrides, launch) = (&request.overrides, &request.launch);
        let paths = |paths: &[PathBuf]| {
            paths
                .iter()
                .map(|path| if path.exists() { relative(path, &folder) } else { path.display().to_string() })
                .collect()
        };
        let pairs = |pairs: &[(String, String)]| {
            let last: BTreeMap<_, _> = pairs.iter().cloned().collect();
            last.iter().map(|(name, value)| format!("{name}={value}")).collect()
        };
        // What a user has typed may be long, or private.
        let hidden =
            |words: Vec<String>| if words.is_empty() { String::new() } else { digest(words.join("\0").as_bytes()) };
        let quality = export.quality.filter(|_| export.format == Format::Image(ImageFormat::Jpeg));
        let options = [
            ("INPUT", hidden(paths(&request.inputs))),
            ("--size", format!("{}x{}", settings.size[0], settings.size[1])),
            ("--fps", settings.fps.per_second().to_string()),
            ("--samples", settings.samples.to_string()),
            ("--supersample", overrides.supersample.unwrap_or(1).to_string()),
            ("--seed", launch.seed.to_string()),
            ("--alpha", if export.keeps_alpha { "on" } else { "" }.to_owned()),
            ("--quality", quality.map(|quality| quality.to_string()).unwrap_or_default()),
            ("--set", hidden(pairs(&overrides.sets))),
            ("-D", hidden(pairs(&overrides.defines))),
            ("-I", hidden(paths(&overrides.include_folders))),
            ("-- ARG", hidden(launch.arguments.iter().map(|word| word.to_string_lossy().into_owned()).collect())),
        ];
        let options = options
            .into_iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(name, value)| (name.to_owned(), value))
            .collect();
        let (of_set_up, repeated, digests, checked) = Default::default();
        let mut origin =
            Self { files: files.clone(), folder, options, of_set_up, repeated, digests, checked, listed: 0 };
        origin.of_set_up = origin.new_files();
        origin
    }

    /// The files that the scene has read since the last call.
    pub fn new_files(&mut self) -> BTreeMap<String, String> {
        let count = self.files.count();
        if std::mem::replace(&mut self.listed, count) == count {
            return BTreeMap::new();
        }
        let mut new = BTreeMap::new();
        for reading in self.files.readings().into_iter().filter(|reading| reading.is_of_contents()) {
            let Some(real) =
                reading.stamp.as_ref().map(|stamp| &stamp.real_path).filter(|real| !self.digests.contains_key(*real))
            else {
                continue;
            };
            // One that was saved since it was read matches nothing.
            let digest = digest_of_file(real).filter(|_| reading.still_holds()).unwrap_or("unknown".to_owned());
            self.digests.insert(real.clone(), digest.clone());
            new.insert(relative(&reading.path, &self.folder), digest);
        }
        let room = (MAX_REPEATED + self.of_set_up.len()).saturating_sub(self.repeated.len());
        self.repeated.extend(new.clone().into_iter().take(room));
        new
    }

    /// `frames` is as `-f` takes it.
    pub fn stamp(&self, track: &Track, frames: &str, new_files: &BTreeMap<String, String>) -> Stamp {
        let mut stamp = Stamp { options: self.options.clone(), files: self.of_set_up.clone() };
        stamp.options.extend([
            ("--attachment".to_owned(), track.attachment.clone()),
            ("--frames".to_owned(), frames.to_owned()),
        ]);
        stamp.files.extend(self.repeated.iter().chain(new_files).map(|(path, digest)| (path.clone(), digest.clone())));
        stamp
    }

    /// The stamp of the file at `path`, if there is a whole one. It fails for one that is not what `wanted` describes.
    pub fn find(&mut self, path: &Path, wanted: &Stamp, is_video: bool) -> Result<Option<Stamp>> {
        let found = Stamp::find_in(path, is_video)
            .map_err(|cause| error!(OutputFailed, "cannot read `{}`: {cause}", path.display()))?;
        let reason = match found {
            Found::Nothing => return Ok(None),
            Found::Unstamped => "it does not say what made it".to_owned(),
            Found::FromLaterVersion => "it was made by a later version of render".to_owned(),
            Found::Stamp(stamp) => match self.difference(&stamp, wanted) {
                Some(reason) => reason,
                None => return Ok(Some(stamp)),
            },
        };
        Err(refusal(path, &reason))
    }

    fn difference(&mut self, found: &Stamp, wanted: &Stamp) -> Option<String> {
        for (name, then) in &found.files {
            let path = self.folder.join(name);
            // A stamp is only a file's word, and must not lead outside the root.
            let real = path.canonicalize().ok().filter(|_| self.files.is_within_root(&path));
            let now =
                real.and_then(|real| {
                    self.digests.get(&real).cloned().or_else(|| self.checked.get(&real).cloned()).or_else(|| {
                        digest_of_file(&real).inspect(|digest| _ = self.checked.insert(real, digest.clone()))
                    })
                });
            if now.as_ref() != Some(then) || then == "unknown" {
                return Some(format!(
                    "`{name}` has {} since it was made",
                    if now.is_some() { "changed" } else { "gone" }
                ));
            }
        }
        let mut names = wanted.options.keys().chain(found.options.keys());
        if let Some(name) = names.find(|name| found.options.get(*name) != wanted.options.get(*name)) {
            let is_hidden = ["INPUT", "--set", "-D", "-I", "-- ARG", "--ffmpeg-arg"].contains(&name.as_str());
            return Some(match [found, wanted].map(|stamp| stamp.options.get(name)) {
                [Some(then), Some(now)] if !is_hidden => {
                    format!("it was made with `{name} {then}`, and now that is {now}")
                }
                [None, _] => format!("it was made without `{name}`"),
                [_, None] => format!("it was made with `{name}`"),
                _ => format!("it was made with another `{name}`"),
            });
        }
        let is_whole = found.to_text().len() < Stamp::FULL;
        let new = self.of_set_up.keys().find(|name| is_whole && !found.files.contains_key(*name));
        new.map(|name| format!("it was made without `{name}`, which the scene now reads"))
    }

    /// What else a video depends on, beyond its frames.
    pub fn video_stamp(&self, export: &Export, track: &Track, frames: &str) -> Stamp {
        let mut stamp = self.stamp(track, &digest(frames.as_bytes()), &BTreeMap::new());
        stamp.options.extend(export.quality.map(|quality| ("--quality".to_owned(), quality.to_string())));
        let arguments = Some(export.ffmpeg_arguments.join("\0")).filter(|arguments| !arguments.is_empty());
        stamp.options.extend(arguments.map(|arguments| ("--ffmpeg-arg".to_owned(), digest(arguments.as_bytes()))));
        stamp
    }
}

fn refusal(path: &Path, reason: &str) -> Diagnostic {
    error!(ResumeRefused, "`--resume` cannot keep `{}`: {reason}", path.display())
        .hint("put that back as it was; or run without `--resume`, which draws every frame anew")
}
