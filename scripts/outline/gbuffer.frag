#version 330 core
// Each output goes to the attachment of its name.
in vec3 v_normal;
out vec4 albedo;
out vec4 normal;

void main() {
    albedo = vec4(0.95, 0.55, 0.25, 1.0);
    normal = vec4(normalize(v_normal), 0.0);
}
