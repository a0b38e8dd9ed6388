//! One mesh in every format and spelling, and files that are damaged.

use base64::prelude::{BASE64_STANDARD, Engine};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{Folder, runner};

type Triangle = [[i8; 3]; 3];

const LIST: &str = "for _, name in ipairs(arg) do
      local mesh = render.mesh(name)
      local positions, corners = mesh:attribute 'position', {}
      for _, index in ipairs(mesh:indices()) do
        local at = positions[index + 1]
        corners[#corners + 1] = ('%d %d %d'):format(at.x, at.y, at.z)
      end
      print(table.concat(corners, ' '))
    end render.draw {}";

fn words(corner: &[i8; 3]) -> String {
    format!("{} {} {}", corner[0], corner[1], corner[2])
}

fn floats(corners: &[[i8; 3]]) -> Vec<u8> {
    corners.as_flattened().iter().flat_map(|number| f32::from(*number).to_le_bytes()).collect()
}

fn gltf(corners: &[[i8; 3]]) -> Value {
    json!({
        "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "accessors": [{ "bufferView": 0, "componentType": 5126, "type": "VEC3", "count": corners.len() }],
        "bufferViews": [{ "buffer": 0, "byteLength": 12 * corners.len() }],
        "buffers": [{ "uri": format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(floats(corners))) }],
    })
}

