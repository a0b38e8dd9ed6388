//! Other people's files, from the folder that `RENDER_CORPUS` names. Without it these tests say that they are skipped.

use std::io::Write;
use std::path::PathBuf;

use crate::support::{Folder, run};

pub fn corpus(test: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("RENDER_CORPUS").map(|folder| PathBuf::from(folder).canonicalize().unwrap());
    if folder.is_none() {
        // Not `eprintln!`, which a passing test does not show.
        let _ = writeln!(std::io::stderr(), "skipped {test}: RENDER_CORPUS is not set");
    }
    folder
}

const MEASURE: &str = "
    local mesh, triangles, area = render.mesh(arg[1]), 0, 0
    local least, most = vec3(math.huge), vec3(-math.huge)
    for _, part in ipairs(mesh.parts) do
      local indices, positions = part:indices(), part:attribute('position')
      for corner = 1, part.triangle_count * 3, 3 do
        local a, b, c = positions[indices[corner] + 1], positions[indices[corner + 1] + 1], positions[indices[corner + 2] + 1]
        triangles, area = triangles + 1, area + (b - a):cross(c - a):length() / 2
        least, most = least:min(a):min(b):min(c), most:max(a):max(b):max(c)
      end
    end
    print(triangles, area, least.x, least.y, least.z, most.x, most.y, most.z)
    render.draw { mesh = mesh }";

#[test]
fn obj_files_have_their_known_area_and_bounds() {
    let Some(corpus) = corpus("the OBJ files") else { return };
    let (folder, table) = (Folder::scene(MEASURE), std::fs::read_to_string(corpus.join("obj/EXPECTED.tsv")).unwrap());
    let numbers = |text: &str| {
        text.split(['\t', ' ', ',', '\n'])
            .filter(|word| !word.is_empty())
            .map(|word| word.parse().ok())
            .collect::<Vec<Option<f64>>>()
    };
    let mut faults = Vec::new();
    for (file, expected) in table.lines().skip(1).filter_map(|line| line.split_once('\t')) {
        let outcome = run(folder.command("scene.lua -o out.png -s 1x1 --").arg(corpus.join("obj").join(file)));
        let (found, expected) = (numbers(&outcome.stdout), numbers(expected));
        let agrees = |(found, expected): (&Option<f64>, &Option<f64>)| {
            expected.is_none_or(|expected| (found.unwrap() - expected).abs() <= 1e-4 * expected.abs().max(1.0))
        };
        // The table counts triangles before those without area are dropped.
        if outcome.status != 0 || found[0] > expected[0] || !found.iter().zip(&expected).skip(1).all(agrees) {
            faults.push(format!("{file}: {found:?}, not {expected:?}\n{}", outcome.stderr));
        }
    }
    assert!(table.lines().count() > 1 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn spot_is_the_same_in_the_window_and_in_an_export() {
    let Some(corpus) = corpus("Spot") else { return };
    let folder = Folder::scene(&format!(
        "local spot = render.mesh([[{0}/spot_triangulated.obj]], {{ fit = true }})
        render.scene {{ size = {{320, 240}}, samples = 4, seekable = true, material = {{ diffuse_map = [[{0}/spot_texture.png]] }} }}
        function render.frame() render.draw {{ mesh = spot, transform = mat4.rotate(2.5, 0, 1, 0) }} end",
        corpus.join("models/spot").display()
    ));
    crate::window::assert_window_shows_export(&folder, "scene.lua");
}

pub fn files_under(folder: &std::path::Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[test]
fn gltf_ply_and_stl_files_load_with_their_known_faces() {
    let Some(corpus) = corpus("the glTF, PLY and STL files") else { return };
    let folder = Folder::scene(
        "local mesh = render.mesh(arg[1], { fit = true }) print(mesh.triangle_count) render.draw { mesh = mesh, transform = mat4.rotate(0.5, 1, 1, 0) }",
    );
    let (mut boxes, mut counted) = (Vec::new(), 0);
    for path in files_under(&corpus.join("models")) {
        let name = path.file_name().unwrap().to_str().unwrap().to_lowercase();
        if [".gltf", ".glb", ".ply", ".stl"].iter().any(|ending| name.ends_with(ending)) {
            let mut path = path.clone();
            // This one alone asks for a mirrored texture, and is like the other two only without that.
            if path.ends_with("BoxTextured-glTF/BoxTextured.gltf") {
                for file in files_under(path.parent().unwrap()) {
                    std::fs::copy(&file, folder.path("").join(file.file_name().unwrap())).unwrap();
                }
                let text = std::fs::read_to_string(&path).unwrap();
                folder.write("plain.gltf", text.replace("33648", "10497").replace("33071", "10497"));
                path = folder.path("plain.gltf");
            }
            let faces = run(folder.command("scene.lua -o out.png -s 64x64 --").arg(&path)).ok().stdout;
            for (_, known) in
                [("wuson", "3732\n"), ("spider", "1368\n")].iter().filter(|(start, _)| name.starts_with(start))
            {
                assert_eq!(faces, *known, "{name}");
                counted += 1;
            }
            boxes.extend(name.starts_with("boxtextured").then(|| folder.image("out.png")));
        }
    }
    assert!(counted == 4 && boxes.len() == 3 && boxes.iter().all(|picture| *picture == boxes[0]));
    assert!(boxes[0].pixels().any(|pixel| pixel[2] > pixel[0].saturating_add(30)), "the logo is blue and green");
}
