//! All that a window shows besides the scene, and egui, which draws it.

use std::time::{Duration, Instant};

use egui::{Context, Rect, ViewportId, pos2};
use winit::event::WindowEvent;
use winit::window::Window;

use super::notices;
use super::panel::{self, Panel};
use crate::gpu::Overlay;
use crate::run::live::{Inspection, Live, News, Thumbnail};

const ANNOUNCEMENT: Duration = Duration::from_secs(3);

pub struct Interface {
    context: Context,
    /// Made when it is first needed, since it connects to the clipboard.
    state: Option<egui_winit::State>,
    panel: Panel,
    has_panel: bool,
    /// In pixels, from the top left.
    mouse: Option<[f64; 2]>,
    announcement: Option<(String, Instant)>,
    has_new_backdrop: bool,
    /// The name of the attachment that is the backdrop, if the scene's picture is not.
    backdrop: Option<String>,
    pub next_paint: Option<Instant>,
}

/// The attachment that stands in for the picture, once its pixels have come.
pub fn enlarged(live: &Live) -> Option<&Thumbnail> {
    live.shown.enlarged.as_ref().filter(|enlarged| live.inspection.enlarged.as_ref() == Some(&enlarged.name))
}

/// The size and the pixels of what is shown.
pub fn backdrop(live: &Live) -> Option<([u32; 2], &[u8])> {
    let picture = live.shown.picture.as_ref().map(|picture| (picture.size, &picture.pixels[..]));
    enlarged(live).map(|enlarged| (enlarged.likeness.size, &enlarged.likeness.pixels[..])).or(picture)
}

impl Interface {
    pub fn new() -> Self {
        let context = Context::default();
        context.set_theme(egui::Theme::Dark);
        // The panel's width is in the window system's points.
        context.options_mut(|options| options.zoom_with_keyboard = false);
        let (state, panel, has_panel, mouse, announcement, has_new_backdrop, backdrop, next_paint) = Default::default();
        Self { context, state, panel, has_panel, mouse, announcement, has_new_backdrop, backdrop, next_paint }
    }

    pub fn has_panel(&self) -> bool {
        self.has_panel
    }

    /// In pixels.
    pub fn panel_width(&self, window: &Window) -> u32 {
        if self.has_panel { (f64::from(panel::WIDTH) * window.scale_factor()).round() as u32 } else { 0 }
    }

    pub fn toggle_panel(&mut self, live: &mut Live) {
        self.has_panel = !self.has_panel;
        live.inspection = Inspection::default();
    }

    /// Pauses, and asks for the story of the magnifier's pixel.
    pub fn probe(&self, live: &mut Live, area: [u32; 2]) {
        let flipped = |([x, y], ([_, height], _)): ([u32; 2], ([u32; 2], _))| Some([x, height.checked_sub(y + 1)?]);
        live.probe = self.pixel_under_mouse(live, area).or(live.inspection.pixel).zip(backdrop(live)).and_then(flipped);
        if live.probe.is_some() && !live.clock.is_paused() {
            live.clock.toggle_pause();
        }
    }

    pub fn announce(&mut self, words: String) {
        self.announcement = Some((words, Instant::now() + ANNOUNCEMENT));
    }

    pub fn take_note(&mut self, news: News) {
        self.has_new_backdrop |= news.picture;
        self.panel.has_new_thumbnails |= news.thumbnails;
    }

    pub fn is_typing(&self) -> bool {
        self.has_panel && (self.context.egui_wants_keyboard_input() || egui::Popup::is_any_open(&self.context))
    }

    pub fn takes_mouse(&self, area: [u32; 2]) -> bool {
        let is_beside = self.mouse.is_some_and(|[x, _]| x >= f64::from(area[0]));
        self.has_panel && (is_beside || self.context.egui_is_using_pointer() || egui::Popup::is_any_open(&self.context))
    }

    pub fn listen(&mut self, window: &Window, event: &WindowEvent) {
        match event {
            WindowEvent::CursorMoved { position, .. } => self.mouse = Some([position.x, position.y]),
            WindowEvent::CursorLeft { .. } => self.mouse = None,
            WindowEvent::RedrawRequested => return,
            // Tab and Space would work the panel.
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !self.is_typing() => return,
            _ => {}
        }
        if (self.has_panel || matches!(event, WindowEvent::ScaleFactorChanged { .. }))
            && state_of(&mut self.state, &self.context, window).on_window_event(window, event).repaint
        {
            window.request_redraw();
        }
    }

