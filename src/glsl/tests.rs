//! The rewriter on half-typed source.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::diagnostic::error;

const SAMPLES: [&str; 6] = [
    "#version 120\n#extension GL_EXT_gpu_shader4 : enable\n#define TWICE(x) (x + x)\nattribute float sample; flat varying unsigned int n;
    varying vec4 gl_TexCoord[2]; void main() { gl_TexCoord[1] = TWICE(aVertex); gl_BackColor = noise4(sample); gl_ClipVertex = ftransform(); }",
    "uniform sampler2DShadow texture; float round(float x) { return x; }\n#if defined(A) && (1 << 2) > 3 / 1\n#elif __VERSION__\n#endif
    void start(void) { gl_FragColor = shadow2DProj(texture, gl_TexCoord[0]) * gl_Color; gl_FragData[1].x = round(1.5e-3); }",
    "#iChannel0 \"self\"\n#iUniform color3 c = color3(1) in { 0, 1 }\nstruct S { vec2 a[2]; }; float g[3], h;
    void mainImage(out vec4 o, vec2 p) { S s; for (float i; i < 2.; i++) { struct T { int t; }; vec2[2] v, w = s.a; o += texture(iChannel0, p); } }",
    "varying in vec3 n[3]; varying out vec3 m; void main() { for (int i = 0; i < gl_VerticesIn; i++) {
    gl_TexCoord[0] = gl_TexCoordIn[i][0]; gl_Position = gl_PositionIn[2] + gl_in[i].gl_FrontColor; EmitVertex(); } EndPrimitive(); }",
    "#version 430 core\n#include \"self\"\n#define J(a, b) a ## b\nlayout(std140, shared) uniform B { mat4 m[2]; } b; in V { flat int J(x, 1); } v;
    layout(location = 0) out vec4 c; /* é */ void main() { c = b.m[gl_DrawID][v.x1] * gl_ClipDistance[0]; }",
    "precision highp float; void main() { lowp vec3 p = normalMatrix * normal; gl_Position = projectionMatrix * vec4(position, 1); }",
];

struct IncludesItself;

impl Includes for IncludesItself {
    fn find(&self, name: &str, _: bool, from: &Source) -> Result<Rc<Source>> {
        if name == "self" {
            Ok(Source::new("self", "#pragma once\n".to_owned() + &from.text[..from.text.floor_char_boundary(9)]))
        } else {
            Err(error!(ShaderInclude, "none"))
        }
    }

    fn identity(&self, source: &Source) -> PathBuf {
        source.path.clone()
    }
}

/// A sample with some runs cut out, and pieces of the others put in.
fn half_typed() -> impl Strategy<Value = String> {
    let edit = (0..400_usize, prop_oneof![0..4_usize, 0..400_usize], 0..SAMPLES.len(), 0..400_usize, 0..12_usize);
    (0..SAMPLES.len(), prop::collection::vec(edit, 0..4)).prop_map(|(sample, edits)| {
        let mut text: Vec<char> = SAMPLES[sample].chars().collect();
        for (at, cut, other, from, length) in edits {
            let at = at % (text.len() + 1);
            text.splice(at..(at + cut).min(text.len()), SAMPLES[other].chars().skip(from).take(length));
        }
        text.into_iter().collect()
    })
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_text_makes_it_panic(text in half_typed(), stage in 0..6_usize, has_extras: bool, line in 0..12, column in 0..80) {
        let stages = [(<Stage as crate::words::Word>::WORDS[stage].1, Source::new("a.glsl", text))];
        let features = Features { clip_planes: 1, fog: 1, ..Features::default() };
        let extras = Variant { alpha_test: Some("alpha > reference"), wide_lines: Some(1), ignores_clip_distances: true, is_lit: true, features, ..Variant::default() };
        let (variant, driver) = (&if has_extras { extras } else { Variant::default() }, &Driver { version: 450, extensions: HashSet::new() });
        let request = Request { stages: &stages, common: None, defines: &[], first_output: None, variant, guesses: Guesses::default(), driver, includes: &IncludesItself };
        let failures = match translate(&request) {
            Err(failure) => vec![failure],
            Ok(translation) => {
                let own = translation.shaders.iter().filter(|shader| !shader.is_supplied());
                let _ = log::link_error(&translation.shaders, "error: `n' differs");
                own.map(|shader| log::compile_error(shader, &format!("0:{line}({column}): error: syntax error, unexpected `c'"))).collect()
            }
        };
        for failure in failures {
            prop_assert!(failure.place.is_some(), "{failure}");
        }
    }
}
