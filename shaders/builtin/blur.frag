#version 330 core
// The mean of the pixels around.
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
uniform int half_size = 2;
out vec4 color;

void main() {
    color = boxBlur(image, uv, half_size);
}
