//! What a shader declares at its top level. Judging the code is left to the driver: a statement that makes no
//! sense here is passed over.

use std::ops::Range;
use std::rc::Rc;

use super::token::{self, Origin, Token};

const MAX_STRUCT_NESTING: u32 = 16;

const QUALIFIERS: [&str; 24] = [
    "in",
    "out",
    "inout",
    "uniform",
    "buffer",
    "attribute",
    "varying",
    "const",
    "shared",
    "subroutine",
    "flat",
    "smooth",
    "noperspective",
    "centroid",
    "sample",
    "patch",
    "invariant",
    "precise",
    "coherent",
    "volatile",
    "restrict",
    "readonly",
    "writeonly",
    "precision",
];
const PRECISIONS: [&str; 3] = ["highp", "mediump", "lowp"];

/// The words and the `layout` items in front of a type.
#[derive(Clone, Default)]
pub struct Qualifiers {
    pub words: Vec<Rc<str>>,
    /// Each item's name in lower case, and its value or nothing.
    pub layout: Vec<(String, String)>,
}

impl Qualifiers {
    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|known| &**known == word)
    }

    pub fn layout_value(&self, name: &str) -> Option<&str> {
        self.layout.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    /// What must be repeated on the other side of an interface between stages.
    pub fn shared_between_stages(&self) -> String {
        let location = self.layout_value("location").map(|location| format!("layout(location = {location}) "));
        let kept = ["flat", "smooth", "noperspective", "centroid", "sample"].into_iter().filter(|word| self.has(word));
        location.into_iter().chain(kept.map(|word| format!("{word} "))).collect()
    }
}

/// A variable, or an interface block.
#[derive(Clone)]
pub struct Variable {
    /// Empty for a block with no instance name.
    pub name: Rc<str>,
    pub origin: Origin,
    /// For a block, the block's name.
    pub type_name: Rc<str>,
    /// The text in each pair of square brackets.
    pub dimensions: Vec<String>,
    pub qualifiers: Qualifiers,
    pub has_initialiser: bool,
    pub block_members: Option<Vec<Variable>>,
    /// The tokens of the whole statement, which may declare other variables too.
    pub statement: Range<usize>,
}

impl Variable {
    pub fn brackets(&self) -> String {
        self.dimensions.iter().map(|size| format!("[{size}]")).collect()
    }
}

pub struct Function {
    pub name: Rc<str>,
    /// The tokens between its round brackets.
    pub parameters: Range<usize>,
    /// The tokens of the body with its braces; none for a prototype.
    pub body: Option<Range<usize>>,
}

#[derive(Default)]
pub struct Declarations {
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    pub structs: Vec<(Rc<str>, Vec<Variable>)>,
    /// Statements of qualifiers alone, such as `layout(triangles) in;`.
    pub defaults: Vec<Qualifiers>,
}

impl Declarations {
    pub fn scan(tokens: &[Token]) -> Self {
        let mut found = Self::default();
        found.variables = found.statements(tokens, 0..tokens.len(), 0);
        found
    }

    pub fn with<'a>(&'a self, qualifier: &'a str) -> impl Iterator<Item = &'a Variable> {
        self.variables.iter().filter(move |variable| variable.qualifiers.has(qualifier))
    }

    pub fn defines_function(&self, name: &str) -> bool {
        self.functions.iter().any(|function| &*function.name == name && function.body.is_some())
    }

    /// All that can be named at the top level.
    pub fn names(&self) -> impl Iterator<Item = &Rc<str>> {
        let loose_members = self
            .variables
            .iter()
            .filter(|block| block.name.is_empty())
            .flat_map(|block| block.block_members.iter().flatten());
        let variables = self.variables.iter().chain(loose_members).map(|variable| &variable.name);
        variables
            .chain(self.functions.iter().map(|function| &function.name))
            .chain(self.structs.iter().map(|(name, _)| name))
    }

    pub fn declares(&self, name: &str) -> bool {
        self.names().any(|known| &**known == name)
    }

    pub fn members_of(&self, type_name: &str) -> Option<&[Variable]> {
        self.structs.iter().find(|(name, _)| &**name == type_name).map(|(_, members)| members.as_slice())
    }

    /// The names in the `layout(...) in;` or `layout(...) out;` statements.
    pub fn default_layout<'a>(&'a self, direction: &'a str) -> impl Iterator<Item = &'a str> {
        let statements = self.defaults.iter().filter(move |qualifiers| qualifiers.has(direction));
        statements.flat_map(|qualifiers| &qualifiers.layout).map(|(name, _)| name.as_str())
    }

