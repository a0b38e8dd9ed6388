#version 330 core
// Phong lighting at each fragment, from all the draw's lights.
#include <render/surface.glsl>

out vec4 color;

void main() {
    Surface s = surface();
    color = finish(s, phong(s));
}
