-- Colour from the normal: red where a surface faces along x, green along y, blue along z.
local layout = require "lib.layout"
render.scene { background = layout.background, samples = 4, duration = 8, seekable = true }

local knot = render.mesh("../assets/knot.obj", { fit = true })
local program = render.program "glsl/normals"

function render.frame(time)
  local turns = render.param("turns", 1, { min = 0, max = 4, step = 1 })
  render.draw { mesh = knot, program = program, transform = mat4.rotate(turns * time * math.pi / 4, {0, 1, 0}) }
end
