//! A scene in a window.

use std::rc::Rc;
use std::time::Instant;

use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::NamedKey;
use winit::window::WindowId;

use super::playback::Playback;
use super::session::Session;
use super::watch::Watcher;
use super::window_input::{self, Listener};
use super::{Request, Selection};
use crate::asset::Files;
use crate::diagnostic::{Diagnostic, Result, error};
use crate::gpu::Window;

pub fn run(request: &Request, selection: &Selection) -> Result<()> {
    let events = open_display()?;
    let window = Window::open(&events, request.device.as_deref())?;
    request
        .reporter
        .detail(&format!("drawing with {}, OpenGL {}", window.gpu.caps.renderer, window.gpu.caps.version_text));
    let proxy = events.create_proxy();
    let watcher = request.watches.then(|| Watcher::new(move || proxy.send_event(()).unwrap_or(()))).transpose()?;
    let (files, listener) = (request.new_files(), Listener::default());
    let mut viewer =
        Viewer { request, selection, running: None, files, watcher, listener, asked_size: None, failure: None, window };
    let loaded = viewer.load(None);
    viewer.settle(loaded);
    if viewer.failure.is_none() {
        viewer.window.system.set_visible(true);
        events
            .run_app(&mut viewer)
            .map_err(|cause| error!(NoDisplay, "the connection to the display was lost: {cause}"))?;
    }
    viewer.failure.map_or(Ok(()), Err)
}

fn open_display() -> Result<EventLoop<()>> {
    let names_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
        .iter()
        .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    let with_way_out = |failure: Diagnostic| failure.hint("`-o shot.png` writes a picture, and needs no display");
    if !names_display && cfg!(all(unix, not(target_os = "macos"))) {
        return Err(with_way_out(error!(NoDisplay, "there is no display to open a window on")));
    }
    // winit panics when a library that it loads is missing.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let opened = std::panic::catch_unwind(|| EventLoop::new().map_err(|cause| cause.to_string()));
    std::panic::set_hook(hook);
    let opened = opened.unwrap_or_else(|panic| {
        Err(panic.downcast::<String>().map_or_else(|_| "a library is missing".to_owned(), |text| *text))
    });
    opened.map_err(|cause| {
        // winit's messages start with a place in its own source.
        let cause = cause.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(&*cause, |(_, words)| words);
        let failure = with_way_out(error!(NoDisplay, "cannot open the display: {cause}"));
        match cause.to_lowercase().contains("librar") {
            true => failure.hint("on Debian or Ubuntu: sudo apt install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libwayland-egl1"),
            false => failure,
        }
    })
}

struct Running {
    session: Session,
    playback: Playback,
}

impl Running {
    /// Draws the frame that is due, if one is, and makes it the window's picture.
    fn step(&mut self, window: &Window) -> Result<()> {
        let Some(frame) = self.playback.next_frame() else { return Ok(()) };
        self.session.scene.input.borrow_mut().date = Some(window_input::date());
        for frame in self.session.frames_before(frame).chain([frame]) {
            self.session.draw(frame).map_err(|failure| failure.note(format!("in frame {frame}")))?;
        }
        window.keep(&*self.session.picture()?.current()?)
    }
}

struct Viewer<'a> {
    request: &'a Request,
    selection: &'a Selection,
    /// The last scene that worked. If it fails later, its last picture stays.
    running: Option<Running>,
    /// What the last attempt to load the scene read.
    files: Rc<Files>,
    watcher: Option<Watcher>,
    listener: Listener,
    /// The size that the scene asked for. Until it asks for another, the window keeps the one that the user gave it.
    asked_size: Option<[u32; 2]>,
    /// What ends the run.
    failure: Option<Diagnostic>,
    window: Window,
}

