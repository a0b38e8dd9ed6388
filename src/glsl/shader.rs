//! One stage as tokens: the edits that the rewriters make, and the text that the driver gets.

use std::collections::HashSet;
use std::fmt::Write;
use std::ops::Range;
use std::rc::Rc;

use super::Stage;
use super::declarations::Declarations;
use super::dialect::{Dialect, Family};
use super::preprocess::{Extension, Sources, Unit};
use super::token::{self, Origin, Token};

/// Put before a user's name that the version we compile as has taken for itself.
pub const ESCAPE: &str = "render_user_";

/// A name as the user wrote it.
pub fn unescaped(name: &str) -> String {
    name.replace(ESCAPE, "")
}

fn declared_name(statement: &[Token]) -> Option<Rc<str>> {
    Declarations::scan(statement).names().next().cloned()
}

/// What each line of `offers` declares.
pub fn offered_names(offers: &str) -> impl Iterator<Item = Rc<str>> {
    token::lex(offers, None).lines.into_iter().filter_map(|line| declared_name(&line))
}

pub struct Shader {
    pub stage: Stage,
    pub sources: Sources,
    pub(super) dialect: Dialect,
    /// The core version that it is compiled as.
    pub version: u32,
    /// The version that it asks for, if that is more than the driver has.
    pub unmet_version: Option<u32>,
    pub extensions: Vec<Extension>,
    pub pragmas: Vec<String>,
    pub tokens: Vec<Token>,
    /// Statements that must run first, once there is a `main` to put them before.
    pub(super) start_with: Vec<String>,
}

/// A line of the driver's text.
pub enum Line {
    Directive(Option<Origin>),
    Tokens(Range<usize>),
}

impl Shader {
    pub(super) fn from_unit(stage: Stage, dialect: Dialect, version: u32, unit: Unit) -> Self {
        let Unit { sources, extensions, pragmas, tokens, .. } = unit;
        Self {
            stage,
            sources,
            dialect,
            version,
            unmet_version: None,
            extensions,
            pragmas,
            tokens,
            start_with: Vec::new(),
        }
    }

    /// A stage that we write, to link with `partner`.
    pub fn supplied(stage: Stage, text: &str, partner: &Shader) -> Self {
        let for_interfaces = |extension: &&Extension| extension.name.ends_with("separate_shader_objects");
        let extensions = partner.extensions.iter().filter(for_interfaces).cloned().collect();
        Self::from_unit(
            stage,
            Dialect::CORE,
            partner.version,
            Unit { tokens: token::generated(text), extensions, ..Unit::default() },
        )
    }

    pub fn is_supplied(&self) -> bool {
        self.sources.root().is_none()
    }

    pub fn is_legacy(&self) -> bool {
        self.dialect.family == Family::Legacy
    }

    pub fn declarations(&self) -> Declarations {
        Declarations::scan(&self.tokens)
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.tokens.iter().any(|token| token.is(name))
    }

    /// The tokens of the bodies of its functions, as `declared` lists them.
    pub fn code<'a>(&'a self, declared: &'a Declarations) -> impl Iterator<Item = &'a Token> {
        declared.functions.iter().filter_map(|function| function.body.clone()).flat_map(|body| &self.tokens[body])
    }

    /// The names in `main`, and in the functions that it may come to call.
    pub fn reachable_names<'a>(&'a self, declared: &'a Declarations) -> HashSet<&'a str> {
        let (mut names, mut pending) = (HashSet::new(), vec!["main"]);
        while let Some(name) = pending.pop() {
            let bodies = declared
                .functions
                .iter()
                .filter(|function| &*function.name == name)
                .filter_map(|function| function.body.clone());
            let is_member = |index: &usize| self.tokens[index - 1].is(".");
            let tokens = bodies.flatten().filter(|index| !is_member(index)).map(|index| &self.tokens[index]);
            pending.extend(
                tokens.filter(|token| token.is_name()).map(|token| &*token.text).filter(|name| names.insert(*name)),
            );
        }
        names
    }

