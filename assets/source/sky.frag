#version 330 core
// One FACE of a cube map: an evening sky, hills, and a tiled floor.
#include <render/noise.glsl>

in vec2 position;
out vec4 color;

void main() {
    float s = position.x, t = position.y;
    vec3 ray = normalize(vec3[](vec3(1, t, -s), vec3(-1, t, s), vec3(s, 1, -t), vec3(s, -1, t), vec3(s, t, 1), vec3(-s, t, -1))[FACE]);
    vec3 haze = vec3(0.98, 0.82, 0.66), seen = mix(haze, vec3(0.2, 0.42, 0.8), sqrt(max(ray.y, 0.0)));
    float toSun = distance(ray, normalize(vec3(0.6, 0.35, 0.7)));
    seen += vec3(1.0, 0.8, 0.5) * (0.5 * exp(-5.0 * toSun) + 1.0 - smoothstep(0.04, 0.06, toSun));
    float cloud = smoothstep(0.05, 0.45, fractalNoise(1.5 * ray.xz / (abs(ray.y) + 0.25), 5));
    seen = mix(seen, vec3(1.0, 0.96, 0.92), 0.85 * cloud * smoothstep(0.03, 0.25, ray.y));
    for (int i = 0; i < 2; i++) {
        float ridge = 0.09 - 0.05 * i + (0.12 - 0.05 * i) * fractalNoise(3.0 * normalize(ray.xz + 1e-6) + 9.0 * i, 5);
        seen = mix(seen, mix(vec3(0.55, 0.52, 0.64), vec3(0.3, 0.36, 0.46), float(i)), smoothstep(0.002, -0.002, ray.y - ridge));
    }
    vec2 ground = 1.2 * ray.xz / max(-ray.y, 0.01), tile = clamp(sin(3.1416 * ground) / (3.0 * fwidth(ground)), -1.0, 1.0);
    vec3 tiles = mix(vec3(0.36, 0.3, 0.3), vec3(0.82, 0.72, 0.6), 0.5 + 0.5 * tile.x * tile.y);
    color = vec4(mix(seen, mix(haze * 0.7, tiles, smoothstep(0.02, 0.3, -ray.y)), smoothstep(-0.02, -0.025, ray.y)), 1.0);
}