impl Viewer<'_> {
    /// Runs the scene anew. It takes the place of the running one only once it has drawn a frame.
    fn load(&mut self, size: Option<[u32; 2]>) -> Result<()> {
        self.files = self.request.new_files();
        let session = Session::start(self.request, &self.window.gpu, &self.files, size)?;
        let settings = session.scene.settings();
        let is_new_size = size.is_none() && self.asked_size != Some(settings.size);
        if let Some(earlier) = &self.running {
            session.scene.input.replace(earlier.session.scene.input.borrow().clone());
        }
        if !is_new_size && !session.is_still() {
            session.scene.resize(self.size())?;
        }
        let playback = Playback::new(&session, self.selection, self.running.as_ref().map(|earlier| &earlier.playback))?;
        let mut running = Running { session, playback };
        running.step(&self.window)?;
        self.running = Some(running);

        let system = &self.window.system;
        if is_new_size {
            self.asked_size = Some(settings.size);
            let _ = system.request_inner_size(PhysicalSize::<u32>::from(settings.size));
        }
        system.set_title(&settings.title.unwrap_or_else(|| format!("{} - render", self.request.inputs[0].display())));
        system.request_redraw();
        Ok(())
    }

    /// A failure ends the run, unless a later save may mend it.
    fn settle(&mut self, outcome: Result<()>) {
        match outcome {
            Ok(()) => {}
            Err(failure) if self.watcher.is_some() => self.request.reporter.report(&failure),
            Err(failure) => self.failure = self.failure.take().or(Some(failure)),
        }
    }

    /// As [`Self::settle`], for a failure of the running scene, which then stops.
    fn settle_running(&mut self, outcome: Result<()>) {
        if outcome.is_err() {
            self.running = None;
        }
        self.settle(outcome);
    }

    fn size(&self) -> [u32; 2] {
        <[u32; 2]>::from(self.window.system.inner_size()).map(|side| side.clamp(1, self.window.gpu.caps.max_size))
    }

    fn draw(&mut self) -> Result<()> {
        let size = self.size();
        let Some(running) = &mut self.running else { return Ok(()) };
        let draws_again =
            !running.session.is_still() && (running.session.is_seekable() || running.playback.due().is_some());
        if !draws_again && size != running.session.scene.screen().size() {
            return self.load(Some(size));
        }
        running.session.scene.resize(size)?;
        running.step(&self.window)
    }

    fn listen(&mut self, event: &WindowEvent) -> Result<()> {
        let Some(running) = &self.running else { return Ok(()) };
        let scene = &running.session.scene;
        let key = self.listener.apply(event, &mut scene.input.borrow_mut(), scene.screen().size()[1].into());
        if running.playback.due().is_none() {
            self.window.system.request_redraw();
        }
        key.map_or(Ok(()), |(name, down)| running.session.key(&name, down))
    }
}

impl ApplicationHandler for Viewer<'_> {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.logical_key == NamedKey::Escape && event.state.is_pressed() =>
            {
                events.exit();
            }
            WindowEvent::RedrawRequested if !events.exiting() && self.failure.is_none() => {
                let drawn = self.draw();
                self.settle_running(drawn);
                self.failure = self.failure.take().or(self.window.show().err());
            }
            WindowEvent::Resized(_) => self.window.system.request_redraw(),
            WindowEvent::KeyboardInput { .. }
            | WindowEvent::CursorMoved { .. }
            | WindowEvent::MouseInput { .. }
            | WindowEvent::MouseWheel { .. } => {
                let heard = self.listen(&event);
                self.settle_running(heard);
            }
            _ => {}
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if self.failure.is_some() {
            return events.exit();
        }
        if let Some(changed) = self.watcher.as_mut().and_then(|watcher| watcher.take_change(&self.files)) {
            self.request.reporter.forget_warnings();
            let loaded = self
                .load(None)
                .map(|()| self.request.reporter.status(&format!("{} changed; reloaded", changed.display())));
            self.settle(loaded);
        }
        let mut due = self.running.as_ref().and_then(|running| running.playback.due());
        if due.take_if(|due| *due <= Instant::now()).is_some() {
            self.window.system.request_redraw();
        }
        let wake = due.into_iter().chain(self.watcher.as_ref().map(Watcher::next_look)).min();
        events.set_control_flow(wake.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }
}
