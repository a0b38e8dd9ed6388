#version 330 core
in vec4 position;
in vec3 normal;
uniform mat4 model;
out vec3 worldNormal;

void main() {
    worldNormal = mat3(model) * normal;
    gl_Position = model * position;
}
