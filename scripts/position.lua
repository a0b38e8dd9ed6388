-- Colour from the object-space position: it sticks to the object, however that moves.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true, camera = { eye = {0, 1.4, 3.4} },
}

local cube, teapot = render.shape.cube(), render.shape.teapot()
local program = render.program "glsl/position"

function render.frame(time)
  local turn = mat4.rotate(time * math.pi / 4 - 0.9, {0, 1, 0})
  local scale = render.param("scale", 1.0, { min = 0, max = 3 })
  render.pass({ program = program, uniforms = { scale = scale } }, function()
    render.draw { mesh = cube, transform = mat4.translate(-1.2, 0, 0) * turn }
    render.draw { mesh = teapot, transform = mat4.translate(1, 0, 0) * turn * mat4.scale(1.2) }
  end)
end
