//! Forms of a program that tell about their fragments instead of drawing them. They need no more than OpenGL 3.3.

mod count;
mod printf;
mod probe;

use super::{Shader, Stage, Translation, Variant, unescaped};
pub use count::Counted;
pub use printf::Print;
pub use probe::{Entry, LOG_FUNCTION, Logged, Number, WORDS_PER_PASS, decode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trial {
    /// It discards the fragments that a uniform does not ask for, so that a query counts the rest.
    Count,
    /// It captures `gl_Position`.
    Positions,
    /// It keeps a log of its inputs, its prints and its outputs, of which each pass gives a part.
    Probe,
}

/// A fragment output, or an element of an array of them, that has been made an ordinary variable.
struct Output {
    name: String,
    expression: String,
    type_name: String,
}

impl Output {
    fn is_float(&self) -> bool {
        self.type_name == "float" || self.type_name.starts_with("vec")
    }

    /// As a `vec4`, padded from (0, 0, 0, 1).
    fn as_color(&self) -> String {
        let padding = match self.type_name.chars().next_back() {
            Some('4') => "",
            Some('3') => ", 1",
            Some('2') => ", 0, 1",
            _ => ", 0, 0, 1",
        };
        format!("vec4({}{padding})", self.expression)
    }
}

/// Takes a whole pipeline whose legacy built-ins still have their own names.
pub fn apply(variant: &Variant, first_output: Option<&str>, translation: &mut Translation) {
    let is_probe = variant.trial == Some(Trial::Probe);
    let Translation { shaders, notes, log, .. } = translation;
    for shader in shaders.iter_mut() {
        printf::rewrite(shader, (is_probe && shader.stage == Stage::Fragment).then_some(log), notes);
    }
    let [.., previous, fragment] = &mut shaders[..] else { return };
    if !is_probe && variant.trial != Some(Trial::Count) {
        return;
    }
    let outputs = demote_outputs(fragment, first_output);
    translation.outputs = outputs.iter().map(|output| output.name.clone()).collect();
    let alpha = outputs.first().map_or("1.0".to_owned(), |output| output.as_color() + ".a");
    let passes_alpha_test = variant.alpha_test.map_or("true".to_owned(), |condition| {
        fragment.append("uniform float render_alpha_reference;");
        condition.replace("alpha", &alpha).replace("reference", "render_alpha_reference")
    });
    match is_probe {
        true => probe::instrument(fragment, previous, &outputs, &passes_alpha_test, log),
        false => count::instrument(fragment, &outputs, &passes_alpha_test),
    }
}

/// For a compute stage, which has no pixel to print at.
pub fn without_prints(translation: &mut Translation) {
    translation.shaders.iter_mut().for_each(|shader| printf::rewrite(shader, None, &mut translation.notes));
}

/// The one that goes to the first attachment comes first.
fn demote_outputs(fragment: &mut Shader, first: Option<&str>) -> Vec<Output> {
    let data_length = super::legacy::used_length(fragment, "gl_FragData", 8);
    for (name, brackets) in [("FragColor", String::new()), ("FragData", format!("[{data_length}]"))] {
        if fragment.rename(&format!("gl_{name}"), &format!("render_gl_{name}")) {
            fragment.prepend(&format!("out vec4 render_gl_{name}{brackets};"));
        }
    }
    let declared = fragment.declarations();
    let mut variables: Vec<_> = declared.with("out").filter(|output| !output.name.starts_with("gl_")).collect();
    variables.sort_by_key(|output| {
        let location = output.qualifiers.layout_value("location").and_then(|location| location.parse::<u32>().ok());
        (Some(&*output.name) != first, location != Some(0), location)
    });
    // Early tests would count a fragment before it is discarded.
    let early = fragment.tokens.iter().position(|token| token.is("early_fragment_tests"));
    fragment.replace(|tokens, index| {
        let is_qualifier = |output: &&super::Variable| {
            output.statement.contains(&index)
                && !tokens[output.statement.start..=index].iter().any(|token| token.text == output.type_name)
        };
        let is_early = early.is_some_and(|at| (at.saturating_sub(2)..at + 4).contains(&index));
        (is_early || variables.iter().any(is_qualifier)).then(String::new)
    });
    let elements = |variable: &&super::Variable| {
        let indices: Vec<String> = match variable.dimensions.first() {
            Some(size) => (0..size.parse().unwrap_or(1).min(8)).map(|index: u32| format!("[{index}]")).collect(),
            None => vec![String::new()],
        };
        let name = match unescaped(&variable.name).as_str() {
            "render_color" => "the colour".to_owned(),
            name => name.trim_start_matches("render_").to_owned(),
        };
        let (expression, type_name) = (variable.name.clone(), variable.type_name.to_string());
        indices.into_iter().map(move |index| Output {
            name: format!("{name}{index}"),
            expression: format!("{expression}{index}"),
            type_name: type_name.clone(),
        })
    };
    variables.iter().flat_map(elements).collect()
}
