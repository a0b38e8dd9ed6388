#version 330 core
in vec2 first, second;
uniform sampler2D a, b;
out vec4 color;

void main() {
    color = (texture(a, first) + texture(b, second)) / 2.0;
}
