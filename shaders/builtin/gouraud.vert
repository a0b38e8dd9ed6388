#version 330 core
// Phong lighting at each vertex, of its front alone.
#include <render/lighting.glsl>

in vec4 position;
in vec3 normal;
uniform mat4 model, viewProjection;
uniform mat3 worldNormalMatrix;
uniform vec3 eye;
uniform vec3 terms = vec3(1.0); // factors on the ambient, diffuse and specular term
#if RENDER_CLIP_PLANES
uniform vec4 clipPlanes[RENDER_CLIP_PLANES];
out float gl_ClipDistance[RENDER_CLIP_PLANES];
#endif
out vec3 v_position, v_normal, ambientTerm, diffuseTerm, specularTerm;

#if RENDER_VERTEX_COLORS
in vec4 color;
out vec4 v_color;
#endif
#if RENDER_NORMAL_MAP
out vec4 v_tangent;
#endif
#if RENDER_DIFFUSE_MAP || RENDER_SPECULAR_MAP || RENDER_NORMAL_MAP
in vec2 uv;
out vec2 v_uv;
#endif

void main() {
    vec4 world = model * position;
    gl_Position = viewProjection * world;
    v_position = world.xyz;
    vec3 toEye = normalize(eye - v_position);
    v_normal = dot(normal, normal) > 0.0 ? normalize(worldNormalMatrix * normal) : toEye;
    Terms light = phongTerms(v_position, v_normal, toEye, material.shininess);
    ambientTerm = terms.x * light.ambient;
    diffuseTerm = terms.y * light.diffuse;
    specularTerm = terms.z * light.specular;

#if RENDER_VERTEX_COLORS
    v_color = color;
#endif
#if RENDER_NORMAL_MAP
    v_tangent = vec4(1.0);
#endif
#if RENDER_DIFFUSE_MAP || RENDER_SPECULAR_MAP || RENDER_NORMAL_MAP
    v_uv = uv;
#endif
#if RENDER_CLIP_PLANES
    for (int i = 0; i < RENDER_CLIP_PLANES; i++) gl_ClipDistance[i] = dot(clipPlanes[i], world);
#endif
}
