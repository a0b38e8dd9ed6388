//! A thumbnail of each attachment.

use egui::{
    Color32, ColorImage, Context, Label, Rect, RichText, Sense, StrokeKind, TextureHandle, TextureOptions, Ui, pos2,
    vec2,
};

use crate::run::live::{Live, Thumbnail};

const MAX_HEIGHT: f32 = 100.0;

pub fn describe(thumbnail: &Thumbnail) -> String {
    let Thumbnail { name, format, size: [width, height], .. } = thumbnail;
    format!("{name}, {width}x{height}, {}{}", format.name, range(thumbnail))
}

/// The values that black and white stand for, where those are not 0 and 1.
fn range(thumbnail: &Thumbnail) -> String {
    let short = |value: f64| format!("{value:.3e}").parse().unwrap_or(value);
    thumbnail.likeness.range.map(|[low, high]| format!(", {} to {}", short(low), short(high))).unwrap_or_default()
}

pub fn upload(context: &Context, thumbnails: &[Thumbnail], textures: &mut Vec<TextureHandle>) {
    let options = TextureOptions { magnification: egui::TextureFilter::Nearest, ..TextureOptions::LINEAR };
    let load = |Thumbnail { name, likeness, .. }: &Thumbnail| {
        let image = ColorImage::from_rgba_premultiplied(likeness.size.map(|side| side as usize), &likeness.pixels);
        context.load_texture(name, image, options)
    };
    *textures = thumbnails.iter().map(load).collect();
}

pub fn show(ui: &mut Ui, live: &mut Live, textures: &[TextureHandle]) {
    let (thumbnails, enlarged) = (&live.shown.thumbnails, &mut live.inspection.enlarged);
    enlarged.take_if(|name| !thumbnails.iter().any(|thumbnail| thumbnail.name == *name));
    for (pair, textures) in thumbnails.chunks(2).zip(textures.chunks(2)) {
        ui.columns(2, |columns| {
            for ((thumbnail, texture), ui) in pair.iter().zip(textures).zip(columns) {
                let is_enlarged = enlarged.as_ref() == Some(&thumbnail.name);
                if tile(ui, thumbnail, texture, is_enlarged) {
                    *enlarged = (!is_enlarged).then(|| thumbnail.name.clone());
                    live.inspection.pixel = None;
                }
            }
        });
    }
}

/// Tells whether it was clicked.
fn tile(ui: &mut Ui, thumbnail: &Thumbnail, texture: &TextureHandle, is_enlarged: bool) -> bool {
    let size = texture.resolution_vec2();
    let size = (size * (ui.available_width() / size.x).min(MAX_HEIGHT / size.y)).max(vec2(12.0, 12.0));
    let (room, response) = ui.allocate_exact_size(vec2(ui.available_width(), size.y), Sense::click());
    let place = Rect::from_min_size(room.min, size);
    ui.painter().image(texture.id(), place, Rect::from_min_max(pos2(0.0, 1.0), pos2(1.0, 0.0)), Color32::WHITE);
    let stroke = match (is_enlarged, response.hovered()) {
        (true, _) => egui::Stroke::new(2.0, ui.visuals().selection.stroke.color),
        (_, true) => ui.visuals().widgets.hovered.bg_stroke,
        _ => ui.visuals().widgets.noninteractive.bg_stroke,
    };
    ui.painter().rect_stroke(place, 0.0, stroke, StrokeKind::Inside);
    ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.add(Label::new(&thumbnail.name).truncate());
        ui.add(
            Label::new(RichText::new(thumbnail.format.name.to_owned() + &range(thumbnail)).size(10.5).weak())
                .truncate(),
        );
    });
    response.clicked()
}
