#version 330 core
// Blending comes after the shader: what is stored is this times the source factor, plus what was there times the other.
uniform vec4 paint;
out vec4 color;

void main() {
    color = paint;
}
