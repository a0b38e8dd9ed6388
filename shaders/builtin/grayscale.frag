#version 330 core
// The image's brightness.
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
out vec4 color;

void main() {
    vec4 pixel = neighbour(image, uv, ivec2(0));
    color = vec4(vec3(luma(pixel.rgb)), pixel.a);
}
