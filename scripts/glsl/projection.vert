#version 330 core
in vec4 position;
uniform mat4 modelView, projection;
out vec3 viewPosition;

void main() {
    viewPosition = vec3(modelView * position);
    // A perspective puts the distance into w, which the position is then divided by. A parallel one leaves w at 1.
    gl_Position = projection * modelView * position;
}
