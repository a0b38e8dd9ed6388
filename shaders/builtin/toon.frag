#version 330 core
// Phong's result, darkened in four bands by its brightness.
#include <render/stylized.glsl>
#include <render/surface.glsl>

uniform vec3 thresholds = vec3(0.95, 0.5, 0.25);
uniform vec4 levels = vec4(1.0, 0.6, 0.3, 0.2);
out vec4 color;

void main() {
    Surface s = surface();
    color = finish(s, toon(phong(s), thresholds, levels));
}
