//! What the driver is, and what it can do.

use std::collections::HashSet;

use glow::HasContext;

use crate::diagnostic::{Result, error};

#[derive(Clone, Debug)]
pub struct Caps {
    pub renderer: String,
    /// Whether it draws on the processor.
    pub is_software: bool,
    pub vendor: String,
    pub version_text: String,
    pub version: (u32, u32),
    /// As `#version` writes it.
    pub glsl_version: u32,
    pub extensions: HashSet<String>,
    /// For a side of a texture or a target.
    pub max_size: u32,
    pub max_3d_size: u32,
    pub max_cube_size: u32,
    pub max_layers: u32,
    pub max_buffer_texels: u32,
    pub max_samples: u32,
    pub max_integer_samples: u32,
    pub max_color_attachments: u32,
    pub max_dual_source_attachments: u32,
    pub max_texture_units: u32,
    pub max_clip_distances: u32,
    pub max_patch_size: u32,
    pub max_vertex_stride: u32,
    pub max_groups: [u32; 3],
    pub max_anisotropy: f32,
    pub max_line_width: f32,
}

impl Caps {
    pub(super) fn query(gl: &glow::Context) -> Self {
        let version = (gl.version().major, gl.version().minor);
        let extensions = gl.supported_extensions().clone();
        let text = |name| unsafe { gl.get_parameter_string(name) };
        let number = |name| unsafe { gl.get_parameter_i32(name) }.max(0) as u32;
        let since = |needed, name, otherwise| if version >= needed { number(name) } else { otherwise };
        let glsl = text(glow::SHADING_LANGUAGE_VERSION);
        let glsl = glsl.split(' ').next().and_then(|number| number.parse::<f32>().ok()).unwrap_or(3.3);
        let mut line_widths = [1.0; 2];
        // A forward-compatible context, as on macOS, refuses wide lines whatever range it reports.
        if number(glow::CONTEXT_FLAGS) & glow::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT == 0 {
            unsafe { gl.get_parameter_f32_slice(glow::ALIASED_LINE_WIDTH_RANGE, &mut line_widths) };
        }
        let has_anisotropy = extensions.iter().any(|name| name.ends_with("_texture_filter_anisotropic"));
        let renderer = text(glow::RENDERER);
        Self {
            is_software: ["llvmpipe", "softpipe", "software"].iter().any(|sign| renderer.to_lowercase().contains(sign)),
            renderer,
            vendor: text(glow::VENDOR),
            version_text: text(glow::VERSION),
            version,
            glsl_version: ((glsl * 100.0).round() as u32).min(version.0 * 100 + version.1 * 10),
            max_size: [glow::MAX_TEXTURE_SIZE, glow::MAX_RENDERBUFFER_SIZE].map(number).into_iter().min().unwrap_or(0),
            max_3d_size: number(glow::MAX_3D_TEXTURE_SIZE),
            max_cube_size: number(glow::MAX_CUBE_MAP_TEXTURE_SIZE),
            max_layers: number(glow::MAX_ARRAY_TEXTURE_LAYERS),
            max_buffer_texels: number(glow::MAX_TEXTURE_BUFFER_SIZE),
            max_samples: number(glow::MAX_COLOR_TEXTURE_SAMPLES).min(number(glow::MAX_DEPTH_TEXTURE_SAMPLES)).max(1),
            max_integer_samples: number(glow::MAX_INTEGER_SAMPLES).max(1),
            max_color_attachments: number(glow::MAX_COLOR_ATTACHMENTS).min(number(glow::MAX_DRAW_BUFFERS)),
            max_dual_source_attachments: number(glow::MAX_DUAL_SOURCE_DRAW_BUFFERS),
            max_texture_units: number(glow::MAX_COMBINED_TEXTURE_IMAGE_UNITS),
            max_clip_distances: number(glow::MAX_CLIP_DISTANCES).min(8),
            max_patch_size: since((4, 0), glow::MAX_PATCH_VERTICES, 0),
            max_vertex_stride: since((4, 4), glow::MAX_VERTEX_ATTRIB_STRIDE, 2048),
            max_groups: [0, 1, 2].map(|axis| match version >= (4, 3) {
                true => unsafe { gl.get_parameter_indexed_i32(glow::MAX_COMPUTE_WORK_GROUP_COUNT, axis) as u32 },
                false => 0,
            }),
            max_anisotropy: if has_anisotropy {
                unsafe { gl.get_parameter_f32(glow::MAX_TEXTURE_MAX_ANISOTROPY) }
            } else {
                1.0
            },
            max_line_width: line_widths[1],
            extensions,
        }
    }

    /// Fails, naming `feature`, unless the driver has the `needed` version.
    pub fn require(&self, needed: (u32, u32), feature: &str) -> Result<()> {
        if self.version >= needed {
            return Ok(());
        }
        let (major, minor) = self.version;
        Err(error!(DriverLacks, "{feature} needs OpenGL {}.{}, but the driver has {major}.{minor}", needed.0, needed.1)
            .note(format!("the driver is {}; `render info` lists the others", self.renderer)))
    }

    /// Whether `--device name` means this driver.
    pub fn is_called(&self, name: &str) -> bool {
        let is_named = self.renderer.to_lowercase().contains(&name.to_lowercase());
        name.parse::<u32>().is_err() && (is_named || (name == "software" && self.is_software))
    }
}
