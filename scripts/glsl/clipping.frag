#version 330 core
in vec3 worldNormal;
in float height;
uniform vec3 paint = vec3(0.6, 0.8, 1.0);
out vec4 color;

void main() {
    float light = 0.3 + 0.7 * max(dot(normalize(worldNormal), vec3(0.36, 0.48, 0.8)), 0.0);
    // Alpha runs in bands, which only the alpha test heeds.
    color = vec4(paint * (gl_FrontFacing ? light : 0.25), 0.5 + 0.5 * sin(40.0 * height));
}
