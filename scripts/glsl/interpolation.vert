#version 330 core
in vec4 position;
in vec2 uv;
uniform mat4 modelViewProjection;
QUALIFIER out vec2 at;

void main() {
    at = uv;
    gl_Position = modelViewProjection * position;
}
