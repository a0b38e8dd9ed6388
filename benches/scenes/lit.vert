#version 330
uniform mat4 model, view_projection;
in vec3 position, normal;
out vec3 world, facing;

void main() {
    world = (model * vec4(position, 1.0)).xyz;
    facing = mat3(model) * normal;
    gl_Position = view_projection * vec4(world, 1.0);
}
