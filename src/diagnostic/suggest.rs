//! Wording that many messages share.

use std::fmt::Display;

/// The one of `known` that `word` is most likely a slip for.
pub fn nearest<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    let plain = |text: &str| text.to_lowercase().replace('_', "");
    let wanted = plain(word);
    let allowed = (wanted.chars().count() / 3).max(1);
    let distance = |candidate: &str| {
        let candidate = plain(candidate);
        let edits = strsim::damerau_levenshtein(&wanted, &candidate);
        let shorter = wanted.len().min(candidate.len());
        if edits <= allowed && edits < shorter {
            Some(edits)
        } else {
            (shorter >= 3 && (candidate.contains(&wanted) || wanted.contains(&candidate))).then_some(allowed + edits)
        }
    };
    let others = known.into_iter().filter(|candidate| candidate.as_ref() != word);
    let scored = others.filter_map(|candidate| Some((distance(candidate.as_ref())?, candidate.as_ref().to_owned())));
    scored.min().map(|(_, candidate)| candidate)
}

/// "`a`, `b` and `c`".
pub fn quoted_list<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    let mut words: Vec<String> = words.into_iter().map(|word| format!("`{}`", word.as_ref())).collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}

/// "1 frame", "2 frames".
pub fn counted(count: impl Display, noun: &str) -> String {
    match (count.to_string(), noun) {
        (count, _) if count == "1" => format!("1 {noun}"),
        (count, "vertex") => format!("{count} vertices"),
        (count, "index") => format!("{count} indices"),
        (count, _) => format!("{count} {noun}s"),
    }
}

/// As `1.5 GiB`.
pub fn memory_size(bytes: usize) -> String {
    match [(30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter().find(|(shift, _)| bytes >> shift > 0) {
        Some((shift, unit)) => format!("{} {unit}", (bytes as f64 / f64::from(1_u32 << shift) * 10.0).round() / 10.0),
        None => counted(bytes, "byte"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_slips_and_nothing_else() {
        let known = ["transform", "depth_test", "color", "mesh"];
        assert_eq!(nearest("tranfsorm", known).as_deref(), Some("transform"));
        assert_eq!(nearest("depthTest", known).as_deref(), Some("depth_test"));
        assert_eq!(nearest("colour", known).as_deref(), Some("color"));
        assert_eq!(nearest("banana", known), None);
    }
}
