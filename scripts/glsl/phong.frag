#version 330 core
// The arrays of lights, and what one light adds, are in the library.
#include <render/lighting.glsl>

in vec3 viewPosition, viewNormal;
uniform mat4 view;
out vec4 color;

// Lights come in world space. Only the camera moves them: the model matrix has no say.
vec3 viewPoint(vec3 point) { return vec3(view * vec4(point, 1.0)); }
vec3 viewDirection(vec3 direction) { return mat3(view) * direction; }

void main() {
    vec3 N = normalize(viewNormal), V = normalize(-viewPosition);
    Terms sum = Terms(ambientLight, vec3(0.0), vec3(0.0));
#if RENDER_DIRECTIONAL_LIGHTS
    for (int i = 0; i < RENDER_DIRECTIONAL_LIGHTS; i++) {
        DirectionalLight light = directionalLights[i];
        light.direction = viewDirection(light.direction);
        addLight(sum, incoming(light, viewPosition), N, V, material.shininess);
    }
#endif
#if RENDER_POINT_LIGHTS
    for (int i = 0; i < RENDER_POINT_LIGHTS; i++) {
        PointLight light = pointLights[i];
        light.position = viewPoint(light.position);
        addLight(sum, incoming(light, viewPosition), N, V, material.shininess);
    }
#endif
#if RENDER_SPOT_LIGHTS
    for (int i = 0; i < RENDER_SPOT_LIGHTS; i++) {
        SpotLight light = spotLights[i];
        light.position = viewPoint(light.position);
        light.direction = viewDirection(light.direction);
        addLight(sum, incoming(light, viewPosition), N, V, material.shininess);
    }
#endif
    color = vec4(reflected(sum, material), 1.0);
}
