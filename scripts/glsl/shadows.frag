#version 330 core
#include <render/surface.glsl>

uniform sampler2DShadow shadowMap;
uniform mat4 toShadowMap;
out vec4 color;

// 1 in the light and 0 in shadow. The sampler compares depths, and blends the answers of four texels.
float sunlight(vec3 position) {
    vec3 at = 0.5 + 0.5 * vec3(toShadowMap * vec4(position, 1.0));
    return at == clamp(at, 0.0, 1.0) ? texture(shadowMap, at) : 1.0;
}

void main() {
    Surface s = surface();
    Terms light = phongTerms(s.position, s.normal, s.toEye, s.material.shininess);
    float part = sunlight(s.position);
    color = finish(s, reflected(Terms(light.ambient, part * light.diffuse, part * light.specular), s.material));
}
