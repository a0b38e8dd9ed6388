#version 330 core
in vec4 place;
uniform mat4 viewProjection;
out vec3 color;

void main() {
    gl_Position = viewProjection * vec4(place.xyz, 1.0);
    color = place.w > 0.0 ? mix(vec3(0.25, 0.35, 0.4), vec3(0.08, 0.25, 0.55), place.w / 2.0) : vec3(0.0);
}
