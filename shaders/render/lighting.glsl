// The draw's lights, and Phong's formula. Everything is in world space.
#pragma once
#include <render/material.glsl>

struct DirectionalLight {
    vec3 direction, ambient, diffuse, specular;
};

struct PointLight {
    vec3 position, attenuation, ambient, diffuse, specular;
};

struct SpotLight {
    vec3 position, direction, attenuation, ambient, diffuse, specular;
    float cutOff, outerCutOff; // the cosines of the inner and outer angle
};

uniform vec3 ambientLight;
#if RENDER_DIRECTIONAL_LIGHTS
uniform DirectionalLight directionalLights[RENDER_DIRECTIONAL_LIGHTS];
#endif
#if RENDER_POINT_LIGHTS
uniform PointLight pointLights[RENDER_POINT_LIGHTS];
#endif
#if RENDER_SPOT_LIGHTS
uniform SpotLight spotLights[RENDER_SPOT_LIGHTS];
#endif

// What one light brings to a point, after attenuation and a spot's cone.
struct Incoming {
    vec3 toLight, ambient, diffuse, specular;
};

// `terms` are the constant, linear and quadratic one.
float attenuation(vec3 terms, float d) {
    return 1.0 / (terms.x + terms.y * d + terms.z * d * d);
}

float spotCone(float cosAngle, float cosInner, float cosOuter) {
    return clamp((cosAngle - cosOuter) / (cosInner - cosOuter), 0.0, 1.0);
}

float lambert(vec3 N, vec3 L) {
    return max(dot(N, L), 0.0);
}

float phongHighlight(vec3 N, vec3 L, vec3 V, float shininess) {
    float alignment = dot(reflect(-L, N), V);
    return alignment > 0.0 ? pow(alignment, shininess) : 0.0; // pow(0, 0) is undefined
}

// Blinn's: by the vector half way between the light and the eye.
float halfwayHighlight(vec3 N, vec3 L, vec3 V, float shininess) {
    float alignment = dot(N, normalize(L + V));
    return alignment > 0.0 ? pow(alignment, shininess) : 0.0;
}

Incoming incoming(DirectionalLight light, vec3 position) {
    return Incoming(-light.direction, light.ambient, light.diffuse, light.specular);
}

Incoming incoming(PointLight light, vec3 position) {
    float part = attenuation(light.attenuation, distance(light.position, position));
    return Incoming(normalize(light.position - position), part * light.ambient, part * light.diffuse, part * light.specular);
}

Incoming incoming(SpotLight light, vec3 position) {
    vec3 L = normalize(light.position - position);
    float part = attenuation(light.attenuation, distance(light.position, position))
        * spotCone(dot(-L, light.direction), light.cutOff, light.outerCutOff);
    return Incoming(L, part * light.ambient, part * light.diffuse, part * light.specular);
}

const int lightTotal = RENDER_DIRECTIONAL_LIGHTS + RENDER_POINT_LIGHTS + RENDER_SPOT_LIGHTS;

// Light number `i`, from 0 to `lightTotal - 1`: the directional ones first, then the points, then the spots.
Incoming incoming(int i, vec3 position) {
#if RENDER_DIRECTIONAL_LIGHTS
    if (i < RENDER_DIRECTIONAL_LIGHTS) return incoming(directionalLights[min(i, RENDER_DIRECTIONAL_LIGHTS - 1)], position);
#endif
    i -= RENDER_DIRECTIONAL_LIGHTS;
#if RENDER_POINT_LIGHTS
    if (i < RENDER_POINT_LIGHTS) return incoming(pointLights[clamp(i, 0, RENDER_POINT_LIGHTS - 1)], position);
#endif
    i -= RENDER_POINT_LIGHTS;
#if RENDER_SPOT_LIGHTS
    if (i < RENDER_SPOT_LIGHTS) return incoming(spotLights[clamp(i, 0, RENDER_SPOT_LIGHTS - 1)], position);
#endif
    return Incoming(vec3(0.0, 0.0, 1.0), vec3(0.0), vec3(0.0), vec3(0.0));
}

// The light of each of Phong's terms, to be multiplied by the material's colours.
struct Terms {
    vec3 ambient, diffuse, specular;
};

void addLight(inout Terms sum, Incoming light, vec3 N, vec3 V, float shininess) {
    sum.ambient += light.ambient;
    sum.diffuse += light.diffuse * lambert(N, light.toLight);
    sum.specular += light.specular * phongHighlight(N, light.toLight, V, shininess);
}

Terms phongTerms(vec3 position, vec3 N, vec3 V, float shininess) {
    Terms sum = Terms(ambientLight, vec3(0.0), vec3(0.0));
    for (int i = 0; i < lightTotal; i++) addLight(sum, incoming(i, position), N, V, shininess);
    return sum;
}

vec3 reflected(Terms light, Material m) {
    return m.emission + light.ambient * m.ambient + light.diffuse * m.diffuse + light.specular * m.specular;
}

// The normal that a texel of a normal map stands for. `tangent.w` says which way the bitangent points.
vec3 mappedNormal(vec3 texel, vec3 N, vec4 tangent) {
    vec3 T = normalize(tangent.xyz - N * dot(N, tangent.xyz));
    return normalize(mat3(T, cross(N, T) * sign(tangent.w), N) * (texel * 2.0 - 1.0));
}
