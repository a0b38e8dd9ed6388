#version 330 core
#include <render/surface.glsl>

in vec3 objectPosition;
uniform float swirl;
out vec4 color;

vec3 marble(vec3 p) {
    float turbulence = abs(noise1(1.5 * p)) + abs(noise1(3.0 * p)) / 2.0 + abs(noise1(7.0 * p)) / 4.0;
    float vein = abs(sin(3.0 * p.x + 2.0 * p.y + 4.0 * swirl * turbulence));
    return mix(vec3(0.1, 0.25, 0.25), vec3(0.95, 0.95, 0.9), sqrt(vein));
}

vec3 wood(vec3 p) {
    vec2 fromPith = p.xy + vec2(0.4, 0.3) + 0.08 * swirl * noise2(p * vec3(2.0, 2.0, 0.7));
    float ring = 0.5 + 0.5 * sin(45.0 * length(fromPith));
    return mix(vec3(0.85, 0.62, 0.36), vec3(0.5, 0.28, 0.12), ring * ring);
}

vec3 stripes(vec3 p) {
    float along = 6.0 * (p.y + 0.15 * swirl * noise1(1.8 * p));
    // `fwidth` is how much `along` changes from this pixel to the next: an edge is blended over just that.
    float triangle = abs(2.0 * fract(along) - 1.0), pixel = fwidth(along);
    return mix(vec3(0.15, 0.2, 0.5), vec3(1.0, 0.85, 0.4), smoothstep(0.5 - pixel, 0.5 + pixel, triangle));
}

void main() {
    Surface s = surface();
    s.material.ambient = s.material.diffuse = PATTERN(objectPosition);
    color = vec4(phong(s), 1.0);
}
