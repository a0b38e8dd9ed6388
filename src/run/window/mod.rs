//! A scene in a window.

mod display;
mod input;
mod interface;
mod notices;
mod panel;
mod screenshot;

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::keyboard::NamedKey;
use winit::window::WindowId;

use super::live::Live;
use super::{Request, Selection};
use crate::diagnostic::{Diagnostic, Result, error};
use crate::gpu::Window;
use crate::scene::Settings;
use display::Presence;
pub use display::has_display;
use input::HeldKeys;
use interface::Interface;

/// A window waits so long for its scene to tell its size.
const FIRST_WAIT: Duration = Duration::from_millis(500);
/// A window that has not taken the size that it was asked to by then is not going to.
const RESIZE_WAIT: Duration = Duration::from_millis(300);
const PRESENCE_INTERVAL: Duration = Duration::from_millis(500);

pub fn run(mut request: Request, selection: Selection) -> Result<()> {
    let events = display::open()?;
    let window = Window::open(&events, request.device.as_deref())?;
    request.overrides.lists_uniforms = true;
    let (opener, proxy) = (window.opener(request.device.clone()), events.create_proxy());
    let live = Live::start(request, selection, opener, Arc::new(move || proxy.send_event(()).unwrap_or(())))?;
    let (keys, title, asked_size, resizing, is_occluded, is_away, unshown, failure) = Default::default();
    let mut viewer = Viewer {
        live,
        interface: Interface::new(),
        presence: Presence::of(&window.system),
        opens_at: Some(Instant::now() + FIRST_WAIT),
        presence_due: Instant::now(),
        keys,
        title,
        asked_size,
        resizing,
        is_occluded,
        is_away,
        unshown,
        failure,
        window,
    };
    let ran = events.run_app(&mut viewer);
    ran.map_err(|cause| error!(NoDisplay, "the connection to the display was lost: {cause}"))?;
    viewer.failure.map_or(Ok(()), Err)
}

struct Viewer {
    live: Live,
    interface: Interface,
    keys: HeldKeys,
    title: String,
    /// When the window shows at the latest; `None` once it does.
    opens_at: Option<Instant>,
    /// The size that the scene asked for. Until it asks for another, the window keeps the one that the user gave it.
    asked_size: Option<[u32; 2]>,
    /// The picture's size that the window is on its way to, and until when that is believed.
    resizing: Option<([u32; 2], Instant)>,
    presence: Presence,
    presence_due: Instant,
    is_occluded: bool,
    is_away: bool,
    /// Pictures since the last that was shown. Wayland tells that a window is hidden only by never asking for one.
    unshown: u32,
    /// What ends the run.
    failure: Option<Diagnostic>,
    window: Window,
}

impl Viewer {
    /// The part of the window that the panel leaves.
    fn area(&self) -> [u32; 2] {
        let PhysicalSize { width, height } = self.window.system.inner_size();
        [width.saturating_sub(self.interface.panel_width(&self.window.system)).max(1), height.max(1)]
    }

    fn make_room(&mut self, [width, height]: [u32; 2]) {
        let system = &self.window.system;
        if !system.is_maximized() && system.fullscreen().is_none() {
            let _ = system.request_inner_size(PhysicalSize::new(width + self.interface.panel_width(system), height));
            self.resizing = Some(([width, height], Instant::now() + RESIZE_WAIT));
        }
    }

    fn key(&mut self, event: &KeyEvent) {
        let (Some(name), down) = (self.keys.name(event), event.state.is_pressed()) else { return };
        match name.as_str() {
            _ if !down => {}
            "f1" if !event.repeat => {
                let area = self.resizing.map_or_else(|| self.area(), |(area, _)| area);
                self.interface.toggle_panel(&mut self.live);
                self.make_room(area);
            }
            "p" if !event.repeat && self.interface.has_panel() => {
                let area = self.area();
                self.interface.probe(&mut self.live, area);
            }
            "f12" if !event.repeat => self.interface.announce(screenshot::save(&self.live)),
            name => self.live.transport(name, event.repeat),
        }
        if !event.repeat {
            self.live.key(&name, down);
        }
        self.window.system.request_redraw();
    }

