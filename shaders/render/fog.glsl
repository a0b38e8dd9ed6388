// The draw's fog.
#pragma once

uniform struct Fog {
    vec3 color;
    float density, start, end;
} fog;

// `color` as it is seen from `distanceToEye` away; unchanged if the draw has no fog.
vec3 fogged(vec3 color, float distanceToEye) {
#if RENDER_FOG == 0
    return color;
#else
    float thickness = fog.density * distanceToEye;
    float clarity = RENDER_FOG == 1 ? (fog.end - distanceToEye) / (fog.end - fog.start)
        : exp(RENDER_FOG == 2 ? -thickness : -thickness * thickness);
    return mix(fog.color, color, clamp(clarity, 0.0, 1.0));
#endif
}
