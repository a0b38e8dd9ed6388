#version 330 core
in vec3 normal; // in world space, from the supplied vertex stage
out vec4 color;

void main() {
    // Interpolation shortens a normal, so it is normalised again.
    color = vec4(abs(normalize(normal)), 1.0);
}
