#version 330 core
// Fewer levels in each channel.
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
uniform float levels = 8.0;
out vec4 color;

void main() {
    vec4 pixel = neighbour(image, uv, ivec2(0));
    color = vec4(quantize(pixel.rgb, levels), pixel.a);
}
