#version 330 core
in vec3 position;
uniform mat4 modelViewProjection;
out vec3 objectPosition;

void main() {
    objectPosition = position;
    gl_Position = modelViewProjection * vec4(position, 1.0);
}
