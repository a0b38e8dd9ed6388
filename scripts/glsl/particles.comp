#version 430 core
#include <render/noise.glsl>
layout(local_size_x = 64) in;

layout(std430) buffer Particles { vec4 particles[]; }; // a position, and the seconds left to live
layout(std430) writeonly buffer Alive { vec4 alive[]; };
layout(std430) buffer Command { uint vertices; };
uniform float delta, speed;
uniform int frame;

// Thomas's attractor.
vec3 flow(vec3 p) {
    return sin(p.yzx) - 0.19 * p;
}

void main() {
    int id = int(gl_GlobalInvocationID.x);
    if (id >= particles.length()) return;
    vec4 particle = particles[id];
    if (particle.w <= 0.0) {
        vec4 random = cellRandom(ivec4(id, frame, 0, 0), 0);
        particle = vec4(4.0 * random.xyz, 9.0 + 3.0 * random.w);
    }
    particle += delta * vec4(speed * flow(particle.xyz), -1.0);
    particles[id] = particle;
    if (particle.w > 0.0) alive[atomicAdd(vertices, 1u)] = particle;
}
