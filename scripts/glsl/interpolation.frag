#version 330 core
QUALIFIER in vec2 at;
uniform bool marksOutside = false;
out vec4 color;

void main() {
    vec2 wave = sin(at * vec2(4.0, 8.0) * 3.14159265);
    float check = marksOutside ? 0.0 : clamp(wave.x * wave.y / (fwidth(wave.x * wave.y) + 0.01), -1.0, 1.0);
    color = vec4(vec3(0.2 + 0.7 * at.x, 0.2 + 0.5 * at.y, 0.8) * (0.8 + 0.2 * check), 1.0);
    if (marksOutside && at != clamp(at, 0.0, 1.0)) color = vec4(3.0, 3.0, 0.0, 1.0);
}
