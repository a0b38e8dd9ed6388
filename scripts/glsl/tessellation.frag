#version 400 core
in vec3 point, normal;
uniform vec3 eye;
uniform float ink = 1.0;
out vec4 color;

void main() {
    vec3 paint = mix(vec3(0.35, 0.6, 0.3), vec3(0.95, 0.9, 0.8), smoothstep(-0.4, 1.0, point.y));
    vec3 lit = ink * paint * (0.35 + 0.75 * max(dot(normalize(normal), vec3(0.6, 0.64, 0.48)), 0.0));
    color = vec4(mix(lit, vec3(0.72, 0.8, 0.88), smoothstep(8.0, 22.0, distance(eye, point))), 1.0);
}
