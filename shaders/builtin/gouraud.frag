#version 330 core
// The light from the vertices, interpolated, on the material of this fragment.
#include <render/surface.glsl>

in vec3 ambientTerm, diffuseTerm, specularTerm;
out vec4 color;

void main() {
    Surface s = surface();
    color = finish(s, reflected(Terms(ambientTerm, diffuseTerm, specularTerm), s.material));
}
