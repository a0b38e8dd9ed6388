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
