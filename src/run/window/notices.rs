//! Messages over the picture.

use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId, Rect, Ui, Vec2, pos2, vec2};

use crate::diagnostic::{Diagnostic, Level};

const MARGIN: f32 = 10.0;
const PAPER: Color32 = Color32::from_rgba_premultiplied(16, 16, 20, 242);
const INK: Color32 = Color32::from_gray(235);
const FAINT: Color32 = Color32::from_rgb(130, 165, 215);
const HELP: Color32 = Color32::from_rgb(140, 220, 150);
/// Troubles cover no more of the picture's height.
const MAX_SHARE: f32 = 0.45;

pub fn color_of(level: Level) -> Color32 {
    match level {
        Level::Error => Color32::from_rgb(255, 96, 96),
        Level::Warning => Color32::from_rgb(255, 200, 80),
        Level::Note => FAINT,
    }
}

/// `troubles` stand at the bottom of `picture`, and `caption` at its top.
pub fn show(ui: &Ui, picture: Rect, troubles: &[Diagnostic], caption: Option<&String>) {
    let painter = ui.painter_at(picture);
    let width = picture.width() - 2.0 * MARGIN;
    if let Some(first) = troubles.first() {
        let mut job = LayoutJob::default();
        let size = (width / 50.0).clamp(9.0, 14.0);
        troubles
            .iter()
            .flat_map(|own| [own].into_iter().chain(&own.others))
            .for_each(|one| append(&mut job, one, size));
        job.wrap.max_width = width;
        let text = painter.layout_job(job);
        let height = (text.size().y + 2.0 * MARGIN).min(picture.height() * MAX_SHARE);
        let band = Rect::from_min_max(pos2(picture.left(), picture.bottom() - height), picture.max);
        painter.rect_filled(band, 0.0, PAPER);
        painter.rect_filled(Rect::from_min_size(band.min, vec2(band.width(), 3.0)), 0.0, color_of(first.level));
        painter.galley(band.min + vec2(MARGIN, MARGIN + 1.0), text, INK);
    }
    if let Some(caption) = caption {
        let text = painter.layout(caption.clone(), FontId::proportional(14.0), INK, width - MARGIN);
        let plate = Rect::from_min_size(picture.min + Vec2::splat(MARGIN), text.size() + Vec2::splat(MARGIN));
        painter.rect_filled(plate, 4.0, PAPER);
        painter.galley(plate.min + Vec2::splat(MARGIN / 2.0), text, INK);
    }
}

/// The terminal's text, in the terminal's colours.
fn append(job: &mut LayoutJob, diagnostic: &Diagnostic, size: f32) {
    let format = |color| TextFormat::simple(FontId::monospace(size), color);
    let accent = color_of(diagnostic.level);
    for (number, line) in diagnostic.plain_text().lines().enumerate().filter(|(_, line)| line.trim() != "|") {
        let (start, rest) = line.split_at(line.find(if number == 0 { ':' } else { '|' }).map_or(0, |at| at + 1));
        let colors = match line.trim_start() {
            _ if number == 0 => [accent, INK],
            words if words.starts_with("= help") => [HELP; 2],
            words if words.starts_with("-->") => [FAINT; 2],
            words if words.starts_with('|') => [FAINT, accent],
            _ => [FAINT, INK],
        };
        let line_break = if job.is_empty() { "" } else { "\n" };
        job.append(&format!("{line_break}{start}"), 0.0, format(colors[0]));
        job.append(rest, 0.0, format(colors[1]));
    }
}
