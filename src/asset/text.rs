//! Bytes to text, however an editor saved it.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::{Diagnostic, Result, error};

/// Decodes by the byte-order mark, else as UTF-16 if it starts so, else as UTF-8 or Windows-1252. Lines end in LF
/// afterwards.
pub fn decode(bytes: Vec<u8>) -> String {
    let unmarked = match bytes[..] {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    };
    let text = match Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(unmarked) {
        Some(encoding) => encoding.decode_with_bom_removal(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|bad| WINDOWS_1252.decode(bad.as_bytes()).0.into_owned()),
    };
    unify_line_ends(text)
}

/// A finite number of a model's text.
pub fn number(word: &str) -> Result<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| not_a_number(word))
}

pub fn not_a_number(word: &str) -> Diagnostic {
    let failure = error!(BadModel, "`{word}` is not a number").about(word);
    match word {
        "" => error!(BadModel, "a number is missing here").hint("the file may be cut short"),
        _ if word.contains(',') => failure.hint("it needs a decimal point, not a comma"),
        _ => failure,
    }
}

pub fn unify_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16: Vec<u8> = "\u{feff}é\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [&utf16[..], "\u{feff}é\nb".as_bytes(), b"\xe9\rb", "é\nb".as_bytes()] {
            assert_eq!(decode(bytes.to_vec()), "é\nb");
        }
    }
}
