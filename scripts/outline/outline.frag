#version 330 core
in vec2 uv;
uniform sampler2D albedo, normals, depths;
uniform vec2 resolution;
uniform vec3 lightPos;
uniform float width;
out vec4 color;

// How much the normal and the depth change across `step`.
float change(vec2 step) {
    return distance(texture(normals, uv + step).xyz, texture(normals, uv - step).xyz)
        + 400.0 * abs(texture(depths, uv + step).r - texture(depths, uv - step).r);
}

void main() {
    float edge = change(vec2(width, 0.0) / resolution) + change(vec2(0.0, width) / resolution);
    float light = 0.45 + 0.55 * max(dot(texture(normals, uv).xyz, normalize(lightPos)), 0.0);
    vec3 fill = texture(depths, uv).r < 1.0 ? texture(albedo, uv).rgb * light : vec3(0.96, 0.94, 0.88);
    color = vec4(mix(fill, vec3(0.1), smoothstep(0.7, 1.2, edge)), 1.0);
}
