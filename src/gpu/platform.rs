//! Contexts without a window: the one part that differs between systems. The macOS and Windows paths follow
//! glutin's documentation, and are UNTESTED.

use std::rc::Rc;

use glutin::context::{
    ContextApi, ContextAttributes, ContextAttributesBuilder, GlProfile, NotCurrentContext, PossiblyCurrentContext,
    Version,
};
use raw_window_handle::RawWindowHandle;

use super::Gpu;
use crate::diagnostic::{Diagnostic, Result, error};

/// Something that can draw. Its context is made by [`Device::open`], and is then the current one.
pub struct Device {
    pub is_software: bool,
    open: Box<dyn Fn() -> Result<Rc<Gpu>, String>>,
}

impl Device {
    pub fn open(&self) -> Result<Rc<Gpu>, String> {
        (self.open)()
    }
}

/// Drivers answer a request for 3.3 core with the latest core version that they have.
pub(super) fn core_profile(window: Option<RawWindowHandle>) -> ContextAttributes {
    let api = ContextApi::OpenGl(Some(Version::new(3, 3)));
    ContextAttributesBuilder::new().with_context_api(api).with_profile(GlProfile::Core).build(window)
}

/// glutin has this for each system's contexts, but not for the type that stands for them all.
pub(super) fn make_current_alone(context: NotCurrentContext) -> glutin::error::Result<PossiblyCurrentContext> {
    match context {
        #[cfg(not(target_os = "macos"))]
        NotCurrentContext::Egl(context) => context.make_current_surfaceless().map(PossiblyCurrentContext::Egl),
        #[cfg(not(any(target_os = "macos", windows)))]
        NotCurrentContext::Glx(context) => context.make_current_surfaceless().map(PossiblyCurrentContext::Glx),
        #[cfg(windows)]
        NotCurrentContext::Wgl(context) => context.make_current_surfaceless().map(PossiblyCurrentContext::Wgl),
        #[cfg(target_os = "macos")]
        NotCurrentContext::Cgl(context) => context.make_current_surfaceless().map(PossiblyCurrentContext::Cgl),
    }
}

pub(super) fn no_driver(reason: &str) -> Diagnostic {
    let failure = error!(NoOpenGl, "there is no usable OpenGL 3.3 driver: {reason}");
    if cfg!(any(target_os = "macos", windows)) {
        return failure.hint("update the graphics driver");
    }
    failure
        .hint("on Debian or Ubuntu: sudo apt install libegl1 libegl-mesa0 libgl1-mesa-dri")
        .hint("on Fedora: sudo dnf install mesa-libEGL mesa-dri-drivers; on Arch: sudo pacman -S mesa")
}

/// Opens the first device that works, or the first that `wanted` names: by number, by part of its name, or as `software`.
pub fn open_headless(wanted: Option<&str>) -> Result<Rc<Gpu>> {
    let (mut names, mut reasons) = (Vec::new(), Vec::new());
    for (index, device) in devices()?.iter().enumerate() {
        match (device.open(), wanted) {
            (Err(reason), _) => reasons.push(reason),
            (Ok(gpu), None) => return Ok(gpu),
            (Ok(gpu), Some(wanted)) if wanted == index.to_string() || gpu.caps.is_called(wanted) => return Ok(gpu),
            (Ok(gpu), Some("software")) if device.is_software => return Ok(gpu),
            (Ok(gpu), _) => names.push(format!("{index}: {}", gpu.caps.renderer)),
        }
    }
    match wanted {
        Some(wanted) if !names.is_empty() => Err(error!(NoDevice, "there is no device `{wanted}`")
            .note(format!("the devices are {}", names.join("; ")))
            .hint("give a number or part of a name from `render info`, or `software`")),
        _ => Err(no_driver(&reasons.join("; "))),
    }
}

#[cfg(not(any(target_os = "macos", windows)))]
pub fn devices() -> Result<Vec<Device>> {
    use glutin::api::egl;
    use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::prelude::*;

    fn open(device: &egl::device::Device) -> Result<Rc<Gpu>, Box<dyn std::error::Error>> {
        let display = unsafe { egl::display::Display::with_device(device, None) }?;
        let template =
            ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(ConfigSurfaceTypes::empty());
        let config =
            unsafe { display.find_configs(template.build()) }?.next().ok_or("the device has no desktop OpenGL")?;
        let context = unsafe { display.create_context(&config, &core_profile(None)) }
            .map_err(|cause| format!("the device refuses a 3.3 core context ({cause})"))?;
        Ok(Gpu::new(Rc::new(context.make_current_surfaceless()?), &|name| display.get_proc_address(name))?)
    }

    let found = egl::device::Device::query_devices()
        .map_err(|cause| no_driver(&format!("EGL cannot list devices ({cause})")))?;
    let describe = |device: egl::device::Device| Device {
        is_software: device.extensions().contains("EGL_MESA_device_software"),
        open: Box::new(move || open(&device).map_err(|cause| cause.to_string())),
    };
    Some(found.map(describe).collect::<Vec<_>>())
        .filter(|all| !all.is_empty())
        .ok_or_else(|| no_driver("EGL lists no device"))
}

#[cfg(target_os = "macos")]
pub fn devices() -> Result<Vec<Device>> {
    use glutin::api::cgl;
    use glutin::prelude::*;

    fn open() -> Result<Rc<Gpu>, Box<dyn std::error::Error>> {
        let display = unsafe { cgl::display::Display::new(raw_window_handle::AppKitDisplayHandle::new().into()) }?;
        let config = unsafe { display.find_configs(Default::default()) }?.next().ok_or("CGL has no pixel format")?;
        let context = unsafe { display.create_context(&config, &core_profile(None)) }?.make_current_surfaceless()?;
        Ok(Gpu::new(Rc::new(context), &|name| display.get_proc_address(name))?)
    }

    Ok(vec![Device { is_software: false, open: Box::new(|| open().map_err(|cause| cause.to_string())) }])
}

/// WGL gives a modern context only to a window, so this makes one that is never shown.
#[cfg(windows)]
pub fn devices() -> Result<Vec<Device>> {
    fn open() -> Result<Rc<Gpu>, String> {
        let events = winit::event_loop::EventLoop::new().map_err(|cause| cause.to_string())?;
        let window = super::Window::open(&events, None).map_err(|failure| failure.message.clone())?;
        let gpu = window.opener(None)().map_err(|failure| failure.message.clone())?;
        // The context needs the window for the rest of the process.
        std::mem::forget((window, events));
        Ok(gpu)
    }

    Ok(vec![Device { is_software: false, open: Box::new(open) }])
}
