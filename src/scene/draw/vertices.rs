//! Connects a program's attributes to a mesh's.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Draw;
use crate::diagnostic::{Result, error, warning};
use crate::glsl::names::{self, Quantity};
use crate::gpu::{Base, Scalar, VertexFeed, VertexInput, VertexLayout};
use crate::scene::Buffer;
use crate::scene::mesh::{Attribute, Geometry};
use crate::scene::program::{Input, Linked};
use crate::words::Word;

#[derive(Default)]
pub struct Feeds {
    pub inputs: SmallVec<[VertexInput; 3]>,
    /// Those that the program reads.
    pub attributes: SmallVec<[Rc<Attribute>; 4]>,
    /// For each of the program's inputs, the attribute that feeds it.
    pub sources: SmallVec<[Option<Rc<str>>; 4]>,
    /// Copies made for this draw, which must outlive it.
    converted: Vec<Rc<Buffer>>,
}

impl Feeds {
    pub fn buffers(&self) -> impl Iterator<Item = &Rc<Buffer>> {
        self.attributes.iter().map(|attribute| &attribute.buffer)
    }
}

pub fn connect(draw: &Draw, linked: &Linked) -> Result<Feeds> {
    let mut feeds = Feeds::default();
    for input in &linked.inputs {
        let binding = draw.options.all_bindings().find(|binding| *binding.name == *input.name);
        let meaning = match binding.map(|binding| (binding, binding.meaning)) {
            Some((binding, Some(meaning))) if !meaning.quantity.is_attribute() && !has_own(draw, &binding.word) => {
                return Err(error!(
                    AttributeType,
                    "`{}` is an attribute, which cannot hold `{}`", input.name, binding.word
                )
                .about(&input.name));
            }
            Some((_, meaning)) => meaning.map(|meaning| meaning.quantity).filter(|quantity| quantity.is_attribute()),
            None => input.meaning,
        };
        let name = binding.map_or(input.name.as_str(), |binding| &binding.word);
        let found = draw.mesh.map(|mesh| find(&mesh.geometry, input, name, meaning)).transpose()?.flatten();
        feeds.sources.push(found.as_ref().map(|attribute| attribute.name.clone()));
        match found {
            Some(attribute) => feed_array(draw, input, attribute, &mut feeds)?,
            None => feed_constant(draw, input, name, meaning, &mut feeds),
        }
    }
    Ok(feeds)
}

fn has_own(draw: &Draw, name: &str) -> bool {
    draw.mesh.is_some_and(|mesh| mesh.geometry.given(name).is_some())
}

fn find(geometry: &Geometry, input: &Input, name: &str, meaning: Option<Quantity>) -> Result<Option<Rc<Attribute>>> {
    match (geometry.given(name), meaning) {
        (Some(given), _) => Ok(Some(given)),
        (None, Some(quantity)) => geometry.find(quantity),
        // `aTemperature` and `v_temperature` both find `temperature`.
        (None, None) => {
            let matches = |attribute: &&Rc<Attribute>| names::is_spelling_of(name, &attribute.name, input.is_supplied);
            Ok(geometry.attributes.borrow().iter().find(matches).cloned())
        }
    }
}

/// The location of each column of a matrix, or element of an array.
fn locations(input: &Input) -> impl Iterator<Item = (usize, u32)> {
    let columns = input.active.numeric.columns * input.active.length;
    (0..columns).zip(input.active.location..)
}

/// A flat list that nothing gave a size to has the shader's, where that does not change how many vertices there are.
fn sized_for(draw: &Draw, input: &Input, attribute: Rc<Attribute>) -> Rc<Attribute> {
    let (needed, name) = (input.active.numeric.components(), &attribute.name);
    if !attribute.is_unsized || needed == 1 {
        return attribute;
    }
    if attribute.layout.divisor > 0 && attribute.count().is_multiple_of(needed) {
        return Rc::new(attribute.regrouped(needed));
    }
    let guessed = warning!(
        AttributeType,
        "`{name}` is a flat list, and is read as one number a vertex, but the shader has a `{}`",
        input.active.numeric
    );
    draw.scene.warn(guessed.hint(format!("give a list of vectors, or `{{ data = ..., components = {needed} }}`")));
    attribute
}

