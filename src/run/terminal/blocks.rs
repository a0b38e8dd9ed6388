//! Pictures of half blocks: two pixels to a cell.

use std::fmt::Write;

use super::scale::Scaled;

/// A line for each row of cells.
pub fn lines(picture: &Scaled) -> Vec<String> {
    // Of the terminals in use, only this one has no more than 256 colours.
    let has_palette = std::env::var_os("TERM_PROGRAM").is_some_and(|name| name == "Apple_Terminal")
        && std::env::var_os("COLORTERM").is_none();
    let color = |[red, green, blue, _]: [u8; 4]| match has_palette {
        true => format!(
            "5;{}",
            16 + [red, green, blue].iter().fold(0, |index, level| 6 * index + level.saturating_sub(35) / 40)
        ),
        false => format!("2;{red};{green};{blue}"),
    };
    let width = picture.size[0] as usize;
    let line = |rows: &[[u8; 4]]| {
        let (mut line, mut last) = (String::new(), [None; 2]);
        for column in 0..width {
            let halves = [rows.get(column), rows.get(width + column)];
            for ((half, last), layer) in halves.into_iter().zip(&mut last).zip([38, 48]) {
                if let Some(pixel) = half.filter(|_| half != *last) {
                    let _ = write!(line, "\x1b[{layer};{}m", color(*pixel));
                }
                *last = half;
            }
            line.push('▀');
        }
        line + "\x1b[0m"
    };
    picture.pixels.chunks(2 * width).map(line).collect()
}
