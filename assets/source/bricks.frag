#version 330 core
// A wall of four by eight bricks that repeats; with NORMALS, its normal map.
#include <render/noise.glsl>

in vec2 uv;
out vec4 color;

const vec2 count = vec2(4.0, 8.0);

vec2 inBricks(vec2 p) {
    p = fract(p) * count;
    return vec2(mod(p.x + 0.5 * floor(p.y), count.x), p.y);
}

// 0 in the mortar, and 1 on a brick.
float raised(vec2 p) {
    vec2 toEdge = (0.5 - abs(fract(inBricks(p)) - 0.5)) / count;
    return smoothstep(0.004, 0.018, toEdge.x) * smoothstep(0.004, 0.018, toEdge.y);
}

float height(vec2 p) {
    return raised(p) * (0.009 + 0.0016 * fractalNoise(inBricks(p) * vec2(7.0, 3.5), 3));
}

void main() {
#ifdef NORMALS
    vec2 step = vec2(0.002, 0.0);
    vec2 slope = vec2(height(uv + step) - height(uv - step), height(uv + step.yx) - height(uv - step.yx)) / (2.0 * step.x);
    color = vec4(normalize(vec3(-slope, 1.0)) * 0.5 + 0.5, 1.0);
#else
    vec4 own = cellRandom(ivec4(inBricks(uv), 0, 0), 0);
    vec3 brick = vec3(0.72, 0.34, 0.24) + 0.09 * own.x + vec3(0.03, 0.04, 0.0) * own.y;
    color = vec4(mix(vec3(0.8, 0.77, 0.7), brick + 0.09 * fractalNoise(uv * 32.0, 3), smoothstep(0.0, 0.5, raised(uv))), 1.0);
#endif
}
