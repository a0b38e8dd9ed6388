#version 330 core
in vec3 viewPosition;
uniform vec3 paint;
uniform bool isSolid = true;
out vec4 color;

void main() {
    // The normal of the triangle itself, so that each facet shows.
    vec3 N = normalize(cross(dFdx(viewPosition), dFdy(viewPosition)));
    color = vec4(isSolid ? paint * (0.35 + 0.65 * max(dot(N, vec3(0.36, 0.8, 0.48)), 0.0)) : paint, 1.0);
}
