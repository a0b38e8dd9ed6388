#version 330 core
in vec3 position, normal;
uniform samplerCube sky;
uniform vec3 eye;
uniform float index, mirror; // of refraction; the part that is reflected head on
out vec4 color;

void main() {
    vec3 N = normalize(normal), I = normalize(position - eye);
    // Schlick's approximation: at a grazing angle, anything is a mirror.
    float reflectedPart = mix(mirror, 1.0, pow(1.0 - abs(dot(I, N)), 5.0));
    color = mix(texture(sky, refract(I, N, 1.0 / index)), texture(sky, reflect(I, N)), reflectedPart);
}
