#version 330 core
// Dark lines on white, where the brightness changes.
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
uniform vec2 sigmas = vec2(2.0, 2.8);
uniform float balance = 0.99, sharpness = 3.4;
out vec4 color;

void main() {
    color = vec4(vec3(edges(image, uv, sigmas, balance, sharpness)), 1.0);
}
