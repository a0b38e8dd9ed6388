//! `gl_FragColor` and `gl_FragData`.

use super::{escape, used_length};
use crate::glsl::{Dependence, Shader, Variant};

/// What every driver of ours has.
const MAX_DRAW_BUFFERS: usize = 8;

pub fn declare(fragment: &mut Shader, variant: &Variant, dependence: &mut Dependence) {
    let count = used_length(fragment, "gl_FragData", MAX_DRAW_BUFFERS);
    if count > 0 {
        fragment.prepend(&format!("layout(location = 0) out vec4 gl_FragData[{count}];"));
    } else if fragment.mentions("gl_FragColor") {
        // It goes to every attachment.
        dependence.attachments = true;
        let copies = 1..=variant.more_attachments;
        let outputs: String =
            copies.clone().map(|at| format!("layout(location = {at}) out vec4 render_copy{at};")).collect();
        fragment.prepend(&format!("layout(location = 0) out vec4 gl_FragColor; {outputs}"));
        fragment.wrap_main(
            "gl_FragColor = vec4(0.0);",
            &copies.map(|at| format!("render_copy{at} = gl_FragColor;")).collect::<String>(),
        );
    }
    escape(fragment, &["gl_FragColor", "gl_FragData"]);
}
