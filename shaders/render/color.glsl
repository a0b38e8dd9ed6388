// Colour formulas.
#pragma once

// Brightness by Rec. 709, the primaries of sRGB.
float luma(vec3 color) {
    return dot(color, vec3(0.2126, 0.7152, 0.0722));
}

// Brightness by Rec. 601, as analogue television and JPEG have it.
float luma601(vec3 color) {
    return dot(color, vec3(0.299, 0.587, 0.114));
}

vec3 quantize(vec3 color, float levels) {
    return floor(color * levels) / levels;
}

vec3 linearToSrgb(vec3 color) {
    color = clamp(color, 0.0, 1.0);
    return mix(1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, 12.92 * color, step(color, vec3(0.0031308)));
}

vec3 srgbToLinear(vec3 color) {
    return mix(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, step(color, vec3(0.04045)));
}
