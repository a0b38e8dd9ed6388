//! One compiled form of a program, and what a draw must know about it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::outputs::{Output, free_locations, is_second_source, outputs};
use super::{Key, Program};
use crate::diagnostic::{Diagnostic, Place, Result, error};
use crate::glsl::names::{self, Quantity};
use crate::glsl::trial::{self, Trial};
use crate::glsl::{self, Declarations, Dependence, ESCAPE, Shader, Stage, Translation, log};
use crate::gpu::{self, ActiveAttribute, BuildFailure, Gpu, Link, Primitive};
use crate::scene::uniforms::{Layout, Uploaded};
use crate::words::Word;

/// A vertex attribute of the program.
pub struct Input {
    pub active: ActiveAttribute,
    /// As the user knows it: for a supplied vertex stage, the name of the next stage's input.
    pub name: String,
    pub meaning: Option<Quantity>,
    pub is_supplied: bool,
    pub declared_at: Option<Place>,
}

pub struct Linked {
    pub object: gpu::Program,
    pub uniforms: Layout,
    pub uploaded: RefCell<Uploaded>,
    pub inputs: Vec<Input>,
    /// The attributes that the user declared, used or not.
    pub declared_inputs: Vec<String>,
    pub outputs: Vec<Output>,
    /// Whether an output has `index = 1`, for blending with two sources.
    pub has_second_source: bool,
    pub capture_sizes: Vec<usize>,
    /// What the geometry stage takes and makes.
    pub geometry: Option<(Primitive, Primitive)>,
    /// What tessellation makes, and the size of patch that it suggests.
    pub tessellation: Option<(Primitive, u32)>,
    pub sets_point_size: bool,
    pub sets_clip_distances: bool,
    pub counts_primitives: bool,
    /// Whether a depth texture reads as grey, as it did before core OpenGL.
    pub has_luminance_depths: bool,
    pub dependence: Dependence,
    /// For a check: the outputs before the fragment stage that get no value; and of that stage, what it assigns to,
    /// and where it discards.
    pub unwritten: Vec<Diagnostic>,
    pub assigned: BTreeSet<String>,
    pub discards: Vec<Place>,
    pub trial_outputs: Vec<String>,
    pub log: Vec<trial::Entry>,
}

impl Linked {
    pub fn new(gpu: &Rc<Gpu>, program: &Program, translation: &Translation, key: Key) -> Result<Self> {
        let shaders = &translation.shaders;
        let declared: Vec<Declarations> = shaders.iter().map(Shader::declarations).collect();
        let of_stage = |stage| shaders.iter().zip(&declared).find(|(shader, _)| shader.stage == stage);
        let declared_in = |stage| of_stage(stage).map(|(_, declared)| declared);
        let before_raster = shaders.iter().zip(&declared).rfind(|(shader, _)| shader.stage < Stage::Fragment);
        let wanted = match key.variant.trial {
            Some(Trial::Positions) => &["gl_Position".to_owned()][..],
            Some(_) => &[],
            None => &program.captures[..],
        };
        let captures =
            &before_raster.map(|(_, declared)| checked_captures(wanted, declared)).transpose()?.unwrap_or_default();

        let no_outputs = Declarations::default();
        let fragment = declared_in(Stage::Fragment).unwrap_or(&no_outputs);
        let listed =
            if before_raster.is_some() && key.variant.trial.is_none() { program.outputs.as_slice() } else { &[] };
        let link = Link {
            outputs: &free_locations(fragment, listed, gpu.caps.max_color_attachments)?,
            captures,
            separate_captures: key.separate_captures,
        };
        let texts: Vec<(Stage, String)> = shaders.iter().map(|shader| (shader.stage, shader.emit().0)).collect();
        let object = gpu::Program::build(gpu, &texts, &link).map_err(|failure| match failure {
            BuildFailure::Compile(index, text) => log::compile_error(&shaders[index], &text),
            BuildFailure::Link(text) => log::link_error(shaders, &text),
        })?;

        glsl::check_interfaces(shaders)?;

        let mut interface = object.reflect();
        let input = |active: ActiveAttribute| {
            let supplied = active.name.strip_prefix(glsl::ATTRIBUTE_PREFIX);
            let name = glsl::unescaped(supplied.unwrap_or(&active.name));
            let written = |shader: &Shader| {
                shader
                    .tokens
                    .iter()
                    .filter(|token| glsl::unescaped(&token.text) == name)
                    .find_map(|token| shader.sources.place(token.origin))
            };
            Input {
                declared_at: shaders.iter().find_map(written),
                meaning: names::attribute_meaning(&name),
                is_supplied: supplied.is_some(),
                name,
                active,
            }
        };
        let mut inputs: Vec<Input> = std::mem::take(&mut interface.attributes).into_iter().map(input).collect();
        inputs.sort_by_key(|input| input.active.location);
        let first_written = shaders.iter().position(|shader| !shader.is_supplied()).unwrap_or(0);
        let declared_inputs: Vec<String> =
            declared[first_written].with("in").map(|input| glsl::unescaped(&input.name)).collect();
        // Beside `uv` or `texCoord0`, a name that ends in 1 is the second set.
        let has_first_uv = declared_inputs
            .iter()
            .any(|name| !name.ends_with('1') && names::attribute_meaning(name) == Some(Quantity::Uv));
        for input in inputs
            .iter_mut()
            .filter(|input| has_first_uv && input.meaning == Some(Quantity::Uv) && input.name.ends_with('1'))
        {
            input.meaning = Some(Quantity::Uv2);
        }
        let capture_sizes = std::mem::take(&mut interface.capture_sizes);
        let uniforms = Layout::new(&object, interface, shaders, &declared, gpu.caps.max_texture_units)?;
        let last = &shaders[shaders.len() - 1];
        let discards = last.tokens.iter().filter(|token| token.is("discard"));
        let linked = Self {
            unwritten: glsl::unwritten_outputs(shaders),
            assigned: glsl::assigned_names(last),
            discards: discards.filter_map(|token| last.sources.place(token.origin)).take(4).collect(),
            trial_outputs: translation.outputs.clone(),
            log: translation.log.clone(),
            uploaded: RefCell::new(Uploaded::new(gpu, &uniforms)?),
            uniforms,
            inputs,
            declared_inputs,
            outputs: outputs(&object, fragment, listed),
            has_second_source: fragment.with("out").any(is_second_source),
            capture_sizes,
            geometry: of_stage(Stage::Geometry)
                .filter(|(shader, _)| !shader.is_supplied())
                .map(|(_, declared)| geometry_primitives(declared)),
            tessellation: declared_in(Stage::TessEval)
                .map(|evaluation| tessellation(declared_in(Stage::TessControl), evaluation)),
            sets_point_size: before_raster.is_some_and(|(shader, declared)| shader.uses(declared, "gl_PointSize")),
            sets_clip_distances: shaders
                .iter()
                .zip(&declared)
                .any(|(shader, declared)| shader.uses(declared, "gl_ClipDistance")),
            counts_primitives: texts.iter().any(|(_, text)| text.contains("gl_PrimitiveID")),
            has_luminance_depths: shaders.iter().any(Shader::is_legacy),
            dependence: translation.dependence,
            object,
        };
        gpu.check().map(|()| linked)
    }

