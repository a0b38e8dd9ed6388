#version 110
attribute float shininess;
attribute vec4 specular; // bytes, read as 0 to 1
varying vec3 position, normal;
varying vec4 gloss;

void main() {
    position = vec3(gl_ModelViewMatrix * gl_Vertex);
    normal = gl_NormalMatrix * gl_Normal;
    gloss = vec4(specular.rgb, shininess);
    gl_TexCoord[0] = gl_MultiTexCoord0;
    gl_Position = ftransform();
}