    fn mouse(&mut self, event: &WindowEvent) {
        let area = self.area();
        if self.live.input.buttons.contains(&true) || !self.interface.takes_mouse(area) {
            input::apply_mouse(event, &mut self.live.input, area[1].into());
        }
    }

    fn paint(&mut self) -> Result<()> {
        let area = self.area();
        let (place, overlay) = self.interface.compose(&mut self.live, &self.window.system, area);
        if let Some((size, pixels)) = self.interface.new_backdrop(&self.live) {
            self.window.set_picture(size, pixels);
        }
        self.unshown = 0;
        self.window.show(place, overlay)
    }

    /// Keeps the window and the scene in step, and tells when to do so next.
    fn tend(&mut self) -> Result<Option<Instant>> {
        let (news, now) = (self.live.listen()?, Instant::now());
        self.interface.take_note(news);
        self.unshown += u32::from(news.picture);
        self.follow_size(now);
        let plays = self.live.clock.due().is_some() && self.opens_at.is_none();
        if !plays {
            self.is_away = false;
        } else if self.presence_due <= now {
            (self.is_away, self.presence_due) = (self.presence.is_away(&self.window.system), now + PRESENCE_INTERVAL);
        }
        self.live.is_hidden = self.is_occluded || self.is_away || self.unshown > 1;
        self.live.update()?;

        let title = format!("{} - F1: panel - render", self.live.summary());
        if title != self.title {
            self.window.system.set_title(&title);
            self.title = title;
        }
        let is_due = self.interface.next_paint.take_if(|due| *due <= now).is_some();
        if is_due || news.picture || news.troubles || (news.any && self.interface.has_panel()) {
            self.window.system.request_redraw();
        }
        let own = [self.opens_at, self.resizing.map(|(_, until)| until), plays.then_some(self.presence_due)];
        Ok([self.live.next_update(), self.interface.next_paint].into_iter().chain(own).flatten().min())
    }

    fn follow_size(&mut self, now: Instant) {
        let asked = self.live.shown.outline.as_ref().map(|outline| outline.asked_size);
        if let Some(size) = asked.filter(|_| asked != self.asked_size) {
            self.asked_size = asked;
            self.make_room(size);
        }
        let has_something = asked.is_some() || !self.live.shown.troubles.is_empty();
        if self.opens_at.take_if(|latest| has_something || *latest <= now).is_some() {
            self.make_room(asked.or(self.live.request().overrides.size).unwrap_or(Settings::default().size));
            self.window.system.set_visible(true);
            self.presence_due = now + PRESENCE_INTERVAL;
        }
        let area = self.area();
        self.resizing.take_if(|(size, until)| *size == area || *until <= now);
        self.live.size = self.asked_size.map(|_| self.resizing.map_or(area, |(size, _)| size));
    }
}

impl ApplicationHandler for Viewer {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let is_typing = self.interface.is_typing();
        self.interface.listen(&self.window.system, &event);
        match &event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => match event.state.is_pressed() {
                true if *is_synthetic || is_typing => {}
                true if event.logical_key == NamedKey::Escape => events.exit(),
                _ => self.key(event),
            },
            WindowEvent::RedrawRequested if !events.exiting() && self.failure.is_none() => {
                self.failure = self.paint().err();
            }
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } => self.window.system.request_redraw(),
            WindowEvent::Occluded(is_occluded) => (self.is_occluded, self.is_away) = (*is_occluded, false),
            WindowEvent::CursorMoved { .. } | WindowEvent::MouseInput { .. } | WindowEvent::MouseWheel { .. } => {
                self.mouse(&event);
                // egui misses a tap on a slider that begins and ends within one of its frames.
                if matches!(event, WindowEvent::MouseInput { .. }) && self.interface.has_panel() {
                    self.failure = self.failure.take().or_else(|| self.paint().err());
                }
            }
            _ => {}
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if events.exiting() {
            return;
        }
        match self.failure.take().map_or_else(|| self.tend(), Err) {
            Ok(wake) => events.set_control_flow(wake.map_or(ControlFlow::Wait, ControlFlow::WaitUntil)),
            Err(failure) => {
                self.failure = Some(failure);
                events.exit();
            }
        }
    }
}
