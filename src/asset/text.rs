//! Bytes to text, however an editor saved it.

use encoding_rs::{Encoding, WINDOWS_1252};

/// Decodes by the byte-order mark, else as UTF-8, else as Windows-1252. Lines end in LF afterwards.
pub fn decode(bytes: Vec<u8>) -> String {
    let text = match Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode_with_bom_removal(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|bad| WINDOWS_1252.decode(bad.as_bytes()).0.into_owned()),
    };
    unify_line_ends(text)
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
