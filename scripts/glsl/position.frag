#version 330 core
in vec3 objectPosition;
uniform float scale;
out vec4 color;

void main() {
    color = vec4(0.5 + scale * objectPosition, 1.0);
}
