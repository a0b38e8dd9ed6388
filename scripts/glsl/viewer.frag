#version 330 core
// `surface` gathers the point being drawn, with its part's material and maps.
#include <render/surface.glsl>

out vec4 color;

void main() {
    color = vec4(phong(surface()), 1.0);
}
