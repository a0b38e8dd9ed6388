//! A driver's log, as diagnostics at the user's own lines.

use super::shader::{Line, Shader, unescaped};
use super::token::{Kind, Origin, Token};
use super::trial;
use crate::diagnostic::{Diagnostic, error};
use crate::words::Word;

const MAX_ERRORS: usize = 5;

/// Names worth suggesting that a shader may not have used yet.
const COMMON_BUILTINS: &str = "gl_Position gl_FragCoord gl_FragDepth gl_PointSize gl_PointCoord gl_VertexID \
    gl_InstanceID gl_FrontFacing normalize length distance dot cross reflect refract mix clamp smoothstep step fract \
    floor ceil mod pow sqrt abs sign min max sin cos tan atan texture texelFetch textureSize transpose inverse fwidth";

/// What a shader may use that an older driver lacks: a word that shows it, its name, and the version that has it.
const FEATURES: [(&str, &str, u32); 8] = [
    ("subroutine", "subroutines", 400),
    ("double", "double precision", 400),
    ("dvec", "double precision", 400),
    ("samplerCubeArray", "cube map arrays", 400),
    ("atomic_uint", "atomic counters", 420),
    ("imageLoad", "images", 420),
    ("imageStore", "images", 420),
    ("buffer", "storage buffers", 430),
];

#[derive(Debug, PartialEq)]
struct Entry<'a> {
    line: usize,
    column: Option<usize>,
    message: &'a str,
}

/// Reads an error line of Mesa (`0:12(5): error: `), NVIDIA (`0(12) : error C1008: `), or Apple, AMD and ANGLE
/// (`ERROR: 0:12: `).
fn parse_entry(text: &str) -> Option<Entry<'_>> {
    if let Some(rest) = text.strip_prefix("ERROR: ") {
        let (line, message) = rest.split_once(':')?.1.split_once(':')?;
        return Some(Entry { line: line.trim().parse().ok()?, column: None, message: message.trim() });
    }
    let (position, rest) = text.split_once(')')?;
    let (before, inside) = position.split_once('(')?;
    let (severity, message) = rest.trim_start_matches([' ', ':']).split_once(':')?;
    let (line, column) = before.split_once(':').map_or((inside, None), |(_, line)| (line, inside.parse().ok()));
    severity.contains("error").then_some(Entry { line: line.parse().ok()?, column, message: message.trim() })
}

/// The words that a message puts in any vendor's quotes.
fn quoted_words(message: &str) -> impl Iterator<Item = &str> {
    message.split(['`', '\'', '"']).skip(1).step_by(2)
}

/// Explains why `shader` did not compile.
pub fn compile_error(shader: &Shader, log: &str) -> Diagnostic {
    if let Some(lacking) = lacking_feature(shader) {
        return lacking;
    }
    let (_, lines) = shader.emit();
    let mut entries: Vec<Entry> = log.lines().filter_map(parse_entry).collect();
    // Later errors on a line, and those about an operand of type `error`, only follow from the first.
    entries.dedup_by_key(|entry| entry.line);
    let first_line = entries.first().map(|entry| entry.line);
    entries.retain(|entry| Some(entry.line) == first_line || !entry.message.contains("error"));
    let mut errors = entries.iter().take(MAX_ERRORS).map(|entry| explain(shader, &lines, entry));
    let mut first = errors.next().unwrap_or_else(|| {
        let unknown = error!(ShaderCompile, "the {} shader does not compile", shader.stage.word());
        let unknown = unknown.note(format!("the driver says:\n{}", unescaped(log.trim())));
        shader.sources.root().into_iter().fold(unknown, |unknown, root| unknown.at(root.place(1)))
    });
    first.others = errors.collect();
    match shader.unmet_version {
        Some(wanted) => {
            first.note(format!("the shader asks for GLSL {wanted}, but the driver has only {}", shader.version))
        }
        None => first,
    }
}

