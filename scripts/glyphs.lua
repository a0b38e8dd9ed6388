-- A geometry stage turns each point of a flow field into an arrow.
local layout = require "lib.layout"
render.scene { background = layout.background, samples = 4, duration = 8, seekable = true, camera = { height = 9 } }

local grid = render.shape.quad { size = {15, 8}, segments = {30, 16} }
local points = render.mesh { primitive = "points", attributes = { position = grid:attribute("position") } }
local program = render.program "glsl/glyphs"

function render.frame(time)
  render.draw {
    mesh = points, program = program,
    uniforms = {
      vortex = 3.5 * vec2(math.cos(time * math.pi / 4 - 0.6), 0.5 * math.sin(time * math.pi / 4 - 0.6)),
      size = render.param("size", 0.5, { min = 0.1, max = 1 }),
    },
  }
end
