#version 400 core
layout(vertices = 3) out;

uniform vec3 eye;
uniform float detail;

// It depends on the edge alone, so the patches on both sides agree, and no crack opens.
float levelOf(int from, int to) {
    float away = distance(eye, (gl_in[from].gl_Position.xyz + gl_in[to].gl_Position.xyz) / 2.0);
    return clamp(10.0 * detail / (away * away), 1.0, 32.0);
}

void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    gl_TessLevelOuter[0] = levelOf(1, 2);
    gl_TessLevelOuter[1] = levelOf(2, 0);
    gl_TessLevelOuter[2] = levelOf(0, 1);
    gl_TessLevelInner[0] = (levelOf(0, 1) + levelOf(1, 2) + levelOf(2, 0)) / 3.0;
}
