#version 400 core
in vec2 position; // a corner of the quad
in vec4 ball;
in vec3 paint;
uniform mat4 modelView, projection;
uniform float swell;
sample out vec3 onQuad;
flat out vec4 sphere;
flat out vec3 tint;

void main() {
    sphere = vec4(vec3(modelView * vec4(ball.xyz, 1.0)), ball.w * swell);
    tint = paint;
    // In perspective a sphere's outline is larger than its radius.
    onQuad = sphere.xyz + vec3(1.5 * sphere.w * position, 0.0);
    gl_Position = projection * vec4(onQuad, 1.0);
}
