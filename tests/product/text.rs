//! One scene, as every editor saves it.

use proptest::prelude::*;

use crate::support::{Folder, runner};

const FILES: [(&str, &str); 6] = [
    (
        "scène.LUA",
        "-- café\nlocal name = [[\nmodèle.OBJ]]\nprint(#name, require 'très')\nrender.draw {\n  mesh = render.mesh(name), program = render.program { fragment = 'façade.FRAG' } }\n",
    ),
    ("très.lua", "-- à\nreturn 'où'\n"),
    (
        "façade.FRAG",
        "// é\n#version 330\n#include \"côté.glsl\"\nuniform vec3 Kd;\nout vec4 color;\nvoid main() { color = vec4(Kd + BLUE, 1); }\n",
    ),
    ("côté.glsl", "/* ü */\n#define BLUE \\\n  vec3(0, 0, 0.6)\n"),
    ("modèle.OBJ", "# ñ\nmtllib matière.mtl\nusemtl doré\nv -9 -9 0\nv 9 -9 0\nv 0 \\\n 9 0\nf 1 2 3\n"),
    ("matière.mtl", "newmtl doré\nKd 0.2 0.4 0\n"),
];

/// An encoding, a line end, whether spaces are tabs, and whether the last line ends.
type Spelling = (u8, usize, bool, bool);

fn spelt(text: &str, (encoding, end, has_tabs, ends): Spelling) -> Vec<u8> {
    let text = if ends { text } else { text.trim_end() }.replace('\n', ["\n", "\r\n", "\r"][end]);
    let text = if has_tabs { text.replace(' ', "\t") } else { text };
    let marked = format!("\u{feff}{text}");
    match encoding {
        0 => text.into(),
        1 => marked.into(),
        2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        4 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.chars().map(|letter| letter as u8).collect(),
    }
}

#[test]
fn one_scene_in_many_spellings_is_one_picture() {
    let check = |spellings: [Spelling; 6]| {
        let folder = Folder::with(&[]);
        FILES.iter().zip(spellings).for_each(|((name, text), spelling)| folder.write(name, spelt(text, spelling)));
        prop_assert_eq!(folder.run("scène.LUA -s 1x1 -o out.png").ok().stdout, "11\toù\ttrès.lua\n");
        prop_assert_eq!(folder.pixel("out.png"), [51, 102, 153, 255]);
        Ok(())
    };
    runner(24).run(&prop::array::uniform6((0..6_u8, 0..3_usize, any::<bool>(), any::<bool>())), check).unwrap();
}

#[test]
fn a_scene_that_is_cut_or_corrupt_fails_without_a_panic() {
    let check = |(file, encoding, place, byte): (usize, u8, prop::sample::Index, Option<u8>)| {
        let (folder, mut bytes) = (Folder::with(&FILES), spelt(FILES[file].1, (encoding, 0, false, true)));
        let at = place.index(bytes.len());
        match byte {
            Some(byte) => bytes[at] = byte,
            None => bytes.truncate(at),
        }
        folder.write(FILES[file].0, bytes);
        let outcome = folder.run("scène.LUA -s 1x1 -o out.png --timeout 50");
        prop_assert!(outcome.status == 0 || (outcome.status == 1 && outcome.stderr.contains("-->")), "{outcome:?}");
        Ok(())
    };
    runner(48).run(&(0..6_usize, 0..6_u8, any::<prop::sample::Index>(), any::<Option<u8>>()), check).unwrap();
}
