#version 330 core
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
uniform float levels;
out vec4 color;

void main() {
    color = vec4(quantize(texture(image, uv).rgb, levels), 1.0);
}
