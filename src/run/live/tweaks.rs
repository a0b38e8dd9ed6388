//! The values that controls have been given.

use std::collections::BTreeMap;

use crate::scene::Knob;

pub struct Tweaks {
    /// Those of the command line.
    given: Vec<(String, String)>,
    made: BTreeMap<String, String>,
    were_made: bool,
}

impl Tweaks {
    pub fn new(given: &[(String, String)]) -> Self {
        Self { given: given.to_vec(), made: BTreeMap::new(), were_made: false }
    }

    pub fn were_made(&self) -> bool {
        self.were_made
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        let given = || self.given.iter().rfind(|(known, _)| known == name).map(|(_, text)| text);
        self.made.get(name).or_else(given).map(String::as_str)
    }

    /// `None` goes back to the scene's own value.
    pub fn set(&mut self, name: &str, text: Option<String>) {
        self.given.retain(|(known, _)| known != name);
        self.made.remove(name);
        self.made.extend(text.map(|text| (name.to_owned(), text)));
        self.were_made = true;
    }

    /// A value whose control an edit has removed rests until that comes back: unseen, it must not win over the script.
    pub fn sets(&self, knobs: &[Knob]) -> Vec<(String, String)> {
        let made = self.made.iter().filter(|(name, _)| knobs.iter().any(|knob| knob.name == **name));
        self.given.iter().cloned().chain(made.map(|(name, text)| (name.clone(), text.clone()))).collect()
    }

    /// Every param, and all else that has a value, quoted for a shell.
    pub fn as_options(&self, knobs: &[Knob]) -> String {
        let untouched = knobs.iter().filter(|knob| knob.is_param && self.get(&knob.name).is_none());
        let all = self.sets(knobs).into_iter().chain(untouched.map(|knob| (knob.name.clone(), knob.default.clone())));
        let option = |(name, text): (String, String)| {
            let word = format!("{name}={text}");
            let is_plain = word.chars().all(|letter| letter.is_ascii_alphanumeric() || "=_.,-/".contains(letter));
            Some(format!("--set {}", if is_plain { word.as_str().into() } else { shlex::try_quote(&word).ok()? }))
        };
        all.filter_map(option).collect::<Vec<_>>().join(" ")
    }
}
