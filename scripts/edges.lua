-- Edges by a difference of Gaussians: a line is drawn where a narrow blur is darker than a wide one.
local layout = require "lib.layout"
render.scene { background = layout.background, seekable = true }

local photo = render.texture "../assets/photo.png"
local lines = layout.filtered(photo, render.program "glsl/edges", {
  sigma = render.param("sigma", 2.0, { min = 0.5, max = 5 }),
  balance = render.param("balance", 0.99, { min = 0.9, max = 1 }),
})

function render.frame()
  layout.panels({ "original", "difference of Gaussians" }, function(panel)
    layout.picture(panel == 1 and photo or lines)
  end)
end
