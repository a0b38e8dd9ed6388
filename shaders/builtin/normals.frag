#version 330 core
// The normal in world space as a colour: red for x, green for y, blue for z.
#include <render/surface.glsl>

out vec4 color;

void main() {
    Surface s = surface();
    color = finish(s, abs(s.normal));
}