    pub fn reads_normals(&self) -> bool {
        self.inputs.iter().any(|input| input.meaning == Some(Quantity::Normal))
    }

    /// `key` without what makes no difference to this program, so that such draws share one compiled form.
    pub fn essence_of(&self, key: Key) -> Key {
        Key { variant: key.variant.essence(self.dependence), ..key }
    }
}

/// The names as the driver knows them.
fn checked_captures(captures: &[String], declared: &Declarations) -> Result<Vec<String>> {
    let name_of = |output: &glsl::Variable| {
        if output.block_members.is_some() && !output.name.is_empty() {
            output.type_name.clone()
        } else {
            output.name.clone()
        }
    };
    let members = declared.with("out").flat_map(|output| output.block_members.iter().flatten());
    let known: Vec<Rc<str>> =
        declared.with("out").chain(members).map(name_of).filter(|name| !name.is_empty()).collect();
    let is_known = |name: &String| {
        name.starts_with("gl_") || known.iter().any(|known| name.split(['.', '[']).next() == Some(known))
    };
    let as_compiled = |name: &String| {
        [format!("{ESCAPE}{name}"), name.clone()].into_iter().find(is_known).ok_or_else(|| {
            let unknown = error!(
                ShaderLink,
                "`captures` names `{name}`, which is no output of the last stage before the fragments"
            );
            unknown.choices(name, "outputs", known.iter().map(|name| glsl::unescaped(name)))
        })
    };
    captures.iter().map(as_compiled).collect()
}

fn geometry_primitives(declared: &Declarations) -> (Primitive, Primitive) {
    let find =
        |direction| declared.default_layout(direction).find_map(Primitive::from_word).unwrap_or(Primitive::Points);
    (find("in"), find("out"))
}

fn tessellation(control: Option<&Declarations>, evaluation: &Declarations) -> (Primitive, u32) {
    let has = |word| evaluation.default_layout("in").any(|known| known == word);
    let made = match (has("point_mode"), has("isolines")) {
        (true, _) => Primitive::Points,
        (_, true) => Primitive::Lines,
        _ => Primitive::Triangles,
    };
    let vertices = control
        .into_iter()
        .flat_map(|control| &control.defaults)
        .find_map(|layout| layout.layout_value("vertices")?.parse().ok());
    (made, vertices.unwrap_or(if has("triangles") { 3 } else { 4 }))
}
