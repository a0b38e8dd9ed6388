//! A fragment stage that lets through only the fragments of one kind.

use super::Output;
use crate::glsl::Shader;

/// The values of the uniform `render_counted`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counted {
    /// The shader does not even run.
    All,
    NotDiscarded,
    /// Those that pass the alpha test too, as all of the following do.
    Kept,
    /// Those whose output number `render_output` holds NaN; or infinity; or was left alone.
    NotANumber,
    Infinite,
    Unwritten,
    /// Any of these three, in any output.
    Faulty,
    Black,
    Transparent,
    /// Of the colour `render_background`.
    LikeBackground,
    /// None of those of these three that `render_unseen` marks.
    Seen,
}

const FUNCTIONS: &str = "
    uniform int render_counted, render_output;
    uniform vec3 render_background;
    uniform bvec3 render_unseen;
    // Compilers that assume finite numbers drop `isnan`, but cannot drop a look at the bits.
    uvec4 render_size(vec4 value) { return floatBitsToUint(value) & 0x7fffffffu; }
    bool render_is_nan(vec4 value) { return any(greaterThan(render_size(value), uvec4(0x7f800000u))); }
    bool render_is_infinite(vec4 value) { return any(equal(render_size(value), uvec4(0x7f800000u))); }
    bool render_is_like(vec4 value, vec3 color) {
        return all(lessThan(abs(clamp(value.rgb, 0.0, 1.0) - color), vec3(0.5 / 255.0)));
    }";

/// What an output holds until the shader writes it. It is black, and a whole number.
const UNWRITTEN: &str = "-1048573";

pub fn instrument(fragment: &mut Shader, outputs: &[Output], passes_alpha_test: &str) {
    use Counted::*;
    let mark = |output: &Output| format!("{}({UNWRITTEN})", output.type_name);
    let any_of = |test: &dyn Fn(usize, &Output) -> String| {
        let tests = outputs.iter().enumerate().map(|(index, output)| format!(" || ({})", test(index, output)));
        format!("(false{})", tests.collect::<String>())
    };
    let of_float = |function: &str, output: &Output| match output.is_float() {
        true => format!("{function}({})", output.as_color()),
        false => "false".to_owned(),
    };
    let faults: [&dyn Fn(&Output) -> String; 3] =
        [&|output| of_float("render_is_nan", output), &|output| of_float("render_is_infinite", output), &|output| {
            format!("{} == {}", output.expression, mark(output))
        }];
    let [nan, infinite, unwritten] = faults.map(|fault| {
        any_of(&|index, output| format!("(render_output < 0 || render_output == {index}) && {}", fault(output)))
    });
    let unlike = |color: &str| any_of(&|_, output| format!("!render_is_like({}, {color})", output.as_color()));
    let opaque = any_of(&|_, output| format!("{}.a >= 0.5 / 255.0", output.as_color()));
    let looks = [unlike("vec3(0.0)"), opaque, unlike("render_background")].map(|differs| format!("!{differs}"));
    let seen = format!(
        "!(render_unseen.x && {} || render_unseen.y && {} || render_unseen.z && {})",
        looks[0], looks[1], looks[2]
    );
    let faulty = format!("{nan} || {infinite} || {unwritten}");
    let [black, transparent, like] = looks;
    let kinds = [
        (NotANumber, nan),
        (Infinite, infinite),
        (Unwritten, unwritten),
        (Faulty, faulty),
        (Black, black),
        (Transparent, transparent),
        (LikeBackground, like),
        (Seen, seen),
    ];
    let only =
        |(kind, test): &(Counted, String)| format!("if (render_counted == {} && !({test})) discard;\n", *kind as u8);
    let marks: String = outputs.iter().map(|output| format!("{} = {};", output.expression, mark(output))).collect();
    fragment.prepend(FUNCTIONS);
    fragment.wrap_main(
        &format!("if (render_counted == {}) return; {marks}", All as u8),
        &format!(
            "if (render_counted > {} && !({passes_alpha_test})) discard;\n{}",
            NotDiscarded as u8,
            kinds.iter().map(only).collect::<String>()
        ),
    );
}
