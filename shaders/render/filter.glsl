// Image filters. They count in the image's own pixels, and repeat its edge beyond it.
#pragma once
#include <render/color.glsl>

// The pixel that lies `offset` from the one at `uv`.
vec4 neighbour(sampler2D image, vec2 uv, ivec2 offset) {
    ivec2 size = textureSize(image, 0);
    return texelFetch(image, clamp(ivec2(uv * vec2(size)) + offset, ivec2(0), size - 1), 0);
}

// The mean of a square that reaches `halfSize` pixels each way.
vec4 boxBlur(sampler2D image, vec2 uv, int halfSize) {
    vec4 sum = vec4(0.0);
    for (int y = -halfSize; y <= halfSize; y++) {
        for (int x = -halfSize; x <= halfSize; x++) sum += neighbour(image, uv, ivec2(x, y));
    }
    return sum / float((2 * halfSize + 1) * (2 * halfSize + 1));
}

// Dark lines where the brightness changes, by a difference of two Gaussian blurs: 0 on an edge, and 1 away from it.
float edges(sampler2D image, vec2 uv, vec2 sigmas, float balance, float sharpness) {
    int halfWidth = int(ceil(2.0 * sigmas.y));
    vec2 sums = vec2(0.0), weights = vec2(0.0);
    for (int y = -halfWidth; y <= halfWidth; y++) {
        for (int x = -halfWidth; x <= halfWidth; x++) {
            vec2 weight = exp(-float(x * x + y * y) / (2.0 * sigmas * sigmas));
            sums += weight * luma601(neighbour(image, uv, ivec2(x, y)).rgb);
            weights += weight;
        }
    }
    vec2 blurs = sums / (2.0 * weights);
    float H = 100.0 * (blurs.x - balance * blurs.y);
    return H > 0.0 ? 1.0 : 2.0 * smoothstep(-2.0, 2.0, sharpness * H);
}
