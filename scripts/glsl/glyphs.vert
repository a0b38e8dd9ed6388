#version 330 core
in vec4 position;
uniform vec2 vortex;
out vec2 flow;

vec2 whirl(vec2 from) {
    return 2.5 * vec2(-from.y, from.x) / (1.0 + dot(from, from));
}

void main() {
    flow = whirl(position.xy - vortex) - whirl(position.xy + vortex);
    gl_Position = position; // the geometry stage projects
}
