#version 330 core
// Places a label at `render_area`, in pixels of the viewport.

in vec2 uv;
uniform vec4 render_area;
uniform vec4 render_viewport;
out vec2 texel;

void main() {
    texel = uv;
    gl_Position = vec4((render_area.xy + uv * render_area.zw) / render_viewport.zw * 2.0 - 1.0, 0.0, 1.0);
}
