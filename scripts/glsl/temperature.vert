#version 330 core
in vec4 position;
in vec3 normal;
in float temperature;
uniform mat4 modelViewProjection;
uniform mat3 normalMatrix;
uniform vec2 range;
out float heat, facing;

void main() {
    heat = (temperature - range.x) / (range.y - range.x);
    facing = abs(normalize(normalMatrix * normal).z);
    gl_Position = modelViewProjection * position;
}
