//! The GLSL preprocessor, with `#include`.
//!
//! Doing this ourselves means that everything later sees exactly the tokens that the driver will, each with the
//! file, line and column that it came from.

mod condition;
mod macros;

use std::path::PathBuf;
use std::rc::Rc;

use super::token::{self, Kind, Origin, Token};
use super::{Driver, Includes};
use crate::diagnostic::{Diagnostic, Result, Source, error, memory_size};
use macros::Macros;

const MAX_INCLUDE_DEPTH: usize = 64;
const MAX_INCLUDES: usize = 10_000;
/// Of a stage with its includes, each as often as it is included.
const MAX_TEXT: usize = 8 << 20;
const DIRECTIVES: [&str; 14] = [
    "define",
    "undef",
    "if",
    "ifdef",
    "ifndef",
    "elif",
    "else",
    "endif",
    "error",
    "pragma",
    "extension",
    "version",
    "line",
    "include",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Core,
    Compatibility,
    Es,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    pub number: u32,
    pub profile: Profile,
}

/// An `#extension` line.
#[derive(Clone)]
pub struct Extension {
    pub name: Rc<str>,
    pub behavior: Rc<str>,
    pub origin: Origin,
}

/// The files that a shader was put together from, each with the `#include` that brought it.
#[derive(Default)]
pub struct Sources(Vec<(Rc<Source>, Option<Origin>)>);

impl Sources {
    pub fn root(&self) -> Option<&Rc<Source>> {
        self.0.iter().rfind(|(_, includer)| includer.is_none()).map(|(source, _)| source)
    }

    pub fn all(&self) -> impl Iterator<Item = &Source> {
        self.0.iter().map(|(source, _)| &**source)
    }

    pub fn place(&self, origin: Origin) -> Option<crate::diagnostic::Place> {
        let (source, _) = self.0.get(usize::from(origin.file?))?;
        Some(source.place_of(origin.line, Some(origin.column as usize..(origin.column + origin.length) as usize)))
    }

    /// Puts `diagnostic` at `origin`, and says how that file came to be included.
    pub fn locate(&self, mut diagnostic: Diagnostic, origin: Origin) -> Diagnostic {
        let includer = |origin: &Origin| self.0.get(usize::from(origin.file?))?.1;
        let chain = std::iter::successors(includer(&origin), includer).filter_map(|origin| self.place(origin));
        diagnostic.notes.extend(chain.take(8).map(|place| format!("included from {place}")));
        diagnostic.place = diagnostic.place.take().or_else(|| self.place(origin));
        diagnostic
    }
}

/// A stage after preprocessing.
#[derive(Default)]
pub struct Unit {
    pub sources: Sources,
    pub version: Option<(Version, Origin)>,
    pub extensions: Vec<Extension>,
    pub pragmas: Vec<String>,
    pub tokens: Vec<Token>,
    /// Whether the text names one of the `RENDER_` macros that describe a draw.
    pub reads_features: bool,
}

/// An open `#if`.
struct Branch {
    origin: Origin,
    active: bool,
    /// Whether no later `#elif` or `#else` can be taken.
    settled: bool,
    had_else: bool,
}

struct Preprocessor<'a> {
    includes: &'a dyn Includes,
    macros: Macros<'a>,
    unit: Unit,
    /// Lines that wait for expansion, since a macro's arguments may run over several.
    pending: Vec<Token>,
    open_files: Vec<Rc<Source>>,
    once: Vec<PathBuf>,
    text_read: usize,
}

/// Reads `sources` one after the other; the last is the stage's own. `assumed` is the version that the macros tell of until a `#version` line says otherwise.
pub fn preprocess(
    sources: &[&Rc<Source>],
    assumed: Version,
    defines: &[(String, String)],
    driver: &Driver,
    includes: &dyn Includes,
) -> Result<Unit> {
    let mut macros = Macros::new(driver);
    macros.describe(assumed);
    defines.iter().for_each(|(name, value)| macros.preset(name, value));
    let (unit, pending, open_files, once) = Default::default();
    let mut preprocessor = Preprocessor { includes, macros, unit, pending, open_files, once, text_read: 0 };
    match sources.iter().try_for_each(|source| preprocessor.file(source, None)) {
        Ok(()) => Ok(preprocessor.unit),
        Err((diagnostic, origin)) => Err(preprocessor.unit.sources.locate(diagnostic, origin)),
    }
}

