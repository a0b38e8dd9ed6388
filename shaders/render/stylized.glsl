// Shading that is not meant to look real.
#pragma once
#include <render/lighting.glsl>

// 0 where `value` is above all three falling thresholds, and 3 where it is above none.
int toonBand(float value, vec3 thresholds) {
    return value > thresholds.x ? 0 : value > thresholds.y ? 1 : value > thresholds.z ? 2 : 3;
}

// A lit colour, darkened in bands by its mean.
vec3 toon(vec3 lit, vec3 thresholds, vec4 levels) {
    return lit * levels[toonBand((lit.r + lit.g + lit.b) / 3.0, thresholds)];
}

// From `cool` to `warm` as the surface turns to the light. `weights` are for the ambient, the tone and the highlight.
vec3 gooch(vec3 N, vec3 L, vec3 V, vec3 cool, vec3 warm, vec3 weights, float exponent) {
    vec3 tone = mix(cool, warm, 0.5 * dot(L, N) + 0.5);
    return weights.x + weights.y * tone + weights.z * halfwayHighlight(N, L, V, exponent);
}