    fn statements(&mut self, tokens: &[Token], range: Range<usize>, depth: u32) -> Vec<Variable> {
        let tokens = &tokens[..range.end.min(tokens.len())];
        let mut variables = Vec::new();
        let mut start = range.start;
        while start < tokens.len() && depth < MAX_STRUCT_NESTING {
            let end = statement_end(tokens, start);
            variables.extend(self.statement(&tokens[..end], start, depth).unwrap_or_default());
            start = end;
        }
        variables
    }

    /// Reads the statement that runs from `start` to the end of `tokens`.
    fn statement(&mut self, tokens: &[Token], start: usize, depth: u32) -> Option<Vec<Variable>> {
        let (qualifiers, mut at) = qualifiers(tokens, start);
        if tokens.get(at)?.is(";") {
            self.defaults.push(qualifiers);
            return None;
        }
        let is_struct = tokens[at].is("struct");
        at += usize::from(is_struct && tokens.get(at + 1)?.is_name());
        // `unsigned int` is how EXT_gpu_shader4 spells `uint`.
        at += usize::from(tokens[at].is("unsigned") && tokens.get(at + 1)?.is("int"));
        let type_token = Some(&tokens[at]).filter(|token| token.is_name() && !qualifiers.has("precision"))?;
        at += 1;
        let mut block_members = None;
        if tokens.get(at)?.is("{") {
            let close = token::closing(tokens, at);
            let members = self.statements(tokens, at + 1..close, depth + 1);
            if is_struct {
                self.structs.push((type_token.text.clone(), members))
            } else {
                block_members = Some(members)
            }
            at = close + 1;
        }
        let type_dimensions = dimensions(tokens, &mut at);
        if tokens.get(at + 1).is_some_and(|open| open.is("(")) && tokens[at].is_name() {
            let close = token::closing(tokens, at + 1);
            let body = tokens.get(close + 1).filter(|open| open.is("{")).map(|_| close + 1..tokens.len());
            self.functions.push(Function {
                name: tokens[at].text.clone(),
                parameters: at + 2..close.max(at + 2),
                body,
            });
            return None;
        }
        let declare = |declarator: &[Token]| {
            let name = declarator.first().filter(|name| name.is_name());
            let mut after = 1;
            (name.is_some() || block_members.is_some()).then(|| Variable {
                name: name.map_or("".into(), |name| name.text.clone()),
                origin: name.filter(|_| block_members.is_none()).unwrap_or(type_token).origin,
                type_name: type_token.text.clone(),
                dimensions: [dimensions(declarator, &mut after), type_dimensions.clone()].concat(),
                qualifiers: qualifiers.clone(),
                has_initialiser: declarator.get(after).is_some_and(|equals| equals.is("=")),
                block_members: block_members.clone(),
                statement: start..tokens.len(),
            })
        };
        Some(token::split(tokens.get(at..)?, ",").filter_map(declare).collect())
    }
}

/// The index after the `;` or the function body that ends the statement at `start`.
fn statement_end(tokens: &[Token], start: usize) -> usize {
    let mut at = start;
    while let Some(token) = tokens.get(at) {
        let is_body = token.is("{") && at > start && tokens[at - 1].is(")");
        if token.is("{") || token.is("(") {
            at = token::closing(tokens, at);
        }
        at += 1;
        if is_body || token.is(";") {
            break;
        }
    }
    at.min(tokens.len())
}

fn qualifiers(tokens: &[Token], mut at: usize) -> (Qualifiers, usize) {
    let mut found = Qualifiers::default();
    while let Some(token) = tokens.get(at) {
        let has_list = tokens.get(at + 1).is_some_and(|open| open.is("("));
        if has_list && (token.is("layout") || token.is("subroutine")) {
            let close = token::closing(tokens, at + 1);
            for item in token::split(&tokens[at + 2..close.max(at + 2)], ",").filter(|item| !item.is_empty()) {
                found.layout.push((item[0].text.to_lowercase(), token::join(item.get(2..).unwrap_or_default())));
            }
            at = close;
        } else if QUALIFIERS.contains(&&*token.text) || PRECISIONS.contains(&&*token.text) {
            found.words.push(token.text.clone());
        } else {
            break;
        }
        at += 1;
    }
    (found, at)
}

fn dimensions(tokens: &[Token], at: &mut usize) -> Vec<String> {
    let mut sizes = Vec::new();
    while tokens.get(*at).is_some_and(|open| open.is("[")) {
        let close = token::closing(tokens, *at);
        sizes.push(token::join(&tokens[*at + 1..close.max(*at + 1)]));
        *at = close + 1;
    }
    sizes
}
