#version 330 core
#include <render/lighting.glsl>

in vec2 uv;
uniform sampler2D albedos, normals, depths;
uniform mat4 inverseViewProjection;
uniform vec3 eye;
out vec4 color;

void main() {
    // The depth is enough to find the point again.
    vec4 point = inverseViewProjection * vec4(2.0 * vec3(uv, 1.0 - texture(depths, uv).r) - 1.0, 1.0);
    vec3 position = point.xyz / point.w;
    Terms light = phongTerms(position, texture(normals, uv).xyz, normalize(eye - position), 32.0);
    color = vec4(texture(albedos, uv).rgb * (light.ambient + light.diffuse), 1.0);
}
