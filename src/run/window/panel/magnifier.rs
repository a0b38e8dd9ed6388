//! The pixels around the mouse, and the exact value of the one under it.

use egui::{Color32, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

use crate::gpu::Class;
use crate::run::live::{Live, Texel};
use crate::run::window::interface::backdrop;

/// Pixels on each side of the middle one, and points for each.
const REACH: i64 = 5;
const CELL: f32 = 9.0;

pub fn show(ui: &mut Ui, live: &Live) {
    ui.horizontal_top(|ui| {
        let (glass, _) = ui.allocate_exact_size(Vec2::splat(CELL * (2 * REACH + 1) as f32), Sense::hover());
        ui.painter().rect_filled(glass, 0.0, Color32::from_gray(12));
        let (Some([x, y]), Some(([width, height], pixels))) = (live.inspection.pixel, backdrop(live)) else {
            ui.weak("Point at the picture. P probes the pixel.");
            return;
        };
        let cell = |right: i64, up: i64| {
            Rect::from_center_size(glass.center() + vec2(right as f32, -up as f32) * CELL, Vec2::splat(CELL))
        };
        let mut mesh = egui::Mesh::default();
        for (right, up) in (-REACH..=REACH).flat_map(|right| (-REACH..=REACH).map(move |up| (right, up))) {
            let (column, row) = (i64::from(x) + right, i64::from(y) + up);
            if (0..width.into()).contains(&column) && (0..height.into()).contains(&row) {
                let pixel = &pixels[4 * (row * i64::from(width) + column) as usize..];
                mesh.add_colored_rect(cell(right, up), Color32::from_rgb(pixel[0], pixel[1], pixel[2]));
            }
        }
        ui.painter().add(mesh);
        for (grown, color) in [(0.0, Color32::BLACK), (1.0, Color32::WHITE)] {
            ui.painter().rect_stroke(cell(0, 0).expand(grown), 0.0, Stroke::new(1.0, color), StrokeKind::Outside);
        }
        ui.monospace(live.shown.texel.as_ref().map(describe).unwrap_or_default());
    });
}

fn describe(Texel { pixel: [x, y], format, values }: &Texel) -> String {
    let names: &[&str] = match format.class {
        Class::Stencil => &["stencil"],
        _ if format.has_depth() => &["depth"],
        _ => &["r", "g", "b", "a"][..format.channels],
    };
    let line = |(name, value): (&&str, &f64)| match format.class {
        _ if format.is_integer() => format!("\n{name} {value}"),
        Class::Unorm if !format.has_more_than_8_bits() => format!("\n{name} {value:.4}  {:>3.0}/255", value * 255.0),
        _ => format!("\n{name} {:?}", *value as f32),
    };
    format!("x {x}, y {y}\n{}{}", format.name, names.iter().zip(values).map(line).collect::<String>())
}
