//! Labels, drawn on the CPU in the built-in font.

use ab_glyph::{Font, FontRef, OutlinedGlyph, ScaleFont, point};

use crate::diagnostic::{Result, error};

/// One byte of coverage a pixel, bottom row first.
pub struct Label {
    pub size: [u32; 2],
    pub coverage: Vec<u8>,
}

/// Sets `text` in lines that are `height` pixels high. Neither side of the result may exceed `max_side`.
pub fn draw_label(text: &str, height: f32, max_side: u32) -> Result<Label> {
    let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR)
        .map_err(|cause| error!(BadValue, "the built-in font is damaged: {cause}"))?;
    let font = font.as_scaled(height);
    // Whole pixels a character and a line keep every glyph equally sharp.
    let (advance, line_height) = (font.h_advance(font.glyph_id('m')).round().max(1.0), height.ceil());
    let text = text.replace('\t', "    ");
    let columns = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    let size =
        [(columns as f32 * advance) as u32, (text.lines().count() as f32 * line_height) as u32].map(|n| n.max(1));
    if size.iter().any(|&side| side > max_side) {
        return Err(error!(Limit, "this text is {}x{} pixels; the limit is {max_side} a side", size[0], size[1]));
    }
    let mut label = Label { size, coverage: vec![0; size[0] as usize * size[1] as usize] };
    for (row, line) in text.lines().enumerate() {
        for (column, character) in line.chars().enumerate() {
            let mut glyph = font.scaled_glyph(character);
            glyph.position = point(column as f32 * advance, row as f32 * line_height + font.ascent().round());
            if let Some(outline) = font.outline_glyph(glyph) {
                label.paint(&outline);
            }
        }
    }
    Ok(label)
}

impl Label {
    fn paint(&mut self, outline: &OutlinedGlyph) {
        let corner = outline.px_bounds().min;
        let [width, height] = self.size.map(i64::from);
        outline.draw(|x, y, coverage| {
            let (x, y) = (corner.x as i64 + i64::from(x), height - 1 - (corner.y as i64 + i64::from(y)));
            if (0..width).contains(&x) && (0..height).contains(&y) {
                let pixel = &mut self.coverage[(y * width + x) as usize];
                *pixel = pixel.saturating_add((coverage * 255.0).round() as u8);
            }
        });
    }
}