fn spellings(triangles: &[Triangle]) -> Vec<(&'static str, Vec<u8>)> {
    let (corners, count) = (triangles.as_flattened(), triangles.len());
    let lines = |start: &str| corners.iter().map(|corner| format!("{start}{}\n", words(corner))).collect::<String>();
    let faces = |start: &str, first: usize| {
        (0..count)
            .map(|at| 3 * at + first)
            .map(|at| format!("{start} {at} {} {}\n", at + 1, at + 2))
            .collect::<String>()
    };
    let obj = format!("# caf\u{e9}\n{}{}", lines("v "), faces("f", 1));
    let ply = |format: &str, kind: &str| {
        format!(
            "ply\nformat {format} 1.0\nelement vertex {}\nproperty {kind} x\nproperty {kind} y\nproperty {kind} z\nelement face {count}\nproperty list uchar ushort vertex_indices\nend_header\n",
            3 * count
        )
    };
    let lists = |order: fn(u16) -> [u8; 2]| {
        (0..count as u16)
            .flat_map(|at| [3].into_iter().chain((3 * at..3 * at + 3).flat_map(order)))
            .collect::<Vec<u8>>()
    };
    let shorts: Vec<u8> = corners.as_flattened().iter().flat_map(|number| i16::from(*number).to_be_bytes()).collect();
    let facet = |triangle: &Triangle| {
        format!(
            "facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n",
            triangle.map(|corner| format!("\tvertex {}\n", words(&corner))).concat()
        )
    };
    let facets: Vec<u8> =
        triangles.iter().flat_map(|triangle| [vec![0; 12], floats(triangle), vec![0; 2]].concat()).collect();
    let mut glb = gltf(corners);
    glb["buffers"] = json!([{}]);
    let chunk = |kind: &[u8], data: &[u8]| [&(data.len() as u32).to_le_bytes(), kind, data].concat();
    let chunks =
        [chunk(b"JSON", format!("{:<600}", glb.to_string()).as_bytes()), chunk(b"BIN\0", &floats(corners))].concat();
    vec![
        ("a.obj", obj.clone().into()),
        ("b.OBJ", obj.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("c.obj", obj.trim_end().replace('\n', "\r").replace(' ', "\t").chars().map(|letter| letter as u8).collect()),
        ("a.ply", (ply("ascii", "float") + &lines("") + &faces("3", 0)).replace('\n', "\r\n").into()),
        ("b.ply", [ply("binary_little_endian", "float").into(), floats(corners), lists(u16::to_le_bytes)].concat()),
        ("c.ply", [ply("binary_big_endian", "short").into(), shorts, lists(u16::to_be_bytes)].concat()),
        ("a.stl", format!("solid a\n{}endsolid a", triangles.iter().map(facet).collect::<String>()).into()),
        (
            "b.stl",
            [format!("{:<80}", "solid, and yet binary").into(), (count as u32).to_le_bytes().into(), facets].concat(),
        ),
        ("a.gltf", gltf(corners).to_string().into()),
        ("a.glb", [b"glTF\x02\0\0\0".into(), (12 + chunks.len() as u32).to_le_bytes().into(), chunks].concat()),
    ]
}

#[test]
fn one_mesh_in_many_spellings_is_one_mesh() {
    let check = |triangles: Vec<Triangle>| {
        let (folder, files) = (Folder::scene(LIST), spellings(&triangles));
        files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        let names: Vec<&str> = files.iter().map(|(name, _)| *name).collect();
        let expected = triangles.as_flattened().iter().map(words).collect::<Vec<_>>().join(" ") + "\n";
        prop_assert_eq!(
            folder.run(&format!("scene.lua -s 1x1 -o out.png -- {}", names.join(" "))).ok().stdout,
            expected.repeat(files.len())
        );
        Ok(())
    };
    runner(6).run(&prop::collection::vec(any::<Triangle>(), 1..9), check).unwrap();
}

#[test]
fn files_that_are_cut_or_corrupt_fail_without_a_panic() {
    let files = spellings(&[[[0, 0, 0], [1, 0, 0], [0, 1, 0]], [[0, 0, 1], [1, 0, 1], [0, 1, 9]]]);
    let check = |damage: Vec<(prop::sample::Index, u8, bool)>| {
        let folder = Folder::scene("for _, name in ipairs(arg) do pcall(render.mesh, name) end render.draw {}");
        let mut names = Vec::new();
        for ((name, bytes), (number, (place, byte, cuts))) in files.iter().cycle().zip(damage.into_iter().enumerate()) {
            let (mut bytes, at) = (bytes.clone(), place.index(bytes.len()));
            if cuts {
                bytes.truncate(at)
            } else {
                bytes[at] = if byte < 128 { b'0' + byte % 10 } else { byte }
            }
            names.push(format!("{number}{name}"));
            folder.write(&names[number], bytes);
        }
        let outcome = folder.run(&format!("scene.lua -s 1x1 -o out.png --timeout 50 -- {}", names.join(" ")));
        prop_assert!(outcome.status == 0 && !outcome.stderr.contains("panicked"), "{}", outcome.stderr);
        Ok(())
    };
    runner(3).run(&prop::collection::vec(any::<(prop::sample::Index, u8, bool)>(), 1000), check).unwrap();
}

#[test]
fn what_is_wrong_with_a_file_is_named() {
    let files = spellings(&[[[0, 0, 0], [1, 0, 0], [0, 1, 0]]]);
    let of = |name: &str| files.iter().find(|(known, _)| *known == name).unwrap().1.clone();
    let edited = |name: &str, from: &str, to: &str| String::from_utf8(of(name)).unwrap().replace(from, to).into_bytes();
    let cut = |name: &str| of(name)[..of(name).len() - 12].to_vec();
    for (name, bytes, words) in [
        ("a.ply", edited("a.ply", "3 0 1 2", "3 0 1 7"), ["no vertex 7", "a.ply:13"]),
        ("a.ply", edited("a.ply", "vertex 3", "vertex 4000000000"), ["claims 4000000000 vertices", "a.ply"]),
        ("a.ply", edited("a.ply", "element face", "element vertex"), ["`vertex` already", "a.ply:7"]),
        ("a.ply", edited("a.ply", "vertex_indices", "corners"), ["no property `vertex_indices`", "a.ply"]),
        ("a.ply", cut("b.ply"), ["cut short", "a.ply"]),
        ("a.stl", edited("a.stl", "vertex 1", "vertex 1,5"), ["not a comma", "a.stl:5"]),
        ("a.stl", cut("a.stl"), ["cut short", "a.stl:"]),
        ("a.stl", cut("b.stl"), ["claims 1 triangle, and it holds 0", "a.stl"]),
        ("a.glb", cut("a.glb"), ["cut short", "a.glb"]),
        ("a.gltf", edited("a.gltf", "\"count\":3", "\"count\":3000000000"), ["cut short", "a.gltf"]),
        ("a.gltf", edited("a.gltf", "\"nodes\":[{", "\"nodes\":[{\"children\":[0],"), ["its own", "a.gltf"]),
        (
            "a.gltf",
            edited("a.gltf", "\"asset\"", "\"extensionsRequired\":[\"KHR_draco_mesh_compression\"],\"asset\""),
            ["Draco", "a.gltf"],
        ),
        (
            "a.obj",
            b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n".into(),
            ["Git LFS pointer", "git lfs pull"],
        ),
        ("a.png", b"\n<!DOCTYPE html><html>".into(), ["`a.png` is a web page", "download"]),
        ("a.obj", "v 0 0 0\nv \u{2212}1 0 0".into(), ["replace it with `-`", "a.obj:2:3"]),
        (
            "a.lua",
            "print('\u{201c}fine\u{201d}')\nprint(\u{201c}a\u{201d})".into(),
            ["replace it with `\"`", "a.lua:2:7"],
        ),
        ("a.lua", "local\u{a0}a = 1".into(), ["non-breaking space", "a.lua:1:6"]),
        (
            "a.frag",
            "out vec4 c; // \u{2013} fine\nvoid main() { c = vec4(1.0 \u{2013} 0.5); }".into(),
            ["long dash", "a.frag:2:28"],
        ),
        ("a.frag", "out vec4 c;\nvoid main() { c\u{200b} = vec4(1); }".into(), ["delete it", "a.frag:2:16"]),
    ] {
        let folder = Folder::with(&[]);
        folder.write(name, bytes);
        let also = if name == "a.png" { "builtin:blur" } else { "" };
        folder.run(&format!("{name} {also} -s 1x1 -o out.png")).ends(1, words[0]).ends(1, words[1]);
    }
}

#[test]
fn gltf_nodes_are_placed_and_sparse_values_replace_others() {
    let mut json = gltf(&[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 0], [5, 6, 7]]);
    json["accessors"][0]["count"] = 3.into();
    json["accessors"][0]["sparse"] = json!({ "count": 1, "indices": { "bufferView": 0, "byteOffset": 36, "componentType": 5121 }, "values": { "bufferView": 0, "byteOffset": 48 } });
    json["nodes"] = json!([{ "translation": [10, 0, 0], "scale": [1, 1, -2], "children": [1] }, { "rotation": [0, 0, 1, 0], "mesh": 0 }]);
    let folder = Folder::with(&[("scene.lua", LIST), ("a.gltf", &json.to_string())]);
    // Half a turn about z; and the mirror turns the triangle over, so that it is wound back.
    assert_eq!(folder.run("scene.lua -s 1x1 -o out.png -- a.gltf").ok().stdout, "5 -6 -14 10 -1 0 9 0 0\n");
}

