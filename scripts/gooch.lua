-- Cool-to-warm shading, as in technical drawings: hue shows the shape, and no side is lost in the dark.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 0.8, 2} }, lights = { { direction = {-1, -0.7, -0.3} } },
}

local teapot = render.shape.teapot()
local program = render.program "glsl/gooch"

function render.frame(time)
  render.draw {
    mesh = teapot, program = program, transform = mat4.rotate(time * math.pi / 4 - 1, {0, 1, 0}),
    uniforms = {
      cool = render.param("cool", {0.58, 0.10, 0.76}, { color = true }),
      warm = render.param("warm", {0.88, 0.81, 0.49}, { color = true }),
      exponent = render.param("exponent", 64.0, { min = 1, max = 256 }),
    },
  }
end
