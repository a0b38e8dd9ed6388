//! The outputs of a fragment stage, and their locations.

use crate::diagnostic::{Result, counted, error};
use crate::glsl::{self, Declarations};
use crate::gpu::{self, Base};

/// A fragment output, or one element of an array of them.
pub struct Output {
    pub name: String,
    pub location: usize,
    pub base: Base,
    /// The attachment that the shader's `layout` or the script's `outputs` gives it.
    pub attachment: Option<usize>,
}

pub fn is_second_source(output: &glsl::Variable) -> bool {
    output.qualifiers.layout_value("index") == Some("1")
}

fn length_of(output: &glsl::Variable) -> u32 {
    output.dimensions.first().and_then(|size| size.parse().ok()).unwrap_or(1)
}

/// A location for each output that has none: first in the order `listed`, then in the order declared.
pub fn free_locations(fragment: &Declarations, listed: &[String], most: u32) -> Result<Vec<(String, u32)>> {
    let names =
        || fragment.with("out").map(|output| glsl::unescaped(&output.name)).filter(|name| !name.starts_with("render_"));
    if let Some(unknown) = listed.iter().find(|name| !names().any(|known| known == **name)) {
        return Err(error!(ShaderLink, "`outputs` names `{unknown}`, which the fragment stage does not declare")
            .choices(unknown, "outputs", names()));
    }
    let fixed = |output: &glsl::Variable| {
        output.qualifiers.layout_value("location").map(|location| location.parse().unwrap_or(0_u32))
    };
    let mut taken: Vec<_> = fragment
        .with("out")
        .filter_map(|output| fixed(output).map(|at| at..at.saturating_add(length_of(output))))
        .collect();
    let mut free: Vec<&glsl::Variable> =
        fragment.with("out").filter(|output| fixed(output).is_none() && !output.name.starts_with("gl_")).collect();
    free.sort_by_key(|output| {
        listed.iter().position(|name| *name == glsl::unescaped(&output.name)).unwrap_or(usize::MAX)
    });
    let mut place = |output: &glsl::Variable| {
        let length = length_of(output).min(most + 1);
        let fits =
            |at: &u32| at + length <= most && taken.iter().all(|range| range.end <= *at || at + length <= range.start);
        let at = (0..most).find(fits).ok_or_else(|| {
            error!(Limit, "the fragment stage has more than the driver's {}", counted(most, "output"))
        })?;
        taken.push(at..at + length);
        Ok((output.name.to_string(), at))
    };
    free.into_iter().map(&mut place).collect()
}

pub fn outputs(object: &gpu::Program, fragment: &Declarations, listed: &[String]) -> Vec<Output> {
    let mut outputs = Vec::new();
    for declared in fragment.with("out").filter(|output| !is_second_source(output) && !output.name.starts_with("gl_")) {
        let name = glsl::unescaped(&declared.name);
        let base = match declared.type_name.chars().next() {
            Some('i') => Base::Int,
            Some('u') => Base::Uint,
            _ => Base::Float,
        };
        let elements = (0..).map_while(|element| match declared.dimensions.is_empty() {
            true => object.output_location(&declared.name).filter(|_| element == 0),
            false => object.output_location(&format!("{}[{element}]", declared.name)),
        });
        for (element, location) in elements.enumerate() {
            let attachment = match listed.iter().position(|known| *known == name) {
                Some(position) => Some(position + element),
                None if !listed.is_empty() => continue,
                None => declared.qualifiers.layout_value("location").map(|_| location as usize),
            };
            outputs.push(Output { name: name.clone(), location: location as usize, base, attachment });
        }
    }
    outputs
}
