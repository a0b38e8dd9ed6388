//! The oracle for legacy GLSL: Mesa's own compatibility profile, with real fixed-function state. [`SCENE`] is the same
//! state as a script.

use std::ffi::{CString, c_void};

use glam::camera::rh::{proj::opengl, view};
use glam::{Mat4, Vec3, vec3};
use glow::{HasContext, PixelPackData};
use glutin::api::egl;
use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile};
use glutin::prelude::*;

pub const SIZE: [i32; 2] = [192, 48];

/// Two quads fill the picture; the right one shows its back. `arg[1]` has a letter for each option that is on.
pub const SCENE: &str = r#"
    local function on(letter) return arg[1]:find(letter) end
    local attributes = { position = {}, normal = {}, color = {}, secondary_color = {}, fog_coord = {}, uv = {}, uv2 = {} }
    for unit = 2, 7 do attributes["gl_MultiTexCoord" .. unit] = {} end
    for n, corner in ipairs { {-9, -3}, {0, -3}, {0, 3}, {-9, 3}, {0, -3}, {0, 3}, {9, 3}, {9, -3} } do
      local x, y = corner[1], corner[2]
      attributes.position[n], attributes.normal[n] = { x, y, 0 }, { x / 20, y / 9, n <= 4 and 1 or -1 }
      attributes.color[n], attributes.secondary_color[n] = { n / 8, 0.5, 1 - n / 8, 0.75 }, { 0.1, n / 30, 0 }
      attributes.fog_coord[n], attributes.uv[n], attributes.uv2[n] = n / 2, { x / 9, y / 3 }, { y / 6, n / 8 }
      for unit = 2, 7 do attributes["gl_MultiTexCoord" .. unit][n] = { unit / 8, n / 8 } end
    end
    if not on "c" then attributes.color = nil end
    local function texture(kind, size, count, format)
      local data = {}
      for index = 0, count - 1 do data[index + 1] = (index * 7 % 16) / 15 end
      return render.texture { kind = kind, size = size, data = data, format = format or "rgba32f", wrap = "clamp" }
    end
    local flat = texture("2d", {2, 2}, 16)
    render.scene {
      size = {192, 48}, background = {0, 0, 0, 0}, ambient = {0.1, 0.2, 0.3}, point_size = 3,
      camera = { eye = {0.5, 0.4, 3}, fov = 40, near = 1, far = 20 },
      transform = mat4.translate(0.1, 0, -0.2) * mat4.rotate(0.1, 0, 1, 0) * mat4.scale(0.9, 0.7, 1.3),
      lights = on "l" and {
        { kind = "point", position = {-2, 1, 2}, color = {0.9, 0.6, 0.3}, ambient = {0.1, 0, 0.1}, attenuation = {0.5, 0.1, 0.02} },
        { kind = "spot", position = {0, 0, 6}, direction = {0, -0.6, -0.8}, outer = 50, exponent = 3, color = {0.2, 0.5, 0.2}, specular = {1, 0, 0} },
        { kind = "directional", direction = {0.6, 0, -0.8}, color = {0.1, 0.1, 0.6} },
      } or {},
      material = { ambient = {0.3, 0.2, 0.1}, diffuse = {0.8, 0.7, 0.6}, specular = {0.5, 0.4, 0.3}, emission = {0, 0.1, 0}, shininess = 5,
        opacity = 0.8, diffuse_map = on "t" and flat or nil },
      back_material = { ambient = {0, 0.5, 0}, diffuse = {0.2, 0.9, 0.4}, specular = {0.1, 0.2, 0.9}, emission = {0.2, 0, 0}, shininess = 2 },
      fog = on "f" and { mode = "linear", color = {0.2, 0.3, 0.9, 1}, density = 0.4, start = 1, finish = 6 } or false,
      clip_planes = on "p" and { {0.2, 1, 0, 0.3}, {-1, 0, 0, 2} } or false,
      texture_matrices = { mat4.translate(0.5, 0.5, 0) * mat4.scale(0.5), mat4.rotate(1, 0, 0, 1) },
      uniforms = {
        line = texture("1d", {4}, 16), texture = flat, volume = texture("3d", {2, 2, 2}, 32), cube = texture("cube", {1, 1}, 24),
        depths = texture("2d", {2, 2}, 4, "depth32f"), shadow = texture("2d", {2, 2}, 4, "depth32f"),
        shadow_line = texture("1d", {4}, 4, "depth32f"), rect = texture("rect", {2, 2}, 16),
      },
    }
    render.draw { mesh = render.mesh { attributes = attributes, primitive = "quads" }, program = "shader" }"#;

