//! `#define` and the expansion of macros, by the rules of C.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Located, Profile, Version, fault};
use crate::diagnostic::{counted, error};
use crate::glsl::Driver;
use crate::glsl::token::{self, Kind, Origin, Token};

const MAX_TOKENS: usize = 4_000_000;
const MAX_NESTING: usize = 128;

struct Macro {
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<Token>,
    /// Whether the shipped library sees it. A user's `N` must not break its formulas.
    is_for_library: bool,
}

pub struct Macros<'a> {
    driver: &'a Driver,
    defined: FxHashMap<Rc<str>, Rc<Macro>>,
    /// Names from `-D` and `defines`, which win over a shader's own `#define`.
    presets: Vec<Rc<str>>,
    /// The macros being expanded, which must not expand again inside themselves.
    active: Vec<Rc<str>>,
    tokens_seen: usize,
    /// Whether the file that is being read is a shipped one.
    pub in_library: bool,
}

#[derive(Clone)]
enum Item {
    Token(Token),
    /// A macro's name that was met inside that macro, and so stays a name for good.
    Frozen(Token),
    /// The end of the innermost active macro's text.
    End,
}

impl Item {
    fn token(&self) -> Option<&Token> {
        match self {
            Item::Token(token) | Item::Frozen(token) => Some(token),
            Item::End => None,
        }
    }
}

impl<'a> Macros<'a> {
    pub fn new(driver: &'a Driver) -> Self {
        Self {
            driver,
            defined: FxHashMap::default(),
            presets: Vec::new(),
            active: Vec::new(),
            tokens_seen: 0,
            in_library: false,
        }
    }

    /// Defines the macros that tell a shader which language it is compiled as.
    pub fn describe(&mut self, version: Version) {
        self.set("__VERSION__", &version.number.to_string());
        self.set("__FILE__", "0");
        let has_profiles = version.profile != Profile::Es && version.number >= 150;
        for (name, holds) in [
            ("GL_ES", version.profile == Profile::Es),
            ("GL_FRAGMENT_PRECISION_HIGH", version.profile == Profile::Es || version.number >= 130),
            ("GL_core_profile", has_profiles),
            // Shadertoy's sign of a desktop.
            ("HW_PERFORMANCE", version.profile == Profile::Es),
            ("GL_compatibility_profile", has_profiles && version.profile == Profile::Compatibility),
        ] {
            if holds { self.set(name, "1") } else { self.remove(name) }
        }
    }

    pub fn preset(&mut self, name: &str, value: &str) {
        self.set(name, value);
        self.presets.push(name.into());
    }

    fn set(&mut self, name: &str, value: &str) {
        self.defined.insert(
            name.into(),
            Rc::new(Macro {
                parameters: None,
                body: token::generated(value),
                is_for_library: name.starts_with("RENDER_"),
            }),
        );
    }

