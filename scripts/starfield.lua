-- Point sprites that fly past: `gl_PointSize` grows them, `gl_PointCoord` textures them, and their light adds up.
render.scene {
  duration = 10, seekable = true, camera = { eye = {0, 0, 0}, look_at = {0, 0, -1}, far = 1000, fov = 50 },
}

local stars, colors = {}, {}
for index = 1, render.param("count", 3000, { min = 1, max = 20000, step = 1 }) do
  stars[index] = { 200 * math.random() - 100, 200 * math.random() - 100, math.random() }
  colors[index] = vec3(1, 0.8, 0.6):mix({0.6, 0.75, 1}, math.random())
end
local field = render.mesh { primitive = "points", attributes = { star = stars, color = colors } }
local program, sprite = render.program "glsl/starfield", render.texture "../assets/star.png"

function render.frame(time)
  render.draw {
    mesh = field, program = program, blend = { src = "one", dst = "one" }, depth_test = false,
    uniforms = { sprite = sprite, travelled = time * render.param("speed", 0.1, { min = 0, max = 1 }) },
  }
end
