#version 330 core
in vec4 position;
in vec2 uv, uv2;
uniform mat4 modelViewProjection;
out vec2 first, second;

void main() {
    first = uv;
    second = uv2;
    gl_Position = modelViewProjection * position;
}
