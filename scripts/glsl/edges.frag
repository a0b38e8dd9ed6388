#version 330 core
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
uniform float sigma, balance;
out vec4 color;

void main() {
    color = vec4(vec3(edges(image, uv, vec2(sigma, 1.4 * sigma), balance, 3.4)), 1.0);
}
