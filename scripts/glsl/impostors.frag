#version 400 core
#include <render/lighting.glsl>

sample in vec3 onQuad; // run for each sample, which smooths the outline
flat in vec4 sphere;
flat in vec3 tint;
uniform mat4 projection;
out vec4 color;

void main() {
    // In view space the ray starts at the origin.
    vec3 ray = normalize(onQuad);
    float closest = dot(ray, sphere.xyz), inside = sphere.w * sphere.w - dot(sphere.xyz, sphere.xyz) + closest * closest;
    if (inside < 0.0) discard;
    vec3 hit = ray * (closest - sqrt(inside)), N = (hit - sphere.xyz) / sphere.w, L = vec3(0.36, 0.48, 0.8);

    vec4 clip = projection * vec4(hit, 1.0);
    gl_FragDepth = 0.5 + 0.5 * clip.z / clip.w;
    color = vec4(tint * (0.2 + 0.8 * lambert(N, L)) + 0.5 * phongHighlight(N, L, -ray, 30.0), 1.0);
}
