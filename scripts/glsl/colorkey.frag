#version 400 core
sample in vec2 uv; // run for each sample, or multisampling could not smooth an edge that `discard` makes
in vec3 normal;
uniform sampler2D leaf;
uniform float tolerance;
out vec4 color;

void main() {
    vec3 texel = texture(leaf, uv).rgb;
    if (distance(texel, vec3(1.0, 0.0, 1.0)) <= tolerance) discard;
    color = vec4(texel * (0.75 + 0.25 * abs(normalize(normal).z)), 1.0);
}
