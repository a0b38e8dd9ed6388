//! Enough of a file's state to tell that it was saved again.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

/// Scripts and shaders are far smaller, and reading this much several times a second costs little.
const MAX_HASHED: u64 = 256 << 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub real_path: PathBuf,
    pub length: u64,
    modified: Option<SystemTime>,
    /// The inode and when it changed, which tell of a copy that brings its own time.
    node: (u64, i64, i64),
    /// Only where times are whole seconds, so that two saves may have the same.
    contents: Option<u64>,
}

impl Stamp {
    /// `None` for a missing file.
    pub fn of(path: &Path) -> Option<Self> {
        let real_path = path.canonicalize().ok()?;
        let metadata = real_path.metadata().ok()?;
        let (length, modified) = (metadata.len(), metadata.modified().ok());
        let is_coarse =
            modified.and_then(|time| time.duration_since(UNIX_EPOCH).ok()).is_none_or(|time| time.subsec_nanos() == 0);
        let contents = (is_coarse && metadata.is_file() && (1..=MAX_HASHED).contains(&length)).then(|| {
            let mut hasher = DefaultHasher::new();
            std::fs::read(&real_path).ok().hash(&mut hasher);
            hasher.finish()
        });
        #[cfg(unix)]
        let node = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let node = (0, 0, 0);
        Some(Self { real_path, length, modified, node, contents })
    }
}