    /// Whether a function names `name`, as opposed to a declaration.
    pub fn uses(&self, declared: &Declarations, name: &str) -> bool {
        self.code(declared).any(|token| token.is(name))
    }

    /// Renames every token `from`, and tells whether there was one.
    pub fn rename(&mut self, from: &str, to: &str) -> bool {
        self.tokens.iter_mut().filter(|token| token.is(from)).map(|token| token.text = to.into()).count() > 0
    }

    /// Replaces the tokens for whose index `rewrite` gives a text. What takes a token's place keeps its line.
    pub fn replace(&mut self, mut rewrite: impl FnMut(&[Token], usize) -> Option<String>) {
        let old = std::mem::take(&mut self.tokens);
        for (index, token) in old.iter().enumerate() {
            match rewrite(&old, index) {
                Some(text) => {
                    let written = token.written.clone().or(token.is_name().then(|| token.text.clone()));
                    let new = token::generated(&text).into_iter();
                    self.tokens.extend(new.map(|new| Token { origin: token.origin, written: written.clone(), ..new }));
                }
                None => self.tokens.push(token.clone()),
            }
        }
    }

    /// Adds a text after the tokens for whose index `addition` gives one, on their line.
    pub fn insert_after(&mut self, mut addition: impl FnMut(usize) -> Option<String>) {
        for (index, token) in std::mem::take(&mut self.tokens).into_iter().enumerate() {
            let origin = token.origin;
            self.tokens.push(token);
            self.tokens.extend(
                addition(index).iter().flat_map(|text| token::generated(text)).map(|new| Token { origin, ..new }),
            );
        }
    }

    /// Adds those of `offers` that the shader uses and does not declare, and tells whether there were any. Each line
    /// of `offers` is one declaration, and may use those before it.
    pub fn supply(&mut self, offers: &str) -> bool {
        let declared = self.declarations();
        let mut used: HashSet<Rc<str>> =
            self.tokens.iter().filter(|token| token.is_name()).map(|token| token.text.clone()).collect();
        let mut added = Vec::new();
        for line in token::lex(offers, None).lines.into_iter().rev() {
            if declared_name(&line).is_some_and(|name| used.contains(&name) && !declared.declares(&name)) {
                used.extend(line.iter().map(|token| token.text.clone()));
                added.splice(0..0, line);
            }
        }
        let has_added = !added.is_empty();
        self.tokens.splice(0..0, added);
        has_added
    }

    pub fn prepend(&mut self, text: &str) {
        self.tokens.splice(0..0, token::generated(text));
    }

    pub fn append(&mut self, text: &str) {
        self.tokens.extend(token::generated(text));
    }

    /// Runs statements before and after `main`, however that returns.
    pub fn wrap_main(&mut self, before: &str, after: &str) {
        let inner =
            (0..).map(|number| format!("render_main{number}")).find(|name| !self.mentions(name)).unwrap_or_default();
        if self.rename("main", &inner) {
            self.append(&format!("void main() {{\n{before}\n{inner}();\n{after}\n}}"));
        }
    }

    /// The text for the driver, and what each of its lines holds. Tokens share a line only if they did in the source.
    pub fn emit(&self) -> (String, Vec<Line>) {
        let mut text = format!("#version {} core\n", self.version);
        let mut lines = vec![Line::Directive(None)];
        for extension in &self.extensions {
            let _ = writeln!(text, "#extension {} : {}", extension.name, extension.behavior);
            lines.push(Line::Directive(Some(extension.origin)));
        }
        for pragma in &self.pragmas {
            let _ = writeln!(text, "#pragma {pragma}");
            lines.push(Line::Directive(None));
        }
        let mut start = 0;
        for line in self.tokens.chunk_by(|a, b| (a.origin.file, a.origin.line) == (b.origin.file, b.origin.line)) {
            let _ = writeln!(text, "{}", token::join(line));
            lines.push(Line::Tokens(start..start + line.len()));
            start += line.len();
        }
        (text, lines)
    }
}
