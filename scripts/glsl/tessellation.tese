#version 400 core
layout(triangles, fractional_odd_spacing) in;

uniform mat4 viewProjection;
uniform float height;
out vec3 point, normal;

// Ridges: each octave is finer, lower and turned.
float hills(vec2 p) {
    float sum = 0.0;
    for (float strength = 0.4; strength > 0.04; strength /= 2.0) {
        sum += strength * sin(0.5 * p.x) * cos(0.5 * p.y);
        p = mat2(1.6, 1.2, -1.2, 1.6) * p + 1.0;
    }
    return height * sum;
}

void main() {
    point = mat3(gl_in[0].gl_Position.xyz, gl_in[1].gl_Position.xyz, gl_in[2].gl_Position.xyz) * gl_TessCoord;
    point.y = hills(point.xz);
    normal = vec3(point.y - hills(point.xz + vec2(0.01, 0.0)), 0.01, point.y - hills(point.xz + vec2(0.0, 0.01)));
    gl_Position = viewProjection * vec4(point, 1.0);
}
