#version 330 core
in vec3 glow;
uniform sampler2D sprite;
out vec4 color;

void main() {
    color = vec4(glow * texture(sprite, gl_PointCoord).rgb, 1.0);
}
