#version 330 core

in vec2 texel;
uniform sampler2D render_label;
uniform vec4 render_ink;
out vec4 render_color;

void main() {
    render_color = vec4(render_ink.rgb, render_ink.a * texture(render_label, texel).r);
}
