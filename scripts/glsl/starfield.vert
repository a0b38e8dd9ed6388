#version 330 core
in vec3 star, color; // z runs from 0, far away, to 1, at the eye
uniform mat4 viewProjection;
uniform float travelled;
out vec3 glow;

void main() {
    float z = fract(star.z + travelled);
    gl_Position = viewProjection * vec4(star.xy, 999.9 * z - 1000.0, 1.0);
    gl_PointSize = 20.0 * z * z;
    glow = color * smoothstep(1.0, 7.0, gl_PointSize); // a star fades in, and does not pop up
}
