//! One stage as tokens: the edits that the rewriters make, and the text that the driver gets.

use std::collections::HashSet;
use std::fmt::Write;
use std::ops::Range;

use super::Stage;
use super::declarations::Declarations;
use super::preprocess::{Extension, Sources, Unit};
use super::token::{self, Origin, Token};

/// Put before a user's name that the version we compile as has taken for itself.
pub const ESCAPE: &str = "render_user_";

/// A name as the user wrote it.
pub fn unescaped(name: &str) -> String {
    name.replace(ESCAPE, "")
}

pub struct Shader {
    pub stage: Stage,
    pub sources: Sources,
    /// The core version that it is compiled as.
    pub version: u32,
    /// The version that it asks for, if that is more than the driver has.
    pub unmet_version: Option<u32>,
    pub extensions: Vec<Extension>,
    pub pragmas: Vec<String>,
    pub tokens: Vec<Token>,
}

/// A line of the driver's text.
pub enum Line {
    Directive(Option<Origin>),
    Tokens(Range<usize>),
}

impl Shader {
    pub fn from_unit(stage: Stage, version: u32, unit: Unit) -> Self {
        let Unit { sources, extensions, pragmas, tokens, .. } = unit;
        Self { stage, sources, version, unmet_version: None, extensions, pragmas, tokens }
    }

    /// A stage that we write, to link with `partner`.
    pub fn supplied(stage: Stage, text: &str, partner: &Shader) -> Self {
        let for_interfaces = |extension: &&Extension| extension.name.ends_with("separate_shader_objects");
        let extensions = partner.extensions.iter().filter(for_interfaces).cloned().collect();
        Self::from_unit(stage, partner.version, Unit { tokens: token::generated(text), extensions, ..Unit::default() })
    }

    pub fn is_supplied(&self) -> bool {
        self.sources.root().is_none()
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