fn lacking_feature(shader: &Shader) -> Option<Diagnostic> {
    let wanted = shader.unmet_version?;
    let mut lacking = FEATURES.iter().filter(|(.., version)| (shader.version + 1..=wanted).contains(version));
    lacking.find_map(|(word, feature, version)| {
        let token = shader.tokens.iter().find(|token| token.text.trim_end_matches(['2', '3', '4']) == *word)?;
        let [needed, found] =
            [*version, shader.version].map(|version| format!("{}.{}", version / 100, version / 10 % 10));
        let lacks =
            error!(DriverLacks, "this shader uses {feature}, which needs OpenGL {needed}; the driver has {found}");
        Some(shader.sources.locate(lacks, token.origin))
    })
}

fn explain(shader: &Shader, lines: &[Line], entry: &Entry) -> Diagnostic {
    let message = unescaped(&reworded(entry.message));
    let mut diagnostic = error!(ShaderCompile, "{message}");
    // An error at the end of the text, such as a missing brace, lies past the last line.
    let range = match lines.get(entry.line.saturating_sub(1)).or(lines.last()) {
        Some(Line::Tokens(range)) => range.clone(),
        Some(Line::Directive(Some(origin))) => return shader.sources.locate(diagnostic, *origin),
        _ => return shader.sources.root().into_iter().fold(diagnostic, |found, root| found.at(root.place(1))),
    };
    let on_line = &shader.tokens[range.clone()];
    let logs = on_line.iter().find(|token| token.is(trial::LOG_FUNCTION));
    if let Some(call) = logs.filter(|_| entry.message.contains(trial::LOG_FUNCTION)) {
        let unprintable = error!(ShaderCompile, "`printf` takes only scalars, vectors and matrices");
        let hint = "give it the elements of an array, or the members of a struct, one by one";
        return shader.sources.locate(unprintable.hint(hint), call.origin);
    }
    if let Some(text) = on_line.iter().find(|token| token.kind == Kind::Quoted) {
        let string = error!(ShaderCompile, "GLSL has no strings, so {} cannot stand here", text.text);
        return shader.sources.locate(string.hint("only `printf` takes one, as its first argument"), text.origin);
    }
    let is_syntax = message.starts_with("syntax error");
    let named = quoted_words(entry.message)
        .find_map(|word| on_line.iter().position(|token| word.split('(').next() == Some(&token.text)));
    let by_column = entry.column.map(|column| token_at(on_line, column));
    let mut index = range.start + if is_syntax { by_column.or(named) } else { named.or(by_column) }.unwrap_or(0);
    if entry.line > lines.len() {
        index = range.end - 1;
    }

    let token = &shader.tokens[index];
    for (ours, written) in on_line
        .iter()
        .filter(|token| token.is_name())
        .filter_map(|token| Some((unescaped(&token.text), token.written.as_ref()?)))
    {
        diagnostic.message = ['`', '('].iter().fold(diagnostic.message.clone(), |message, end| {
            message.replace(&format!("`{ours}{end}"), &format!("`{written}{end}"))
        });
    }
    let spelled = shader.sources.place(token.origin).and_then(|place| Some(place.text.get(place.span?)?.to_owned()));
    if let Some(name) = spelled.filter(|name| {
        *name != unescaped(&token.text) && token.written.is_none() && name.starts_with(char::is_alphabetic)
    }) {
        diagnostic = diagnostic.note(format!("`{name}` is a macro here, from a `#define`, `defines` or `-D`"));
    }
    if message.ends_with("is not declared") || message.starts_with("there is no function") {
        let written = shader.tokens.iter().filter(|token| token.is_name() && token.origin.file.is_some());
        let names = written.map(|token| unescaped(&token.text)).chain(COMMON_BUILTINS.split(' ').map(str::to_owned));
        diagnostic = diagnostic.suggest(&unescaped(&token.text), names);
    }
    let previous = shader.tokens[..index].last().filter(|previous| previous.origin.file.is_some());
    if let Some(previous) = previous.filter(|previous| is_syntax && index == range.start && may_end_statement(previous))
    {
        return shader.sources.locate(diagnostic.hint("is a `;` missing after this?"), previous.origin);
    }
    match nearest_written(&shader.tokens, index) {
        Some(origin) => shader.sources.locate(diagnostic, origin),
        None => diagnostic.note(format!("in the {} stage that `render` supplies", shader.stage.word())),
    }
}

fn may_end_statement(token: &Token) -> bool {
    ![";", "{", "}", ",", "("].contains(&&*token.text)
}

