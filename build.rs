//! Lists the files that the binary embeds, and lets native Lua modules find Lua in it.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}

/// Writes a slice of each file's path from `root`, and what the macro `include` makes of it.
fn embed(list_name: &str, root: &Path, folders: &[&str], include: &str) -> Result<(), Box<dyn Error>> {
    let mut list = String::from("&[\n");
    for folder in folders.iter().map(|folder| root.join(folder)) {
        println!("cargo::rerun-if-changed={}", folder.display());
        for path in files_under(&folder)? {
            let name = path.strip_prefix(root)?.to_string_lossy().replace('\\', "/");
            writeln!(list, "({name:?}, {include}!({path:?})),")?;
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(list_name), list + "]")?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    embed("shaders.rs", &root.join("shaders"), &["builtin", "internal", "render"], "include_str")?;
    embed("examples.rs", &root, &["scripts", "assets"], "include_bytes")?;
    if env::var("CARGO_CFG_TARGET_OS")? == "linux" {
        println!("cargo::rustc-link-arg-bins=-Wl,--export-dynamic-symbol=lua*");
    }
    Ok(())
}
