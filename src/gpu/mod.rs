//! The OpenGL backend: owners of GL objects, and the calls on them. The layer above checks what it hands in.
//!
//! Every `unsafe` block here is a GL call. They rest on one fact: a [`Gpu`] is made with its context current, cannot
//! leave its thread, and outlives its objects, each of which holds it. Calls that take memory say why its size is right.

mod budget;
mod buffer;
mod caps;
mod census;
mod draw;
mod extra;
mod format;
mod framebuffer;
mod platform;
mod program;
mod query;
mod readback;
mod reflect;
mod sampler;
mod scalar;
mod state;
mod texture;
mod types;
mod window;

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use glow::HasContext;

use crate::diagnostic::{Result, error};
pub use budget::Budget;
pub use buffer::{Buffer, BufferSlot};
pub use caps::Caps;
pub use draw::{Primitive, Run, VertexFeed, VertexInput, VertexLayout};
pub use format::{Class, Format};
pub use framebuffer::{Attachment, Framebuffer};
pub use platform::{devices, open_headless};
pub use program::{BuildFailure, Link, Program};
pub use readback::Readback;
pub use reflect::{ActiveAttribute, ActiveUniform, Interface, Storage};
pub use sampler::{Filter, Sampling, Wrap};
pub use scalar::Scalar;
pub use state::*;
pub use texture::{Pixels, Shape, Texture, TextureKind};
pub use types::{Base, Numeric, Opaque, Type};
pub use window::{Overlay, Window};

/// Makes a context for the thread that calls it.
pub type Opener = Box<dyn Fn() -> Result<Rc<Gpu>> + Send + Sync>;

pub struct Gpu {
    gl: glow::Context,
    extra: extra::Functions,
    pub caps: Caps,
    pub budget: Rc<Budget>,
    /// What the context is set to, so that a draw repeats no call.
    state: Cell<Option<State>>,
    vertex_inputs: RefCell<Vec<VertexInput>>,
    program: Cell<Option<glow::Program>>,
    framebuffer: Cell<Option<glow::Framebuffer>>,
    samplers: RefCell<Vec<(Sampling, glow::Sampler)>>,
    last_buffer_serial: Cell<u64>,
    /// The vertices that were drawn since the last flush.
    unflushed: Cell<u32>,
    /// The driver's words for its last error, where it gives any.
    complaint: Arc<Mutex<Option<String>>>,
    /// Dropped last.
    _context: Rc<dyn std::any::Any>,
}

impl Gpu {
    /// `context` must be current on this thread, and `find` must give its functions.
    fn new(context: Rc<dyn std::any::Any>, find: &dyn Fn(&CStr) -> *const c_void) -> Result<Rc<Self>, String> {
        let mut gl = unsafe { glow::Context::from_loader_function_cstr(find) };
        let caps = Caps::query(&gl);
        if caps.version < (3, 3) {
            return Err(format!("{} has only OpenGL {}.{}", caps.renderer, caps.version.0, caps.version.1));
        }
        let complaint = Arc::new(Mutex::new(None));
        unsafe {
            if gl.supports_debug() {
                let shared = complaint.clone();
                gl.debug_message_callback(move |_, kind, _, _, message| {
                    if let (glow::DEBUG_TYPE_ERROR, Ok(mut complaint)) = (kind, shared.lock()) {
                        *complaint = Some(message.to_owned());
                    }
                });
                gl.enable(glow::DEBUG_OUTPUT);
            }
            gl.bind_vertex_array(Some(gl.create_vertex_array()?));
            gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
            gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
            gl.enable(glow::TEXTURE_CUBE_MAP_SEAMLESS);
            // This acts on sRGB targets alone. Dithering would make pixels depend on the driver.
            gl.enable(glow::FRAMEBUFFER_SRGB);
            gl.disable(glow::DITHER);
        }
        let (state, vertex_inputs, program, framebuffer, samplers, last_buffer_serial) = Default::default();
        let extra = extra::Functions::load(find);
        Ok(Rc::new(Self {
            gl,
            extra,
            caps,
            budget: Rc::default(),
            state,
            vertex_inputs,
            program,
            framebuffer,
            samplers,
            last_buffer_serial,
            unflushed: Cell::new(0),
            complaint,
            _context: context,
        }))
    }

    /// Fails if the driver has raised an error since the last check.
    pub fn check(&self) -> Result<()> {
        let name = match unsafe { self.gl.get_error() } {
            glow::NO_ERROR => return Ok(()),
            glow::INVALID_ENUM => "GL_INVALID_ENUM".to_owned(),
            glow::INVALID_VALUE => "GL_INVALID_VALUE".to_owned(),
            glow::INVALID_OPERATION => "GL_INVALID_OPERATION".to_owned(),
            glow::INVALID_FRAMEBUFFER_OPERATION => "GL_INVALID_FRAMEBUFFER_OPERATION".to_owned(),
            glow::OUT_OF_MEMORY => "GL_OUT_OF_MEMORY".to_owned(),
            other => format!("error {other:#x}"),
        };
        // A driver may hold several flags. A lost context never stops giving them, hence the bound.
        (0..16).take_while(|_| unsafe { self.gl.get_error() } != glow::NO_ERROR).count();
        let words = self.complaint.lock().ok().and_then(|mut complaint| complaint.take());
        let failure = error!(DriverError, "the OpenGL driver answers with {name}");
        Err(words.into_iter().fold(failure, |failure, words| failure.note(format!("the driver says: {words}"))))
    }
}

fn created<T>(object: Result<T, String>) -> Result<T> {
    object.map_err(|cause| error!(DriverError, "the OpenGL driver cannot make an object: {cause}"))
}
