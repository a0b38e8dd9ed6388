#version 330 core
layout(triangles) in;
layout(triangle_strip, max_vertices = 18) out;

in vec3 worldNormal[];
uniform mat4 views[6];
out vec3 v_position, v_normal;

void main() {
    for (int face = 0; face < 6; face++) {
        for (int i = 0; i < 3; i++) {
            gl_Layer = face;
            v_position = gl_in[i].gl_Position.xyz;
            v_normal = worldNormal[i];
            gl_Position = views[face] * gl_in[i].gl_Position;
            EmitVertex();
        }
        EndPrimitive();
    }
}
