//! The text in a frame's file that says what made it. `docs/exporting.md` describes it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use serde_json::{Value, json};

const VERSION: u64 = 1;
const START: &str = "{\"render-stamp\":";
/// A JPEG's comment has room for no more.
const MAX_LENGTH: usize = 60_000;
/// A stamp lies within so many bytes of one end of its file.
const REACH: u64 = 64 << 10;
const VIDEO_REACH: u64 = 8 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    /// By the name of each option that shapes the pixels.
    pub options: BTreeMap<String, String>,
    /// The digest of each file, by its path from the scene's folder.
    pub files: BTreeMap<String, String>,
}

pub enum Found {
    /// No file, or one that a crash of the machine has cut short.
    Nothing,
    Unstamped,
    FromLaterVersion,
    Stamp(Stamp),
}

impl Stamp {
    /// A text this long may have had to leave files out.
    pub const FULL: usize = MAX_LENGTH - 5_000;

    /// One line of ASCII. Files that there is no room for are left out.
    pub fn to_text(&self) -> String {
        let ascii = |value: Value| {
            let escape = |unit: u16| {
                char::from_u32(unit.into()).filter(char::is_ascii).map_or(format!("\\u{unit:04x}"), String::from)
            };
            value.to_string().encode_utf16().map(escape).collect::<String>()
        };
        let mut text = format!("{START}{VERSION},\"options\":{},\"files\":{{", ascii(json!(self.options)));
        for (path, digest) in &self.files {
            let entry = format!("{}:\"{digest}\",", ascii(json!(path)));
            text.extend((text.len() + entry.len() < MAX_LENGTH).then_some(entry));
        }
        text.trim_end_matches(',').to_owned() + "}}"
    }

    pub fn find_in(path: &Path, is_video: bool) -> io::Result<Found> {
        let mut file = match File::open(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Found::Nothing),
            file => file?,
        };
        let (reach, length, mut bytes) =
            (if is_video { VIDEO_REACH } else { REACH }, file.metadata()?.len(), Vec::new());
        file.by_ref().take(reach).read_to_end(&mut bytes)?;
        file.seek(SeekFrom::Start(length.saturating_sub(reach)))?;
        file.read_to_end(&mut bytes)?;
        let endings: [(&[u8], &[u8]); 2] = [(b"\x89PNG", b"IEND\xaeB`\x82"), (b"\xff\xd8\xff", b"\xff\xd9")];
        if length == 0 || endings.iter().any(|(start, end)| bytes.starts_with(start) && !bytes.ends_with(end)) {
            return Ok(Found::Nothing);
        }
        let starts = (0..bytes.len()).filter(|&at| bytes[at] == b'{' && bytes[at..].starts_with(START.as_bytes()));
        let found = starts
            .into_iter()
            .find_map(|at| serde_json::Deserializer::from_slice(&bytes[at..]).into_iter::<Value>().next()?.ok());
        let map = |stamp: &Value, name: &str| serde_json::from_value(stamp[name].clone()).ok();
        Ok(match found {
            Some(stamp) if stamp["render-stamp"] != VERSION => Found::FromLaterVersion,
            Some(stamp) => map(&stamp, "options")
                .zip(map(&stamp, "files"))
                .map_or(Found::Unstamped, |(options, files)| Found::Stamp(Self { options, files })),
            None => Found::Unstamped,
        })
    }
}
