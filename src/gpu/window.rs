//! A window with a context. Scenes never draw into it: it only shows a copy of a finished picture.

use std::cell::RefCell;
use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;

use glow::HasContext;
use glutin::config::{Api, ConfigTemplateBuilder};
use glutin::context::PossiblyCurrentContext;
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{ApiPreference, DisplayBuilder, GlWindow};
use raw_window_handle::HasWindowHandle;
use winit::event_loop::EventLoop;

use super::{Attachment, Format, Framebuffer, Gpu, Shape, Texture, platform};
use crate::diagnostic::{Result, error};

pub struct Window {
    /// The last finished picture, kept for when the window is uncovered or the scene fails.
    picture: RefCell<Option<(Texture, Framebuffer)>>,
    pub gpu: Rc<Gpu>,
    context: Rc<PossiblyCurrentContext>,
    surface: Surface<WindowSurface>,
    pub system: winit::window::Window,
}

impl Window {
    /// Opens a window that is not yet shown. Call it before any thread is started that reads the environment.
    pub fn open(events: &EventLoop<()>, device: Option<&str>) -> Result<Self> {
        if device == Some("software") {
            // SAFETY: see above. Mesa offers no other way to choose its software driver for a window.
            unsafe { std::env::set_var("LIBGL_ALWAYS_SOFTWARE", "1") };
        }
        let window = Self::create(events).map_err(|cause| platform::no_driver(&cause.to_string()))?;
        match device.filter(|&wanted| wanted != "0" && !window.gpu.caps.is_called(wanted)) {
            Some(wanted) => {
                Err(error!(NoDevice, "the display draws with {}, not `{wanted}`", window.gpu.caps.renderer).hint(
                    "a window gets its device from the display (see DRI_PRIME); `--device` chooses freely with `-o`",
                ))
            }
            None => Ok(window),
        }
    }

    fn create(events: &EventLoop<()>) -> Result<Self, Box<dyn Error>> {
        let attributes = winit::window::Window::default_attributes().with_title("render").with_visible(false);
        let template = ConfigTemplateBuilder::new()
            .with_api(Api::OPENGL)
            .with_alpha_size(0)
            .with_depth_size(0)
            .with_stencil_size(0);
        let builder =
            DisplayBuilder::new().with_preference(ApiPreference::PreferEgl).with_window_attributes(Some(attributes));
        let (system, config) = builder.build(events, template, |configs| {
            let is_deep = |config: &glutin::config::Config| {
                !matches!(config.color_buffer_type(), Some(glutin::config::ColorBufferType::Rgb { r_size: 8, .. }))
            };
            let plainest = configs.min_by_key(|config| (config.num_samples(), is_deep(config), config.alpha_size()));
            plainest.expect("glutin fails before it offers an empty list")
        })?;
        let system = system.ok_or("the window was not made")?;
        let display = config.display();
        let context = unsafe {
            display.create_context(&config, &platform::core_profile(Some(system.window_handle()?.as_raw())))
        }?;
        let surface =
            unsafe { display.create_window_surface(&config, &system.build_surface_attributes(Default::default())?) }?;
        let context = Rc::new(context.make_current(&surface)?);
        // Without it the picture may tear, which is no reason to stop.
        let _ = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));
        let gpu = Gpu::new(context.clone(), &|name| display.get_proc_address(name))?;
        Ok(Self { picture: RefCell::default(), gpu, context, surface, system })
    }

    /// Takes a copy of `texture` as the picture to show.
    pub fn keep(&self, texture: &Texture) -> Result<()> {
        let shape = Shape::flat(Format::RGBA8, texture.shape.flat_size());
        let mut picture = self.picture.borrow_mut();
        if picture.as_ref().is_none_or(|(kept, _)| kept.shape != shape) {
            let kept = Texture::new(&self.gpu, shape)?;
            let framebuffer = Framebuffer::new(&self.gpu, &[Attachment::whole(&kept)], None)?;
            *picture = Some((kept, framebuffer));
        }
        self.without_srgb(|| picture.iter().try_for_each(|(kept, _)| texture.copy_to(kept)))
    }

    pub fn show(&self) -> Result<()> {
        let size = self.system.inner_size();
        self.system.resize_surface(&self.surface, &self.context);
        let gl = &self.gpu.gl;
        self.gpu.set_state(&super::State::default());
        self.gpu.framebuffer.set(None);
        self.without_srgb(|| unsafe {
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, None);
            gl.color_mask(true, true, true, true);
            gl.clear_color(0.0, 0.0, 0.0, 1.0);
            gl.clear(glow::COLOR_BUFFER_BIT);
            if let Some((kept, framebuffer)) = &*self.picture.borrow() {
                let [width, height] = kept.shape.flat_size().map(|side| side as i32);
                let (to_width, to_height) = (size.width as i32, size.height as i32);
                framebuffer.bind_for_reading();
                gl.blit_framebuffer(
                    0,
                    0,
                    width,
                    height,
                    0,
                    0,
                    to_width,
                    to_height,
                    glow::COLOR_BUFFER_BIT,
                    glow::NEAREST,
                );
            }
        });
        self.system.pre_present_notify();
        self.surface
            .swap_buffers(&self.context)
            .map_err(|cause| error!(DriverError, "cannot show the picture: {cause}"))
    }

    /// The window shows the bytes that an export would hold, so they must be copied as they are.
    fn without_srgb<T>(&self, copy: impl FnOnce() -> T) -> T {
        unsafe { self.gpu.gl.disable(glow::FRAMEBUFFER_SRGB) };
        let result = copy();
        unsafe { self.gpu.gl.enable(glow::FRAMEBUFFER_SRGB) };
        result
    }
}