#[test]
fn a_ply_point_cloud_has_its_colours_and_its_own_properties() {
    let properties = ["float x", "float y", "float z", "uchar red", "uchar green", "uchar blue", "double heat"]
        .map(|one| format!("property {one}\n"));
    let folder = Folder::with(&[
        (
            "a.ply",
            &format!(
                "ply\nformat ascii 1.0\nelement vertex 2\n{}end_header\nnan 0 0 0 0 0 0\n1 2 3 255 0 51 36.5\n",
                properties.concat()
            ),
        ),
        (
            "scene.lua",
            "local m = render.mesh 'a.ply' print(m.vertex_count, m.triangle_count, m:attribute('color')[1], m:attribute('heat')[1]) render.draw {}",
        ),
    ]);
    assert_eq!(folder.run("scene.lua -s 1x1 -o out.png").ok().stdout, "1\t0\tvec3(1, 0, 0.2)\t36.5\n");
}

#[test]
fn a_texture_is_found_in_any_letter_case_and_under_the_authors_path() {
    for name in ["MAPS\\wood.PNG", "C:\\Users\\me\\Maps\\Wood.png"] {
        let folder = Folder::with(&[
            ("a.obj", "mtllib A.MTL\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"),
            ("a.mtl", &format!("newmtl m\nmap_Kd {name}\n")),
            ("scene.lua", "print(render.mesh('a.obj').parts[1].material.diffuse_map:read(0, 0)) render.draw {}"),
        ]);
        folder.run("scene.lua -s 1x1 -o out.png").ends(1, "beside the model");
        folder.write_image("maps/Wood.png", 1, &[[255, 0, 0, 255]]);
        assert_eq!(folder.run("scene.lua -s 1x1 -o out.png").ok().stdout, "vec4(1, 0, 0, 1)\n");
    }
}
