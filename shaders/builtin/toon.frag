#version 330 core
// Phong's result, darkened in four bands by its brightness.
#include <render/surface.glsl>

uniform vec3 thresholds = vec3(0.95, 0.5, 0.25);
uniform vec4 levels = vec4(1.0, 0.6, 0.3, 0.2);
out vec4 color;

void main() {
    Surface s = surface();
    vec3 lit = phong(s);
    float mean = (lit.r + lit.g + lit.b) / 3.0;
    float level = mean > thresholds.x ? levels.x : mean > thresholds.y ? levels.y : mean > thresholds.z ? levels.z : levels.w;
    color = finish(s, lit * level);
}
