#version 330 core
in vec4 position;
in vec3 normal;
uniform mat4 model, viewProjection;
uniform vec4 plane = vec4(0.0);
out vec3 worldNormal;
out float height;

void main() {
    vec4 world = model * position;
    gl_ClipDistance[0] = dot(plane, world); // what is below 0 is cut off
    gl_Position = viewProjection * world;
    worldNormal = mat3(model) * normal;
    height = world.y;
}
