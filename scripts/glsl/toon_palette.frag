#version 330 core
#include <render/stylized.glsl>

in vec3 normal;
uniform vec3 toLight, thresholds, palette[4];
out vec4 color;

void main() {
    color = vec4(palette[toonBand(dot(toLight, normalize(normal)), thresholds)], 1.0);
}
