//! The draw options for OpenGL's fixed stages: clearing, tests, blending and rasterising.

use mlua::Value;

use super::arg::Arg;
use super::call::Call;
use super::fields::Fields;
use crate::diagnostic::{Result, error};
use crate::gpu::{Blend, BlendEquation, BlendFactor, BlendPreset, BlendRule, Compare, StencilFace};
use crate::scene::{AlphaTest, Clear, ClearColor, Options};

pub fn read(call: &Call, fields: &mut Fields, options: &mut Options) -> Result<()> {
    fields.switch("clear", &mut options.own.clear, |given| clear(call, given))?;
    fields.switch("blend", &mut options.blend, blend)?;
    options.own.depth_test = fields.switch("depth_test", &mut options.depth_test, |test| match test.value {
        Value::Boolean(true) => Ok(Compare::Less),
        _ => test.word(),
    })?;
    options.own.depth_write = fields.set("depth_write", &mut options.depth_write, Arg::boolean)?;
    fields.set("depth_range", &mut options.depth_range, |range| {
        range.array("{near, far}", |end| end.number_in(0.0..=1.0))
    })?;
    fields.switch("stencil", &mut options.stencil, stencil)?;
    fields.switch("alpha_test", &mut options.alpha_test, alpha_test)?;
    fields.switch("cull", &mut options.cull, Arg::word)?;
    fields.set("front_face", &mut options.front_face, Arg::word)?;
    fields.switch("viewport", &mut options.viewport, rectangle)?;
    fields.switch("scissor", &mut options.scissor, rectangle)?;
    fields.set("polygon_mode", &mut options.polygon_mode, Arg::word)?;
    fields.switch("polygon_offset", &mut options.polygon_offset, polygon_offset)?;
    fields.set("color_mask", &mut options.color_mask, |mask| {
        mask.spread("four booleans, or one for all", Arg::boolean)
    })?;
    fields.set("point_size", &mut options.point_size, |size| size.positive().map(|size| size as f32))?;
    fields.set("line_width", &mut options.line_width, |width| width.positive().map(|width| width as f32))?;
    fields.set("clip_distances", &mut options.clip_distances, clip_distances).map(drop)
}

fn clear(call: &Call, clear: &Arg) -> Result<Clear> {
    let colors = |colors: &Arg| match colors.value.as_table().map(|list| list.raw_get(1)).transpose()? {
        Some(Value::Table(_) | Value::String(_) | Value::UserData(_)) => {
            colors.one_or_list(Arg::color).map(ClearColor::Each)
        }
        _ => colors.color().map(ClearColor::All),
    };
    match clear.value {
        Value::Boolean(true) => return Ok(Clear::everything(call.scene.settings().background)),
        Value::Table(_) if !clear.is_list() => {}
        _ => return Ok(Clear { color: Some(colors(clear)?), depth: Some(1.0), stencil: Some(0) }),
    }
    let (mut fields, mut clear) = (clear.fields()?, Clear::default());
    let is_true = |arg: &Arg| arg.value == Value::Boolean(true);
    fields.switch("color", &mut clear.color, colors)?;
    fields.switch("depth", &mut clear.depth, |depth| {
        if is_true(depth) { Ok(1.0) } else { Ok(depth.number_in(0.0..=1.0)? as f32) }
    })?;
    fields.switch("stencil", &mut clear.stencil, |stencil| if is_true(stencil) { Ok(0) } else { stencil.byte() })?;
    fields.finish().map(|()| clear)
}

fn blend(blend: &Arg) -> Result<Blend> {
    if !blend.value.is_table() {
        return blend.word::<BlendPreset>().map(Blend::from);
    }
    // As in OpenGL.
    let unblended = BlendRule { src: BlendFactor::One, dst: BlendFactor::Zero, equation: BlendEquation::Add };
    if blend.is_list() {
        return listed_rule(blend, unblended).map(|rule| Blend { color: rule, alpha: rule, constant: [0.0; 4] });
    }
    let mut fields = blend.fields()?;
    let color = named_rule(&mut fields, unblended)?;
    let alpha = fields.read("alpha", |alpha| {
        if alpha.is_list() {
            return listed_rule(alpha, color);
        }
        let mut fields = alpha.fields()?;
        named_rule(&mut fields, color).and_then(|rule| fields.finish().map(|()| rule))
    })?;
    let constant = fields.read("color", Arg::color)?.unwrap_or_default().as_vec4().to_array();
    fields.finish().map(|()| Blend { color, alpha: alpha.unwrap_or(color), constant })
}

