//! Fragments that land, but cannot be seen.

use std::cell::RefCell;
use std::rc::Rc;

use glam::{DVec3, DVec4};

use super::blank::fragments;
use super::rounded;
use crate::diagnostic::{Diagnostic, Result, warning};
use crate::glsl::trial::Counted;
use crate::gpu::{BlendEquation, BlendFactor, BlendRule};
use crate::scene::draw::{Draw, Question};
use crate::scene::program::Linked;
use crate::scene::{Light, Options, Value, Vector};

pub fn judge(draw: &Draw, linked: &Linked, landed: u64, background: Option<DVec4>) -> Result<Option<Diagnostic>> {
    let (state, all) = (draw.state, fragments(draw, landed));
    if draw.target.colors.is_empty()
        || linked.outputs.is_empty()
        || state.stencil.is_some() && !state.color_mask[..3].contains(&true)
    {
        return Ok(None);
    }
    if !state.color_mask[..3].contains(&true) {
        let masked = warning!(AllBlack, "`color_mask` keeps the colour of all of the draw's {all} from the target");
        return Ok(Some(
            masked.about("color_mask").hint("leave `color_mask` out, unless a later draw needs only these depths"),
        ));
    }
    let color = background.unwrap_or_default().truncate().clamp(DVec3::ZERO, DVec3::ONE);
    let rule = state.blend.map(|blend| blend.color);
    let weighs_by_alpha = rule.is_some_and(|rule| rule.src == BlendFactor::SrcAlpha);
    let replaces = rule.is_none_or(|rule| matches!(rule.dst, BlendFactor::Zero | BlendFactor::OneMinusSrcAlpha));
    // A shape that is simply black is as good as any, where the background is not.
    let is_shaded = linked.uniforms.takes_lights() || linked.reads_normals();
    let unseen = [color == DVec3::ZERO || is_shaded || !replaces, weighs_by_alpha, replaces];
    let question = |counted| Question { background: color, unseen, ..Question::new(counted, state) };
    if draw.count(question(Counted::Seen))? > 0 {
        return Ok(None);
    }
    let is_all = |counted| draw.count(question(counted)).map(|count| count >= landed);
    let finding = if weighs_by_alpha && is_all(Counted::Transparent)? {
        warning!(AllBlack, "all of the draw's {all} are transparent: their alpha is 0, and `blend` weighs by it")
            .about("blend")
            .hint("write an alpha above 0, and look at the material's `opacity`")
    } else if is_all(Counted::Black)? {
        why_black(draw, linked, question(Counted::Seen), warning!(AllBlack, "all of the draw's {all} are black"))?
    } else {
        let [red, green, blue] = color.to_array().map(rounded);
        let others = if is_all(Counted::LikeBackground)? { "" } else { ", or are black or transparent" };
        warning!(AllBlack, "all of the draw's {all} have the background's colour, ({red}, {green}, {blue}){others}")
            .hint("change the one colour or the other")
    };
    Ok(Some(finding))
}

/// The usual reasons for a picture of one colour, though the draw's fragments land and have colours.
pub fn doubt(draw: &Draw, background: Option<DVec4>) -> Option<Diagnostic> {
    let (rule, color, camera) = (draw.state.blend.map(|blend| blend.color), background?.truncate(), draw.camera);
    let is_lost = |rule: &BlendRule| match (rule.src, rule.dst) {
        (BlendFactor::DstColor, BlendFactor::Zero) => color.max_element() <= 0.0,
        (_, dst) => dst == BlendFactor::One && rule.equation == BlendEquation::Add && color.min_element() >= 1.0,
    };
    if rule.as_ref().is_some_and(is_lost) {
        let lost =
            warning!(AllBlack, "`blend` leaves all of the draw's fragments in the background's colour").about("blend");
        return Some(lost.hint("nothing can be multiplied onto black, or added onto white"));
    }
    let is_narrow = camera.projection.is_none() && camera.height.is_none() && camera.fov < std::f64::consts::PI;
    (is_narrow && !draw.options.covers_target()).then(|| {
        warning!(BadCamera, "the camera's `fov` is {} degrees, so it sees one spot", rounded(camera.fov))
            .hint("`fov` takes degrees, as 45, and not radians")
    })
}

/// Tries the draw under other lights.
fn why_black(draw: &Draw, linked: &Linked, question: Question, black: Diagnostic) -> Result<Diagnostic> {
    let shown_with =
        |options: &Options| draw.with(options).count(question).map(|count| (count > 0).then(|| fragments(draw, count)));
    if let Some(shown) = shown_with(&with_lights_opposite(draw.options, linked))? {
        let mut black = black.note(format!("with the light on the opposite side, {shown} would show"));
        black.message += ": the light is behind the surface";
        return Ok(
            black.hint("move the light, or turn the normals round; a light's `direction` is the way that it travels")
        );
    }
    if draw.options.lights.is_some()
        && let Some(shown) = shown_with(&Options { lights: None, ..draw.options.clone() })?
    {
        let black = black.about("lights").note(format!("with the default light, from the eye, {shown} would show"));
        return Ok(black.hint("no light reaches it: look at the lights' `color`, `attenuation` and cone"));
    }
    let pixel = super::faults::pixel_of(draw, Question { counted: Counted::Kept, ..question })?;
    let (pixel, option) =
        (super::faults::pixel_name(draw, pixel.unwrap_or_default()), draw.scene.probe_option(draw.target));
    Ok(black.hint(format!(
        "`render probe {pixel}{option}` shows the inputs of one, and what a `printf` in the shader says"
    )))
}

/// The scene's lights, and the vectors that a script hands a shader under a light's name, mirrored in the object.
fn with_lights_opposite(options: &Options, linked: &Linked) -> Options {
    let centre = options.model_matrix().w_axis.truncate();
    let opposite = |light: &Rc<RefCell<Light>>| {
        let light = *light.borrow();
        let position = light.position.map(|position| 2.0 * centre - position);
        Rc::new(RefCell::new(Light { position, direction: Some(-light.direction()), ..light }))
    };
    let mut changed = options.clone();
    changed.lights = options.lights.as_ref().map(|lights| lights.iter().map(opposite).collect());
    for (name, value) in options.inherited_uniforms().chain(&options.own.uniforms) {
        let word = name.to_lowercase();
        let is_light =
            (["light", "sun"].iter().any(|part| word.contains(part)) || word == "l") && !word.contains("col");
        let numbers: Vec<f64> = match value {
            Value::Vector(vector) => vector.components().to_vec(),
            Value::List(items) => items
                .iter()
                .filter_map(|item| if let Value::Number(number) = item { Some(*number) } else { None })
                .collect(),
            _ => continue,
        };
        if is_light && (3..=4).contains(&numbers.len()) && linked.uniforms.find(name).is_some() {
            let mirrored: Vec<f64> =
                numbers.iter().enumerate().map(|(axis, number)| if axis < 3 { -number } else { *number }).collect();
            changed.own.uniforms.push((name.clone(), Value::Vector(Vector::new(&mirrored))));
        }
    }
    changed
}
