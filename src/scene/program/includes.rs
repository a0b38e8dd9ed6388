//! The texts of shader files, each read once, and where an `#include` is looked for.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::asset::{Files, library};
use crate::diagnostic::{Result, Source, error, quoted_list};
use crate::glsl::Includes;

/// Each file is read once, so that a variant that is compiled later sees the same text, whatever has been saved since.
pub struct ShaderFiles {
    files: Arc<Files>,
    folders: Vec<PathBuf>,
    /// `None` where an include was looked for in vain.
    known: RefCell<HashMap<PathBuf, Option<Rc<Source>>>>,
    asked_for: RefCell<Vec<PathBuf>>,
}

impl ShaderFiles {
    pub fn new(files: Arc<Files>, folders: Vec<PathBuf>) -> Self {
        Self { files, folders, known: RefCell::default(), asked_for: RefCell::default() }
    }

    pub(super) fn text(&self, path: &Path) -> Result<Rc<Source>> {
        if let Some(Some(known)) = self.known.borrow().get(path) {
            return Ok(known.clone());
        }
        let source = self.files.read_shader(path)?;
        self.known.borrow_mut().insert(path.to_owned(), Some(source.clone()));
        Ok(source)
    }

    fn has(&self, path: &Path) -> bool {
        self.asked_for.borrow_mut().push(path.to_owned());
        let known = self.known.borrow().get(path).map(Option::is_some);
        known.unwrap_or_else(|| {
            let exists = self.files.shader_exists(path);
            self.known.borrow_mut().extend((!exists).then(|| (path.to_owned(), None)));
            exists
        })
    }

    /// Where includes were looked for since the last call.
    pub(super) fn take_asked_for(&self) -> Vec<PathBuf> {
        self.asked_for.take()
    }

    /// Has `paths` read again, and gives all the texts as they were.
    pub(super) fn forget(&self, paths: &[PathBuf]) -> HashMap<PathBuf, Option<Rc<Source>>> {
        let before = self.known.borrow().clone();
        self.known.borrow_mut().retain(|path, _| !paths.contains(path));
        before
    }

    pub(super) fn restore(&self, texts: HashMap<PathBuf, Option<Rc<Source>>>) {
        self.known.replace(texts);
    }
}

impl Includes for ShaderFiles {
    fn find(&self, name: &str, angled: bool, from: &Source) -> Result<Rc<Source>> {
        let shipped = Some(name).filter(|name| name.starts_with("render/")).and_then(library::shader);
        if let Some(shipped) = shipped.clone().filter(|_| angled) {
            return Ok(shipped);
        }
        let folders = || std::iter::once(from.folder()).chain(self.folders.iter().map(PathBuf::as_path));
        // ARB_shading_language_include writes its paths from a root of its own.
        let relative = name.replace('\\', "/");
        let mut candidates =
            folders().flat_map(|folder| [folder.join(&relative), folder.join(relative.trim_start_matches('/'))]);
        if let Some(path) = candidates.find(|path| self.has(path)) {
            return self.text(&path);
        }
        shipped.ok_or_else(|| {
            let missing = error!(ShaderInclude, "there is no file `{name}` to include");
            if name.starts_with("render/") {
                return missing.choices(name, "files of the library", library::paths_in("render"));
            }
            let shown = folders()
                .map(|folder| if folder.as_os_str().is_empty() { ".".into() } else { folder.to_string_lossy() });
            let missing = missing.suggest(name, folders().flat_map(|folder| self.files.names_in(folder)));
            missing.note(format!("looked in {}; `-I DIR` adds a folder", quoted_list(shown)))
        })
    }

    fn identity(&self, source: &Source) -> PathBuf {
        self.files.real_path(&source.path)
    }
}
