#version 110
uniform sampler2D picture;
varying vec3 position, normal;
varying vec4 gloss;

void main() {
    vec3 N = normalize(gl_FrontFacing ? normal : -normal), L = gl_LightSource[0].position.xyz;
    float diffuse = 0.35 + 0.7 * max(dot(N, L), 0.0);
    float highlight = pow(max(dot(reflect(-L, N), normalize(-position)), 0.0), gloss.a);
    gl_FragColor = vec4(texture2D(picture, gl_TexCoord[0].st).rgb * diffuse + gloss.rgb * highlight, 1.0);
}
