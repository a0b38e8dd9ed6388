#version 430 core
layout(std430) readonly buffer Alive { vec4 alive[]; };
uniform mat4 modelViewProjection;
uniform vec2 resolution;
out vec3 color;

void main() {
    vec4 particle = alive[gl_VertexID];
    gl_Position = modelViewProjection * vec4(particle.xyz / 4.0, 1.0);
    gl_PointSize = max(resolution.y / 360.0, 1.0);
    color = 0.3 * mix(vec3(0.2, 0.5, 1.0), vec3(1.0, 0.5, 0.15), smoothstep(-4.0, 4.0, particle.x + particle.y));
}