    /// What to show behind all else, if that is other than at the last call.
    pub fn new_backdrop<'a>(&mut self, live: &'a Live) -> Option<([u32; 2], &'a [u8])> {
        let name = enlarged(live).map(|enlarged| enlarged.name.clone());
        let is_new = std::mem::take(&mut self.has_new_backdrop) || name != self.backdrop;
        self.backdrop = name;
        backdrop(live).filter(|_| is_new)
    }

    /// Works the panel. Gives the backdrop's place, as left, bottom, width and height, and what goes over it.
    pub fn compose(&mut self, live: &mut Live, window: &Window, area: [u32; 2]) -> ([u32; 4], Option<Overlay>) {
        self.announcement.take_if(|(_, until)| *until <= Instant::now());
        if self.has_panel && !self.takes_mouse(area) {
            live.inspection.pixel = self.pixel_under_mouse(live, area).or(live.inspection.pixel);
        }
        let has_overlay = self.has_panel || self.announcement.is_some() || !live.shown.troubles.is_empty();
        let overlay = has_overlay.then(|| self.overlay(live, window, area));
        (place(live, area), overlay)
    }

    fn pixel_under_mouse(&self, live: &Live, area: [u32; 2]) -> Option<[u32; 2]> {
        let ([x, y], (size, _)) = (self.mouse?, backdrop(live)?);
        let [left, bottom, width, height] = place(live, area).map(f64::from);
        let shares = [(x.floor() + 0.5 - left) / width, (f64::from(area[1]) - y.floor() - 0.5 - bottom) / height];
        let is_inside = shares.iter().all(|share| (0.0..1.0).contains(share));
        is_inside.then(|| [0, 1].map(|axis| (shares[axis] * f64::from(size[axis])) as u32))
    }

    fn overlay(&mut self, live: &mut Live, window: &Window, area: [u32; 2]) -> Overlay {
        let state = state_of(&mut self.state, &self.context, window);
        let scale = window.scale_factor() as f32;
        let picture = Rect::from_min_max(pos2(0.0, 0.0), pos2(area[0] as f32 / scale, area[1] as f32 / scale));
        let output = self.context.run_ui(state.take_egui_input(window), |ui| {
            if self.has_panel {
                self.announcement = (self.panel.show(ui, live))
                    .map(|words| (words, Instant::now() + ANNOUNCEMENT))
                    .or(self.announcement.take());
            }
            let caption = enlarged(live).map(panel::describe);
            let announcement = self.announcement.as_ref().map(|(words, _)| words);
            notices::show(ui, picture, &live.shown.troubles, announcement.or(caption.as_ref()));
        });
        state.handle_platform_output(window, output.platform_output);
        let delay = output.viewport_output.get(&ViewportId::ROOT).map(|viewport| viewport.repaint_delay);
        let wanted = delay.and_then(|delay| Instant::now().checked_add(delay));
        self.next_paint = wanted.into_iter().chain(self.announcement.as_ref().map(|(_, until)| *until)).min();
        let shapes = self.context.tessellate(output.shapes, output.pixels_per_point);
        Overlay { shapes, textures: output.textures_delta, pixels_per_point: output.pixels_per_point }
    }
}

fn state_of<'a>(
    state: &'a mut Option<egui_winit::State>,
    context: &Context,
    window: &Window,
) -> &'a mut egui_winit::State {
    let scale = Some(window.scale_factor() as f32);
    state.get_or_insert_with(|| egui_winit::State::new(context.clone(), ViewportId::ROOT, window, scale, None, None))
}

/// The picture fills the area. An attachment keeps its shape.
fn place(live: &Live, area: [u32; 2]) -> [u32; 4] {
    let Some(Thumbnail { size, .. }) = enlarged(live) else { return [0, 0, area[0], area[1]] };
    let [width, height] = crate::run::live::fit(size.map(f64::from), area);
    [(area[0] - width) / 2, (area[1] - height) / 2, width, height]
}
