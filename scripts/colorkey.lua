-- `discard` drops the magenta texels, so a quad becomes a leaf, and writes no depth around it.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 3.2, 3.2}, look_at = {0, 0.3, 0} },
}

-- A linear filter would mix magenta into the leaf's edge.
local leaf = render.texture("../assets/leaf.png", { filter = "nearest", mipmaps = false, wrap = "clamp" })
local quad, program = render.shape.quad { size = 1.5 }, render.program "glsl/colorkey"

function render.frame(time)
  local tolerances = { -1, render.param("tolerance", 0.1, { min = 0, max = 1.5 }) }
  layout.panels({ "as stored", "magenta discarded" }, function(panel)
    for index = 1, 7 do
      local around = mat4.rotate(index * 2 * math.pi / 7 + time * math.pi / 4, {0, 1, 0})
      render.draw {
        mesh = quad, program = program, uniforms = { leaf = leaf, tolerance = tolerances[panel] },
        transform = around * mat4.rotate(1.1, {1, 0.3, 0}) * mat4.translate(0, 0.75, 0),
      }
    end
  end)
end
