#version 330 core
in vec2 uv;
in vec3 normal;
uniform sampler2D picture;
out vec4 color;

void main() {
    float light = 0.5 + 0.5 * max(dot(normalize(normal), vec3(0.36, 0.48, 0.8)), 0.0);
    color = vec4(texture(picture, uv).rgb * light, 1.0);
}
