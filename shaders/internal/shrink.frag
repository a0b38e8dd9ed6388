#version 330 core
// The last step of --supersample: the mean of each square of samples.
uniform sampler2D render_large;
uniform int render_factor;
// A transparent sample's colour is unseen, and would darken the edges.
uniform bool render_weighs_by_alpha;
out vec4 render_color;

void main() {
    vec4 sum = vec4(0.0), weighed = vec4(0.0);
    for (int y = 0; y < render_factor; y++) {
        for (int x = 0; x < render_factor; x++) {
            vec4 value = texelFetch(render_large, ivec2(gl_FragCoord.xy) * render_factor + ivec2(x, y), 0);
            sum += value;
            weighed += vec4(value.rgb, 1.0) * max(value.a, 0.0);
        }
    }
    render_color = sum / float(render_factor * render_factor);
    if (render_weighs_by_alpha && weighed.a > 0.0) render_color.rgb = weighed.rgb / weighed.a;
}
