//! What people often have in place of the file that they meant to download.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic, Result};

/// Fails with `code` for a file that is plainly no model and no image.
pub fn refuse(code: Code, path: &Path, bytes: &[u8]) -> Result<()> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]).to_lowercase();
    let starts =
        |words: &[&str]| words.iter().any(|word| start.trim_start_matches('\u{feff}').trim_start().starts_with(word));
    let (what, hint) = match bytes {
        [] => ("empty", "save or download it again"),
        _ if starts(&["version https://git-lfs"]) => {
            ("a Git LFS pointer, and not the file itself", "fetch that with `git lfs pull`")
        }
        _ if starts(&["<!doctype html", "<html", "<head"]) => {
            ("a web page", "download the file itself, as with the page's \"Raw\" or \"Download\" link")
        }
        [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, 8, ..] => ("an archive", "unpack it first"),
        _ => return Ok(()),
    };
    Err(Diagnostic::error(code, format!("`{}` is {what}", path.display())).hint(hint))
}
