#version 330 core
// Cool to warm, by the first light.
#include <render/stylized.glsl>
#include <render/surface.glsl>

uniform vec3 cool = vec3(0.58, 0.10, 0.76), warm = vec3(0.88, 0.81, 0.49);
uniform vec3 weights = vec3(0.2, 0.8, 0.9);
uniform float exponent = 64.0;
out vec4 color;

void main() {
    Surface s = surface();
    color = finish(s, gooch(s.normal, incoming(0, s.position).toLight, s.toEye, cool, warm, weights, exponent));
}
