#version 330 core
in float heat, facing;
uniform vec3 cool, hot;
out vec4 color;

void main() {
    // A little shading keeps the shape readable.
    color = vec4(mix(cool, hot, clamp(heat, 0.0, 1.0)) * (0.5 + 0.5 * facing), 1.0);
}