/// The place of the token at `index`; for one that we added, that of the user's last token before it.
fn nearest_written(tokens: &[Token], index: usize) -> Option<Origin> {
    tokens[..=index].iter().rev().chain(tokens).map(|token| token.origin).find(|origin| origin.file.is_some())
}

/// The token at a column, counted from 1, of a line whose tokens have one space between them.
fn token_at(line: &[Token], column: usize) -> usize {
    let mut end = 0;
    let reaches = |token: &Token| {
        end += token.text.len() + 1;
        end > column
    };
    line.iter().position(reaches).unwrap_or(line.len() - 1)
}

fn reworded(message: &str) -> String {
    let name = quoted_words(message).next().unwrap_or("");
    if ["undeclared", "undefined variable"].iter().any(|sign| message.to_lowercase().contains(sign)) && !name.is_empty()
    {
        return format!("`{name}` is not declared");
    }
    if message.starts_with("no function with name") {
        return format!("there is no function `{name}`");
    }
    let plain =
        message.replace("NEW_IDENTIFIER", "name").replace("TYPE_IDENTIFIER", "name").replace("IDENTIFIER", "name");
    let plain = plain.replace("BASIC_TYPE_TOK", "type").replace("_TOK", "").replace("$end", "end of file");
    plain.replace(['\'', '"'], "`").trim_end_matches("; candidates are:").to_owned()
}

/// Explains why `shaders`, in pipeline order, did not link.
pub fn link_error(shaders: &[Shader], log: &str) -> Diagnostic {
    if let Err(missing) = super::check_interfaces(shaders) {
        return missing;
    }
    let lines = log.lines().map(|line| line.trim().trim_start_matches("error: ").trim_start_matches("ERROR: "));
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with("warning"));
    let message = unescaped(&lines.next().unwrap_or("the program does not link").replace('\'', "`"));
    let mut diagnostic = error!(ShaderLink, "{message}");
    diagnostic.notes.extend(lines.map(unescaped));

    let declared: Vec<_> = shaders.iter().map(Shader::declarations).collect();
    let find = |stage: usize, name: &str| {
        let is_block = |variable: &&super::Variable| variable.block_members.is_some() && &*variable.type_name == name;
        declared[stage].variables.iter().find(|variable| &*variable.name == name || is_block(variable))
    };
    let latest = |name| Some((name, (0..shaders.len()).rev().find(|&stage| find(stage, name).is_some())?));
    let Some((name, stage)) = quoted_words(log).filter(|name| !name.is_empty()).find_map(latest) else {
        let used = |shader: &Shader| {
            let token = quoted_words(log).find_map(|name| shader.tokens.iter().find(|token| token.is(name)))?;
            shader.sources.place(token.origin)
        };
        return shaders.iter().find_map(used).into_iter().fold(diagnostic, Diagnostic::at);
    };
    let Some(variable) = find(stage, name) else { return diagnostic };
    for (index, shader) in shaders.iter().enumerate().filter(|(index, _)| *index != stage) {
        if let Some((other, place)) =
            find(index, name).and_then(|other| Some((other, shader.sources.place(other.origin)?)))
        {
            diagnostic = diagnostic.note(format!(
                "the {} stage declares it as `{}` at {place}",
                shader.stage.word(),
                other.type_name
            ));
        }
    }
    shaders[stage].sources.locate(diagnostic, variable.origin)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_logs_of_each_vendor() {
        for (text, column) in [
            ("0:12(5): error: `tint' undeclared", Some(5)),
            ("0(12) : error C1008: undefined variable \"tint\"", None),
            ("ERROR: 0:12: 'tint' : undeclared identifier", None),
            ("ERROR: 0:12: Use of undeclared identifier 'tint'", None),
            ("ERROR: 0:12: error(#143) Undeclared identifier: 'tint'", None),
        ] {
            let entry = parse_entry(text).unwrap();
            assert_eq!((entry.line, entry.column), (12, column), "{text}");
            assert_eq!(reworded(entry.message), "`tint` is not declared");
        }
    }

    #[test]
    fn passes_over_warnings_and_summaries() {
        for text in
            ["0:3(1): warning: unused", "0(3) : warning C7050: x", "WARNING: 0:3: x", "ERROR: 2 compilation errors."]
        {
            assert_eq!(parse_entry(text), None, "{text}");
        }
    }
}
