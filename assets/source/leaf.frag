#version 330 core
// A leaf on pure magenta. Its outline is hard, so that no pixel mixes the two.
in vec2 uv;
out vec4 color;

void main() {
    float along = (uv.y - 0.12) / 0.86, across = abs(uv.x - 0.5 - 0.04 * sin(5.0 * uv.y));
    float rib = fract(7.0 * along - 5.0 * across);
    float width = 0.36 * sin(3.1416 * pow(max(along, 0.0), 0.75)) * (1.0 - 0.08 * rib);
    bool isLeaf = (along > 0.0 && along < 1.0 && across < width) || (uv.y > 0.01 && along < 0.1 && across < 0.012);
    float vein = max(1.0 - smoothstep(0.006, 0.012, across), 0.6 - 0.6 * smoothstep(0.03, 0.07, abs(rib - 0.5)));
    vec3 green = mix(vec3(0.2, 0.55, 0.16), vec3(0.5, 0.72, 0.18), uv.y - across);
    color = vec4(isLeaf ? mix(green, vec3(0.8, 0.88, 0.45), vein) : vec3(1.0, 0.0, 1.0), 1.0);
}