type Located<T> = Result<T, (Diagnostic, Origin)>;

fn fault<T>(origin: Origin, message: impl std::fmt::Display) -> Located<T> {
    Err((error!(ShaderCompile, "{message}"), origin))
}

impl Preprocessor<'_> {
    fn file(&mut self, source: &Rc<Source>, included_from: Option<Origin>) -> Located<()> {
        let number = self.unit.sources.0.len() as u16;
        self.unit.sources.0.push((source.clone(), included_from));
        self.text_read += source.text.len();
        if self.text_read > MAX_TEXT {
            let (path, limit) = (source.path.display(), memory_size(MAX_TEXT));
            let failure = error!(Limit, "with `{path}`, this stage's text is above the limit of {limit}");
            return Err((failure, included_from.unwrap_or(Origin { file: None, line: 1, column: 0, length: 0 })));
        }
        let lexed = token::lex(&source.text, Some(number));
        self.unit.reads_features |= source.text.contains("RENDER_") || source.text.contains("MODEL_VERTEX_");
        if let Some(origin) = lexed.open_comment {
            return fault(origin, "this comment is never closed");
        }
        self.open_files.push(source.clone());
        let mut branches: Vec<Branch> = Vec::new();
        for line in lexed.lines {
            self.macros.in_library = source.is_shipped();
            let active = branches.last().is_none_or(|branch| branch.active);
            match line.as_slice() {
                [hash, name, rest @ ..] if hash.is("#") => {
                    let is_conditional = self.conditional(name, rest, &mut branches)?;
                    if active && !is_conditional {
                        self.directive(name, rest, source)?;
                    }
                }
                [hash] if hash.is("#") => {}
                _ if active => self.pending.extend(line),
                _ => {}
            }
        }
        self.open_files.pop();
        match branches.last() {
            Some(branch) => fault(branch.origin, "this conditional has no `#endif`"),
            None => self.flush(),
        }
    }

    fn flush(&mut self) -> Located<()> {
        let expanded = self.macros.expand(std::mem::take(&mut self.pending))?;
        self.unit.tokens.extend(expanded);
        Ok(())
    }

    /// Follows `#if` and its kin; gives false for any other directive.
    fn conditional(&mut self, name: &Token, rest: &[Token], branches: &mut Vec<Branch>) -> Located<bool> {
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let outer = branches.last().is_none_or(|branch| branch.active);
                let active = outer && self.holds(name, rest)?;
                branches.push(Branch { origin: name.origin, active, settled: active || !outer, had_else: false });
            }
            "elif" | "else" => {
                let Some(branch) = branches.last_mut().filter(|branch| !branch.had_else) else {
                    return fault(name.origin, format!("this `#{}` belongs to no `#if`", name.text));
                };
                branch.had_else = name.is("else");
                branch.active = !branch.settled && (branch.had_else || self.holds(name, rest)?);
                branch.settled |= branch.active;
            }
            "endif" if branches.pop().is_none() => return fault(name.origin, "this `#endif` belongs to no `#if`"),
            "endif" => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn holds(&mut self, name: &Token, rest: &[Token]) -> Located<bool> {
        match (&*name.text, rest.first()) {
            (_, None) => fault(name.origin, format!("`#{}` needs a condition", name.text)),
            ("ifdef", Some(tested)) => Ok(self.macros.is_defined(&tested.text)),
            ("ifndef", Some(tested)) => Ok(!self.macros.is_defined(&tested.text)),
            _ => condition::evaluate(&self.macros.expand_condition(rest)?, name.origin),
        }
    }

    fn directive(&mut self, name: &Token, rest: &[Token], source: &Source) -> Located<()> {
        match (&*name.text, rest) {
            ("define", _) => self.flush().and_then(|()| self.macros.define(name, rest))?,
            ("undef", [undefined, ..]) => self.flush().map(|()| self.macros.remove(&undefined.text))?,
            ("include", _) => self.flush().and_then(|()| self.include(name, rest, source))?,
            ("version", _) => self.version(name, rest)?,
            ("extension", [extension, colon, behavior, ..]) if colon.is(":") => {
                let (name, behavior) = (extension.text.clone(), behavior.text.clone());
                self.unit.extensions.push(Extension { name, behavior, origin: extension.origin });
            }
            ("pragma", [once]) if once.is("once") => self.once.push(self.includes.identity(source)),
            ("pragma", [standard, ..]) if standard.is("STDGL") => self.unit.pragmas.push(token::join(rest)),
            // Messages give the true line, which is the one that an editor shows.
            ("pragma" | "line", _) => {}
            ("error", _) => {
                let written = source.line(name.origin.line).get((name.origin.column + name.origin.length) as usize..);
                return fault(name.origin, format!("#error {}", written.unwrap_or("").trim()));
            }
            ("iUniform", _) => self.pending.extend(super::hosts::declared_uniform(rest)),
            ("iKeyboard", _) => self.pending.extend(super::hosts::keyboard_functions()),
            // These speak to the host, which `hosts` reads them for.
            ("StrictCompatibility", _) => {}
            (channel, _) if channel.starts_with("iChannel") => {}
            ("undef" | "extension", _) => return fault(name.origin, format!("this `#{}` is incomplete", name.text)),
            (unknown, _) => {
                let diagnostic = error!(ShaderCompile, "`#{unknown}` is not a directive").suggest(unknown, DIRECTIVES);
                return Err((diagnostic, name.origin));
            }
        }
        Ok(())
    }

    fn version(&mut self, name: &Token, rest: &[Token]) -> Located<()> {
        let number = rest.first().and_then(|number| number.text.parse().ok()).filter(|number| *number >= 100);
        let profile = match (number, rest.get(1).map(|profile| &*profile.text)) {
            (Some(100), None) | (_, Some("es")) => Some(Profile::Es),
            (_, Some("compatibility")) => Some(Profile::Compatibility),
            (_, Some("core") | None) => Some(Profile::Core),
            _ => None,
        };
        let (Some(number), Some(profile)) = (number, profile) else {
            let diagnostic = error!(ShaderCompile, "`{}` is not a GLSL version", token::join(rest));
            return Err((diagnostic.hint("write it like `#version 330 core`"), rest.last().unwrap_or(name).origin));
        };
        // An included file may have a version line too, for the sake of an editor.
        if self.unit.version.is_none() {
            self.unit.version = Some((Version { number, profile }, rest[0].origin));
            self.macros.describe(Version { number, profile });
        }
        Ok(())
    }

    fn include(&mut self, directive: &Token, rest: &[Token], from: &Source) -> Located<()> {
        let (name, angled, origin) = match rest {
            [quoted, ..] if quoted.kind == Kind::Quoted => {
                (quoted.text.trim_matches('"').to_owned(), false, quoted.origin)
            }
            [open, inner @ .., close] if open.is("<") && close.is(">") => {
                let length = (close.origin.column + 1).saturating_sub(open.origin.column);
                (inner.iter().map(|token| &*token.text).collect(), true, Origin { length, ..open.origin })
            }
            _ => {
                return Err((
                    error!(ShaderInclude, "`#include` needs \"file\" or <render/NAME.glsl>"),
                    directive.origin,
                ));
            }
        };
        let source = self.includes.find(&name, angled, from).map_err(|diagnostic| (diagnostic, origin))?;
        let identity = self.includes.identity(&source);
        if self.once.contains(&identity) {
            return Ok(());
        }
        // A guard lets a file be entered a second time, and ends the cycle there.
        let is_same = |open: &Rc<Source>| self.includes.identity(open) == identity;
        let entered: Vec<usize> = (0..self.open_files.len()).filter(|&at| is_same(&self.open_files[at])).collect();
        if let [first, second, ..] = entered[..] {
            let cycle: Vec<_> =
                self.open_files[first..=second].iter().map(|file| file.path.display().to_string()).collect();
            let diagnostic = error!(ShaderInclude, "these files include each other: {}", cycle.join(" -> "));
            let first_closing =
                self.unit.sources.0.iter().filter(|(file, _)| is_same(file)).nth(1).and_then(|file| file.1);
            return Err((diagnostic.hint("put `#pragma once` at the top of each"), first_closing.unwrap_or(origin)));
        }
        if self.open_files.len() > MAX_INCLUDE_DEPTH || self.unit.sources.0.len() > MAX_INCLUDES {
            let limits = format!("{MAX_INCLUDE_DEPTH} deep and {MAX_INCLUDES} in all");
            return Err((error!(Limit, "too many includes: the limits are {limits}"), origin));
        }
        self.file(&source, Some(origin))
    }
}
