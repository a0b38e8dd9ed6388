#version 330 core
in vec4 position;
in vec3 normal;
uniform mat4 modelView, projection;
uniform mat3 normalMatrix; // the inverse transpose of modelView
out vec3 viewPosition, viewNormal;

void main() {
    viewPosition = vec3(modelView * position);
    viewNormal = normalMatrix * normal;
    gl_Position = projection * modelView * position;
}
