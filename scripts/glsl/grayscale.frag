#version 330 core
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
uniform float amount;
out vec4 color;

void main() {
    vec3 pixel = texture(image, uv).rgb;
    color = vec4(mix(pixel, vec3(luma(pixel)), amount), 1.0);
}
