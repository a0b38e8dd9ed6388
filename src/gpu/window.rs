//! A window with a context. Scenes never draw into it: it shows a copy of a finished picture, and what lies over that.

use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::Arc;

use glow::{HasContext, PixelUnpackData};
use glutin::config::{Api, Config, ConfigTemplateBuilder};
use glutin::context::PossiblyCurrentContext;
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{ApiPreference, DisplayBuilder, GlWindow};
use raw_window_handle::HasWindowHandle;
use winit::event_loop::EventLoop;

use super::{Gpu, Opener, platform};
use crate::diagnostic::{Result, error};

/// One frame of egui's.
pub struct Overlay {
    pub shapes: Vec<egui::ClippedPrimitive>,
    pub textures: egui::TexturesDelta,
    pub pixels_per_point: f32,
}

pub struct Window {
    gl: Arc<glow::Context>,
    /// The size of the texture that is the source of every blit.
    picture_size: Option<[i32; 2]>,
    picture: glow::Texture,
    /// Made when there is first something to paint, which in most runs is never.
    painter: Option<egui_glow::Painter>,
    shown_size: [u32; 2],
    config: Config,
    context: PossiblyCurrentContext,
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
        Self::create(events).map_err(|cause| platform::no_driver(&cause.to_string()))
    }

    /// For contexts on the window's device, which must be the `wanted` one.
    pub fn opener(&self, wanted: Option<String>) -> Opener {
        let config = self.config.clone();
        let open = move || -> Result<Rc<Gpu>, Box<dyn Error>> {
            let display = config.display();
            let context = unsafe { display.create_context(&config, &platform::core_profile(None)) }?;
            Ok(Gpu::new(Rc::new(platform::make_current_alone(context)?), &|name| display.get_proc_address(name))?)
        };
        Box::new(move || {
            let gpu = open().map_err(|cause| platform::no_driver(&cause.to_string()))?;
            match wanted.as_deref().filter(|&wanted| wanted != "0" && !gpu.caps.is_called(wanted)) {
                Some(wanted) => Err(error!(NoDevice, "the display draws with {}, not `{wanted}`", gpu.caps.renderer).hint(
                    "a window gets its device from the display (see DRI_PRIME); `--device` chooses freely with `-o`",
                )),
                None => Ok(gpu),
            }
        })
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
            let is_deep = |config: &Config| {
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
        let context = context.make_current(&surface)?;
        // Without it the picture may tear, which is no reason to stop.
        let _ = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));
        let gl = Arc::new(unsafe { glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name)) });
        let picture = unsafe { gl.create_texture() }?;
        unsafe {
            gl.bind_texture(glow::TEXTURE_2D, Some(picture));
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(gl.create_framebuffer()?));
            gl.framebuffer_texture(glow::READ_FRAMEBUFFER, glow::COLOR_ATTACHMENT0, Some(picture), 0);
            gl.disable(glow::DITHER);
        }
        Ok(Self {
            gl,
            picture_size: None,
            picture,
            painter: None,
            shown_size: [0; 2],
            config,
            context,
            surface,
            system,
        })
    }

    /// `pixels` are RGBA bytes, bottom row first.
    pub fn set_picture(&mut self, size: [u32; 2], pixels: &[u8]) {
        // The driver reads as many bytes as the size says.
        assert_eq!(pixels.len(), size[0] as usize * size[1] as usize * 4);
        let (size, data) = (size.map(|side| side as i32), PixelUnpackData::Slice(Some(pixels)));
        let ([width, height], target, bytes) = (size, glow::TEXTURE_2D, glow::UNSIGNED_BYTE);
        unsafe {
            self.gl.bind_texture(target, Some(self.picture));
            match self.picture_size.replace(size) == Some(size) {
                true => self.gl.tex_sub_image_2d(target, 0, 0, 0, width, height, glow::RGBA, bytes, data),
                false => self.gl.tex_image_2d(target, 0, glow::RGBA8 as i32, width, height, 0, glow::RGBA, bytes, data),
            }
        }
    }

    /// Shows the picture in `place`: left, bottom, width and height.
    pub fn show(&mut self, place: [u32; 4], overlay: Option<Overlay>) -> Result<()> {
        let failed = |cause: &dyn Error| error!(DriverError, "cannot show the picture: {cause}");
        self.system.resize_surface(&self.surface, &self.context);
        let (gl, size) = (&self.gl, <[u32; 2]>::from(self.system.inner_size()));
        unsafe {
            gl.disable(glow::SCISSOR_TEST);
            gl.clear_color(0.0, 0.0, 0.0, 1.0);
            gl.clear(glow::COLOR_BUFFER_BIT);
            if let Some([width, height]) = self.picture_size {
                let [left, bottom, to_width, to_height] = place.map(|number| number as i32);
                let (right, top) = (left + to_width, bottom + to_height);
                gl.blit_framebuffer(
                    0,
                    0,
                    width,
                    height,
                    left,
                    bottom,
                    right,
                    top,
                    glow::COLOR_BUFFER_BIT,
                    glow::NEAREST,
                );
                // A window with alpha would let the desktop shine through.
                if self.config.alpha_size() > 0 {
                    gl.color_mask(false, false, false, true);
                    gl.clear(glow::COLOR_BUFFER_BIT);
                    gl.color_mask(true, true, true, true);
                }
            }
        }
        if let Some(Overlay { shapes, mut textures, pixels_per_point }) = overlay {
            let painter = match &mut self.painter {
                Some(painter) => painter,
                none => {
                    none.insert(egui_glow::Painter::new(gl.clone(), "", None, false).map_err(|cause| failed(&cause))?)
                }
            };
            painter.paint_and_update_textures(size, pixels_per_point, &shapes, &mut textures);
        }
        // Some drivers take a new size only after a swap.
        if std::mem::replace(&mut self.shown_size, size) != size {
            self.system.request_redraw();
        }
        self.system.pre_present_notify();
        self.surface.swap_buffers(&self.context).map_err(|cause| failed(&cause))
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.painter.iter_mut().for_each(egui_glow::Painter::destroy);
    }
}
