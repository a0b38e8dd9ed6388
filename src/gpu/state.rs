//! The fixed-function state of a draw. All of it is set for every draw, so none can leak into the next.

use glow::HasContext;

use super::Gpu;
use crate::words::words;

words! {
    Compare {
        Never "never" = glow::NEVER, Less "less" = glow::LESS, Equal "equal" = glow::EQUAL, LessEqual "lequal" = glow::LEQUAL,
        Greater "greater" = glow::GREATER, NotEqual "notequal" = glow::NOTEQUAL, GreaterEqual "gequal" = glow::GEQUAL,
        Always "always" = glow::ALWAYS,
    }
}

words! {
    BlendFactor {
        Zero "zero" = glow::ZERO, One "one" = glow::ONE,
        SrcColor "src_color" = glow::SRC_COLOR, OneMinusSrcColor "one_minus_src_color" = glow::ONE_MINUS_SRC_COLOR,
        DstColor "dst_color" = glow::DST_COLOR, OneMinusDstColor "one_minus_dst_color" = glow::ONE_MINUS_DST_COLOR,
        SrcAlpha "src_alpha" = glow::SRC_ALPHA, OneMinusSrcAlpha "one_minus_src_alpha" = glow::ONE_MINUS_SRC_ALPHA,
        DstAlpha "dst_alpha" = glow::DST_ALPHA, OneMinusDstAlpha "one_minus_dst_alpha" = glow::ONE_MINUS_DST_ALPHA,
        ConstantColor "constant_color" = glow::CONSTANT_COLOR,
        OneMinusConstantColor "one_minus_constant_color" = glow::ONE_MINUS_CONSTANT_COLOR,
        ConstantAlpha "constant_alpha" = glow::CONSTANT_ALPHA,
        OneMinusConstantAlpha "one_minus_constant_alpha" = glow::ONE_MINUS_CONSTANT_ALPHA,
        SrcAlphaSaturate "src_alpha_saturate" = glow::SRC_ALPHA_SATURATE,
        Src1Color "src1_color" = glow::SRC1_COLOR, OneMinusSrc1Color "one_minus_src1_color" = glow::ONE_MINUS_SRC1_COLOR,
        Src1Alpha "src1_alpha" = glow::SRC1_ALPHA, OneMinusSrc1Alpha "one_minus_src1_alpha" = glow::ONE_MINUS_SRC1_ALPHA,
    }
}

words! {
    BlendEquation {
        Add "add" = glow::FUNC_ADD, Subtract "subtract" = glow::FUNC_SUBTRACT,
        ReverseSubtract "reverse_subtract" = glow::FUNC_REVERSE_SUBTRACT, Min "min" = glow::MIN, Max "max" = glow::MAX,
    }
}

words! {
    StencilAction {
        Keep "keep" = glow::KEEP, Zero "zero" = glow::ZERO, Replace "replace" = glow::REPLACE, Increment "incr" = glow::INCR,
        IncrementWrap "incr_wrap" = glow::INCR_WRAP, Decrement "decr" = glow::DECR,
        DecrementWrap "decr_wrap" = glow::DECR_WRAP, Invert "invert" = glow::INVERT,
    }
}

words! {
    Face { Back "back" = glow::BACK, Front "front" = glow::FRONT, Both "front_and_back" = glow::FRONT_AND_BACK }
}

words! {
    Winding { CounterClockwise "ccw" = glow::CCW, Clockwise "cw" = glow::CW }
}

words! {
    PolygonMode { Fill "fill" = glow::FILL, Line "line" = glow::LINE, Point "point" = glow::POINT }
}

/// How one of colour and alpha is blended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlendRule {
    pub src: BlendFactor,
    pub dst: BlendFactor,
    pub equation: BlendEquation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blend {
    pub color: BlendRule,
    pub alpha: BlendRule,
    pub constant: [f32; 4],
}

words! {
    BlendPreset { Alpha "alpha", Add "add", Multiply "multiply", Premultiplied "premultiplied" }
}

impl From<BlendPreset> for Blend {
    fn from(preset: BlendPreset) -> Self {
        use BlendFactor::*;
        let rule = |src, dst| BlendRule { src, dst, equation: BlendEquation::Add };
        let (color, alpha) = match preset {
            BlendPreset::Alpha => (rule(SrcAlpha, OneMinusSrcAlpha), rule(One, OneMinusSrcAlpha)),
            BlendPreset::Add => (rule(One, One), rule(One, One)),
            BlendPreset::Multiply => (rule(DstColor, Zero), rule(DstColor, Zero)),
            BlendPreset::Premultiplied => (rule(One, OneMinusSrcAlpha), rule(One, OneMinusSrcAlpha)),
        };
        Self { color, alpha, constant: [0.0; 4] }
    }
}

