#version 330
uniform vec3 eye;
in vec3 world, facing;
out vec4 color;

void main() {
    vec3 n = normalize(facing), l = normalize(vec3(3.0, 4.0, 5.0) - world), h = normalize(l + normalize(eye - world));
    vec3 lit = vec3(0.8, 0.5, 0.25) * (0.2 + 0.8 * max(dot(n, l), 0.0)) + 0.3 * pow(max(dot(n, h), 0.0), 32.0);
    color = vec4(lit, 1.0);
}
