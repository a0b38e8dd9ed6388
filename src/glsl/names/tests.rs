use super::Quantity::*;
use super::*;

#[test]
fn attributes_of_the_common_courses() {
    for (quantity, names) in [
        (Position, "aPos v_Position VertexPosition vertexPosition_modelspace P aVertex aVertexPosition in_position"),
        (Normal, "N aNormal vertexNormal_modelspace a_normal aN"),
        (Uv, "aTexCoords vertexUV a_texcoord aTexCoord0 aTextureCoord VertexTexCoord"),
        (Color, "aColor vertex_colour"),
    ] {
        names.split(' ').for_each(|name| assert_eq!(attribute_meaning(name), Some(quantity), "{name}"));
    }
    "temperature offset an at velocity".split(' ').for_each(|name| assert_eq!(attribute_meaning(name), None, "{name}"));
}

#[test]
fn uniforms_of_the_common_courses() {
    for (quantity, names) in [
        (Model, "M model u_modelMatrix matrices.model"),
        (View, "V viewMatrix"),
        (Projection, "proj_matrix p_matrix uPMatrix"),
        (ModelView, "mv_matrix uModelViewMatrix uMVMatrix"),
        (ModelViewProjection, "MVP modelviewproj_mat"),
        (NormalMatrix, "normal uNormalMatrix"),
        (Time, "Time u_time iTime"),
        (Resolution, "u_resolution img_size"),
        (Eye, "viewPos u_camera"),
        (LightCount, "numPointLights"),
        (LightPosition, "lightPos LightPosition_worldspace pointLights[1].position"),
        (DiffuseMap, "material.diffuse texture_diffuse1"),
        (Shininess, "material.shininess Material.Shininess"),
    ] {
        for name in names.split(' ') {
            assert!(uniform_meanings(name).iter().any(|meaning| meaning.quantity == quantity), "{name}");
        }
    }
    for name in ["tint", "color", "lightDir", "sphere.shininess"] {
        assert_eq!(uniform_meanings(name), [], "{name}");
    }
}

#[test]
fn names_say_which_light_space_and_inverse() {
    let spot = uniform_meanings("spotLights[2].outerCutOff")[0];
    assert_eq!((spot.quantity, spot.light_kind, spot.index), (LightOuter, Some(LightKind::Spot), 2));
    assert_eq!(uniform_meanings("lightPosition_cameraspace")[0].space, Some(Space::View));
    assert_eq!(uniform_meanings("u_inverseViewMatrix")[0], Meaning::parse("inverse_view").unwrap());
    for (quantity, names) in [
        (Model, "m_matrix mMatrix uMMatrix u_mMatrix"),
        (View, "v_matrix uVMatrix u_v_matrix"),
        (TextureMatrix, "uvMatrix uv_matrix"),
        (ModelViewProjection, "u_matrix uMatrix"),
    ] {
        names.split(' ').for_each(|name| assert_eq!(uniform_meanings(name)[0].quantity, quantity, "{name}"));
    }
    assert_eq!(varying_meaning("vViewNormal"), Some((Normal, Space::View)));
    assert_eq!(varying_meaning("FragPos"), Some((Position, Space::World)));
}

/// `UPDATE_DOCS=1 cargo test` writes the tables anew.
#[test]
fn the_manual_prints_the_tables() {
    let code = |words: &str| words.split(' ').map(|word| format!("`{word}`")).collect::<Vec<_>>().join(" ");
    let mut printed = String::new();
    for (title, table, affixes) in [
        ("Attributes", table::ATTRIBUTES, Some(table::ATTRIBUTE_AFFIXES)),
        ("Uniforms", table::UNIFORMS, Some(table::UNIFORM_AFFIXES)),
        ("Members of a light", table::LIGHT_MEMBERS, None),
        ("Members of a material", table::MATERIAL_MEMBERS, None),
        ("Members of `fog`", table::FOG_MEMBERS, None),
        ("Members of `camera`", table::CAMERA_MEMBERS, None),
    ] {
        printed += &format!("\n### {title}\n\n");
        if let Some(affixes) = affixes {
            printed += &format!("Prefixes: {}. Suffixes: {}.\n\n", code(affixes.prefixes), code(affixes.suffixes));
        }
        printed += "| Meaning | Spellings |\n|---|---|\n";
        table
            .iter()
            .for_each(|(quantity, spellings)| printed += &format!("| `{}` | {} |\n", quantity.word(), code(spellings)));
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/names.md");
    let manual = std::fs::read_to_string(path).unwrap();
    let heading = "## The tables\n";
    let expected = format!("{}{heading}{printed}", manual.split(heading).next().unwrap());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &expected).unwrap();
    } else {
        assert_eq!(manual, expected, "docs/names.md is behind; run the tests with UPDATE_DOCS=1");
    }
}
