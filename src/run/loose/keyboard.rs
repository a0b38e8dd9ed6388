//! Shadertoy's keyboard: a texture with a column for each of the web's key codes, and rows for held, pressed and
//! toggled. VS Code's extension has a fourth row, for released.

use std::cell::RefCell;
use std::rc::Rc;

use crate::diagnostic::Result;
use crate::glsl::hosts::KEYS;
use crate::gpu::{Filter, Format};
use crate::scene::{Data, SamplingSpec, Scene, Texture, TextureSpec};

const CODES: usize = 256;

pub struct Keyboard {
    pub texture: Rc<Texture>,
    rows: RefCell<Vec<u8>>,
}

fn code_of(name: &String) -> Option<usize> {
    match name.as_bytes() {
        [character] if character.is_ascii_alphanumeric() => Some(character.to_ascii_uppercase().into()),
        _ => KEYS.iter().find(|(known, ..)| known == name).map(|(.., code)| usize::from(*code)),
    }
}

impl Keyboard {
    pub fn new(scene: &Scene) -> Result<Self> {
        let sampling =
            SamplingSpec { minify: Some(Filter::Nearest), magnify: Some(Filter::Nearest), ..SamplingSpec::default() };
        let spec = TextureSpec {
            size: Some(vec![CODES as u32, 4]),
            format: Some(Format::R8),
            sampling,
            ..TextureSpec::default()
        };
        Ok(Self { texture: scene.texture(spec)?, rows: RefCell::new(vec![0; 4 * CODES]) })
    }

    pub fn update(&self, scene: &Scene) -> Result<()> {
        let (input, mut rows) = (scene.input.borrow(), self.rows.borrow().clone());
        rows.copy_within(..CODES, 3 * CODES);
        rows[..2 * CODES].fill(0);
        input.keys.iter().filter_map(code_of).for_each(|code| (rows[code], rows[3 * CODES + code]) = (255, 0));
        for code in input.pressed.iter().filter_map(code_of) {
            (rows[CODES + code], rows[2 * CODES + code]) = (255, !rows[2 * CODES + code]);
        }
        if self.rows.replace(rows.clone()) == rows { Ok(()) } else { self.texture.update(Data::Bytes(rows)) }
    }
}
