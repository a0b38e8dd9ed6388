//! The facts of a draw that change a program's text. A program is compiled once for each set of them that matters to it.

/// Those that shaders can read as `RENDER_` macros. Loops and branches that are settled when compiling run several
/// times as fast on a software driver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    /// Directional, point and spot.
    pub lights: [u16; 3],
    /// Diffuse, specular and normal.
    pub maps: [bool; 3],
    pub vertex_colors: bool,
    pub back_material: bool,
    /// 0 for none, then linear, exponential and squared exponential.
    pub fog: u8,
    pub clip_planes: u8,
    pub texture_matrices: u8,
}

/// What a Shadertoy channel holds, where that is no flat picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Cube,
    Volume,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variant {
    /// The draw covers its target.
    pub cover: bool,
    /// A comparison of `alpha` with `reference`.
    pub alpha_test: Option<&'static str>,
    /// Lines are widened by a geometry stage, which passes on the clip distances with these bits.
    pub wide_lines: Option<u8>,
    /// No clip distance is enabled.
    pub ignores_clip_distances: bool,
    /// The fixed-function pipeline has its lighting on.
    pub is_lit: bool,
    /// The target's colour attachments after the first.
    pub more_attachments: u8,
    /// The vertices of each primitive that is drawn; 0 if the draw does not say.
    pub primitive_size: u8,
    pub channels: [Option<Channel>; 4],
    pub features: Features,
    /// The factor on `gl_PointSize`, in a supersampled target.
    pub point_scale: Option<u8>,
    pub trial: Option<super::trial::Trial>,
}

/// Which of the facts that not every program heeds have shaped a translation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dependence {
    pub features: bool,
    pub cover: bool,
    pub clip_planes: bool,
    pub lighting: bool,
    pub attachments: bool,
    pub primitive: bool,
    pub channels: bool,
}

impl Variant {
    /// Without what makes no difference to a program, so that such draws share one compiled form.
    pub fn essence(self, heeded: Dependence) -> Self {
        fn kept<T: Default>(is_heeded: bool, fact: T) -> T {
            if is_heeded { fact } else { T::default() }
        }
        let clip_planes = kept(heeded.clip_planes || heeded.features, self.features.clip_planes);
        Self {
            cover: kept(heeded.cover || heeded.features, self.cover),
            is_lit: kept(heeded.lighting, self.is_lit),
            more_attachments: kept(heeded.attachments, self.more_attachments),
            primitive_size: kept(heeded.primitive, self.primitive_size),
            channels: kept(heeded.channels, self.channels),
            features: Features { clip_planes, ..kept(heeded.features, self.features) },
            ..self
        }
    }

    pub(super) fn macros(&self) -> impl Iterator<Item = (String, String)> {
        let features = &self.features;
        let values: [(&str, u16); 12] = [
            ("COVER", self.cover.into()),
            ("DIRECTIONAL_LIGHTS", features.lights[0]),
            ("POINT_LIGHTS", features.lights[1]),
            ("SPOT_LIGHTS", features.lights[2]),
            ("DIFFUSE_MAP", features.maps[0].into()),
            ("SPECULAR_MAP", features.maps[1].into()),
            ("NORMAL_MAP", features.maps[2].into()),
            ("VERTEX_COLORS", features.vertex_colors.into()),
            ("BACK_MATERIAL", features.back_material.into()),
            ("FOG", features.fog.into()),
            ("CLIP_PLANES", features.clip_planes.into()),
            ("TEXTURE_MATRICES", features.texture_matrices.into()),
        ];
        // glslViewer's, each of which stands for its varying.
        let attributes =
            [("TEXCOORD", true), ("NORMAL", !self.cover), ("TANGENT", !self.cover), ("COLOR", features.vertex_colors)];
        let attributes = attributes.into_iter().filter(|(_, is_there)| *is_there);
        let attributes =
            attributes.map(|(name, _)| (format!("MODEL_VERTEX_{name}"), format!("v_{}", name.to_lowercase())));
        values.into_iter().map(|(name, value)| (format!("RENDER_{name}"), value.to_string())).chain(attributes)
    }
}
