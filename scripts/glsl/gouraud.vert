#version 330 core
#include <render/lighting.glsl>

in vec4 position;
in vec3 normal;
uniform mat4 model, viewProjection;
uniform mat3 normalMatrix;
uniform vec3 eye, L;
uniform float Ka, Kd, Ks, exponent;
out float s;

void main() {
    vec4 world = model * position;
    vec3 N = normalize(normalMatrix * normal), V = normalize(eye - world.xyz);
    s = Ka + Kd * lambert(N, L) + Ks * phongHighlight(N, L, V, exponent);
    gl_Position = viewProjection * world;
}
