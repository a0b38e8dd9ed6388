#version 330 core
layout(points) in;
layout(triangle_strip, max_vertices = 7) out;

in vec2 flow[];
uniform mat4 modelViewProjection;
uniform float size;
out vec3 color;

// x runs along the arrow, and y across it.
void corner(float x, float y) {
    float speed = min(length(flow[0]), 1.0);
    vec2 along = normalize(flow[0]) * size * (0.5 + 0.5 * speed);
    gl_Position = modelViewProjection * (gl_in[0].gl_Position + vec4(x * along + y * vec2(-along.y, along.x), 0.0, 0.0));
    color = mix(vec3(0.25, 0.5, 1.0), vec3(1.0, 0.8, 0.3), speed);
    EmitVertex();
}

void main() {
    if (flow[0] == vec2(0.0)) return;
    corner(-0.5, -0.07); corner(0.1, -0.07); corner(-0.5, 0.07); corner(0.1, 0.07);
    EndPrimitive();
    corner(0.05, -0.25); corner(0.5, 0.0); corner(0.05, 0.25);
    EndPrimitive();
}
