//! The examples that are embedded in the binary, and the files that make each a folder of its own.

use std::collections::BTreeMap;

/// Everything under `scripts/` and `assets/`, as `build.rs` lists it.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

pub const SCRIPT: &str = "scene.lua";

pub struct Example {
    pub name: &'static str,
    path: &'static str,
    text: &'static str,
}

pub fn all() -> impl Iterator<Item = Example> {
    FILES.iter().filter_map(|&(path, bytes)| {
        let name = path.strip_prefix("scripts/")?.strip_suffix(".lua").filter(|name| !name.contains('/'))?;
        Some(Example { name, path, text: str::from_utf8(bytes).ok()? })
    })
}

impl Example {
    /// The comment that it opens with.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("-- ")
    }

    /// The script and all that it needs, by their paths in the copy. That has the assets inside it, not beside it.
    pub fn files(&self) -> BTreeMap<&'static str, Vec<u8>> {
        let script = self.text.replace("\"../assets/", "\"assets/");
        let mut files = BTreeMap::from([(SCRIPT, script.into_bytes())]);
        let mut waiting = needs_of(self.path, self.text);
        while let Some((path, bytes)) = waiting.pop() {
            if files.insert(path.strip_prefix("scripts/").unwrap_or(path), bytes.to_vec()).is_none() {
                waiting.extend(needs_of(path, str::from_utf8(bytes).unwrap_or_default()));
            }
        }
        files
    }
}

/// The files that the text at `path` names.
fn needs_of(path: &str, text: &str) -> Vec<(&'static str, &'static [u8])> {
    let names: Vec<&str> = match path.rsplit('.').next() {
        Some("obj" | "mtl") => {
            text.lines().filter_map(|line| line.strip_prefix("mtllib ").or(line.strip_prefix("map_Kd "))).collect()
        }
        _ => text.split('"').skip(1).step_by(2).collect(),
    };
    let is_meant = |name: &str, known: &str| {
        // A whole name, the base of a program, a module, or the start of a name that the script puts together.
        let by_path = known.strip_prefix(&beside(path, name));
        by_path.is_some_and(|rest| {
            rest.is_empty() || (name.contains('/') && (rest.starts_with('.') || name.ends_with('_')))
        }) || (name.starts_with("lib.") && known == beside(path, &(name.replace('.', "/") + ".lua")))
    };
    FILES.iter().copied().filter(|(known, _)| names.iter().any(|name| is_meant(name, known))).collect()
}

fn beside(file: &str, name: &str) -> String {
    let mut steps: Vec<&str> = file.split('/').collect();
    steps.pop();
    name.split('/').for_each(|step| if step == ".." { _ = steps.pop() } else { steps.push(step) });
    steps.join("/")
}
