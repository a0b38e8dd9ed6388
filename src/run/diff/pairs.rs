//! Which file is compared with which.

use std::path::{Path, PathBuf};

use crate::asset::image::Image;
use crate::diagnostic::{Result, error};

/// One side may be missing, in folders.
pub struct Pair {
    pub name: String,
    pub expected: Option<PathBuf>,
    pub actual: Option<PathBuf>,
}

/// Files go together by name, or else by name without the extension.
pub fn in_folders(expected: &Path, actual: &Path) -> Result<Vec<Pair>> {
    let (ours, mut theirs) = (images_in(expected)?, images_in(actual)?);
    if ours.is_empty() {
        return Err(error!(DiffInput, "there is no image in `{}`", expected.display()));
    }
    let mut pairs: Vec<Pair> =
        ours.into_iter().map(|path| Pair { name: name_of(&path), expected: Some(path), actual: None }).collect();
    for key in [Path::file_name, Path::file_stem] {
        for pair in pairs.iter_mut().filter(|pair| pair.actual.is_none()) {
            let index = theirs.iter().position(|path| key(path) == pair.expected.as_deref().and_then(key));
            pair.actual = index.map(|index| theirs.remove(index));
        }
    }
    pairs.extend(theirs.into_iter().map(|path| Pair { name: name_of(&path), expected: None, actual: Some(path) }));
    Ok(pairs)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Without hidden files, such as those that macOS leaves in archives.
fn images_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let listed = std::fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>());
    let mut paths = listed.map_err(|cause| error!(DiffInput, "cannot read `{}`: {cause}", folder.display()))?;
    paths.retain(|path| Image::has_image_extension(path) && !name_of(path).starts_with('.') && !path.is_dir());
    paths.sort();
    Ok(paths)
}
