#version 330 core
#include <render/filter.glsl>

in vec2 uv;
uniform sampler2D image;
uniform int halfSize;
out vec4 color;

void main() {
    // The median is the greatest level that more than half of the pixels reach. It is found bit by bit.
    float halfCount = 0.5 * float((2 * halfSize + 1) * (2 * halfSize + 1));
    vec3 median = vec3(0.0);
    for (float bit = 128.0; bit >= 1.0; bit /= 2.0) {
        vec3 threshold = (median + bit - 0.5) / 255.0, reaching = vec3(0.0);
        for (int y = -halfSize; y <= halfSize; y++) {
            for (int x = -halfSize; x <= halfSize; x++) reaching += step(threshold, neighbour(image, uv, ivec2(x, y)).rgb);
        }
        median += bit * step(halfCount, reaching);
    }
    color = vec4(median / 255.0, 1.0);
}
