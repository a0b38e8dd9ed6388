// The draw's materials.
#pragma once

struct Material {
    vec3 ambient, diffuse, specular, emission;
    float shininess, opacity;
};

uniform Material material;
#if RENDER_BACK_MATERIAL
uniform Material backMaterial;
#endif
