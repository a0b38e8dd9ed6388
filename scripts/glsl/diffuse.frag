#version 110
varying vec3 position, normal;

void main() {
    vec3 L = normalize(gl_LightSource[0].position.xyz - position);
    float facing = max(dot(normalize(normal), L), 0.0);
    gl_FragColor = vec4(facing * gl_FrontLightProduct[0].diffuse.rgb, 1.0);
}
