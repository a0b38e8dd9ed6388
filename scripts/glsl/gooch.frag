#version 330 core
#include <render/stylized.glsl>

in vec3 position, normal;
uniform vec3 eye, toLight, cool, warm;
uniform float exponent;
out vec4 color;

const float ambient = 0.2, Kd = 0.8, Ks = 0.9;

void main() {
    vec3 N = normalize(normal), V = normalize(eye - position);
    color = vec4(gooch(N, toLight, V, cool, warm, vec3(ambient, Kd, Ks), exponent), 1.0);
}
