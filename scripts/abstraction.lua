-- A cartoon filter as a chain of passes: blur, then quantise, times the edges.
local layout = require "lib.layout"
render.scene { background = layout.background, seekable = true }

local photo = render.texture "../assets/photo.png"
local half_size = render.param("half_size", 2, { min = 0, max = 8, step = 1 })
local blurred = layout.filtered(photo, render.program "glsl/blur", { halfSize = half_size })
local levels = render.param("levels", 8, { min = 2, max = 16, step = 1 })
local flat = layout.filtered(blurred, render.program "glsl/quantize", { levels = levels })
local lines = layout.filtered(photo, render.program "glsl/edges", { sigma = 2, balance = 0.99 })
local cartoon = layout.filtered(flat, render.program "glsl/abstraction", { lines = lines })

function render.frame()
  local pictures = { blurred, flat, lines, cartoon }
  layout.panels({ "1. blurred", "2. quantised", "3. edges", "2 times 3" }, function(panel)
    layout.picture(pictures[panel])
  end, 2)
end
