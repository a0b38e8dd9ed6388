//! The stages that are written for a program that lacks them.

use std::fmt::Write;

use super::declarations::Variable;
use super::legacy::fixed_function;
use super::names::{self, Quantity, Space};
use super::shader::{Shader, unescaped};
use super::{Dependence, Stage, Variant};

/// Put before the attributes of a supplied vertex stage, whose plain names its outputs may need.
pub const ATTRIBUTE_PREFIX: &str = "render_in_";

const DECLARATIONS: &str = "
    in vec4 render_in_position, render_in_uv, render_in_uv2, render_in_color, render_in_tangent;
    in vec3 render_in_normal, render_in_bitangent;";

const MATRICES: [(&str, &str); 5] = [
    ("mat4", "render_model"),
    ("mat4", "render_model_view"),
    ("mat4", "render_model_view_projection"),
    ("mat3", "render_normal_matrix"),
    ("mat3", "render_world_normal_matrix"),
];

/// Adds a vertex and a fragment stage, where they are missing.
pub fn complete(shaders: &mut Vec<Shader>, variant: &Variant, dependence: &mut Dependence) {
    if let Some(last) = shaders.last().filter(|last| last.stage != Stage::Fragment) {
        shaders.push(fixed_function::fragment(last, variant, dependence).unwrap_or_else(|| fragment_stage(last)));
    }
    if shaders[0].stage != Stage::Vertex {
        (dependence.cover, dependence.clip_planes) = (true, true);
        shaders.insert(0, vertex_stage(shaders, variant, dependence));
    }
}

/// A vertex stage that feeds each input of the first of `later` by its name.
fn vertex_stage(later: &[Shader], variant: &Variant, dependence: &mut Dependence) -> Shader {
    let next = &later[0];
    let mut text = DECLARATIONS.to_owned();
    for (matrix_type, name) in MATRICES {
        let _ = match variant.cover {
            true => writeln!(text, "const {matrix_type} {name} = {matrix_type}(1.0);"),
            false => writeln!(text, "uniform {matrix_type} {name};"),
        };
    }
    let mut body = match later.iter().any(projects_vertices) {
        true => "gl_Position = render_in_position;\n".to_owned(),
        false => "gl_Position = render_model_view_projection * render_in_position;\n".to_owned(),
    };
    if variant.features.clip_planes > 0 {
        let _ = writeln!(text, "uniform vec4 render_clip_planes[{}];", variant.features.clip_planes);
        for plane in 0..variant.features.clip_planes {
            let _ = writeln!(
                body,
                "gl_ClipDistance[{plane}] = dot(render_clip_planes[{plane}], render_model * render_in_position);"
            );
        }
    }

    let declared = next.declarations();
    for input in
        declared.with("in").filter(|input| !input.name.starts_with("gl_") && !input.type_name.starts_with("gl_"))
    {
        let mut output = input.clone();
        // Stages before the fragment stage see an array, with one element for each vertex.
        if next.stage != Stage::Fragment && !output.dimensions.is_empty() {
            output.dimensions.remove(0);
        }
        let instance = format!("render_out_{}", output.type_name);
        text += &declaration(&output, "out", if output.block_members.is_some() { &instance } else { &output.name }, "");
        match output.block_members.as_ref().filter(|_| output.dimensions.is_empty()) {
            Some(members) => {
                members.iter().for_each(|member| feed(member, &format!("{instance}."), &mut text, &mut body))
            }
            None => feed(&output, "", &mut text, &mut body),
        }
    }
    let (functions, statements) = fixed_function::vertex(later, variant, dependence);
    Shader::supplied(Stage::Vertex, &format!("{text}\n{functions}\nvoid main() {{\n{body}{statements}}}"), next)
}

/// Whether a geometry or tessellation stage applies the projection itself.
fn projects_vertices(shader: &Shader) -> bool {
    let projects =
        |uniform: &Variable| names::uniform_meanings(&uniform.name).iter().any(|meaning| meaning.quantity.projects());
    let declared = shader.declarations();
    let mut uniforms =
        declared.with("uniform").flat_map(|uniform| uniform.block_members.iter().flatten().chain([uniform]));
    let has_builtin = ["gl_ProjectionMatrix", "gl_ModelViewProjectionMatrix"].iter().any(|name| shader.mentions(name));
    shader.stage != Stage::Fragment && (has_builtin || uniforms.any(projects))
}

