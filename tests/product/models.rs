//! OBJ and MTL.

use crate::support::Folder;

const TWO_SQUARES: &str = "mtllib looks/two.mtl
v -2 -1 0\nv 0 -1 0\nv 0 1 0\nv -2 1 0\nv 2 -1 0\nv 2 1 0
vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1
o left\nusemtl red\nf 1 2 3 4
o right\nusemtl pictured\nf 2/1 5/2 6/3 3/4";

fn folder(script: &str) -> Folder {
    let library = "newmtl red\nKd 0.8 0 0\nKs 0\nNs 7\nnewmtl pictured\nKs 0 0 0\nmap_Kd -bm 1 two rows.png";
    let folder = Folder::with(&[("scene.lua", script), ("two.obj", TWO_SQUARES), ("looks/two.mtl", library)]);
    folder.write_image("looks/two rows.png", 1, &[[0, 200, 0, 255], [0, 0, 100, 255]]);
    folder
}

#[test]
fn each_object_is_drawn_with_its_own_material() {
    let folder = folder("render.draw { mesh = render.mesh 'two.obj', camera = { height = 2 }, ambient = 0 }");
    folder.run("scene.lua -o out.png -s 4x2").ok();
    let (red, green, blue) = ([204, 0, 0, 255], [0, 200, 0, 255], [0, 0, 100, 255]);
    assert_eq!(folder.image("out.png").into_raw(), [red, red, green, green, red, red, blue, blue].concat());
}

#[test]
fn a_range_keeps_its_parts_material_and_a_define_leaves_the_built_in_program_alone() {
    let folder = folder(
        "render.draw { mesh = render.mesh 'two.obj', camera = { height = 2 }, ambient = 0, ranges = { {6, 6} } }",
    );
    folder.run("scene.lua -o out.png -s 2x2 -D N=8 -D s=1").ok();
    assert_eq!(folder.image("out.png").into_raw()[..8], [0, 0, 0, 255, 0, 200, 0, 255]);
}

