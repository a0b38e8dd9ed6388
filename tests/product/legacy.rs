//! Legacy shaders, drawn by `render` and by Mesa's compatibility profile.

use glow::{FRAGMENT_SHADER, GEOMETRY_SHADER, VERTEX_SHADER};

use crate::compatibility::{Oracle, SCENE, SIZE};
use crate::support::Folder;

const PLAIN_VERTEX: &str = "void main() { gl_Position = ftransform(); gl_TexCoord[0] = gl_MultiTexCoord0; }";

/// The letters of `options` are for lights, vertex colours, a texture, fog, clip planes, two sides and the colour sum.
#[track_caller]
fn agree(stages: &[(u32, &str)], options: &str) {
    let folder = Folder::scene(SCENE);
    for (stage, text) in stages {
        let ending = [(VERTEX_SHADER, "vert"), (GEOMETRY_SHADER, "geom"), (FRAGMENT_SHADER, "frag")]
            .iter()
            .find(|(known, _)| known == stage)
            .unwrap()
            .1;
        folder.write(&format!("shader.{ending}"), text);
    }
    folder
        .run_validated(&mut folder.command(&format!("scene.lua -o out.png --alpha --device software -- -{options}")))
        .ok();
    let (ours, native) = (folder.image("out.png").into_raw(), Oracle::new().draw(stages, options));
    assert!(native.chunks(4).any(|pixel| pixel != &native[..4]), "the oracle's picture is blank");
    let differs = |(_, (ours, native)): &(usize, (&[u8], &[u8]))| {
        ours.iter().zip(*native).any(|(ours, native)| ours.abs_diff(*native) > 1)
    };
    let place = |(index, pixels)| (index as i32 % SIZE[0], index as i32 / SIZE[0], pixels);
    let wrong: Vec<_> = ours.chunks(4).zip(native.chunks(4)).enumerate().filter(differs).map(place).collect();
    assert!(
        wrong.is_empty(),
        "{} pixels differ; x, y, ours and Mesa's: {:?}",
        wrong.len(),
        &wrong[..wrong.len().min(12)]
    );
}

/// A fragment stage that shows each `vec4` in a column of its own, with `i` from 0 to 7 down the rows. The sine keeps
/// any value in range, and makes a small error show.
fn columns(declarations: &str, values: &[String]) -> String {
    assert!(values.len() <= SIZE[0] as usize);
    let cases: String =
        values.iter().enumerate().map(|(column, value)| format!("if (x == {column}) v = vec4({value});\n")).collect();
    format!(
        "#version 120\n{declarations}\nvoid main() {{ int x = int(mod(gl_FragCoord.x, {}.0)), i = int(mod(gl_FragCoord.y, 8.0)); vec4 v = vec4(0);
        {cases} gl_FragColor = 0.5 + 0.45 * sin(2.0 * v); }}",
        values.len()
    )
}

fn each(owners: &str, members: &str) -> Vec<String> {
    owners.split(' ').flat_map(|owner| members.split(' ').map(move |member| format!("gl_{owner}{member}"))).collect()
}

#[test]
fn matrices() {
    let matrices =
        each("ModelViewMatrix ProjectionMatrix ModelViewProjectionMatrix", " Inverse Transpose InverseTranspose");
    let listed = each("TextureMatrix", "[i] Inverse[i] Transpose[i] InverseTranspose[i]");
    let mut values: Vec<String> = matrices
        .iter()
        .chain(&listed)
        .flat_map(|matrix| (0..4).map(move |column| format!("{matrix}[{column}]")))
        .collect();
    // Mesa 22 misreads the columns of this one in a fragment stage.
    values.extend((0..3).map(|column| format!("normals[{column}], gl_NormalScale")));
    let vertex = "varying mat3 normals; void main() { gl_Position = ftransform(); normals = gl_NormalMatrix; }";
    agree(&[(VERTEX_SHADER, vertex), (FRAGMENT_SHADER, &columns("varying mat3 normals;", &values))], "l");
}

#[test]
fn lights_materials_fog_and_the_rest_of_the_state() {
    let mut values = [
        each("LightSource[i].", "ambient diffuse specular position spotExponent spotCutoff constantAttenuation linearAttenuation quadraticAttenuation"),
        each("FrontMaterial. BackMaterial.", "emission ambient diffuse specular shininess"),
        each("FrontLightProduct[i]. BackLightProduct[i].", "ambient diffuse specular"),
        each("FrontLightModelProduct BackLightModelProduct", ".sceneColor"),
        each("Fog.", "color density start end scale"),
        each("Point.", "size sizeMin sizeMax fadeThresholdSize distanceConstantAttenuation distanceLinearAttenuation distanceQuadraticAttenuation"),
        each("EyePlane ObjectPlane", "S[i] T[i] R[i] Q[i]"),
        each("", "LightModel.ambient ClipPlane[i] TextureEnvColor[i] DepthRange.near DepthRange.far DepthRange.diff LightSource[1].spotCosCutoff"),
        each("Max", "Lights ClipPlanes TextureUnits TextureCoords VertexAttribs VertexTextureImageUnits TextureImageUnits DrawBuffers"),
        each("Max", "VertexUniformComponents>511 FragmentUniformComponents>63 VaryingFloats>31 CombinedTextureImageUnits>1"),
    ]
    .concat();
    // Mesa works the half vector out only for the lights that are on.
    values.push("gl_LightSource[int(mod(float(i), 3.0))].halfVector".to_owned());
    values.push("direction(gl_LightSource[i]), 0".to_owned());
    let function = "vec3 direction(gl_LightSourceParameters light) { return light.spotDirection; }";
    let keeps_all =
        "void main() { gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * vec4(0, 9, 0, 1); }";
    agree(&[(VERTEX_SHADER, keeps_all), (FRAGMENT_SHADER, &columns(function, &values))], "lfp");
}

