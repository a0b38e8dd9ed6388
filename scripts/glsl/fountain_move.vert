#version 330 core
#include <render/noise.glsl>

in vec4 place; // w is the age
in vec3 velocity;
uniform vec3 gravity;
uniform float delta;
out vec4 newPlace;
out vec3 newVelocity;

void main() {
    float age = place.w + delta;
    if (age <= 0.0 || place.y < 0.0) {
        vec4 random = cellRandom(ivec4(gl_VertexID), 0);
        float angle = 3.1416 * random.x + float(gl_VertexID), spread = 0.75 + 0.25 * random.y;
        newPlace = vec4(0.0, 0.0, 0.0, min(age, 0.0));
        newVelocity = vec3(spread * cos(angle), 5.6 + 0.5 * random.z, spread * sin(angle));
    } else {
        // Semi-implicit Euler: the velocity first, and then the position by the new one.
        newVelocity = velocity + gravity * delta;
        newPlace = vec4(place.xyz + newVelocity * delta, age);
    }
}
