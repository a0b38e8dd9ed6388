//! The time, to pause, step and scrub.

use egui::{Button, Slider, Ui};

use crate::run::live::Live;

/// A scene without end starts with a timeline of this many seconds, which doubles whenever it is passed.
const FIRST_HORIZON: f64 = 10.0;

pub fn show(ui: &mut Ui, live: &mut Live, horizon: &mut u64) {
    let (Some(outline), clock) = (&live.shown.outline, &mut live.clock) else {
        ui.label("The scene has not run yet.");
        return;
    };
    let (fps, mut position) = (outline.timeline.fps, clock.position());
    *horizon = (*horizon).max(fps.frames_in(FIRST_HORIZON)).max(1);
    while position > *horizon {
        *horizon = horizon.saturating_mul(2);
    }
    ui.spacing_mut().slider_width = ui.available_width();
    let last = outline.timeline.length().map_or(*horizon, |length| length - 1);
    let slider = ui.add_enabled(
        last > 0,
        Slider::new(&mut position, 0..=last).show_value(false).trailing_fill(true).smart_aim(false),
    );
    if slider.changed() || slider.is_pointer_button_down_on() {
        clock.seek(position);
    }
    let is_paused = clock.is_paused();
    ui.horizontal(|ui| {
        let mut button = |label: &str, help: &str| {
            ui.add_enabled(
                last > 0,
                Button::new(label).min_size([if label.is_ascii() { 52.0 } else { 26.0 }, 0.0].into()),
            )
            .on_hover_text(help)
            .clicked()
        };
        if button("⏮", "To the start") {
            clock.seek(0);
        }
        if button("⏴", "One frame back") {
            clock.step(false);
        }
        if button(if is_paused { "Play" } else { "Pause" }, "Space") {
            clock.toggle_pause();
        }
        if button("⏵", "One frame on") {
            clock.step(true);
        }
        ui.label(format!("frame {}, {:.2} s", outline.frame, fps.time_of(outline.frame)));
    });
}