impl Blend {
    pub fn uses_second_source(&self) -> bool {
        use BlendFactor::*;
        let factors = [self.color.src, self.color.dst, self.alpha.src, self.alpha.dst];
        factors.iter().any(|factor| matches!(factor, Src1Color | OneMinusSrc1Color | Src1Alpha | OneMinusSrc1Alpha))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StencilFace {
    pub test: Compare,
    pub reference: u8,
    pub mask: u8,
    pub write_mask: u8,
    pub fail: StencilAction,
    pub depth_fail: StencilAction,
    pub pass: StencilAction,
}

impl Default for StencilFace {
    fn default() -> Self {
        let keep = StencilAction::Keep;
        Self {
            test: Compare::Always,
            reference: 0,
            mask: 255,
            write_mask: 255,
            fail: keep,
            depth_fail: keep,
            pass: keep,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct State {
    pub viewport: [i32; 4],
    pub scissor: Option<[i32; 4]>,
    pub blend: Option<Blend>,
    pub depth_test: Option<Compare>,
    pub depth_write: bool,
    pub depth_range: [f64; 2],
    /// Front and back.
    pub stencil: Option<[StencilFace; 2]>,
    pub cull: Option<Face>,
    pub front_face: Winding,
    pub polygon_mode: PolygonMode,
    /// Factor and units.
    pub polygon_offset: Option<[f32; 2]>,
    pub color_mask: [bool; 4],
    /// `None` leaves it to `gl_PointSize`.
    pub point_size: Option<f32>,
    pub line_width: f32,
    /// One bit for each.
    pub clip_distances: u8,
    pub rasterize: bool,
}

/// Nothing is tested or masked, as clears and copies need it.
impl Default for State {
    fn default() -> Self {
        Self {
            viewport: [0, 0, 1, 1],
            scissor: None,
            blend: None,
            depth_test: None,
            depth_write: true,
            depth_range: [0.0, 1.0],
            stencil: None,
            cull: None,
            front_face: Winding::CounterClockwise,
            polygon_mode: PolygonMode::Fill,
            polygon_offset: None,
            color_mask: [true; 4],
            point_size: Some(1.0),
            line_width: 1.0,
            clip_distances: 0,
            rasterize: true,
        }
    }
}

impl Gpu {
    pub fn set_state(&self, state: &State) {
        if self.state.replace(Some(*state)).as_ref() == Some(state) {
            return;
        }
        let gl = &self.gl;
        let switch = |name, on: bool| unsafe { if on { gl.enable(name) } else { gl.disable(name) } };
        switch(glow::SCISSOR_TEST, state.scissor.is_some());
        switch(glow::BLEND, state.blend.is_some());
        switch(glow::DEPTH_TEST, state.depth_test.is_some());
        switch(glow::STENCIL_TEST, state.stencil.is_some());
        switch(glow::CULL_FACE, state.cull.is_some());
        switch(glow::PROGRAM_POINT_SIZE, state.point_size.is_none());
        switch(glow::RASTERIZER_DISCARD, !state.rasterize);
        for mode in [glow::POLYGON_OFFSET_FILL, glow::POLYGON_OFFSET_LINE, glow::POLYGON_OFFSET_POINT] {
            switch(mode, state.polygon_offset.is_some());
        }
        for distance in 0..self.caps.max_clip_distances {
            switch(glow::CLIP_DISTANCE0 + distance, state.clip_distances >> distance & 1 == 1);
        }
        let ([x, y, width, height], [red, green, blue, alpha]) = (state.viewport, state.color_mask);
        unsafe {
            gl.viewport(x, y, width, height);
            gl.color_mask(red, green, blue, alpha);
            gl.depth_mask(state.depth_write);
            gl.depth_func(state.depth_test.unwrap_or(Compare::Always) as u32);
            gl.depth_range_f64(state.depth_range[0], state.depth_range[1]);
            gl.cull_face(state.cull.unwrap_or(Face::Back) as u32);
            gl.front_face(state.front_face as u32);
            gl.polygon_mode(glow::FRONT_AND_BACK, state.polygon_mode as u32);
            gl.line_width(state.line_width);
            self.extra.point_size(state.point_size.unwrap_or(1.0));
            if let Some([x, y, width, height]) = state.scissor {
                gl.scissor(x, y, width, height);
            }
            if let Some([factor, units]) = state.polygon_offset {
                gl.polygon_offset(factor, units);
            }
            if let Some(Blend { color, alpha, constant }) = state.blend {
                gl.blend_func_separate(color.src as u32, color.dst as u32, alpha.src as u32, alpha.dst as u32);
                gl.blend_equation_separate(color.equation as u32, alpha.equation as u32);
                gl.blend_color(constant[0], constant[1], constant[2], constant[3]);
            }
            for (side, face) in [glow::FRONT, glow::BACK].into_iter().zip(state.stencil.unwrap_or_default()) {
                gl.stencil_func_separate(side, face.test as u32, face.reference.into(), face.mask.into());
                gl.stencil_op_separate(side, face.fail as u32, face.depth_fail as u32, face.pass as u32);
                gl.stencil_mask_separate(side, face.write_mask.into());
            }
        }
    }
}
