#version 330 core
#include <render/lighting.glsl>

in vec2 uv;
in vec3 normal;
in vec4 tangent; // the way u grows
uniform sampler2D bricks, normals;
uniform vec3 L;
out vec4 color;

void main() {
    vec2 at = uv * vec2(4.0, 2.0);
    vec3 N = mappedNormal(texture(normals, at).rgb, normalize(normal), tangent);
    color = vec4(texture(bricks, at).rgb * (0.15 + lambert(N, L)), 1.0);
}
