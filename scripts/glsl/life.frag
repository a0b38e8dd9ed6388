#version 330 core
in vec2 uv;
uniform sampler2D before;
uniform vec2 resolution;
out vec4 color;

void main() {
    vec4 own = texture(before, uv);
    float neighbours = -own.r;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) neighbours += texture(before, uv + vec2(x, y) / resolution).r;
    }
    bool lives = neighbours == 3.0 || (neighbours == 2.0 && own.r == 1.0);
    color = lives ? vec4(1.0, 0.9, 0.6, 1.0) : vec4(0.0, 0.6 * own.g, 0.85 * own.b, 1.0);
}
