#version 330 core
in float s; // interpolated before it is clamped, so a strong highlight turns white
uniform vec3 paint;
out vec4 color;

void main() {
    color = vec4(min(paint * s, 1.0), 1.0);
}