#[test]
fn parts_bounds_and_fit() {
    let folder = folder(
        "local mesh = render.mesh('two.obj', { fit = true })
        local left = mesh.parts[1]
        print(#mesh.parts, mesh.triangle_count, mesh.bounds.max * 5 ^ 0.5, left.name, left.material.name, left.material.shininess, left.bounds.max.x)
        render.draw { mesh = mesh.parts[2], material = { emission = 1 }, camera = { height = 0.1 } }",
    );
    assert_eq!(folder.run("scene.lua -o out.png -s 2x1").ok().stdout, "2\t4\tvec3(2, 1, 0)\tleft\tred\t7.0\t0.0\n");
    assert_eq!(folder.image("out.png").into_raw(), [0, 0, 0, 255, 255, 255, 255, 255]);
}

#[test]
fn normals_are_computed_smooth_or_flat() {
    let script = "for _, normals in ipairs { 'smooth', 'flat' } do
          local mesh = render.mesh('roof.obj', { normals = normals })
          print(mesh:attribute('normal')[mesh:indices()[1] + 1])
        end function render.frame() end";
    let folder =
        Folder::with(&[("scene.lua", script), ("roof.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 4 2")]);
    assert_eq!(folder.run("scene.lua -o out.png -s 1x1").ok().stdout, "vec3(0, 0.7071068, 0.7071068)\nvec3(0, 0, 1)\n");
}

#[test]
fn a_missing_texture_is_a_warning_at_the_line_that_names_it() {
    let folder = folder("render.draw { mesh = render.mesh 'two.obj' }");
    std::fs::remove_file(folder.path("looks/two rows.png")).unwrap();
    folder.run("scene.lua -o out.png -s 1x1").ends(0, "warning[file-missing]").ends(0, "two.mtl:7");
}

/// Prints each triangle's corners with an attribute, or for other primitives, each vertex that is drawn.
const CORNERS: &str = "for _, part in ipairs(render.mesh('a.obj').parts) do
      local values, shown = part:attribute(arg[1]), {}
      for at, index in ipairs(part:indices()) do shown[at] = tostring(values[index + 1]):match '%((.*)%)':gsub(' ', '') end
      print(part.name .. ':' .. part.triangle_count .. ' ' .. table.concat(shown, ' '))
    end render.draw {}";

#[test]
fn the_odd_statements_of_obj_are_read_as_they_are_meant() {
    let three = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
    let roof = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n";
    for (text, attribute, expected) in [
        (format!("{three}f -3 -2 -1\nv 5 5 5\nf -1 +2 3 # last"), "position", ":2 0,0,0 1,0,0 0,1,0 5,5,5 1,0,0 0,1,0"),
        ("v 1 0 0 # from C:\\m\\\nv 2 0 0\ng a#1 # first\np 2".into(), "position", "a#1:0 2,0,0"),
        ("v 0 0 0 255 51 0\np 1".into(), "color", ":0 1,0.2,0"),
        (format!("f 1 2 3\nwhat ever\n{three}"), "position", ":1 0,0,0 1,0,0 0,1,0"),
        ("v 2 0 0 0.5\nv 1e0 .5 -0. 0\nl 1 2".into(), "position", ":0 2,0,0 1,0.5,0"),
        (format!("{three}l 1 2 3\np 3 1"), "position", ":0 0,0,0 1,0,0 1,0,0 0,1,0\n:0 0,1,0 0,0,0"),
        (format!("{three}g a\np 1\ng b\np 2\ng a\np 3"), "position", "a:0 0,0,0 0,1,0\nb:0 1,0,0"),
        ("v 0 0 0\nv 1 0 0 1 0 0\nv 0 1 0\nf 1 2 3".into(), "color", ":1 1,1,1 1,0,0 1,1,1"),
        (format!("{three}vt 0.5\nvt 1 1 0\nf 1 2 3\nf 1/2 2/1 3/2"), "uv", ":2 0,0 0,0 0,0 1,1 0.5,0 1,1"),
        (format!("{three}vn 2 0 0\nvn nan nan nan\nf 1//1 2//2 3"), "normal", ":1 1,0,0 0,0,1 0,0,1"),
        (format!("{roof}s 1\nf 1 2 3\ns 2\nf 1 4 2"), "normal", ":2 0,0,1 0,0,1 0,0,1 0,1,0 0,1,0 0,1,0"),
        (
            format!("{roof}s 1\no a\nf 1 2 3\no b\nf 1 4 2"),
            "normal",
            "a:1 0,0.7071068,0.7071068 0,0.7071068,0.7071068 0,0,1\nb:1 0,0.7071068,0.7071068 0,1,0 0,0.7071068,0.7071068",
        ),
    ] {
        let folder = Folder::with(&[("scene.lua", CORNERS), ("a.obj", &text)]);
        assert_eq!(
            folder.run(&format!("scene.lua -s 1x1 -o out.png -- {attribute}")).ok().stdout.trim_end(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_concave_face_leaves_its_notch_open() {
    let folder = Folder::with(&[
        (
            "scene.lua",
            "render.draw { mesh = render.mesh 'a.obj', program = 'builtin:normals', camera = { height = 2 } }",
        ),
        ("a.obj", "v 1 0 0\nv 0 0 0\nv 0 1 0\nv -1 1 0\nv -1 -1 0\nv 1 -1 0\nf 1 2 3 4 5 6"),
    ]);
    folder.run("scene.lua -s 8x8 -o out.png").ok();
    assert!(folder.image("out.png").enumerate_pixels().all(|(x, y, pixel)| (pixel[2] == 0) == (x >= 4 && y < 4)));
}

#[test]
fn a_fault_of_an_obj_is_named_at_its_line() {
    for (line, words) in [
        ("v 0,5 0 0", "not a comma"),
        ("v 1.2.3 0 0", "`1.2.3` is not a number"),
        ("v 1e99 0 0", "`1e99` is not a number"),
        ("vn foo 0 0", "`foo` is not a number"),
        ("v 1 0", "needs 3 numbers"),
        ("f 1 1 2", "no vertex 2"),
        ("f 1 1 0", "no vertex 0"),
        ("f 1 1 x", "`x` is not an index"),
        ("f", "cut short"),
        ("surf 0 1 0 1 1", "free-form"),
    ] {
        Folder::with(&[("a.obj", &format!("v 0 0 0\n{line}"))])
            .run("a.obj -o out.png")
            .ends(1, words)
            .ends(1, "a.obj:2");
    }
}

#[test]
fn several_libraries_give_their_colours_and_opacities() {
    let folder = Folder::with(&[
        (
            "a.obj",
            "mtllib one.mtl two.mtl\nmtllib my own.mtl\nv 0 0 0\nusemtl a\np 1\nusemtl None # blue\np 1\nusemtl old oak\np 1",
        ),
        ("one.mtl", "newmtl a\nKd 0.5\nd 0.25"),
        ("two.mtl", "newmtl None\n\tkd 1 0 0\n\tTr 0.25"),
        ("my own.mtl", "newmtl old oak\nKd 0 1 0\nd 1\nTr 1"),
        (
            "scene.lua",
            "for _, part in ipairs(render.mesh('a.obj').parts) do print(part.material.diffuse.rg, part.material.opacity) end render.draw {}",
        ),
    ]);
    let printed = folder.run("scene.lua -s 1x1 -o out.png").ok().stdout;
    assert_eq!(printed, "vec2(0.5, 0.5)\t0.25\nvec2(1, 0)\t0.75\nvec2(0, 1)\t1.0\n");
}

#[test]
fn a_model_that_is_loaded_ahead_counts_only_if_the_scene_asks_for_it_as_it_is() {
    let triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    let folder = Folder::with(&[("a.obj", &format!("mtllib none.mtl\n{triangle}"))]);
    folder.write("scene.lua", "-- 'a.obj'\nrender.draw {}");
    folder.run("scene.lua -s 1x1 -o out.png").ok();
    folder.write("a.obj", triangle);
    folder.run("scene.lua -s 1x1 -o out.png --resume").ok();
    folder.write("scene.lua", "for _ = 1, 1e6 do end io.open('a.obj', 'a'):write('f 3 2 1'):close() print(render.mesh('a.obj').triangle_count) render.draw {}");
    assert_eq!(folder.run("scene.lua -s 1x1 -o out.png --trust").ok().stdout, "2\n");
}

#[test]
fn a_maps_scale_and_offset_go_into_the_uvs() {
    let folder = Folder::with(&[
        ("scene.lua", CORNERS),
        ("a.obj", "mtllib a.mtl\nv 0 0 0\nvt 1 1\np 1/1\nusemtl a\np 1/1"),
        ("a.mtl", "newmtl a\nmap_Kd -s 2 3 1 -o 0.5 -clamp on a.png"),
    ]);
    folder.write_image("a.png", 1, &[[0; 4]]);
    assert_eq!(folder.run("scene.lua -s 1x1 -o out.png -- uv").ok().stdout, ":0 1,1\n:0 2.5,3\n");
}

#[test]
fn a_model_of_several_parts_takes_updates_and_names_slips() {
    let script = "local mesh = render.mesh 'two.obj'
        mesh:update('shift', { data = {1, 2}, per_instance = true }) mesh:update('shift', {3, 4, 5})
        mesh:update('short', { data = {1, 2} })
        print(#mesh:attribute 'shift', mesh.parts[1].material.normal_map)
        print(select(2, pcall(mesh.update, mesh, 'short', {1, 2, 3, 4, 5, 6, 7, 8})))
        print(mesh.parts[1].material.difuse)";
    let outcome = folder(script).run("scene.lua -s 1x1 -o out.png").ends(1, "did you mean `diffuse`?");
    assert!(
        outcome.stdout.starts_with("3\tnil\n") && outcome.stdout.contains("has only 2 values"),
        "{}",
        outcome.stdout
    );
}
