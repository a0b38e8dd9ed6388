#version 330 core
// The last step for a screen with `srgb = true` and more than 8 bits a channel.
#include <render/color.glsl>

uniform sampler2D render_linear;
out vec4 render_color;

void main() {
    vec4 linear = texelFetch(render_linear, ivec2(gl_FragCoord.xy), 0);
    render_color = vec4(linearToSrgb(linear.rgb), linear.a);
}