    pub fn remove(&mut self, name: &str) {
        self.defined.remove(name);
        self.presets.retain(|preset| &**preset != name);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name) || name == "__LINE__" || self.driver.offers(name)
    }

    pub fn define(&mut self, directive: &Token, line: &[Token]) -> Located<()> {
        let Some((name, mut body)) = line.split_first().filter(|(name, _)| name.is_name()) else {
            return fault(directive.origin, "`#define` needs a name");
        };
        let mut parameters = None;
        if body.first().is_some_and(|open| open.is("(") && name.touches(open)) {
            let Some(close) = body.iter().position(|token| token.is(")")) else {
                return fault(body[0].origin, format!("the parameters of `{}` have no `)`", name.text));
            };
            parameters =
                Some(body[1..close].iter().filter(|token| !token.is(",")).map(|token| token.text.clone()).collect());
            body = &body[close + 1..];
        }
        if !self.presets.contains(&name.text) {
            self.defined.insert(
                name.text.clone(),
                Rc::new(Macro { parameters, body: body.to_vec(), is_for_library: self.in_library }),
            );
        }
        Ok(())
    }

    pub fn expand(&mut self, tokens: Vec<Token>) -> Located<Vec<Token>> {
        self.expand_all(tokens, false)
    }

    /// Expands the line of an `#if`, where `defined` is an operator.
    pub fn expand_condition(&mut self, tokens: &[Token]) -> Located<Vec<Token>> {
        self.expand_all(tokens.to_vec(), true)
    }

    fn expand_all(&mut self, tokens: Vec<Token>, in_condition: bool) -> Located<Vec<Token>> {
        let items = self.expand_items(tokens.into_iter().map(Item::Token).collect(), in_condition, 0)?;
        Ok(items.iter().filter_map(Item::token).cloned().collect())
    }

    fn expand_items(&mut self, mut input: Vec<Item>, in_condition: bool, depth: usize) -> Located<Vec<Item>> {
        input.reverse();
        let mut output = Vec::new();
        while let Some(item) = self.next(&mut input) {
            let Some(token) = item.token() else { continue };
            self.spend(1, token.origin, depth)?;
            let number =
                |value: u32| Item::Token(Token { kind: Kind::Number, text: value.to_string().into(), ..token.clone() });
            let is_seen = |definition: &&Rc<Macro>| definition.is_for_library || !self.in_library;
            let definition =
                self.defined.get(&token.text).filter(is_seen).filter(|_| matches!(item, Item::Token(_))).cloned();
            match definition {
                _ if in_condition && token.is("defined") => {
                    output.push(number(self.test_defined(token, &mut input)?.into()))
                }
                Some(_) if self.active.contains(&token.text) => output.push(Item::Frozen(token.clone())),
                Some(definition) if definition.parameters.is_none() || opens_call(&input) => {
                    let replacement = self.substitute(token, &definition, &mut input, in_condition, depth)?;
                    self.active.push(token.text.clone());
                    input.push(Item::End);
                    input.extend(replacement.into_iter().rev());
                }
                None if token.is("__LINE__") => output.push(number(token.origin.line)),
                None if in_condition && self.driver.offers(&token.text) => output.push(number(1)),
                _ => output.push(item),
            }
        }
        Ok(output)
    }

    /// Macros that double their text at each step would otherwise run until memory ends.
    fn spend(&mut self, tokens: usize, origin: Origin, depth: usize) -> Located<()> {
        self.tokens_seen += tokens;
        if self.tokens_seen > MAX_TOKENS || depth > MAX_NESTING {
            let limits = format!("{MAX_TOKENS} tokens, and macro calls {MAX_NESTING} deep");
            return Err((error!(Limit, "the shader grows too large here: the limits are {limits}"), origin));
        }
        Ok(())
    }

    fn next(&mut self, input: &mut Vec<Item>) -> Option<Item> {
        loop {
            match input.pop()? {
                Item::End => self.active.pop(),
                item => return Some(item),
            };
        }
    }

    fn test_defined(&mut self, operator: &Token, input: &mut Vec<Item>) -> Located<bool> {
        let count = if opens_call(input) { 3 } else { 1 };
        let operand: Vec<Item> = (0..count).filter_map(|_| self.next(input)).collect();
        match operand.get(count / 2).and_then(Item::token) {
            Some(name) if name.is_name() && operand.len() == count => Ok(self.is_defined(&name.text)),
            _ => fault(operator.origin, "`defined` needs the name of a macro"),
        }
    }

    /// Takes the bracketed arguments of a call from `input`.
    fn arguments(&mut self, name: &Token, wanted: usize, input: &mut Vec<Item>) -> Located<Vec<Vec<Item>>> {
        self.next(input);
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let Some(item) = self.next(input) else {
                return fault(name.origin, format!("this call of the macro `{}` has no `)`", name.text));
            };
            match item.token().map(|token| &*token.text) {
                Some(")") if depth == 0 => break,
                Some(",") if depth == 0 => arguments.push(std::mem::take(&mut current)),
                text => {
                    depth += i32::from(text == Some("(")) - i32::from(text == Some(")"));
                    current.push(item);
                }
            }
        }
        arguments.extend((wanted > 0 || !current.is_empty()).then_some(current));
        if arguments.len() != wanted {
            let wanted = counted(wanted, "argument");
            return fault(
                name.origin,
                format!("the macro `{}` takes {wanted}, but is given {}", name.text, arguments.len()),
            );
        }
        Ok(arguments)
    }

    fn substitute(
        &mut self,
        name: &Token,
        definition: &Macro,
        input: &mut Vec<Item>,
        in_condition: bool,
        depth: usize,
    ) -> Located<Vec<Item>> {
        let parameters = definition.parameters.as_deref();
        let arguments = parameters.map(|list| self.arguments(name, list.len(), input)).transpose()?.unwrap_or_default();
        let body = &definition.body;
        let argument_for = |token: &Token| parameters?.iter().position(|parameter| *parameter == token.text);
        let quotes = |index: usize| body[index].is("#") && body.get(index + 1).and_then(argument_for).is_some();
        let mut output: Vec<Item> = Vec::new();
        let mut left_is_empty = true;
        for (index, token) in body.iter().enumerate().filter(|(index, token)| !token.is("##") && !quotes(*index)) {
            let pastes_left = index > 0 && body[index - 1].is("##");
            let pastes_right = body.get(index + 1).is_some_and(|next| next.is("##"));
            // The body's tokens take the place of the call, which is the line that the user can act on.
            let mut piece = match argument_for(token) {
                Some(argument) if index > 0 && quotes(index - 1) => {
                    let text = quoted(&arguments[argument]);
                    self.spend(text.len(), name.origin, depth)?;
                    vec![Item::Token(Token { kind: Kind::Quoted, text: text.into(), ..name.clone() })]
                }
                Some(argument) if pastes_left || pastes_right => arguments[argument].clone(),
                Some(argument) => self.expand_items(arguments[argument].clone(), in_condition, depth + 1)?,
                None => vec![Item::Token(Token { origin: name.origin, ..token.clone() })],
            };
            self.spend(piece.len(), name.origin, depth)?;
            let is_empty = piece.is_empty() && (left_is_empty || !pastes_left);
            if pastes_left && !left_is_empty && !piece.is_empty() {
                let halves = [output.pop(), Some(piece.remove(0))];
                let text: String = halves.iter().flatten().filter_map(Item::token).map(|token| &*token.text).collect();
                self.spend(text.len(), name.origin, depth)?;
                output.extend(
                    token::generated(&text)
                        .into_iter()
                        .map(|token| Item::Token(Token { origin: name.origin, ..token })),
                );
            }
            output.extend(piece);
            left_is_empty = is_empty;
        }
        Ok(output)
    }
}

/// What `#x` stands for. GLSL has no use for it, but `printf` has.
fn quoted(argument: &[Item]) -> String {
    let (mut text, mut last) = (String::new(), None::<&Token>);
    for token in argument.iter().filter_map(Item::token) {
        if last.is_some_and(|last| !last.touches(token)) {
            text.push(' ');
        }
        text += &token.text;
        last = Some(token);
    }
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Whether the next token of the reversed `input` is `(`.
fn opens_call(input: &[Item]) -> bool {
    input.iter().rev().find_map(Item::token).is_some_and(|token| token.is("("))
}
