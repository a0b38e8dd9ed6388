// For a fragment stage whose vertex stage is supplied: the point being drawn, with its material and maps applied.
#pragma once
#include <render/fog.glsl>
#include <render/lighting.glsl>

in vec3 v_position;
in vec3 v_normal;
uniform vec3 eye;

#if RENDER_VERTEX_COLORS
in vec4 v_color;
#endif
#if RENDER_NORMAL_MAP
in vec4 v_tangent;
#endif
#if RENDER_DIFFUSE_MAP || RENDER_SPECULAR_MAP || RENDER_NORMAL_MAP
in vec2 v_uv;
uniform sampler2D diffuseMap, specularMap, normalMap;
uniform sampler2D render_back_diffuse_map, render_back_specular_map, render_back_normal_map;
uniform mat4 textureMatrix;

vec4 readMap(sampler2D front, sampler2D back) {
    vec2 uv = RENDER_TEXTURE_MATRICES > 0 ? (textureMatrix * vec4(v_uv, 0.0, 1.0)).xy : v_uv;
#if RENDER_BACK_MATERIAL
    return mix(texture(back, uv), texture(front, uv), float(gl_FrontFacing));
#else
    return texture(front, uv);
#endif
}
#endif

// In world space.
struct Surface {
    vec3 position, normal, toEye;
    Material material;
};

Surface surface() {
    // Points and lines may have no normal: they face the eye.
    vec3 toEye = normalize(eye - v_position);
    Surface s = Surface(v_position, dot(v_normal, v_normal) > 0.0 ? normalize(v_normal) : toEye, toEye, material);
#if RENDER_BACK_MATERIAL
    if (!gl_FrontFacing) s.material = backMaterial;
#endif
    // Asking the normal too keeps mirrored and carelessly wound meshes lit.
    float side = !gl_FrontFacing && dot(s.normal, toEye) < 0.0 ? -1.0 : 1.0;

    vec4 tint = vec4(1.0);
#if RENDER_VERTEX_COLORS
    tint *= v_color;
#endif
#if RENDER_DIFFUSE_MAP
    tint *= readMap(diffuseMap, render_back_diffuse_map);
#endif
    s.material.ambient *= tint.rgb;
    s.material.diffuse *= tint.rgb;
    s.material.opacity *= tint.a;
#if RENDER_SPECULAR_MAP
    s.material.specular *= readMap(specularMap, render_back_specular_map).rgb;
#endif
#if RENDER_NORMAL_MAP
    s.normal = mappedNormal(readMap(normalMap, render_back_normal_map).rgb, s.normal, v_tangent);
#endif
    s.normal *= side;
    return s;
}

vec3 phong(Surface s) {
    return reflected(phongTerms(s.position, s.normal, s.toEye, s.material.shininess), s.material);
}

// A shaded colour as the fragment's output: with fog, and the material's opacity.
vec4 finish(Surface s, vec3 color) {
    return vec4(fogged(color, distance(eye, s.position)), s.material.opacity);
}
