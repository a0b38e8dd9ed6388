#version 330 core
#include <render/stylized.glsl>
#include <render/surface.glsl>

uniform vec3 thresholds;
uniform vec4 levels = vec4(1.0, 0.6, 0.3, 0.2);
out vec4 color;

void main() {
    color = vec4(toon(phong(surface()), thresholds, levels), 1.0);
}
