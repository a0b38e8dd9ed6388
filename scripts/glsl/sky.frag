#version 330 core
// Looks the direction of each pixel up in a cube map.
in vec2 position;
uniform mat4 inverseProjection, inverseView;
uniform samplerCube sky;
out vec4 color;

void main() {
    vec3 inView = (inverseProjection * vec4(position, 1.0, 1.0)).xyz;
    color = texture(sky, mat3(inverseView) * inView);
}
