#version 330 core
// A glow with four rays, on black.
in vec2 position;
out vec4 color;

void main() {
    float away = length(position), rays = exp(-60.0 * abs(position.x * position.y));
    color = vec4(vec3(1.6 * exp(-9.0 * away * away) + 0.8 * rays) * smoothstep(1.0, 0.2, away), 1.0);
}