/// The other side of an interface: `variable` again, with a direction, a name and leading brackets of our choice.
pub fn declaration(variable: &Variable, direction: &str, name: &str, brackets: &str) -> String {
    let members = variable.block_members.as_ref().map(|members| {
        format!("{{ {} }}", members.iter().map(|member| declaration(member, "", &member.name, "")).collect::<String>())
    });
    let (qualifiers, type_name) = (variable.qualifiers.shared_between_stages(), &variable.type_name);
    format!(
        "{qualifiers}{direction} {type_name} {} {name}{brackets}{};\n",
        members.unwrap_or_default(),
        variable.brackets()
    )
}

fn feed(output: &Variable, owner: &str, text: &mut String, body: &mut String) {
    let (name, type_name) = (&output.name, &*output.type_name);
    let base_type = type_name.trim_end_matches(['2', '3', '4', 'x']);
    if !output.dimensions.is_empty() || !["float", "vec", "int", "ivec", "uint", "uvec", "mat"].contains(&base_type) {
        return;
    }
    let value = match names::varying_meaning(&unescaped(name)).filter(|_| base_type == "vec") {
        Some((quantity, space)) => conventional_value(quantity, space),
        None if base_type == "mat" && name.to_lowercase().ends_with("tbn") => {
            let columns = [Quantity::Tangent, Quantity::Bitangent, Quantity::Normal];
            columns.map(|column| format!("vec3({})", conventional_value(column, Space::World))).join(", ")
        }
        // Any other input comes from the mesh's attribute of that name.
        None => {
            let attribute = format!("{ATTRIBUTE_PREFIX}{}", name.trim_start_matches('_'));
            if !text.contains(&format!(" {attribute};")) && !text.contains(&format!(" {attribute},")) {
                let _ = writeln!(text, "in {type_name} {attribute};");
            }
            attribute
        }
    };
    let _ = writeln!(body, "{owner}{name} = {type_name}({value});");
}

/// An expression of type `vec4`.
fn conventional_value(quantity: Quantity, space: Space) -> String {
    let (matrix, normal_matrix) = match space {
        Space::Model => ("mat4(1.0)", "mat3(1.0)"),
        Space::World => ("render_model", "render_world_normal_matrix"),
        Space::View => ("render_model_view", "render_normal_matrix"),
    };
    let direction = |vector: String, w: &str| format!("vec4(({vector}) / max(length({vector}), 1e-30), {w})");
    match quantity {
        Quantity::Position => format!("{matrix} * render_in_position"),
        Quantity::Normal => direction(format!("{normal_matrix} * render_in_normal"), "0.0"),
        Quantity::Tangent => direction(format!("mat3({matrix}) * render_in_tangent.xyz"), "render_in_tangent.w"),
        Quantity::Bitangent => direction(format!("mat3({matrix}) * render_in_bitangent"), "0.0"),
        Quantity::Uv2 => "render_in_uv2".to_owned(),
        Quantity::Color => "render_in_color".to_owned(),
        _ => "render_in_uv".to_owned(),
    }
}

/// A fragment stage that shows the colour that `previous` passes on, or white.
fn fragment_stage(previous: &Shader) -> Shader {
    let declared = previous.declarations();
    let is_color = |variable: &&Variable| {
        let is_named = names::varying_meaning(&variable.name).is_some_and(|(quantity, _)| quantity == Quantity::Color);
        is_named && ["vec3", "vec4"].contains(&&*variable.type_name) && variable.dimensions.is_empty()
    };
    let find = |output: &Variable| match &output.block_members {
        Some(members) => {
            let color = members.iter().find(is_color)?;
            Some((
                declaration(output, "in", "render_in", ""),
                format!("render_in.{}", color.name),
                color.type_name.clone(),
            ))
        }
        None => is_color(&output)
            .then(|| (declaration(output, "in", &output.name, ""), output.name.to_string(), output.type_name.clone())),
    };
    let (input, color, color_type) =
        declared.with("out").find_map(find).unwrap_or((String::new(), "1.0".into(), "float".into()));
    let alpha = if &*color_type == "vec3" { ", 1.0" } else { "" };
    let text = format!("{input}out vec4 render_color;\nvoid main() {{ render_color = vec4({color}{alpha}); }}");
    Shader::supplied(Stage::Fragment, &text, previous)
}
