-- Lambert's law at each fragment, written in GLSL 1.10 with the built-in light and material.
local layout = require "lib.layout"
local light = render.light { kind = "point" }
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 0.8, 2} }, lights = { light },
}

local teapot = render.shape.teapot()
local program = render.program "glsl/diffuse"

function render.frame(time)
  light.position = { 4 * math.sin(time * math.pi / 4), render.param("height", 3.0, { min = -5, max = 5 }), 3 }
  render.draw { mesh = teapot, program = program, material = { diffuse = render.param("color", "#f0a060") } }
end
