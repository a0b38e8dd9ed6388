#version 330 core
// Sunlight that falls slantwise through a window of four panes.
in vec2 uv;
out vec4 color;

void main() {
    vec2 p = abs(mat2(1.0, 0.3, 0.0, 1.0) * (uv - 0.5));
    vec2 lit = smoothstep(0.01, 0.035, p) * (1.0 - smoothstep(0.28, 0.32, p));
    color = vec4(mix(vec3(0.02, 0.03, 0.12), vec3(1.0, 0.97, 0.8), lit.x * lit.y), 1.0);
}
