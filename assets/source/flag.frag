#version 330 core
// A sun over waves: the flag of no country.
in vec2 uv;
out vec4 color;

float inside(float distanceOutside) {
    return clamp(0.5 - distanceOutside / fwidth(distanceOutside), 0.0, 1.0);
}

void main() {
    vec2 p = uv * vec2(1.5, 1.0), fromSun = p - vec2(0.5, 0.62);
    vec3 cloth = mix(vec3(0.55, 0.2, 0.55), vec3(1.0, 0.82, 0.3), inside(length(fromSun) - 0.21 - 0.025 * cos(16.0 * atan(fromSun.y, fromSun.x))));
    for (int i = 0; i < 4; i++) {
        vec3 wave = i % 2 == 0 ? vec3(0.96) : vec3(0.12, 0.35, 0.65);
        cloth = mix(cloth, wave, inside(p.y - 0.33 + 0.08 * i - 0.02 * sin(p.x * 17.0)));
    }
    color = vec4(cloth, 1.0);
}
