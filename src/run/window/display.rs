//! The connection to the window system.

use winit::event_loop::EventLoop;
use winit::window::Window;

use crate::diagnostic::{Diagnostic, Result, error};

pub fn has_display() -> bool {
    let is_set = |name: &&str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(target_os = "macos", windows)) || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().any(is_set)
}

pub fn open() -> Result<EventLoop<()>> {
    let with_way_out = |failure: Diagnostic| failure.hint("`-o shot.png` writes a picture, and needs no display");
    if !has_display() {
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

/// Tells whether a window is put away. X11 unmaps one on another desktop, of which winit says nothing.
pub struct Presence {
    #[cfg(not(any(target_os = "macos", windows)))]
    x11: Option<(x11rb::rust_connection::RustConnection, u32)>,
}

#[cfg(not(any(target_os = "macos", windows)))]
impl Presence {
    pub fn of(window: &Window) -> Self {
        use raw_window_handle::{HasWindowHandle, RawWindowHandle};
        let id = match window.window_handle().map(|handle| handle.as_raw()) {
            Ok(RawWindowHandle::Xlib(handle)) => u32::try_from(handle.window).ok(),
            _ => None,
        };
        Self { x11: id.and_then(|id| Some((x11rb::connect(None).ok()?.0, id))) }
    }

    pub fn is_away(&self, window: &Window) -> bool {
        use x11rb::protocol::xproto::{ConnectionExt, MapState};
        let state = self.x11.as_ref().and_then(|(x11, id)| x11.get_window_attributes(*id).ok()?.reply().ok());
        state.is_some_and(|state| state.map_state != MapState::VIEWABLE) || window.is_minimized() == Some(true)
    }
}

#[cfg(any(target_os = "macos", windows))]
impl Presence {
    pub fn of(_: &Window) -> Self {
        Self {}
    }

    pub fn is_away(&self, window: &Window) -> bool {
        window.is_minimized() == Some(true)
    }
}
