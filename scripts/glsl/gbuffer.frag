#version 330 core
#include <render/surface.glsl>

// Each output goes to the attachment of its name.
out vec4 albedo, normal, depth;

void main() {
    Surface s = surface();
    albedo = vec4(s.material.diffuse, 1.0);
    normal = vec4(s.normal, 0.0);
    depth = vec4(1.0 - gl_FragCoord.z); // so that the cleared 0 is far away
}
