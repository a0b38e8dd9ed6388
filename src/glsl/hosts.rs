//! What a shader's text says to its host: which stage it is, and which passes and inputs it wants.

use std::collections::BTreeSet;

use super::Stage;
use super::token::{self, Kind, Token};

/// The stage that a text is, told by the words that only that stage has.
pub fn stage_by_content(text: &str) -> Option<Stage> {
    const SIGNS: [(Stage, &str); 7] = [
        (Stage::Fragment, "mainImage"),
        (Stage::Compute, "local_size_x gl_GlobalInvocationID"),
        (Stage::Geometry, "EmitVertex EmitStreamVertex"),
        (Stage::TessEval, "gl_TessCoord"),
        (Stage::TessControl, "gl_out gl_TessLevelOuter"),
        (Stage::Vertex, "gl_Position"),
        (Stage::Fragment, "gl_FragColor gl_FragData gl_FragCoord main"),
    ];
    let tokens = token::generated(text);
    SIGNS
        .iter()
        .find(|(_, words)| words.split(' ').any(|word| tokens.iter().any(|token| token.is(word))))
        .map(|(stage, _)| *stage)
}

fn directives(text: &str) -> impl Iterator<Item = Vec<Token>> {
    token::lex(text, None).lines.into_iter().filter(|line| line.len() > 1 && line[0].is("#"))
}

/// The macros that conditionals ask about, as glslViewer's `#ifdef BUFFER_0` does.
pub fn tested_macros(text: &str) -> BTreeSet<String> {
    let conditions = directives(text).filter(|line| line[1].text.starts_with("if") || line[1].is("elif"));
    conditions.flatten().filter(Token::is_name).map(|name| name.text.to_string()).collect()
}

/// A line such as `#iChannel0 "file://a.png"` or `#iChannel0::WrapMode "Clamp"`, of VS Code's Shader Toy extension.
pub struct ChannelLine {
    pub line: u32,
    pub channel: String,
    pub setting: Option<String>,
    pub value: Option<String>,
}

pub fn channel_lines(text: &str) -> Vec<ChannelLine> {
    let read = |tokens: Vec<Token>| ChannelLine {
        line: tokens[0].origin.line,
        channel: tokens[1].text.to_string(),
        setting: tokens.get(4).filter(|_| tokens[2].is(":")).map(|setting| setting.text.to_string()),
        value: tokens
            .iter()
            .find(|token| token.kind == Kind::Quoted)
            .map(|value| value.text.trim_matches('"').to_owned()),
    };
    directives(text).filter(|line| line[1].text.starts_with("iChannel")).map(read).collect()
}

/// The declaration for what follows that extension's `#iUniform`: `float size = 1 in { 0, 4 } step 0.1`.
pub(super) fn declared_uniform(line: &[Token]) -> Vec<Token> {
    let Some(first) = line.first() else { return Vec::new() };
    let own: Vec<Token> = line.iter().take_while(|token| !token.is("in") && !token.is("step")).cloned().collect();
    let text = format!("uniform {};", token::join(&own).replace("color3", "vec3"));
    token::generated(&text).into_iter().map(|token| Token { origin: first.origin, ..token }).collect()
}

/// The sampler behind `#iKeyboard`, which takes Shadertoy's keyboard texture.
pub const KEYBOARD_SAMPLER: &str = "render_keyboard";

/// Our name of a key, that extension's, and the web's code.
pub const KEYS: [(&str, &str, u8); 18] = [
    ("backspace", "Backspace", 8),
    ("tab", "Tab", 9),
    ("enter", "Enter", 13),
    ("shift", "Shift", 16),
    ("ctrl", "Ctrl", 17),
    ("alt", "Alt", 18),
    ("escape", "Escape", 27),
    ("space", "Space", 32),
    ("page_up", "PageUp", 33),
    ("page_down", "PageDown", 34),
    ("end", "End", 35),
    ("home", "Home", 36),
    ("left", "LeftArrow", 37),
    ("up", "UpArrow", 38),
    ("right", "RightArrow", 39),
    ("down", "DownArrow", 40),
    ("insert", "Insert", 45),
    ("delete", "Delete", 46),
];

/// What that extension's `#iKeyboard` declares.
pub(super) fn keyboard_functions() -> Vec<Token> {
    let named = KEYS.iter().map(|(_, constant, code)| format!("{constant}={code}"));
    let characters = ('0'..='9').chain('A'..='Z').map(|character| format!("{character}={}", u32::from(character)));
    let codes = named.chain(characters).map(|code| format!("const int Key_{code};"));
    let functions = ["Down", "Pressed", "Toggled", "Released"].iter().enumerate().map(|(row, state)| {
        format!("bool isKey{state}(int key) {{ return texelFetch({KEYBOARD_SAMPLER}, ivec2(key, {row}), 0).r > 0.5; }}")
    });
    token::generated(&format!("uniform sampler2D {KEYBOARD_SAMPLER}; {}", codes.chain(functions).collect::<String>()))
}