fn feed_array(draw: &Draw, input: &Input, attribute: Rc<Attribute>, feeds: &mut Feeds) -> Result<()> {
    let attribute = sized_for(draw, input, attribute);
    let (numeric, mut layout, mut buffer) = (input.active.numeric, attribute.layout, attribute.buffer.clone());
    let mismatch = |given: String, hint: &str| {
        let failure = error!(
            AttributeType,
            "`{}` is declared `{numeric}`, but the attribute `{}` {given}", input.name, attribute.name
        );
        Err(failure.hint(hint))
    };
    match numeric.base {
        Base::Int | Base::Uint if attribute.is_untyped => {
            layout.scalar = if numeric.base == Base::Int { Scalar::I32 } else { Scalar::U32 };
            buffer = attribute.integers(&draw.scene.gpu, layout.scalar)?;
            feeds.converted.push(buffer.clone());
        }
        Base::Int | Base::Uint if layout.scalar.range().is_none() || layout.normalized => {
            let given = if layout.normalized {
                "is normalized".to_owned()
            } else {
                format!("holds `{}`", layout.scalar.word())
            };
            return mismatch(given, "give it an integer `type` such as `i32`, without `normalized`");
        }
        Base::Double if layout.scalar != Scalar::F64 => {
            return mismatch(format!("holds `{}`", layout.scalar.word()), "give it `type = \"f64\"`");
        }
        _ => {}
    }
    let columns = locations(input).count();
    let rows = match layout.components {
        components if columns == 1 => components.min(4),
        16 if (numeric.columns, input.active.length) == (3, 1) => 4,
        components
            if components.is_multiple_of(columns)
                && components / columns <= 4
                && components / columns >= numeric.rows =>
        {
            components / columns
        }
        components => {
            return mismatch(format!("has {components} components"), "give it a list of matrices, or set `components`");
        }
    };
    if numeric.base == Base::Double && rows < numeric.rows {
        return mismatch(format!("has {rows} components"), "OpenGL does not pad doubles: give all the components");
    }
    for (column, location) in locations(input) {
        let layout = VertexLayout {
            components: rows.min(numeric.rows),
            offset: layout.offset + column * rows * layout.scalar.size(),
            ..layout
        };
        feeds.inputs.push(VertexInput {
            location,
            base: numeric.base,
            feed: VertexFeed::array(&buffer.object, layout),
        });
    }
    feeds.attributes.push(attribute);
    Ok(())
}

fn feed_constant(draw: &Draw, input: &Input, name: &str, meaning: Option<Quantity>, feeds: &mut Feeds) {
    let is_color = meaning == Some(Quantity::Color);
    let numeric = input.active.numeric;
    for (column, location) in locations(input) {
        let value = match numeric.columns {
            1 if is_color => [1.0; 4],
            1 => [0.0, 0.0, 0.0, 1.0],
            columns => std::array::from_fn(|row| f32::from(row == column % columns)),
        };
        feeds.inputs.push(VertexInput { location, base: numeric.base, feed: VertexFeed::Constant(value) });
    }
    // A supplied stage offers a colour and a position whether or not anything needs them.
    let is_offered = input.is_supplied && (is_color || (draw.mesh.is_none() && meaning.is_some()));
    // OpenGL had a current value for these, which programs counted on.
    if is_offered || ["gl_Color", "gl_SecondaryColor", "gl_FogCoord"].contains(&&*input.name) {
        return;
    }
    let reads = if is_color {
        "white"
    } else if numeric.columns > 1 {
        "the identity"
    } else {
        "(0, 0, 0, 1)"
    };
    let missing = match draw.mesh.filter(|_| !draw.options.covers_target()) {
        Some(_) => warning!(
            AttributeMissing,
            "the shader reads `{}`, which the mesh does not have, so it is {reads}",
            input.name
        ),
        None => {
            warning!(AttributeMissing, "the shader reads `{}`, but the draw has no mesh, so it is {reads}", input.name)
        }
    };
    let known = draw.mesh.map(|mesh| mesh.attribute_names()).unwrap_or_default();
    let mut missing = missing.choices(name, "attributes", known);
    // The name is the shader's: the same word in the script would be something else.
    missing.subjects = vec!["mesh".to_owned()];
    missing.declared_at = input.declared_at.clone().filter(|place| !place.file.starts_with('<'));
    draw.scene.warn(match meaning {
        None => missing.hint(format!(
            "if it means one of those, a script can say so: `bind = {{ {} = \"position\" }}`",
            input.name
        )),
        Some(Quantity::Uv | Quantity::Uv2) => {
            missing.hint("a texture needs UVs: export the model with them, or give the mesh a `uv`")
        }
        Some(_) => missing,
    });
}
