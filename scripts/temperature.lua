-- A vertex attribute of the script's own, mapped from a cool colour to a hot one.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true, camera = { eye = {0, 0.5, 2.1} },
}

-- The teapot is at 100 degrees where it stands on the flame, and cools with the distance.
local teapot, temperatures = render.shape.teapot(), {}
for index, position in ipairs(teapot:attribute("position")) do
  temperatures[index] = 20 + 80 * math.exp(-1.6 * position:distance { 0, -0.5, 0 } ^ 3)
end
teapot:update("temperature", { data = temperatures })
local program = render.program "glsl/temperature"

function render.frame(time)
  local range = render.param("range", {20, 100}, { min = 0, max = 120 })
  render.draw {
    mesh = teapot, program = program, transform = mat4.rotate(time * math.pi / 4 - 1, {0, 1, 0}),
    uniforms = { range = range, cool = render.param("cool", "#3070ff"), hot = render.param("hot", "#ff4010") },
  }
  layout.label(("blue: %g°C   red: %g°C"):format(range.x, range.y), {render.width / 2, 8}, "center")
end
