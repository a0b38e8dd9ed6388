// The lighting of the fixed-function pipeline, for one side of a vertex, in eye space and with the eye at infinity.
vec4 render_lit(vec3 position, vec3 N, gl_MaterialParameters material, vec4 color) {
    if (render_has_colors) material.ambient = material.diffuse = color;
    vec4 sum = material.emission + material.ambient * gl_LightModel.ambient;
    for (int i = 0; i < render_light_count; i++) {
        gl_LightSourceParameters light = gl_LightSource[i];
        vec3 L = light.position.xyz - position * light.position.w;
        float d = length(L);
        L /= d;
        float part = 1.0 / (light.constantAttenuation + light.linearAttenuation * d + light.quadraticAttenuation * d * d);
        if (light.spotCutoff < 180.0) {
            float along = dot(-L, light.spotDirection);
            part *= along >= light.spotCosCutoff ? pow(max(along, 1e-30), light.spotExponent) : 0.0;
        }
        float facing = max(dot(N, L), 0.0);
        float highlight = facing > 0.0 ? pow(max(dot(N, normalize(L + vec3(0.0, 0.0, 1.0))), 1e-30), material.shininess) : 0.0;
        sum += part * (material.ambient * light.ambient + facing * material.diffuse * light.diffuse + highlight * material.specular * light.specular);
    }
    return vec4(sum.rgb, material.diffuse.a);
}