const LIGHT0: u32 = 0x4000;
const LIGHTING: u32 = 0x0b50;
const AMBIENT: u32 = 0x1200;
const MODELVIEW: u32 = 0x1700;
const FOG: u32 = 0x0b60;

pub struct Oracle {
    gl: glow::Context,
    display: egl::display::Display,
    _context: egl::context::PossiblyCurrentContext,
}

/// Calls a function that glow lacks.
macro_rules! gl {
    ($oracle:expr, $name:literal $(, $value:expr => $kind:ty)*) => {
        unsafe {
            let address = $oracle.display.get_proc_address(&CString::new($name).unwrap());
            std::mem::transmute::<*const c_void, extern "system" fn($($kind),*)>(address)($($value),*)
        }
    };
}

impl Oracle {
    pub fn new() -> Self {
        let is_software = |device: &egl::device::Device| device.extensions().contains("EGL_MESA_device_software");
        let device = egl::device::Device::query_devices().unwrap().find(is_software).unwrap();
        unsafe {
            let display = egl::display::Display::with_device(&device, None).unwrap();
            let template =
                ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(ConfigSurfaceTypes::empty());
            let config = display.find_configs(template.build()).unwrap().next().unwrap();
            let attributes = ContextAttributesBuilder::new()
                .with_context_api(ContextApi::OpenGl(None))
                .with_profile(GlProfile::Compatibility);
            let _context =
                display.create_context(&config, &attributes.build(None)).unwrap().make_current_surfaceless().unwrap();
            let gl = glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name));
            let target = gl.create_renderbuffer().ok();
            gl.bind_renderbuffer(glow::RENDERBUFFER, target);
            gl.renderbuffer_storage(glow::RENDERBUFFER, glow::RGBA8, SIZE[0], SIZE[1]);
            gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
            gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, target);
            gl.viewport(0, 0, SIZE[0], SIZE[1]);
            Self { gl, display, _context }
        }
    }

    /// The picture, top row first.
    pub fn draw(&self, stages: &[(u32, &str)], options: &str) -> Vec<u8> {
        let (gl, mut pixels) = (&self.gl, vec![0; (SIZE[0] * SIZE[1] * 4) as usize]);
        gl!(self, "glPushAttrib", u32::MAX => u32);
        unsafe {
            let program = gl.create_program().unwrap();
            for (stage, text) in stages {
                let shader = gl.create_shader(*stage).unwrap();
                gl.shader_source(shader, text);
                gl.compile_shader(shader);
                assert!(gl.get_shader_compile_status(shader), "{}", gl.get_shader_info_log(shader));
                gl.attach_shader(program, shader);
            }
            gl.link_program(program);
            assert!(gl.get_program_link_status(program), "{}", gl.get_program_info_log(program));
            gl.use_program(Some(program));
            self.set_textures(program);
            gl.clear(glow::COLOR_BUFFER_BIT);
        }
        self.set_state(options);
        self.draw_quads(options.contains('c'));
        unsafe {
            gl.read_pixels(
                0,
                0,
                SIZE[0],
                SIZE[1],
                glow::RGBA,
                glow::UNSIGNED_BYTE,
                PixelPackData::Slice(Some(&mut pixels)),
            )
        };
        gl!(self, "glPopAttrib");
        assert_eq!(unsafe { gl.get_error() }, 0);
        pixels.chunks(SIZE[0] as usize * 4).rev().flatten().copied().collect()
    }

    fn set_textures(&self, program: glow::Program) {
        use glow::*;
        let values: Vec<f32> = (0..32).map(|index| (index * 7 % 16) as f32 / 15.0).collect();
        let from = |first: usize| PixelUnpackData::Slice(Some(bytemuck::cast_slice(&values[first..])));
        let textures = [
            ("texture", TEXTURE_2D, RGBA),
            ("line", TEXTURE_1D, RGBA),
            ("volume", TEXTURE_3D, RGBA),
            ("cube", TEXTURE_CUBE_MAP, RGBA),
            ("rect", TEXTURE_RECTANGLE, RGBA),
            ("depths", TEXTURE_2D, DEPTH_COMPONENT),
            ("shadow", TEXTURE_2D, DEPTH_COMPONENT),
            ("shadow_line", TEXTURE_1D, DEPTH_COMPONENT),
        ];
        let gl = &self.gl;
        for (unit, (name, kind, channels)) in (0..).zip(textures) {
            let format = if channels == RGBA { RGBA32F } else { DEPTH_COMPONENT32F } as i32;
            unsafe {
                gl.enable(TEXTURE_CUBE_MAP_SEAMLESS);
                gl.active_texture(TEXTURE0 + unit);
                gl.bind_texture(kind, gl.create_texture().ok());
                match kind {
                    TEXTURE_1D => gl.tex_image_1d(kind, 0, format, 4, 0, channels, FLOAT, from(0)),
                    TEXTURE_3D => gl.tex_image_3d(kind, 0, format, 2, 2, 2, 0, channels, FLOAT, from(0)),
                    TEXTURE_CUBE_MAP => (0..6).for_each(|face| {
                        gl.tex_image_2d(
                            TEXTURE_CUBE_MAP_POSITIVE_X + face,
                            0,
                            format,
                            1,
                            1,
                            0,
                            channels,
                            FLOAT,
                            from(4 * face as usize),
                        )
                    }),
                    _ => gl.tex_image_2d(kind, 0, format, 2, 2, 0, channels, FLOAT, from(0)),
                }
                let compare = if name.starts_with("shadow") { COMPARE_REF_TO_TEXTURE } else { NONE };
                let wraps = [TEXTURE_WRAP_S, TEXTURE_WRAP_T, TEXTURE_WRAP_R].map(|axis| (axis, CLAMP_TO_EDGE));
                for (setting, value) in
                    wraps.into_iter().chain([(TEXTURE_MIN_FILTER, LINEAR), (TEXTURE_COMPARE_MODE, compare)])
                {
                    gl.tex_parameter_i32(kind, setting, value as i32);
                }
                gl.uniform_1_i32(gl.get_uniform_location(program, name).as_ref(), unit as i32);
            }
        }
    }

    fn load_matrix(&self, mode: u32, matrix: Mat4) {
        gl!(self, "glMatrixMode", mode => u32);
        gl!(self, "glLoadMatrixf", matrix.as_ref().as_ptr() => *const f32);
    }

    fn set_state(&self, options: &str) {
        let enable = |name: u32, letter: char| options.contains(letter).then(|| unsafe { self.gl.enable(name) });
        for (unit, matrix) in [
            (1, Mat4::from_rotation_z(1.0)),
            (0, Mat4::from_translation(vec3(0.5, 0.5, 0.0)) * Mat4::from_scale(Vec3::splat(0.5))),
        ] {
            unsafe { self.gl.active_texture(glow::TEXTURE0 + unit) };
            self.load_matrix(glow::TEXTURE, matrix);
        }
        enable(glow::TEXTURE_2D, 't');
        let view = view::look_at_mat4(vec3(0.5, 0.4, 3.0), Vec3::ZERO, Vec3::Y);
        self.load_matrix(MODELVIEW + 1, opengl::perspective(40_f32.to_radians(), 4.0, 1.0, 20.0));
        self.load_matrix(MODELVIEW, view);
        self.set_lighting(options);
        for (index, plane) in (0..).zip([[0.2, 1.0, 0.0, 0.3], [-1.0, 0.0, 0.0, 2.0]]).filter(|_| options.contains('p'))
        {
            gl!(self, "glClipPlane", glow::CLIP_DISTANCE0 + index => u32, plane.as_ptr() => *const f64);
            enable(glow::CLIP_DISTANCE0 + index, 'p');
        }
        // Density, start, end, mode and colour.
        let fog: [&[f32]; 5] = [&[0.4], &[1.0], &[6.0], &[glow::LINEAR as f32], &[0.2, 0.3, 0.9, 1.0]];
        (FOG + 2..).zip(fog).for_each(|(name, value)| gl!(self, "glFogfv", name => u32, value.as_ptr() => *const f32));
        enable(FOG, 'f');
        // Two-sided colour from a vertex stage, and the sum with the secondary colour.
        enable(0x8643, '2');
        enable(0x8458, 's');
        gl!(self, "glPointSize", 3.0 => f32);
        let model = Mat4::from_translation(vec3(0.1, 0.0, -0.2))
            * Mat4::from_rotation_y(0.1)
            * Mat4::from_scale(vec3(0.9, 0.7, 1.3));
        self.load_matrix(MODELVIEW, view * model);
    }

    fn set_lighting(&self, options: &str) {
        // From AMBIENT on: ambient, diffuse, specular, position, spot direction, exponent, cutoff, and the attenuations.
        let lights: [&[&[f32]]; 3] = [
            &[
                &[0.1, 0.0, 0.1, 1.0],
                &[0.9, 0.6, 0.3, 1.0],
                &[0.9, 0.6, 0.3, 1.0],
                &[-2.0, 1.0, 2.0, 1.0],
                &[],
                &[],
                &[],
                &[0.5],
                &[0.1],
                &[0.02],
            ],
            &[
                &[],
                &[0.2, 0.5, 0.2, 1.0],
                &[1.0, 0.0, 0.0, 1.0],
                &[0.0, 0.0, 6.0, 1.0],
                &[0.0, -0.6, -0.8],
                &[3.0],
                &[50.0],
            ],
            &[&[], &[0.1, 0.1, 0.6, 1.0], &[0.1, 0.1, 0.6, 1.0], &[-0.6, 0.0, 0.8, 0.0]],
        ];
        for (light, values) in (LIGHT0..).zip(lights) {
            for (name, value) in (AMBIENT..).zip(values).filter(|(_, value)| !value.is_empty()) {
                gl!(self, "glLightfv", light => u32, name => u32, value.as_ptr() => *const f32);
            }
            unsafe { self.gl.enable(light) };
        }
        // Ambient, diffuse, specular, emission and shininess.
        let names = [AMBIENT, AMBIENT + 1, AMBIENT + 2, 0x1600, 0x1601];
        let front: [&[f32]; 5] =
            [&[0.3, 0.2, 0.1, 0.8], &[0.8, 0.7, 0.6, 0.8], &[0.5, 0.4, 0.3, 1.0], &[0.0, 0.1, 0.0, 1.0], &[5.0]];
        let back: [&[f32]; 5] =
            [&[0.0, 0.5, 0.0, 0.8], &[0.2, 0.9, 0.4, 0.8], &[0.1, 0.2, 0.9, 1.0], &[0.2, 0.0, 0.0, 1.0], &[2.0]];
        for (side, values) in [(glow::FRONT, front), (glow::BACK, back)] {
            names.into_iter().zip(values).for_each(
                |(name, value)| gl!(self, "glMaterialfv", side => u32, name => u32, value.as_ptr() => *const f32),
            );
        }
        // The light model's two sides and its ambient light.
        gl!(self, "glLightModeli", LIGHTING + 2 => u32, 1 => i32);
        gl!(self, "glLightModelfv", LIGHTING + 3 => u32, [0.1_f32, 0.2, 0.3, 1.0].as_ptr() => *const f32);
        // Lighting, normalised normals, and with both the vertex colour as the material's.
        let switches = [(LIGHTING, "l"), (0x0ba1, "l"), (0x0b57, "lc")];
        switches
            .into_iter()
            .filter(|(_, letters)| letters.chars().all(|letter| options.contains(letter)))
            .for_each(|(name, _)| unsafe { self.gl.enable(name) });
    }

    fn draw_quads(&self, has_colors: bool) {
        let corners =
            [(-9.0, -3.0), (0.0, -3.0), (0.0, 3.0), (-9.0, 3.0), (0.0, -3.0), (0.0, 3.0), (9.0, 3.0), (9.0, -3.0)];
        gl!(self, "glBegin", glow::TRIANGLES => u32);
        for index in [0, 1, 3, 1, 2, 3, 4, 5, 7, 5, 6, 7] {
            let ((x, y), n) = (corners[index], index as f32 + 1.0);
            gl!(self, "glNormal3f", x / 20.0 => f32, y / 9.0 => f32, if index < 4 { 1.0 } else { -1.0 } => f32);
            if has_colors {
                gl!(self, "glColor4f", n / 8.0 => f32, 0.5 => f32, 1.0 - n / 8.0 => f32, 0.75 => f32);
            }
            gl!(self, "glSecondaryColor3f", 0.1 => f32, n / 30.0 => f32, 0.0 => f32);
            gl!(self, "glFogCoordf", n / 2.0 => f32);
            for (unit, (s, t)) in (0..).zip(
                [(x / 9.0, y / 3.0), (y / 6.0, n / 8.0)]
                    .into_iter()
                    .chain((2..8).map(|unit| (unit as f32 / 8.0, n / 8.0))),
            ) {
                gl!(self, "glMultiTexCoord2f", glow::TEXTURE0 + unit => u32, s => f32, t => f32);
            }
            gl!(self, "glVertex3f", x => f32, y => f32, 0.0 => f32);
        }
        gl!(self, "glEnd");
    }
}