fn listed_rule(list: &Arg, rule: BlendRule) -> Result<BlendRule> {
    list.array("{src, dst}", Arg::word).map(|[src, dst]| BlendRule { src, dst, ..rule })
}

fn named_rule(fields: &mut Fields, mut rule: BlendRule) -> Result<BlendRule> {
    fields.set("src", &mut rule.src, Arg::word)?;
    fields.set("dst", &mut rule.dst, Arg::word)?;
    fields.set("equation", &mut rule.equation, |equation| {
        match equation.text().ok().as_deref().and_then(|word| word.strip_prefix("func_")) {
            Some(word) => crate::words::Word::parse(word, "equation"),
            None => equation.word(),
        }
    })?;
    Ok(rule)
}

fn stencil(stencil: &Arg) -> Result<[StencilFace; 2]> {
    let mut fields = stencil.fields()?;
    let both = stencil_face(&mut fields, StencilFace::default())?;
    let one = |face: &Arg| {
        let mut fields = face.fields()?;
        stencil_face(&mut fields, both).and_then(|face| fields.finish().map(|()| face))
    };
    let faces = [fields.read("front", one)?, fields.read("back", one)?];
    fields.finish().map(|()| faces.map(|face| face.unwrap_or(both)))
}

fn stencil_face(fields: &mut Fields, mut face: StencilFace) -> Result<StencilFace> {
    // Courses write masks as ~0 or 0xffffffff; a stencil has eight bits.
    let mask = |mask: &Arg| mask.integer_in(i32::MIN.into()..=u32::MAX.into()).map(|mask| mask as u8);
    fields.set("test", &mut face.test, Arg::word)?;
    fields.set("ref", &mut face.reference, Arg::byte)?;
    fields.set("mask", &mut face.mask, mask)?;
    fields.set("write_mask", &mut face.write_mask, mask)?;
    fields.set("fail", &mut face.fail, Arg::word)?;
    fields.set("depth_fail", &mut face.depth_fail, Arg::word)?;
    fields.set("pass", &mut face.pass, Arg::word)?;
    Ok(face)
}

fn alpha_test(test: &Arg) -> Result<AlphaTest> {
    let mut fields = test.fields()?;
    let test = fields.read("test", Arg::word)?.unwrap_or(Compare::Greater);
    let reference = fields.read("ref", Arg::number)?.unwrap_or(0.5);
    fields.finish().map(|()| AlphaTest { test, reference })
}

/// A panel is often a third of the width, so fractions are allowed: the edges are rounded, and neighbours still meet.
fn rectangle(rectangle: &Arg) -> Result<[i32; 4]> {
    let [x, y, width, height] = rectangle.array("{x, y, width, height}", |number| number.number_in(-1e9..=1e9))?;
    if width < 0.0 || height < 0.0 {
        return Err(error!(BadValue, "`{}` is {width} by {height}, but a size cannot be below 0", rectangle.name));
    }
    let [left, bottom, right, top] = [x, y, x + width, y + height].map(|edge| (edge + 0.5 + 1e-9).floor() as i32);
    Ok([left, bottom, right - left, top - bottom])
}

fn polygon_offset(offset: &Arg) -> Result<[f32; 2]> {
    if !offset.value.is_table() || offset.is_list() {
        return offset.array("{factor, units}", Arg::number).map(|both| both.map(|number| number as f32));
    }
    let mut fields = offset.fields()?;
    let both = [fields.read("factor", Arg::number)?, fields.read("units", Arg::number)?];
    fields.finish().map(|()| both.map(|number| number.unwrap_or(0.0) as f32))
}

/// How many, from the first; or a list of their indices.
fn clip_distances(distances: &Arg) -> Result<u8> {
    match distances.value {
        Value::Boolean(false) => Ok(0),
        Value::Table(_) => distances.items()?.try_fold(0, |bits, index| Ok(bits | 1 << index.integer_in(0..=7)?)),
        _ => distances.integer_in(0..=8).map(|count| ((1_u16 << count) - 1) as u8),
    }
}
