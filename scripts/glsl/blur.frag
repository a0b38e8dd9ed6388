#version 330 core
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
uniform int halfSize;
out vec4 color;

void main() {
    color = boxBlur(image, uv, halfSize);
}
