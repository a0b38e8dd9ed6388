#version 330 core
// The material's diffuse colour, times its map and the vertex colours, with no light.
#include <render/surface.glsl>

out vec4 color;

void main() {
    Surface s = surface();
    color = finish(s, s.material.diffuse + s.material.emission);
}
