#version 330 core
// Shows a picture in the middle of the viewport, at its own aspect and with a small margin.
in vec2 uv;
uniform sampler2D picture;
uniform vec2 resolution, pictureResolution;
out vec4 color;

void main() {
    vec2 room = resolution / pictureResolution;
    vec2 at = (uv - 0.5) * room / min(room.x, room.y) / 0.96 + 0.5;
    color = vec4(texture(picture, at).rgb, 1.0);
    if (at != clamp(at, 0.0, 1.0)) discard;
}
