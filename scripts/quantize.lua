-- Fewer levels in each channel: `floor(c n) / n`.
local layout = require "lib.layout"
render.scene { background = layout.background, seekable = true }

local photo, program = render.texture "../assets/photo.png", render.program "glsl/quantize"
local labels, pictures = { "original" }, { photo }
for index, levels in ipairs(render.param("levels", {8, 4, 2}, { min = 1, max = 32 })) do
  labels[index + 1] = ("n = %g"):format(levels)
  pictures[index + 1] = layout.filtered(photo, program, { levels = levels })
end

function render.frame()
  layout.panels(labels, function(panel) layout.picture(pictures[panel]) end, 2)
end
