#version 330 core
in vec2 uv;
uniform sampler2D image;
uniform sampler2D lines;
out vec4 color;

void main() {
    color = vec4(texture(image, uv).rgb * texture(lines, uv).r, 1.0);
}
