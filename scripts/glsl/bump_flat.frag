#version 330 core
// The quad lies in x and y, as the map does, so its normals need no turning.
#include <render/lighting.glsl>

in vec2 uv;
uniform sampler2D bricks, normals;
uniform vec3 L;
out vec4 color;

void main() {
    vec3 N = normalize(texture(normals, uv).rgb * 2.0 - 1.0);
    color = vec4(texture(bricks, uv).rgb * (0.15 + lambert(N, L)), 1.0);
}
