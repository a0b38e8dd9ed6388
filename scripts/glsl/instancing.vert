#version 330 core
#extension GL_ARB_shader_draw_parameters : require

in vec3 position, normal;
in float size; // one for each instance
layout(std140) uniform Rings {
    int count;
    float radii[3];
    vec3 paints[3];
};
uniform mat4 viewProjection;
uniform float time;
out vec3 color;

void main() {
    float angle = 6.2831853 * (float(gl_InstanceID) / float(count) + time / 8.0);
    vec3 centre = radii[gl_DrawIDARB] * vec3(cos(angle), 0.0, sin(angle));
    gl_Position = viewProjection * vec4(centre + size * (1.0 + 0.3 * float(gl_DrawIDARB)) * position, 1.0);

    float light = 0.4 + 0.6 * max(dot(normal, vec3(0.36, 0.8, 0.48)), 0.0);
    float shade = gl_VertexID % 2 == 0 ? 1.0 : 0.85;
    color = paints[gl_DrawIDARB] * light * shade;
}