#[test]
fn attributes_and_varyings_with_two_clamped_sides() {
    let vertex = "// Before the version.\n#version 110\nvarying vec4 own; void main() {
        gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; own = vec4(gl_Normal, gl_Vertex.x / 9.0); gl_FogFragCoord = gl_FogCoord;
        gl_FrontColor = 3.0 * gl_Color - 1.0; gl_BackColor = gl_Color.bgra; gl_FrontSecondaryColor = 5.0 * gl_SecondaryColor; gl_BackSecondaryColor = vec4(0.3);
        gl_TexCoord[0] = gl_MultiTexCoord0; gl_TexCoord[1] = gl_MultiTexCoord1; gl_TexCoord[2] = gl_MultiTexCoord2; gl_TexCoord[3] = gl_MultiTexCoord3;
        gl_TexCoord[4] = gl_MultiTexCoord4; gl_TexCoord[5] = gl_MultiTexCoord5; gl_TexCoord[6] = gl_MultiTexCoord6; gl_TexCoord[7] = gl_MultiTexCoord7; }";
    let values = [
        "own",
        "gl_Color",
        "gl_SecondaryColor.rgb, gl_FogFragCoord",
        "gl_TexCoord[i]",
        "gl_FrontFacing, gl_FragCoord.zw, 0",
    ]
    .map(String::from);
    agree(
        &[
            (VERTEX_SHADER, vertex),
            (FRAGMENT_SHADER, &columns("varying vec4 own; varying vec4 gl_TexCoord[8];", &values)),
        ],
        "c2",
    );
}

#[test]
fn texture_and_shadow_functions() {
    let declarations = "#extension GL_ARB_texture_rectangle : require\n#extension GL_ARB_shader_texture_lod : enable
        uniform sampler1D line; uniform sampler2D texture, depths; uniform sampler3D volume; uniform samplerCube cube; uniform sampler2DRect rect;
        uniform sampler1DShadow shadow_line; uniform sampler2DShadow shadow;\n#define p vec4(abs(gl_TexCoord[0].st) * 2.0, 0.6, 1.25)";
    let mut values = Vec::new();
    for (function, sampler, plain) in [
        ("texture1D", "line", "x"),
        ("texture2D", "texture", "xy"),
        ("texture3D", "volume", "xyz"),
        ("shadow1D", "shadow_line", "xyz"),
        ("shadow2D", "shadow", "xyz"),
    ] {
        values.extend([format!("{function}({sampler}, p.{plain})"), format!("{function}Proj({sampler}, p, 0.5)")]);
        values.extend([
            format!("{function}Lod({sampler}, p.{plain}, 0.0)"),
            format!("{function}ProjLod({sampler}, p, 0.0)"),
        ]);
    }
    let others = "textureCube(cube, p.xyz - 0.7);textureCubeLod(cube, p.zxy, 0.0);texture2D(depths, p.xy);texture2DRect(rect, p.xy);\
        texture2DRectProj(rect, p.xyw);texture2DGradARB(texture, p.xy, p.zz, p.ww)";
    values.extend(others.split(';').map(String::from));
    agree(&[(VERTEX_SHADER, PLAIN_VERTEX), (FRAGMENT_SHADER, &columns(declarations, &values))], "");
}

#[test]
fn clip_planes() {
    let fragment = (FRAGMENT_SHADER, "void main() { gl_FragData[0] = vec4(abs(gl_TexCoord[0].st), 0.5, 1.0); }");
    agree(
        &[
            (
                VERTEX_SHADER,
                &PLAIN_VERTEX.replace('}', "gl_ClipVertex = gl_ModelViewMatrix * (gl_Vertex + vec4(0, 0.5, 0, 0)); }"),
            ),
            fragment,
        ],
        "p",
    );
    agree(&[fragment], "p");
}

#[test]
fn a_missing_vertex_stage_is_the_fixed_function_one() {
    let values = ["gl_Color", "gl_TexCoord[0]", "gl_TexCoord[1]", "gl_FogFragCoord"].map(String::from);
    for options in ["lf", "lcf", "cf"] {
        agree(&[(FRAGMENT_SHADER, &columns("", &values))], options);
    }
}

#[test]
fn a_missing_fragment_stage_is_the_fixed_function_one() {
    let vertex = "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; gl_FrontSecondaryColor = gl_SecondaryColor;
        gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0; gl_FogFragCoord = gl_FogCoord; }";
    for options in ["cs", "cstf"] {
        agree(&[(VERTEX_SHADER, vertex)], options);
    }
}

#[test]
fn built_in_varyings_pass_through_a_geometry_stage() {
    let vertex = "#version 330 compatibility\nvoid main() { gl_Position = gl_Vertex; gl_FrontColor = 2.0 * gl_Color; gl_TexCoord[0] = gl_MultiTexCoord0; }";
    let geometry = "#version 330 compatibility\nlayout(triangles) in; layout(triangle_strip, max_vertices = 3) out; void main() { for (int i = 0; i < 3; i++) {
        gl_Position = gl_ModelViewProjectionMatrix * gl_in[i].gl_Position; gl_FrontColor = gl_in[i].gl_FrontColor.gbra * 0.4; gl_TexCoord[0] = gl_in[i].gl_TexCoord[0]; EmitVertex(); } }";
    let fragment = "#version 330 compatibility\nvoid main() { gl_FragColor = gl_Color + gl_TexCoord[0].sttt / 4.0; }";
    agree(&[(VERTEX_SHADER, vertex), (GEOMETRY_SHADER, geometry), (FRAGMENT_SHADER, fragment)], "c");
}
