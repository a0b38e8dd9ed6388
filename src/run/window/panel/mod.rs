//! The panel beside the picture.

mod attachments;
mod controls;
mod magnifier;
mod timeline;

use egui::{CollapsingHeader, Grid, RichText, ScrollArea, TextureHandle, Ui};

use super::notices;
use crate::run::live::Live;
pub use attachments::describe;

/// In points.
pub const WIDTH: f32 = 320.0;

const KEYS: [(&str, &str); 10] = [
    ("Drag", "orbit"),
    ("Space", "pause"),
    ("Right drag", "pan"),
    (", .", "step"),
    ("Wheel", "zoom"),
    ("Home", "reset"),
    ("F12", "screenshot"),
    ("F1", "panel"),
    ("P", "probe"),
    ("Esc", "quit"),
];

#[derive(Default)]
pub struct Panel {
    pub has_new_thumbnails: bool,
    textures: Vec<TextureHandle>,
    /// The end of the timeline of a scene that has none.
    horizon: u64,
}

impl Panel {
    /// Gives what is to be announced.
    pub fn show(&mut self, ui: &mut Ui, live: &mut Live) -> Option<String> {
        let mut announcement = None;
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(10.0);
        egui::Panel::right("panel").exact_size(WIDTH).resizable(false).show_separator_line(false).frame(frame).show(
            ui,
            |ui| {
                ui.visuals_mut().widgets.noninteractive.fg_stroke.color = egui::Color32::from_gray(200);
                ui.style_mut().interaction.selectable_labels = false;
                timeline::show(ui, live, &mut self.horizon);
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    section(ui, "Controls", |ui| announcement = controls::show(ui, live));
                    warnings(ui, live);
                    section(ui, "Pixel", |ui| magnifier::show(ui, live));
                    if let Some(story) = &live.shown.story {
                        section(ui, "Probe", |ui| _ = ui.label(RichText::new(story.trim_end()).monospace().size(10.5)));
                    }
                    section(ui, "Keys", keys);
                    live.inspection.wants_thumbnails = false;
                    section(ui, "Attachments", |ui| {
                        live.inspection.wants_thumbnails = true;
                        if std::mem::take(&mut self.has_new_thumbnails) {
                            attachments::upload(ui.ctx(), &live.shown.thumbnails, &mut self.textures);
                        }
                        attachments::show(ui, live, &self.textures);
                    });
                });
            },
        );
        announcement
    }
}

fn section(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    CollapsingHeader::new(RichText::new(title).strong()).default_open(true).show_unindented(ui, contents);
}

fn warnings(ui: &mut Ui, live: &Live) {
    let warnings = live.request().reporter.warnings();
    if !warnings.is_empty() {
        section(ui, "Warnings", |ui| {
            for warning in &warnings {
                let place = warning.place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
                let words = RichText::new(place + &warning.message).color(notices::color_of(warning.level));
                ui.label(words).on_hover_text(RichText::new(warning.plain_text()).monospace());
            }
        });
    }
}

fn keys(ui: &mut Ui) {
    Grid::new("keys").min_row_height(0.0).spacing([12.0, 2.0]).show(ui, |ui| {
        for row in KEYS.chunks(2) {
            for (key, effect) in row {
                ui.monospace(*key);
                ui.weak(*effect);
            }
            ui.end_row();
        }
    });
}
