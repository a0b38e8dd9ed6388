#version 330 core
// Copies a buffer to the screen, without its alpha.

uniform sampler2D shown;
out vec4 color;

void main() {
    color = vec4(texelFetch(shown, ivec2(gl_FragCoord.xy), 0).rgb, 1.0);
}
