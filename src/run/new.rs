//! A copy of an example, in a folder that an editor understands.

use std::path::{Path, PathBuf};

use serde_json::json;

use crate::asset::examples::{self, SCRIPT};
use crate::diagnostic::{Reporter, Result, error};
use crate::output;

/// For the Lua language server. A user's own are kept.
const EDITOR_FILES: [(&str, &str); 2] = [
    (".luarc.json", include_str!("../../editor/luarc.json")),
    ("render.d.lua", include_str!("../../editor/render.d.lua")),
];

pub fn list(reporter: &Reporter) {
    let text = match reporter.wants_json() {
        true => {
            let all = examples::all().map(|example| json!({ "name": example.name, "summary": example.summary() }));
            format!("{}\n", json!({ "examples": all.collect::<Vec<_>>() }))
        }
        false => examples::all().map(|example| format!("{:<15}{}\n", example.name, example.summary())).collect(),
    };
    reporter.output(text.as_bytes());
    reporter.status("\n`render new NAME DIR` copies one; `teapot` is the shortest");
}

/// Writes nothing unless it can write everything.
pub fn copy(name: &str, folder: &Path, reporter: &Reporter) -> Result<()> {
    let example = examples::all().find(|example| example.name == name).ok_or_else(|| {
        let unknown = error!(Usage, "there is no example `{name}`");
        unknown.suggest(name, examples::all().map(|example| example.name)).hint("`render new` lists them")
    })?;
    let is_taken = |path: &Path| path.symlink_metadata().is_ok();
    let mut files: Vec<(PathBuf, Vec<u8>)> =
        example.files().into_iter().map(|(path, bytes)| (folder.join(path), bytes)).collect();
    let is_in_the_way = |path: &&Path| is_taken(path) && !path.is_dir();
    let taken = files
        .iter()
        .find_map(|(path, _)| is_taken(path).then_some(&**path).or_else(|| path.ancestors().find(is_in_the_way)));
    if let Some(path) = taken {
        return Err(error!(Usage, "`{}` is there already, so nothing is written", path.display())
            .hint(format!("name a new folder: `render new {name} DIR`")));
    }
    let for_editors = EDITOR_FILES.map(|(path, text)| (folder.join(path), text.as_bytes().to_vec()));
    files.extend(for_editors.into_iter().filter(|(path, _)| !is_taken(path)));
    files.iter().try_for_each(|(path, bytes)| output::create(path, bytes))?;

    let script = folder.join(SCRIPT);
    let paths: Vec<_> = files.iter().map(|(path, _)| path.to_string_lossy()).collect();
    if reporter.wants_json() {
        reporter.output(format!("{}\n", json!({ "scene": script.to_string_lossy(), "files": paths })).as_bytes());
    } else {
        reporter.result(&format!("wrote {}\n\nNext: render {} --watch", paths.join("\n      "), as_argument(&script)));
    }
    Ok(())
}

fn as_argument(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    shlex::try_quote(&text).map_or_else(|_| text.clone(), Into::into)
}
