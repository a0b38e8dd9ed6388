//! A picture as the text that makes a terminal show it.

use base64::prelude::{BASE64_STANDARD, Engine};
use icy_sixel::{EncodeOptions, SixelImage};

use super::scale::{Scaled, scale};
use super::{blocks, failed, probe};
use crate::diagnostic::Result;
use crate::output::{Encoder, Encoding, Picture};
use crate::run::live::fit;

/// The most that Kitty takes in one piece.
const KITTY_CHUNK: usize = 4096;
/// xterm cuts off what is larger.
const MAX_SIXEL_SIDE: u32 = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Iterm,
    Sixel,
    Blocks,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cells {
    pub columns: u32,
    pub rows: u32,
}

impl Cells {
    pub fn of_terminal() -> Self {
        let size = crossterm::terminal::window_size().ok().filter(|size| size.columns > 0 && size.rows > 0);
        size.map_or(Self { columns: 80, rows: 24 }, |size| Self {
            columns: size.columns.into(),
            rows: size.rows.into(),
        })
    }
}

pub struct Graphics {
    protocol: Protocol,
    /// In pixels, if the system does not know.
    cell: [u32; 2],
    encoder: Encoder,
    /// The lines of half blocks that are on the screen.
    lines: Vec<String>,
}

impl Graphics {
    pub fn new(protocol: Protocol, cell: [u32; 2]) -> Self {
        Self { protocol, cell, encoder: Encoder::default(), lines: Vec::new() }
    }

    pub fn clear(&mut self) -> String {
        self.lines.clear();
        "\x1b[0m\x1b[2J".to_owned()
    }

    /// At the cursor, which ends up under it.
    pub fn inline(&mut self, picture: &Picture, room: Cells) -> Result<String> {
        Ok(match self.protocol {
            Protocol::Blocks => self.as_blocks(picture, room).join("\n"),
            _ => self.as_image(picture, room, "")?,
        } + "\n")
    }

    /// At the top left, over the last one.
    pub fn in_place(&mut self, picture: &Picture, room: Cells) -> Result<String> {
        if self.protocol != Protocol::Blocks {
            return Ok("\x1b[H".to_owned() + &self.as_image(picture, room, ",i=1,p=1,C=1")?);
        }
        let lines = self.as_blocks(picture, room);
        let changed = lines.iter().enumerate().filter(|(row, line)| self.lines.get(*row) != Some(line));
        let text = changed.map(|(row, line)| format!("\x1b[{};1H{line}", row + 1)).collect();
        self.lines = lines;
        Ok(text)
    }

    fn cell(&self) -> [u32; 2] {
        probe::reported_cell().unwrap_or(self.cell)
    }

    fn as_blocks(&self, picture: &Picture, room: Cells) -> Vec<String> {
        let ([width, height], [cell_width, cell_height]) = (picture.size.map(f64::from), self.cell().map(f64::from));
        blocks::lines(&scale(
            picture,
            fit([width / cell_width, 2.0 * height / cell_height], [room.columns, 2 * room.rows]),
        ))
    }

    /// Pictures are made smaller to fit, and never larger.
    fn as_image(&mut self, picture: &Picture, room: Cells, kitty_options: &str) -> Result<String> {
        let [cell_width, cell_height] = self.cell();
        let mut room = [room.columns * cell_width, room.rows * cell_height];
        if self.protocol == Protocol::Sixel {
            // Sixels are six pixels high, and one that reaches the next row would cover it.
            room = [room[0], room[1] - room[1] % 6].map(|side| side.min(MAX_SIXEL_SIDE));
        }
        let size = fit(picture.size.map(f64::from), [0, 1].map(|axis| room[axis].min(picture.size[axis])));
        let scaled = scale(picture, size);
        if self.protocol == Protocol::Sixel {
            let image = SixelImage::from_rgba(scaled.pixels.into_flattened(), size[0] as usize, size[1] as usize);
            return image.encode_with(&EncodeOptions::default()).map_err(failed);
        }
        let png = self.encoder.encode(&upturned(&scaled), Encoding::OPAQUE_PNG, "")?;
        let (length, text) = (png.len(), BASE64_STANDARD.encode(png));
        if self.protocol == Protocol::Iterm {
            let [width, height] = size;
            return Ok(format!("\x1b]1337;File=inline=1;size={length};width={width}px;height={height}px:{text}\x07"));
        }
        let piece = |start: usize| {
            let (end, options) = (text.len().min(start + KITTY_CHUNK), format!("a=T,f=100,q=2{kitty_options},"));
            let (options, more) = (if start == 0 { &options[..] } else { "" }, u8::from(end < text.len()));
            format!("\x1b_G{options}m={more};{}\x1b\\", &text[start..end])
        };
        Ok((0..text.len()).step_by(KITTY_CHUNK).map(piece).collect())
    }
}

fn upturned(scaled: &Scaled) -> Picture {
    let rows = scaled.pixels.chunks(scaled.size[0] as usize).rev();
    Picture::of_bytes(scaled.size, rows.flat_map(<[[u8; 4]]>::as_flattened).copied().collect())
}
