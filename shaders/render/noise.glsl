// Gradient noise. It is smooth, lies between -1 and 1 with a mean of 0, and has about one bump in each unit.
#pragma once

// Four numbers from -1 to 1 that look unrelated for each cell and seed.
vec4 cellRandom(ivec4 cell, int seed) {
    uvec4 c = uvec4(cell);
    uint h = c.x * 0x9e3779b1u ^ c.y * 0x85ebca77u ^ c.z * 0xc2b2ae3du ^ c.w * 0x27d4eb2fu ^ uint(seed + 1) * 0x165667b1u;
    h = (h ^ h >> 16) * 0x7feb352du;
    h = (h ^ h >> 15) * 0x846ca68bu;
    return (vec4(uvec4(h ^ h >> 16) >> uvec4(0, 8, 16, 24) & 255u) - 127.5) / 127.5;
}

// Each corner of the cell around p has a random slope; they are blended by distance. `axes` is 1 where p has one.
float latticeNoise(vec4 p, vec4 axes, int corners, int seed) {
    p += axes * (vec4(0.37, 0.61, 0.19, 0.83) + 0.29 * float(seed)); // or it would be 0 at whole numbers
    vec4 f = fract(p), blend = f * f * f * (10.0 + f * (6.0 * f - 15.0));
    float sum = 0.0;
    for (int i = 0; i < corners; i++) {
        ivec4 corner = ivec4(i) >> ivec4(0, 1, 2, 3) & 1;
        vec4 weights = mix(1.0 - blend, blend, vec4(corner));
        vec4 slope = normalize(cellRandom(ivec4(floor(p)) + corner, seed) * axes);
        sum += weights.x * weights.y * weights.z * weights.w * dot(slope, f - vec4(corner));
    }
    return sum;
}

// Each seed gives another noise. `tanh` lets all sizes spread alike, yet stay below 1.
float gradientNoise(vec2 p, int seed) { return tanh(1.7 * latticeNoise(vec4(p, 0, 0), vec4(1, 1, 0, 0), 4, seed)); }
float gradientNoise(vec3 p, int seed) { return tanh(1.9 * latticeNoise(vec4(p, 0), vec4(1, 1, 1, 0), 8, seed)); }
float gradientNoise(vec4 p, int seed) { return tanh(2.1 * latticeNoise(p, vec4(1), 16, seed)); }
float gradientNoise(float p, int seed) { return gradientNoise(p * vec2(0.96, 0.28), seed); }

// Each octave is twice as fine as the one before, and half as strong.
float fractalNoise(vec2 p, int octaves) {
    float sum = 0.0;
    for (int i = 0; i < octaves; i++) sum += gradientNoise(p * exp2(float(i)), i) * exp2(-1.0 - float(i));
    return sum;
}
